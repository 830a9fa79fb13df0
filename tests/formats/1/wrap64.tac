1: prog p, wrap 64;
2: _t1 := 9223372036854775807 + 1;
3: write _t1;
4: writeln;
