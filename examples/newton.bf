// A square root by Newton's method.
program newton {
  var x, guess, previous : float;
  read(x);
  guess = x;
  do {
    previous = guess;
    guess = (guess + x / guess) / 2.0;
  } until previous - guess < 1.0e-12 && guess - previous < 1.0e-12 else {
    println(guess);
  };
}
