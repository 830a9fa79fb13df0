program semantics {
  var a, i : integer;
  var x : float;

  // Each activation of `outer` has its own `own`, which `inner` must find.
  procedure outer(n : in integer) {
    var own : integer;
    procedure inner { if n > 0 then { outer(n - 1); }; println(own); };
    println(own);
    own = n * 10;
    inner();
  };
  procedure both(r, s : in out integer) { r = r + 1; s = s * 2; };

  outer(1);
  a = 3; both(a, a); println(a);
  println(-7 / 2); println(2 - 3 - 4); println(2 + 3 * -4);
  x = 1.0e21; println(x); println(0.000099); println(1.0 / 0.0); println(4.0);
  do { i = i + 1; skip if i == 2; println(i); } until i >= 3 else { println(100); };
  while i < 5 { i = i + 1; do { } until 1 < 2 else { skipif i == 4; }; println(i); };
  switch i { case 5 then { i = 6; println(55); }; case 6 then { println(66); }; };
  if i == 6 || 1 / 0 == 0 then { println(1); };
}
