//! The few lines of source that one diagnostic shows, made safe and short for a terminal.

use crate::Source;
use codespan_reporting::files::{Error, Files};
use std::ops::Range;
use tac_interp::Span;

/// How much of a long line is kept on each side of its first label, in bytes.
const MARGIN: usize = 100;

pub(super) struct Excerpt<'a> {
    source: &'a Source,
    name: String,
    text: String,
    lines: Vec<Line>,
    column: usize,
}

struct Line {
    /// Counted from 0.
    index: usize,
    /// The part of the source that is kept, and where that is in the excerpt.
    kept: Range<usize>,
    shown: Range<usize>,
    lead: usize,
}

/// Control characters, and those that reorder the text around them.
pub(super) fn is_unprintable(character: char) -> bool {
    character.is_control() || matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

fn visible(character: char) -> char {
    match character {
        '\t' => character,
        '\0'..='\x1f' => char::from_u32(0x2400 + u32::from(character)).unwrap_or(character),
        _ if is_unprintable(character) => char::REPLACEMENT_CHARACTER,
        _ => character,
    }
}

impl<'a> Excerpt<'a> {
    /// The first span is the primary one.
    pub fn new(source: &'a Source, name: String, spans: &[Span]) -> Self {
        let column = spans.first().map_or(1, |span| source.position(span.start()).column);
        let mut excerpt = Excerpt { source, name, text: String::new(), lines: Vec::new(), column };
        let labelled =
            spans.iter().map(|span| (source.line_index(span.start()), Some(span.start())));
        // The renderer prints a lone line that lies between two labelled ones.
        let following = labelled.clone().map(|(index, _)| (index + 1, None));
        for (index, anchor) in labelled.chain(following) {
            if excerpt.lines.iter().all(|line| line.index != index) {
                excerpt.add(index, anchor);
            }
        }
        excerpt
    }

    fn add(&mut self, index: usize, anchor: Option<usize>) {
        let (text, whole) = (self.source.text(), self.source.line_range(index));
        let anchor = anchor.unwrap_or(whole.start).clamp(whole.start, whole.end);
        let start = text.floor_char_boundary(anchor.saturating_sub(MARGIN).max(whole.start));
        let kept = start..text.floor_char_boundary((start + 2 * MARGIN).min(whole.end));
        let (at, lead) = (self.text.len(), if kept.start > whole.start { "..." } else { "" });
        self.text += lead;
        self.text.extend(text[kept.clone()].chars().map(visible));
        self.text += if kept.end < whole.end { "...\n" } else { "\n" };
        self.lines.push(Line { index, kept, shown: at..self.text.len(), lead: lead.len() });
    }

    /// Where a span given to [`Self::new`] is in the excerpt. Only its first line is marked.
    pub fn range(&self, span: Span) -> Range<usize> {
        let index = self.source.line_index(span.start());
        let Some(line) = self.lines.iter().find(|line| line.index == index) else { return 0..0 };
        let text = self.source.text();
        let shown = |offset: usize| {
            let before = &text[line.kept.start
                ..text.floor_char_boundary(offset.clamp(line.kept.start, line.kept.end))];
            line.shown.start
                + line.lead
                + before.chars().map(|each| visible(each).len_utf8()).sum::<usize>()
        };
        shown(span.start())..shown(span.end().max(span.start()))
    }
}

impl<'a> Files<'a> for Excerpt<'_> {
    type FileId = ();
    type Name = &'a str;
    type Source = &'a str;

    fn name(&'a self, (): ()) -> Result<&'a str, Error> {
        Ok(&self.name)
    }

    fn source(&'a self, (): ()) -> Result<&'a str, Error> {
        Ok(&self.text)
    }

    fn line_index(&'a self, (): (), offset: usize) -> Result<usize, Error> {
        self.lines
            .iter()
            .find(|line| line.shown.contains(&offset))
            .map(|line| line.index)
            .ok_or(Error::FileMissing)
    }

    fn line_range(&'a self, (): (), index: usize) -> Result<Range<usize>, Error> {
        Ok(self
            .lines
            .iter()
            .find(|line| line.index == index)
            .map_or(0..0, |line| line.shown.clone()))
    }

    fn column_number(&'a self, (): (), _: usize, _: usize) -> Result<usize, Error> {
        Ok(self.column)
    }
}
