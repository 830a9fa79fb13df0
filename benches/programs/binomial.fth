\ Recursion.
: choose ( n k -- c )
  2dup = over 0= or if 2drop 1 exit then
  swap 1- swap  2dup 1- recurse  -rot recurse + ;
26 12 choose 0 .r cr
