//! Finds every syntax error in one run, the same ones each time.
//!
//! At a token that does not fit, each small repair is tried, and scored by how far the parser
//! then gets. The best one words the message. If none is convincing the search ends, since any
//! further error might be an echo of this one.

use super::recogniser::{Recogniser, Stack};
use super::stuck::{Advice, Edit, Stuck};
use super::{BRACKETS, Syntax, Token, wording};
use crate::diagnostics::is_similar;
use std::cmp::Reverse;
use tac_interp::{Diagnostic, Span};

/// How many tokens a repair must carry the parser through to be believed.
const CONVINCING: usize = 5;
/// How far a trial looks, at first and then to break a tie.
const HORIZONS: [usize; 2] = [24, 2000];
const MOST_ERRORS: usize = 1000;

/// Returns the repaired tokens, if every error was a [type error](Advice::type_error).
pub(super) fn report_syntax_errors(
    syntax: &Syntax,
    source: &str,
    mut tokens: Vec<Token>,
    errors: &mut Vec<Diagnostic>,
) -> Option<Vec<Token>> {
    let table = &syntax.tables.parser;
    let end = tokens.last().map_or(0, |last| last.span.end());
    tokens.push(Token { kind: table.end, span: Span::new(end, end) });
    tokens.reverse();
    let bad_tokens: Vec<_> = errors.iter().filter_map(Diagnostic::span).collect();
    let mut recovery = Recovery {
        syntax,
        source,
        recogniser: Recogniser::new(table),
        before: Vec::new(),
        stacks: vec![Recogniser::START],
        ahead: tokens,
    };
    let (mut brackets_in_doubt, mut is_sound) = (false, errors.is_empty());
    for _ in 0..MOST_ERRORS {
        if recovery.run() {
            recovery.before.pop();
            return is_sound.then_some(recovery.before);
        }
        let Advice { diagnostic: error, edit: repair, is_last, is_type_error } =
            recovery.diagnose();
        is_sound &= is_type_error;
        let stuck = recovery.stuck(Vec::new());
        let (near, at_end) = (stuck.span(-1).to(stuck.span(0)), stuck.name(0) == "END");
        let reach = if at_end { usize::MAX } else { near.end() };
        let next_bad = bad_tokens.get(bad_tokens.partition_point(|bad| bad.end() <= near.start()));
        let is_echo =
            next_bad.is_some_and(|bad| bad.start() < reach) || at_end && brackets_in_doubt;
        errors.extend((!is_echo).then_some(error));
        let repair = repair.filter(|_| !is_last)?;
        let removed = (repair.offset..).take(repair.remove).map(|offset| stuck.name(offset));
        brackets_in_doubt |=
            removed.chain(repair.insert.iter().copied()).any(|name| name == "{" || name == "}");
        recovery.apply(&repair);
    }
    None
}

struct Recovery<'a> {
    syntax: &'a Syntax,
    source: &'a str,
    recogniser: Recogniser,
    before: Vec<Token>,
    /// The stack before each token of `before`, and then the current one.
    stacks: Vec<Stack>,
    /// In reverse.
    ahead: Vec<Token>,
}

/// More tokens parsed is better; then, fewer `;` supplied on the way.
type Score = (usize, Reverse<usize>);

