// Floats: the iterations spent on a grid over the Mandelbrot set.
program mandelbrot {
  var re, im, x, y, next : float;
  var i, total : integer;
  im = -1.0;
  while im < 1.0 {
    re = -2.0;
    while re < 0.5 {
      x = 0.0; y = 0.0; i = 0;
      while i < 120 && x * x + y * y <= 4.0 {
        next = x * x - y * y + re;
        y = 2.0 * x * y + im;
        x = next;
        i = i + 1;
      };
      total = total + i;
      re = re + 0.00390625;
    };
    im = im + 0.00390625;
  };
  println(total);
}
