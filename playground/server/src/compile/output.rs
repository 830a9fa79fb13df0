//! The views of a program, as data for the page to draw.

use super::diffs::{Diff, diffs};
use super::graphs::{Procedure, procedures};
use crate::problem::Problem;
use crate::submission::{Range, Submission};
use bleeding_fox::Language;
use bleeding_fox::emitter::{Backpatch, Emitted, StepList};
use bleeding_fox::optimise::{Pass, optimise};
use bleeding_fox::tac::{Outcome, Program};
use bleeding_fox::views::{View, render};
use serde::Serialize;

/// The views of the optimiser that are not the library's: its result, and what each pass changes.
const OPTIMISED: &str = "optimised";
const DIFFS: &str = "diffs";

/// The longest program that is sent instruction by instruction. A page slows down beyond it.
const MOST_INSTRUCTIONS: usize = 5000;

/// The longest view that is sent as text, in bytes.
const LONGEST_TEXT: usize = 1 << 20;

/// The names of the views that a language has.
pub(crate) fn view_names(language: Language) -> Vec<&'static str> {
    let views = View::ALL.iter().filter(|view| view.suits(language)).map(|view| view.name());
    views.chain([OPTIMISED, DIFFS].into_iter().filter(|_| View::Tac.suits(language))).collect()
}

#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub(super) enum Output {
    Listing {
        lines: Vec<Line>,
    },
    Graphs {
        lines: Vec<Line>,
        procedures: Vec<Procedure>,
    },
    Diffs {
        passes: Vec<Diff>,
    },
    Steps {
        steps: Vec<Step>,
    },
    Text {
        text: String,
    },
    /// The program is right, but cannot be put in this form.
    Refused {
        problems: Vec<Problem>,
    },
    /// Only the command prints this much.
    Long,
}

#[derive(Serialize)]
pub(super) struct Line {
    text: String,
    /// With its number, and as its author wrote it if it comes from a listing.
    listed: String,
    range: Range,
}

#[derive(Serialize)]
pub(super) struct Step {
    rule: &'static str,
    range: Range,
    emitted: Vec<Emitted>,
    backpatches: Vec<Backpatch>,
    lists: Vec<StepList>,
}

impl Output {
    /// `None` if no view has this name.
    pub fn of(name: &str, program: &Program, submission: &Submission) -> Option<Self> {
        let view = View::ALL.iter().copied().find(|view| view.name() == name);
        let is_long = program.instructions().len() > MOST_INSTRUCTIONS;
        Some(match view {
            None if name != OPTIMISED && name != DIFFS => return None,
            None | Some(View::Tac | View::Cfg | View::Steps | View::Passes) if is_long => {
                Output::Long
            }
            Some(View::Liveness | View::Reaching | View::Dominators) if is_long => Output::Long,
            None if name == DIFFS => Output::Diffs { passes: diffs(program, submission) },
            None => {
                Output::Listing { lines: lines(&optimise(program.clone(), Pass::ALL), submission) }
            }
            Some(View::Tac) => Output::Listing { lines: lines(program, submission) },
            Some(View::Cfg) => Output::Graphs {
                lines: lines(program, submission),
                procedures: procedures(program),
            },
            Some(View::Steps) => steps(submission),
            Some(view) => text(view, submission),
        })
    }
}

fn lines(program: &Program, submission: &Submission) -> Vec<Line> {
    let line = |(index, instruction)| Line {
        text: program.instruction_text(instruction),
        listed: program.listed(index),
        range: submission.range(program.span(index)),
    };
    program.instructions().iter().enumerate().map(line).collect()
}

fn steps(submission: &Submission) -> Output {
    let translation = bleeding_fox::steps(&submission.source, &submission.options());
    let output = translation.map(|translation| {
        let steps = translation.steps.into_iter().map(|step| Step {
            rule: step.rule,
            range: submission.range(step.span),
            emitted: step.emitted,
            backpatches: step.backpatches,
            lists: step.lists,
        });
        Output::Steps { steps: steps.collect() }
    });
    or_refused(output, submission)
}

fn text(view: View, submission: &Submission) -> Output {
    let output = render(&submission.source, &submission.options(), view).map(|bytes| {
        if bytes.len() > LONGEST_TEXT {
            Output::Long
        } else {
            Output::Text { text: String::from_utf8_lossy(&bytes).into_owned() }
        }
    });
    or_refused(output, submission)
}

fn or_refused(output: Outcome<Output>, submission: &Submission) -> Output {
    output
        .into_result()
        .unwrap_or_else(|errors| Output::Refused { problems: Problem::list(&errors, submission) })
}
