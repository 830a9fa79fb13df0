1: prog p, wrap 32;
2: _t1 := 2147483647 + 1;
3: write _t1;
4: writeln;
