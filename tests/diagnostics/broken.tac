Compiling...
10: prog p;
11: if a > goto 14;
12: goto ;
13: goto 99;
13: write b;
14: proc f;
15: val_int n;
16: goto 11;
17: endproc;
18: param_ref x;
19: call f;
20: call g;
writeln;
21: if x = 0 goto ErrorDiv0;
----
1: prog p
2: proc f
3: write 1
4: call f
5: halt
----
7: integer n
8: x := 5 / n
