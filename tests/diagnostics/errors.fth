: half 2/;
: greet ."hello" cr ;
: fact dup 1 > if dup 1- fact * then ;
: sign 0< if ." negative" ;
5 3 % not . dupp
----
: odd 1 0 do if loop then ;
: f variable x ;
i exit then
variable v  1 to v
hex 1.5 ' f execute
." never closed
----
: inner + ;
: outer 1 inner ;
outer
----
: square (n -- n) dup *;
:cube dup square * ;
."hello world" \comment here now
// so is this
3 cube .
