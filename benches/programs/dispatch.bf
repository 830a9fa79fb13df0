// A `switch` in a loop, as in an interpreter.
program dispatch {
  var i, state, a : integer;
  while i < 30000000 {
    switch state {
      case 0 then { a = a + 3; state = 2; };
      case 1 then { a = a - i; state = 5; };
      case 2 then { a = a + i; state = 4; };
      case 3 then { a = a - 1; state = 0; };
      case 4 then { a = a + 7; state = 1; };
      case 5 then { a = a + 2; state = 3; };
    };
    i = i + 1;
  };
  println(a);
}