impl Recovery<'_> {
    fn stack(&self, offset: isize) -> Stack {
        self.stacks[self.before.len().saturating_add_signed(offset)]
    }

    /// Parses on. True at the end, false at a token that does not fit.
    fn run(&mut self) -> bool {
        while let Some(&token) = self.ahead.last() {
            let Some(stack) = self.recogniser.advance(self.stack(0), token.kind) else {
                return false;
            };
            self.before.extend(self.ahead.pop());
            self.stacks.push(stack);
        }
        true
    }

    fn stuck(&self, expected: Vec<u16>) -> Stuck<'_> {
        Stuck {
            tables: self.syntax.tables,
            source: self.source,
            before: &self.before,
            ahead: &self.ahead,
            expected,
        }
    }

    /// The message, and the repair to go on with.
    fn diagnose(&mut self) -> Advice {
        let (stack, count) = (self.stack(0), self.syntax.tables.parser.tokens as u16);
        let fits =
            |&kind: &u16| self.recogniser.trial(|parser| parser.advance(stack, kind).is_some());
        let expected: Vec<_> = (0..count).filter(fits).collect();
        let candidates = candidates(&self.stuck(expected.clone()));
        let mut best = self.best_of(candidates);
        if best.is_empty() {
            best.extend(self.forgotten_semicolon());
        }
        let stuck = self.stuck(expected);
        let advice = (self.syntax.advise)(&stuck)
            .unwrap_or_else(|| Advice::new(wording::describe(self.syntax, &stuck, &best)));
        let skips = statement_skips(&stuck);
        let meant = advice.edit.filter(|edit| self.score(edit, HORIZONS[0]).0 > 0);
        let is_type_error = advice.is_type_error && meant.is_some();
        let edit = meant
            .or_else(|| best.into_iter().next())
            .or_else(|| self.best_of(skips).into_iter().next());
        Advice { edit, is_type_error, ..advice }
    }

    /// A `;` missing at the end of a line is believed even if another error follows closely.
    fn forgotten_semicolon(&mut self) -> Option<Edit> {
        let edit = Edit { offset: 0, remove: 0, insert: vec![";"] };
        let starts_line = self.stuck(Vec::new()).starts_line(0);
        (starts_line && self.score(&edit, HORIZONS[0]).0 >= 2).then_some(edit)
    }

    /// The convincing repairs with the best score, in their order.
    fn best_of(&mut self, mut repairs: Vec<Edit>) -> Vec<Edit> {
        for horizon in HORIZONS {
            let scores: Vec<_> = repairs.iter().map(|repair| self.score(repair, horizon)).collect();
            let best = scores.iter().max().copied().filter(|score| score.0 >= CONVINCING);
            let mut scores = scores.into_iter();
            repairs.retain(|_| scores.next() == best);
            if repairs.len() < 2 {
                break;
            }
        }
        repairs
    }

    /// How far past the error the parser gets after a repair.
    fn score(&mut self, repair: &Edit, horizon: usize) -> Score {
        let (tables, source, start) = (self.syntax.tables, self.source, self.stack(repair.offset));
        let again = &self.before[self.before.len().saturating_add_signed(repair.offset)..];
        let rest =
            again.iter().chain(self.ahead.iter().rev()).zip(repair.offset..).skip(repair.remove);
        self.recogniser.trial(|parser| {
            let mut inserted = repair.insert.iter().map(|name| tables.kind(name));
            let Some(mut stack) =
                inserted.try_fold(start, |stack, kind| parser.advance(stack, kind?))
            else {
                return (0, Reverse(0));
            };
            let (mut parsed, mut supplied, mut previous_end) = (0, 0, None);
            for (token, offset) in rest {
                // Another forgotten `;` further on must not count against this repair.
                let mut after_semicolon = |parser: &mut Recogniser| {
                    let new_line = source.get(previous_end?..token.span.start())?.contains('\n');
                    let stack = parser.advance(
                        stack,
                        tables.kind(";").filter(|_| new_line || tables.name(*token) == "}")?,
                    )?;
                    parser.advance(stack, token.kind).inspect(|_| supplied += 1)
                };
                let Some(next) =
                    parser.advance(stack, token.kind).or_else(|| after_semicolon(parser))
                else {
                    break;
                };
                (stack, previous_end, parsed) =
                    (next, Some(token.span.end()), parsed + usize::from(offset >= 0));
                if token.kind == tables.parser.end
                    || offset >= horizon as isize && parsed >= CONVINCING
                {
                    return (usize::MAX, Reverse(supplied));
                }
            }
            (parsed, Reverse(supplied))
        })
    }

    fn apply(&mut self, repair: &Edit) {
        for _ in repair.offset..0 {
            self.ahead.extend(self.before.pop());
            self.stacks.pop();
        }
        let Some(&first) = self.ahead.last() else { return };
        self.ahead.truncate(self.ahead.len().saturating_sub(repair.remove));
        let token = Token {
            span: if repair.remove > 0 {
                first.span
            } else {
                Span::new(first.span.start(), first.span.start())
            },
            ..first
        };
        self.ahead
            .extend(repair.insert.iter().rev().map(|name| self.syntax.tables.rename(token, name)));
    }
}

/// The small repairs, likeliest first: a misspelt keyword, then one token added, changed or dropped.
fn candidates(stuck: &Stuck<'_>) -> Vec<Edit> {
    let names = stuck.tables.names;
    let edit = |offset, remove, name: &'static str| Edit { offset, remove, insert: vec![name] };
    let mut suspects = vec![0, -1];
    suspects.extend(stuck.statement_start().filter(|&start| start < -1));
    let mut edits = Vec::new();
    for offset in suspects.into_iter().filter(|&offset| stuck.name(offset) == "ID") {
        let keywords = names
            .iter()
            .filter(|name| wording::is_keyword(name) && is_similar(stuck.text(offset), name));
        edits.extend(keywords.map(|keyword| edit(offset, 1, keyword)));
    }
    let mut expected: Vec<_> = stuck
        .expected
        .iter()
        .map(|&kind| names[usize::from(kind)])
        .filter(|&name| name != "END")
        .collect();
    let closes = |name: &str| BRACKETS.iter().any(|pair| pair.1 == name);
    expected.sort_by_key(|&name| (name != ";", !closes(name), name != ","));
    edits.extend(expected.iter().map(|name| edit(0, 0, name)));
    if stuck.name(0) != "END" {
        edits.push(Edit { offset: 0, remove: 1, insert: Vec::new() });
        edits.extend(expected.iter().map(|name| edit(0, 1, name)));
    }
    let closers = expected.iter().filter(|name| closes(name));
    edits.extend(closers.map(|closer| Edit { offset: 0, remove: 0, insert: vec![closer, ";"] }));
    edits
}

/// The last resort: drop the whole statement, up to its `;` or the `}` that closes it.
fn statement_skips(stuck: &Stuck<'_>) -> Vec<Edit> {
    let Some(offset) = stuck.statement_start() else { return Vec::new() };
    let (mut depth, mut skips) = (0, Vec::new());
    for (end, remove) in (0..200).zip(offset.unsigned_abs() + 1..) {
        depth += i32::from(stuck.name(end) == "{") - i32::from(stuck.name(end) == "}");
        match stuck.name(end) {
            name if depth < 0 || name == "END" => break,
            ";" | "}" if depth == 0 && skips.len() < 4 => {
                skips.push(Edit { offset, remove, insert: Vec::new() })
            }
            _ => {}
        }
    }
    skips
}
