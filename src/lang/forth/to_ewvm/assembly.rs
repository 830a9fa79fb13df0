//! The text of an EWVM program, built from templates.

use super::super::ast::FIRST_ADDRESS;
use super::runtime::{ROUTINES, TEMPLATES};
use tac_interp::Span;

pub(super) struct Assembly {
    /// Each with the Forth that it comes from.
    pub lines: Vec<(String, Span)>,
    pub span: Span,
    /// One past the last address of data space.
    data_end: i64,
    labels: usize,
    /// The routines called, in the order of their first calls.
    routines: Vec<&'static (&'static str, &'static str)>,
}

impl Assembly {
    pub fn new(data_end: i64) -> Self {
        Assembly {
            lines: Vec::new(),
            span: Span::default(),
            data_end,
            labels: 0,
            routines: Vec::new(),
        }
    }

    /// A number that no other label has.
    pub fn label(&mut self) -> usize {
        self.labels += 1;
        self.labels
    }

    /// Adds one line as it is.
    pub fn line(&mut self, line: String) {
        self.lines.push((line, self.span));
    }

    /// No text of the user's may go through this.
    pub fn emit(&mut self, template: &str) {
        let unique = if template.contains('@') { self.label() } else { 0 };
        for part in template.split("; ") {
            match part.strip_prefix('<').and_then(|name| name.strip_suffix('>')) {
                Some("address") => {
                    self.line(format!("CHECK {FIRST_ADDRESS},{}", self.data_end - 1))
                }
                Some(name) => self.emit(
                    TEMPLATES
                        .iter()
                        .find(|it| it.0 == name)
                        .expect("each primitive has a template")
                        .1,
                ),
                None => {
                    let called =
                        ROUTINES.iter().find(|it| part.strip_prefix("PUSHA ") == Some(it.0));
                    self.routines.extend(called.filter(|routine| !self.routines.contains(routine)));
                    self.line(part.replace('@', &unique.to_string()));
                }
            }
        }
    }

    pub fn calls(&self, routine: &str) -> bool {
        self.routines.iter().any(|it| it.0 == routine)
    }

    /// A string holds 100 units at most, and neither `"` nor `\`.
    pub fn write(&mut self, text: &str) {
        let is_special =
            |character: char| matches!(character, '"' | '\\') || character.is_control();
        for piece in text.split_inclusive(is_special) {
            let special = piece.chars().next_back().filter(|&last| is_special(last));
            let plain: Vec<_> = piece.trim_end_matches(is_special).chars().collect();
            for chunk in plain.chunks(50) {
                self.line(format!("PUSHS \"{}\"", String::from_iter(chunk)));
                self.emit("WRITES");
            }
            match special {
                Some('\n') => self.emit("WRITELN"),
                Some(character) => self.emit(&format!("PUSHI {}; WRITECHR", u32::from(character))),
                None => {}
            }
        }
    }

    pub fn add_routines(&mut self) {
        self.span = Span::default();
        let mut done = 0;
        while let Some((name, template)) = self.routines.get(done).copied() {
            self.line(format!("{name}:"));
            self.emit(template);
            done += 1;
        }
    }

    pub fn text(&self) -> String {
        let indent =
            |line: &str| if line.ends_with(':') || line.starts_with("//") { "" } else { "    " };
        self.lines.iter().map(|(line, _)| format!("{}{line}\n", indent(line))).collect()
    }
}
