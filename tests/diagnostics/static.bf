program p {
  var total, count : integer;
  var mean : float;
  var count : float;
  procedure add(n : in integer; sum : out integer) {
    n = n + 1;
    read(n);
    add(n, n);
    skip if n > 0;
  };
  mean = 2;
  mean = totl / count + 1;
  mean = mean / count;
  add(1.5, 2);
  add(1);
  total(1);
  println(add);
  switch total { case 1.0 then { }; };
}
----
program p {
  var a : integer;
  a = 1.5;
  a = a < 2 && a > 0;
  if 0 < a < 9 then { };
  while a { };
}
----
program p {
  var unused, n : integer;
  procedure loop(r : out integer) { loop(n); };
  procedure early { var m : integer; println(m); m = 1; };
}
----
program p {
  procedure down(n : in integer) { println(100 / n); if n > -5 then { down(n - 1); }; };
  procedure start { down(40); };
  start();
}
----
program p { var n : integer; read(n); }
