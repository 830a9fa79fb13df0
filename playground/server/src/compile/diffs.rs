//! What each pass of the optimiser changes.

use crate::submission::{Range, Submission};
use bleeding_fox::optimise::{Pass, optimise_observed};
use bleeding_fox::tac::{Instruction, Program};
use serde::Serialize;
use similar::{Algorithm, DiffOp, capture_diff_slices};

/// How many unchanged lines are shown on each side of a change.
const CONTEXT: usize = 2;

#[derive(Serialize)]
pub(super) struct Diff {
    name: &'static str,
    description: &'static str,
    /// The stretches that change, each with its context.
    hunks: Vec<Vec<Line>>,
}

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
enum Change {
    Kept,
    Removed,
    Added,
}

#[derive(Serialize)]
struct Line {
    change: Change,
    /// Before the pass if it is removed, and else after it.
    number: usize,
    text: String,
    range: Range,
}

pub(super) fn diffs(program: &Program, submission: &Submission) -> Vec<Diff> {
    let (mut before, mut diffs) = (program.clone(), Vec::new());
    optimise_observed(program.clone(), Pass::ALL, |pass, after| {
        let line = |&(change, index): &(Change, usize)| {
            let program = if change == Change::Removed { &before } else { after };
            let text = program.instruction_text(&program.instructions()[index]);
            Line { change, number: index + 1, text, range: submission.range(program.span(index)) }
        };
        let changes = changes(&before, after);
        let is_shown = |at: usize| {
            let near = &changes[at.saturating_sub(CONTEXT)..changes.len().min(at + CONTEXT + 1)];
            near.iter().any(|it| it.0 != Change::Kept)
        };
        let places: Vec<_> = (0..changes.len()).filter(|&at| is_shown(at)).collect();
        let hunks = places
            .chunk_by(|a, b| a + 1 == *b)
            .map(|hunk| hunk.iter().map(|&at| line(&changes[at])).collect());
        diffs.push(Diff {
            name: pass.name(),
            description: pass.description(),
            hunks: hunks.collect(),
        });
        before = after.clone();
    });
    diffs
}

/// Each instruction's text, less the target of a jump, and the place that it comes from.
fn keys(program: &Program) -> Vec<(String, usize)> {
    let key = |(index, instruction): (usize, &Instruction)| {
        let text = program.instruction_text(instruction);
        let end = instruction.jump().and_then(|_| text.rfind(' ')).unwrap_or(text.len());
        (text[..end].to_owned(), program.span(index).start())
    };
    program.instructions().iter().enumerate().map(key).collect()
}

/// Removing a line renumbers all the jumps past it. Those count as kept, if they lead where they did.
fn changes(before: &Program, after: &Program) -> Vec<(Change, usize)> {
    let operations = capture_diff_slices(Algorithm::Myers, &keys(before), &keys(after));
    // By old index, the new indexes that stand for that place.
    let mut moved = Vec::new();
    for operation in &operations {
        let (old, new) = (operation.old_range(), operation.new_range());
        let is_kept = matches!(operation, DiffOp::Equal { .. });
        let place = |offset| {
            if is_kept { new.start + offset..=new.start + offset } else { new.start..=new.end }
        };
        moved.extend((0..old.len()).map(place));
    }
    let target =
        |program: &Program, index: usize| program.instructions()[index].jump().map(|it| it.index());
    let mut changes = Vec::new();
    for operation in operations {
        let (old, new) = (operation.old_range(), operation.new_range());
        if !matches!(operation, DiffOp::Equal { .. }) {
            changes.extend(
                old.map(|it| (Change::Removed, it)).chain(new.map(|it| (Change::Added, it))),
            );
            continue;
        }
        for (old, new) in old.zip(new) {
            match target(before, old).zip(target(after, new)) {
                Some((was, is)) if !moved[was].contains(&is) => {
                    changes.extend([(Change::Removed, old), (Change::Added, new)])
                }
                _ => changes.push((Change::Kept, new)),
            }
        }
    }
    changes
}
