\ An insertion sort of eight cells.
create numbers  31 , 4 , 15 , 9 , 26 , 5 , 35 , 8 ,
: item ( n -- addr )  cells numbers + ;

: sink { n -- }
  begin  n 0> if n 1- item @ n item @ > else false then  while
    n 1- item 2@ swap n 1- item 2!
    n 1- to n
  repeat ;

: sort  8 1 do i sink loop ;
: show  8 0 do i item ? loop cr ;

show sort show
