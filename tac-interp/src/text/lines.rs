//! Tells a listing's instructions from the text around them, and finds their numbers.

use super::cursor::Cursor;
use super::parse::{AN_INSTRUCTION, Parsed, Unreadable, parse};
use super::term::Terms;
use crate::{Diagnostic, Instruction, Span};
use std::borrow::Cow;

pub(super) struct Line<'a> {
    pub number: u64,
    /// The instruction, without its number.
    pub span: Span,
    pub text: &'a str,
    /// `None` if it could not be read.
    pub parsed: Option<Parsed<'a>>,
}

/// Blanks out a terminal's colour escapes and a BOM, so that offsets stay as they are.
pub(super) fn without_colours(text: &str) -> Cow<'_, str> {
    let mut text = Cow::Borrowed(text);
    if text.starts_with('\u{feff}') {
        text.to_mut().replace_range(..3, "   ");
    }
    let mut from = 0;
    while let Some(start) = text[from..].find("\x1b[").map(|offset| from + offset) {
        let parameters = text[start + 2..].bytes().take_while(|b| b.is_ascii_digit() || *b == b';');
        from = start + 2 + parameters.count();
        if text[from..].starts_with(|last: char| last.is_ascii_alphabetic()) {
            text.to_mut().replace_range(start..=from, &" ".repeat(from + 1 - start));
        }
    }
    text
}

/// A line's number, whether a colon follows it, and the rest.
fn numbered(line: &str) -> Option<(u64, bool, &str)> {
    let mut cursor = Cursor::new(line);
    let number = cursor.digits()?.parse().ok()?;
    let colon = cursor.eat(":");
    Some((number, colon, cursor.rest()))
}

pub(super) fn read<'a>(
    text: &'a str,
    terms: &mut Terms<'a>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Line<'a>> {
    let all = || text.split('\n').flat_map(|line| line.split('\r')).map(str::trim);
    let span = |part: &str| {
        let start = part.as_ptr().addr() - text.as_ptr().addr();
        Span::new(start, start + part.len())
    };
    let readable = |part: &'a str| parse(part, 0, &mut Terms::default()).is_ok();
    let has_colons =
        all().any(|line| matches!(numbered(line), Some((_, true, rest)) if readable(rest)));
    let has_numbers =
        has_colons || all().filter_map(numbered).any(|(_, colon, rest)| colon || readable(rest));

    let mut lines = Vec::new();
    for line in all().filter(|line| !Cursor::new(line).at_end()) {
        let (number, text) = match numbered(line) {
            // Such as `0 errors, 0 warnings`.
            Some((_, false, rest)) if has_colons && !readable(rest) => continue,
            Some((number, _, rest)) if has_numbers => (number, rest),
            None if has_numbers => {
                diagnostics.extend(forgotten_number(line, span(line)));
                continue;
            }
            _ => (lines.len() as u64 + 1, line),
        };
        let parsed = parse(text, span(text).start(), terms).map_err(|fault| {
            diagnostics.push(unreadable(number, &fault, span(fault.rest)));
        });
        lines.push(Line { number, span: span(text), text, parsed: parsed.ok() });
    }
    if !has_numbers && lines.iter().all(|line| line.parsed.is_none()) {
        // Only a compiler's messages, or no listing at all: one error says it better.
        diagnostics.clear();
        lines.clear();
    }
    lines
}

fn forgotten_number(line: &str, span: Span) -> Option<Diagnostic> {
    let suspect = match parse(line, 0, &mut Terms::default()).ok()? {
        // A banner can read like these by chance: `program ok`, `errors = 0`.
        Parsed::Instruction(Instruction::Prog { .. } | Instruction::Copy { .. }) => {
            line.contains(":=") || line.ends_with(';')
        }
        _ => true,
    };
    suspect.then(|| {
        Diagnostic::warning("W1003", "this line looks like an instruction, but has no number")
            .at(span, "ignored")
            .with_note("in a numbered listing, only the numbered lines are run")
    })
}

fn unreadable(number: u64, fault: &Unreadable<'_>, span: Span) -> Diagnostic {
    let message = format!("instruction {number}: cannot read it: expected {}", fault.expected);
    let error =
        Diagnostic::error("E1001", message).at(span, format!("expected {}", fault.expected));
    if let Some((name, plain)) = fault.rest.chars().find_map(super::pasted::pasted_character) {
        error.with_help(format!("the line holds {name}; type {plain} in its place"))
    } else if fault.expected == AN_INSTRUCTION && fault.rest.split_whitespace().count() > 3 {
        error.with_help("to print a message, emit `write \"the message\"`")
    } else if fault.rest.starts_with(['+', '-', '*', '/']) {
        error.with_note("an instruction has one operator at most; the rest need temporaries")
    } else {
        error
    }
}
