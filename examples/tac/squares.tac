// A listing written by hand: the squares from 1 to 5.
1: integer i;
2: i := 1;
3: if i > 5 goto 9;
4: _t1 := i * i;
5: write _t1;
6: writeln;
7: i := i + 1;
8: goto 3;
9: halt;
