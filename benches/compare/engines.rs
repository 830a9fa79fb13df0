//! What `auto` can lose beside the interpreter: most on a run that ends just as it is compiled.

use crate::measure::{medians, save};
use crate::sources::LANGUAGES;
use crate::{FOX, Result};
use std::path::Path;

/// Each takes about `#` steps.
const LOOPS: [(&str, &str, &str); 3] = [
    (
        "a loop",
        "bf",
        "program p { var i, s : integer; while i < # / 12 { s = s + i / 3; i = i + 1; s = s - 2; }; println(s); }",
    ),
    (
        "calls",
        "lisp",
        "(defun f (n) (if (< n 1) 0 (+ 1 (f (- n 1))))) (setq i 0) (loop while (< i (floor # 700)) do (setq i (+ i (- (f 99) 98))))",
    ),
    (
        "the heap",
        "tiny",
        "{ ^int p; int i && @ i = 0; while i < # / 12 { new p; @ p^ = i; delete p; @ i = i + 1 } }",
    ),
];

pub fn table(scratch: &Path) -> Result {
    println!(
        "`auto` ÷ `interpreter`\n\n| program | worst | at this time of the interpreter |\n|---|---|---|"
    );
    let ratio = |path: &str| -> Result<(f64, f64)> {
        let commands =
            ["auto", "interpreter"].map(|engine| vec![FOX, "run", path, "--engine", engine]);
        let costs = medians(&commands, 7, scratch)?;
        Ok((costs[0].seconds / costs[1].seconds, costs[1].seconds))
    };
    let row = |name: &str, (worst, seconds): (f64, f64)| {
        println!("| {name} | {worst:.2} | {:.0} ms |", seconds * 1e3)
    };
    let long = LOOPS[0].2.replace("println(s);", &"println(s);".repeat(600));
    for (name, extension, text) in
        LOOPS.into_iter().chain([("a loop, compiled as a part", "bf", &*long)])
    {
        let mut worst = (0.0, 0.0);
        for steps in std::iter::successors(Some(1_000_000), |steps| Some(steps * 5 / 4)).take(18) {
            let found = ratio(&save(
                scratch,
                &format!("loop.{extension}"),
                &text.replace('#', &steps.to_string()),
            )?)?;
            worst = if found.0 > worst.0 { found } else { worst };
        }
        row(name, worst);
    }
    row("100,000 lines", ratio(&LANGUAGES[0].write(100_000, scratch)?)?);
    let hot = LANGUAGES[0].write(100_000, scratch)?;
    let text = std::fs::read_to_string(&hot)?;
    let start = text.trim_end().strip_suffix('}').ok_or("the program does not end in a brace")?;
    let text = format!("{start} total = 0; while total < 300000000 {{ total = total + 1; }}; }}");
    row("the same, and then one hot loop", ratio(&save(scratch, "hot.bf", &text)?)?);
    println!();
    Ok(())
}
