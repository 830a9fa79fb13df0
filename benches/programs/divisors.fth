\ Short words, and values that stay on the stack through loops.
: gcd ( a b -- n )  begin ?dup while tuck mod repeat ;
: square ( n -- n )  dup * ;
: row ( sum n -- sum' )  2000 1 do  dup i gcd square rot + swap  loop drop ;
: main  0 2000 1 do i row loop 0 .r cr ;
main
