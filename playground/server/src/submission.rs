//! A program that the page has sent, and places in it as the page counts them.

use crate::refusal::Refusal;
use bleeding_fox::tac::Span;
use bleeding_fox::{Language, Options, Source};
use serde::Serialize;

/// A piece of the program, in the UTF-16 units of a JavaScript string.
#[derive(Clone, Copy, Serialize)]
pub(crate) struct Range {
    from: u32,
    to: u32,
}

pub(crate) struct Submission {
    pub language: Language,
    pub source: Source,
    /// By byte of the source, and for its end, the units that come before it.
    units: Vec<u32>,
}

impl Submission {
    pub fn new(language: &str, text: String) -> Result<Self, Refusal> {
        Self::named("program", language, text)
    }

    /// Messages call it by this name, with its language's extension.
    pub fn named(name: &str, language: &str, text: String) -> Result<Self, Refusal> {
        let language = Language::named(language)
            .ok_or_else(|| Refusal::Malformed(format!("there is no language `{language}`")))?;
        // A `Source` drops a byte order mark, which the page still counts.
        let mut count = u32::from(text.starts_with('\u{feff}'));
        let source = Source::new(format!("{name}.{}", language.extensions()[0]), text);
        let mut units = Vec::with_capacity(source.text().len() + 1);
        for character in source.text().chars() {
            units.extend(std::iter::repeat_n(count, character.len_utf8()));
            count += character.len_utf16() as u32;
        }
        units.push(count);
        Ok(Submission { language, source, units })
    }

    pub fn options(&self) -> Options {
        Options::new().language(self.language)
    }

    pub fn range(&self, span: Span) -> Range {
        let units = |byte: usize| self.units[byte.min(self.units.len() - 1)];
        Range { from: units(span.start()), to: units(span.end()) }
    }
}
