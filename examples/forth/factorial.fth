: factorial ( n -- n! )  dup 1 > if dup 1- recurse * then ;
: table ( n -- )  1+ 1 do  i 2 .r ." ! = " i factorial . cr  loop ;

6 table
