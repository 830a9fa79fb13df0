//! Long programs: one procedure of ten lines, repeated, in each language. `#` is its number.

use crate::Result;
use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::Path;

pub struct Template {
    pub extension: &'static str,
    start: &'static str,
    unit: &'static str,
    end: &'static str,
}

impl Template {
    /// Gives the path of the file.
    pub fn write(&self, lines: usize, scratch: &Path) -> Result<String> {
        let path = scratch.join(format!("long{lines}.{}", self.extension));
        let mut file = BufWriter::new(File::create(&path)?);
        writeln!(file, "{}", self.start)?;
        (0..lines / 10).try_for_each(|number| {
            writeln!(file, "{}", self.unit.replace('#', &number.to_string()))
        })?;
        writeln!(file, "{}", self.end)?;
        file.flush()?;
        Ok(path.display().to_string())
    }
}

/// The hard case for the optimiser.
pub const ONE_PROCEDURE: Template = Template {
    extension: "bf",
    start: "program long { var n, i, sum : integer; read(n);",
    unit: "sum = n * 3 + #;
i = 0;
while i < n && sum /= 0 {
  sum = sum + i * n - 1;
  if sum > 1000 || i == 7 then {
    sum = sum / 2;
  };
  i = i + 1;
};
println(sum);",
    end: "}",
};

/// Bleeding Fox and C come first.
pub const LANGUAGES: &[Template] = &[
    Template {
        extension: "bf",
        start: "program long { var total : integer;",
        unit: "procedure p#(n, step : in integer) {
  var i, sum : integer;
  sum = n * 3 + #;
  while i < n && sum /= 0 {
    sum = sum + i * step - 1;
    if sum > 1000 || i == 7 then { sum = sum / 2; };
    i = i + 1;
  };
  total = total + sum;
};",
        end: "p0(1, 2); println(total); }",
    },
    Template {
        extension: "c",
        start: "int total;",
        unit: "void p#(int n, int step) {
  int i = 0, sum;
  sum = n * 3 + #;
  while (i < n && sum != 0) {
    sum = sum + i * step - 1;
    if (sum > 1000 || i == 7) { sum = sum / 2; }
    i = i + 1;
  }
  total = total + sum;
}",
        end: "int main() { p0(1, 2); return total; }",
    },
    Template {
        extension: "roonie",
        start: "program long; var int total = 0;",
        unit: "function void p#(int n, int step) {
  var int i = 0, sum;
  sum = n * 3 + #;
  while (i < n & sum <> 0) {
    sum = sum + i * step - 1;
    if (sum > 1000 | i == 7) { sum = sum / 2; }
    i = i + 1;
  }
  total = total + sum;
return; }",
        end: "main { p0(1, 2); print(total); }",
    },
    Template {
        extension: "tiny",
        start: "{ int total",
        unit: "; proc p#(int n, int step) {
  int i; int sum && @ i = 0;
  @ sum = n * 3 + #;
  while (i < n) and (sum != 0) {
    @ sum = sum + (i * step - 1);
    if (sum > 1000) or (i == 7) { @ sum = sum / 2 };
    @ i = i + 1
  };
  @ total = total + sum
}",
        end: "&& @ total = 0; call p0(1, 2); write total }",
    },
    Template {
        extension: "lisp",
        start: "(setq total 0)",
        unit: "(defun p# (n step)
  (let ((i 0) sum)
    (setq sum (+ (* n 3) #))
    (loop while (and (< i n) (/= sum 0)) do
      (setq sum (- (+ sum (* i step)) 1))
      (if (or (> sum 1000) (= i 7)) (setq sum (truncate sum 2)))
      (setq i (+ i 1))
    )
    (setq total (+ total sum))
))",
        end: "(p0 1 2) (princ total)",
    },
    Template {
        extension: "fth",
        start: "variable total",
        unit: ": p# { n step -- }
  0 0 { k sum }
  n 3 * # + to sum
  begin k n < sum 0<> and while
    sum k step * + 1- to sum
    sum 1000 > k 7 = or if sum 2 / to sum then
    k 1+ to k
  repeat
  sum total +!
;",
        end: "1 2 p0 total ?",
    },
];
