// Recursion, with the result in an `out` parameter.
program fibonacci {
  var result : integer;
  procedure fib(n : in integer; f : out integer) {
    var a, b : integer;
    if n < 2 then { f = n; } else { fib(n - 1, a); fib(n - 2, b); f = a + b; };
  };
  fib(35, result);
  println(result);
}
