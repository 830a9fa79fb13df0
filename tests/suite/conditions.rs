//! Every tree of `&&`, `||` and `!` with up to four leaves, against its truth table.

use crate::common::run_with;
use bleeding_fox::{Options, Source};

/// A condition's text, and for each of the 16 inputs a bit that says whether it holds.
type Tree = (String, u16);

fn trees(leaves: std::ops::Range<usize>) -> Vec<Tree> {
    const COLUMNS: [u16; 4] = [0xAAAA, 0xCCCC, 0xF0F0, 0xFF00];
    let mut plain = Vec::from_iter(
        (leaves.len() == 1).then(|| (format!("x{} == 1", leaves.start), COLUMNS[leaves.start])),
    );
    for middle in leaves.start + 1..leaves.end {
        for (left, a) in trees(leaves.start..middle) {
            for (right, b) in trees(middle..leaves.end) {
                plain.extend([
                    (format!("({left} && {right})"), a & b),
                    (format!("({left} || {right})"), a | b),
                ]);
            }
        }
    }
    plain
        .into_iter()
        .flat_map(|(text, table)| [(format!("!({text})"), !table), (text, table)])
        .collect()
}

fn check(trees: &[Tree], options: &Options) {
    let tests: String = trees
        .iter()
        .map(|(text, _)| format!("if {text} then {{ println(1); }} else {{ println(0); }};\n"))
        .collect();
    let program = format!(
        "program p {{ var n, x0, x1, x2, x3 : integer; while n < 16 {{
            x0 = n - n / 2 * 2; x1 = n / 2 - n / 4 * 2; x2 = n / 4 - n / 8 * 2; x3 = n / 8;\n{tests} n = n + 1; }}; }}"
    );
    let output = run_with(&Source::new("p.bf", program), options, "").output;
    let mut lines = output.lines();
    for input in 0..16 {
        for (text, table) in trees {
            assert_eq!(
                lines.next(),
                Some(["0", "1"][usize::from(table >> input & 1)]),
                "{text} on input {input:04b}"
            );
        }
    }
}

#[test]
fn every_small_tree_follows_its_truth_table() {
    let all: Vec<_> = (1..=4).flat_map(|leaves| trees(0..leaves)).collect();
    assert_eq!(all.len(), 2 + 16 + 256 + 5120);
    check(&all, &Options::new());
    check(&all, &Options::new().optimised());
}

#[test]
fn not_binds_tighter_than_and_which_binds_tighter_than_or() {
    let text = "!x0 == 1 && x1 == 1 || x2 == 1 && !x3 == 1";
    check(&[(text.into(), !0xAAAA & 0xCCCC | 0xF0F0 & !0xFF00)], &Options::new());
}
