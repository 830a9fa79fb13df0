// One loop with `&&`: the smallest program that shows backpatching.
program countdown {
  var n : integer;
  read(n);
  while n > 0 && n < 10 {
    println(n);
    n = n - 1;
  };
}
