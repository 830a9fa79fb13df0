// A student's translation of ../countdown.bf, with one fault for `bleeding-fox verify` to find.
1: proc main
2: int n
3: read n
4: if n > 0 goto 6
5: goto 13
6: if n <= 10 goto 8
7: goto 13
8: write n
9: writeln
10: __t1 := n - 1
11: n := __t1
12: goto 4
13: halt
