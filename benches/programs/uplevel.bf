// Variables of enclosing procedures.
program uplevel {
  var total : integer;
  procedure outer(rounds : in integer) {
    var sum, step, i : integer;
    procedure inner(n : in integer) {
      var j : integer;
      while j < n {
        sum = sum + step;
        total = total + j;
        j = j + 1;
      };
    };
    while i < rounds {
      step = i;
      inner(8);
      i = i + 1;
    };
    println(sum);
  };
  outer(3000000);
  println(total);
}
