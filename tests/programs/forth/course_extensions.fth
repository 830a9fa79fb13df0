#! a first line to skip
+5 2+ 2- . 2 10 exp . 7 0 exp . cr
3 0 do i if ." odd " else ." zero " then loop cr
: early 5 0 do i 2 = if exit then i . loop ; early cr
variable
  late  3 late ! late ?
key . key emit  pad 20 accept  pad swap type  pad 3 accept . key emit cr
