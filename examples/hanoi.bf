// The towers of Hanoi. A move prints as two digits: 13 is from peg 1 to peg 3.
program hanoi {
  var disks, moves : integer;

  procedure move(n, from, to, spare : in integer; count : in out integer) {
    if n > 0 then {
      move(n - 1, from, spare, to, count);
      println(from * 10 + to);
      count = count + 1;
      move(n - 1, spare, to, from, count);
    };
  };

  read(disks);
  move(disks, 1, 3, 2, moves);
  println(moves);
}
