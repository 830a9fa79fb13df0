// Euclid's algorithm, by subtraction.
program gcd {
  var a, b : integer;
  read(a);
  read(b);
  while a /= b {
    if a > b then { a = a - b; } else { b = b - a; };
  };
  println(a);
}
