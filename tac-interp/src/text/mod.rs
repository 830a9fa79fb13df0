//! Listings: printing ours, and reading anyone's.
//!
//! Reading takes three steps, and every dialect ends with them:
//! 1. [`lines`] picks out the instructions and their numbers, and [`parse`] reads each one;
//! 2. [`outline`] settles what takes more than one line: open `proc main`, jump targets;
//! 3. [`resolve`] works out what each name means, and hands the result to the checker.

mod cursor;
pub(crate) mod escape;
mod lines;
mod outline;
mod parse;
pub(crate) mod pasted;
mod print;
pub(crate) mod resolve;
pub(crate) mod term;

use crate::{Diagnostic, Outcome, Program};

pub(crate) fn read(text: &str) -> Outcome<Program> {
    let text = lines::without_colours(text);
    let mut terms = term::Terms::for_listing(&text);
    let mut diagnostics = Vec::new();
    let lines = lines::read(&text, &mut terms, &mut diagnostics);
    if lines.is_empty() {
        diagnostics.push(no_instructions());
        return Outcome::new(None, diagnostics);
    }
    let statements = outline::settle(lines, &mut terms, &mut diagnostics);
    resolve::resolve(statements, &terms, diagnostics)
}

pub(crate) fn no_instructions() -> Diagnostic {
    Diagnostic::error("E1010", "the listing has no instruction")
        .with_note("an instruction looks like `3: x := a + b;`")
}
