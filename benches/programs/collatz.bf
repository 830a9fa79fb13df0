// Integer loops: the total length of the Collatz sequences below 200,000.
program collatz {
  var start, n, steps : integer;
  start = 1;
  while start < 200000 {
    n = start;
    while n /= 1 {
      if n / 2 * 2 == n then { n = n / 2; } else { n = 3 * n + 1; };
      steps = steps + 1;
    };
    start = start + 1;
  };
  println(steps);
}
