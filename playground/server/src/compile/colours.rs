//! Colours a source by its own lexer, so the page needs no grammar for any language.

use crate::submission::{Range, Submission};
use bleeding_fox::tac::Span;
use bleeding_fox::views::{View, tokens};
use serde::Serialize;

#[derive(Clone, Copy, Serialize)]
#[serde(rename_all = "lowercase")]
enum Kind {
    Keyword,
    Number,
    String,
    Comment,
}

#[derive(Serialize)]
pub(super) struct Colour {
    kind: Kind,
    range: Range,
}

/// In text order. A listing has no lexer, and so no colours.
pub(super) fn colours(submission: &Submission) -> Vec<Colour> {
    if !View::Tokens.suits(submission.language) {
        return Vec::new();
    }
    let text = submission.source.text();
    let (mut pieces, mut end, mut previous) = (Vec::new(), 0, "");
    for token in tokens(&submission.source, &submission.options()) {
        // A token that came out of a macro may point back into text that is already done.
        if token.span.start() >= end {
            pieces.extend(comment_between(text, end, token.span.start()));
            pieces.extend(kind_of(previous, token.kind).map(|kind| (kind, token.span)));
            (end, previous) = (token.span.end(), token.kind);
        }
    }
    pieces.extend(comment_between(text, end, text.len()));
    pieces.into_iter().map(|(kind, span)| Colour { kind, range: submission.range(span) }).collect()
}

/// What a lexer skips is blanks or comments.
fn comment_between(text: &str, start: usize, end: usize) -> Option<(Kind, Span)> {
    let gap = text.get(start..end)?;
    let (start, length) = (end - gap.trim_start().len(), gap.trim().len());
    (length > 0).then(|| (Kind::Comment, Span::new(start, start + length)))
}

/// A keyword is named by its own text, and a class of tokens by a word in capitals.
fn kind_of(previous: &str, name: &str) -> Option<Kind> {
    match name {
        "INT" | "FLOAT" | "REAL" | "NUMBER" => Some(Kind::Number),
        "STRING" | "CHAR" => Some(Kind::String),
        "DIRECTIVE" => Some(Kind::Keyword),
        // Lisp reserves nothing, so the head of a form stands in for a keyword.
        "SYMBOL" if previous == "(" => Some(Kind::Keyword),
        _ => name.contains(char::is_lowercase).then_some(Kind::Keyword),
    }
}
