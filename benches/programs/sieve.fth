\ Byte memory and counted loops.
100000 constant size
create composite size allot

: strike ( n -- )  size over 2* do  1 composite i + c!  dup +loop drop ;
: primes ( -- n )
  composite size erase
  0 size 2 do
    composite i + c@ 0= if  1+  i 2* size < if i strike then  then
  loop ;
: main  0 120 0 do primes + loop 0 .r cr ;
main
