// The days in a month, with a `switch` and a nested procedure.
program calendar {
  var month, year, days : integer;

  procedure february {
    var by4, by100, by400 : integer;
    procedure remainder(divisor : in integer; result : out integer) {
      result = year - year / divisor * divisor;
    };
    remainder(4, by4);
    remainder(100, by100);
    remainder(400, by400);
    days = 28;
    if by4 == 0 && !by100 == 0 || by400 == 0 then { days = 29; };
  };

  read(month);
  read(year);
  days = 31;
  switch month {
    case 2 then { february(); };
    case 4 then { days = 30; };
    case 6 then { days = 30; };
    case 9 then { days = 30; };
    case 11 then { days = 30; };
  };
  println(days);
}
