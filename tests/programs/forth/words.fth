\ The words that the random programs leave out.
1 2 3 4 2over .s 2drop 2swap .s clearstack depth . cr
: returns 1 2 2>r 2r@ . . r@ . rdrop r> . 3 4 2>r 2r> - . ; returns cr
7 3 2 */ . -7 3 2 */mod . . 1 4 lshift . 256 4 rshift . true . false . bl . cell . cr
#12 . $ff . %101 . -$10 . 'a' . char ola . : z [char] z ; z emit cr
2variable pair  5 6 pair 2!  pair 2@ . .  pair @ .  8 9 2constant both  both . . cr
variable row 2 cells allot  row 3 cells erase  4 row cell+ !  3 row cell+ +!  row cell+ ? cr
here 1 c, align here swap - .  decimal cr
create text ," counted" text count type  text count 2 /string type cr
create buffer 8 allot  buffer 8 char * fill  s" abc" buffer swap move  buffer 8 type cr
buffer buffer 1+ 4 move buffer 8 type space  buffer buffer 1+ 6 cmove buffer 8 type cr
s" abc" s" abd" compare . s" b" s" ab" compare . s" ab" s" ab" compare . s" a" s" ab" compare . cr
: each s" não" bounds do i c@ emit loop ; each  3 spaces -1 spaces .( |) 42 pad c! pad c@ . cr
: nested 2 0 do 2 0 do 1 0 do k . j . i . loop loop loop ; nested cr
: steps 10 0 do i . 5 +loop 0 2 do i . -1 +loop 0 0 ?do i . loop ; steps cr
: find-it 9 0 do i 3 = if i unloop exit then loop -1 ; find-it . cr
: order locals| a b | a b - ; 1 5 order . : named { a b -- c } a b - to a a ; 1 5 named . cr
: down recursive dup . dup if 1- down endif ; 2 down drop cr
: one 1 ; : two one one + ; : one 10 ; two . one . : dup 7 ; dup . cr
: forever 0 begin 1+ [char] . emit 2 over < if exit then again ; forever . ." a  b" cr
bye 1 .
