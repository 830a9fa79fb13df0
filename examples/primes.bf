// The primes below 50, by trial division.
program primes {
  var n, verdict : integer;

  procedure test(n : in integer; is_prime : out integer) {
    var d : integer;
    is_prime = 1;
    d = 2;
    while d * d <= n && is_prime == 1 {
      if n / d * d == n then { is_prime = 0; };
      d = d + 1;
    };
  };

  n = 1;
  while n < 49 {
    n = n + 1;
    test(n, verdict);
    skip if verdict == 0;
    println(n);
  };
}
