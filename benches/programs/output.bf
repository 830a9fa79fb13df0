// Heavy output.
program output {
  var i : integer;
  while i < 3000000 {
    println(i * 7);
    i = i + 1;
  };
}
