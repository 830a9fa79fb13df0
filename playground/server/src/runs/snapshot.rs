//! What there is to see in a program that is being stepped.

use super::engine::Stepper;
use crate::submission::{Range, Submission};
use bleeding_fox::debug::{Binding, Debugger};
use bleeding_fox::tac::{Program, Storage};
use serde::{Deserialize, Serialize};

const MOST_VARIABLES: usize = 200;
/// Of the calls, the temporaries and the data stack, only the latest are of interest.
const LATEST: usize = 12;
const ELEMENTS_IN_A_PAGE: usize = 1000;
const LONGEST_VALUE: usize = 300;

/// Every value is text, so 64-bit integers arrive whole.
#[derive(Serialize)]
pub(super) struct Snapshot {
    /// The index of the instruction that runs next, or that failed.
    instruction: usize,
    range: Range,
    /// The procedures under way, innermost first.
    calls: Vec<String>,
    variables: Vec<Binding>,
    temporaries: Vec<Binding>,
    /// The top of the data stack, topmost first.
    stack: Vec<String>,
    /// Those of `calls` after the first, and the two outermost.
    callers: Vec<Caller>,
    at_breakpoint: bool,
}

/// A procedure that waits in a call.
#[derive(Serialize)]
struct Caller {
    /// How many calls are further in.
    frame: usize,
    name: String,
    instruction: usize,
    range: Range,
    variables: Vec<Binding>,
}

/// Which elements the page wants. Frame 0 is the innermost.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Page {
    frame: usize,
    name: String,
    /// The `next` of the page before.
    first: Option<String>,
}

#[derive(Serialize)]
pub(super) struct Elements {
    /// Each index with its value.
    items: Vec<[String; 2]>,
    /// The index that follows, if any does.
    next: Option<String>,
}

impl Elements {
    pub fn take(debugger: &Debugger, Page { frame, name, first }: &Page) -> Self {
        let first = first.as_ref().and_then(|it| it.parse().ok()).unwrap_or(i64::MIN);
        let mut all = debugger
            .elements(*frame, name, first)
            .map(|(index, value)| [index.to_string(), short(value)]);
        let items = all.by_ref().take(ELEMENTS_IN_A_PAGE).collect();
        Elements { items, next: all.next().map(|[index, _]| index) }
    }
}

impl Snapshot {
    /// `None` once the program has halted.
    pub fn take(stepper: &Stepper<'_>, submission: &Submission) -> Option<Self> {
        let Stepper { debugger, program, .. } = stepper;
        let machine = debugger.machine();
        let instruction = machine.next_instruction()?;
        let calls = machine.activations().map(|call| program.procedure_name(call.procedure()));
        let variables = |frame| {
            debugger.variables(frame).into_iter().take(MOST_VARIABLES).map(shortened).collect()
        };
        // C's `main` is the second from the outside.
        let is_shown = |&(frame, _): &(usize, _)| frame < LATEST || frame + 1 >= machine.depth();
        let callers =
            machine.activations().enumerate().skip(1).filter(is_shown).map(|(frame, call)| {
                let instruction = call.instruction();
                Caller {
                    frame,
                    name: program.procedure_name(call.procedure()).into(),
                    instruction,
                    range: submission.range(program.span(instruction)),
                    variables: variables(frame),
                }
            });
        Some(Snapshot {
            instruction,
            range: submission.range(program.span(instruction)),
            calls: calls.take(LATEST).map(String::from).collect(),
            variables: variables(0),
            callers: callers.collect(),
            at_breakpoint: stepper.is_at_breakpoint(),
            temporaries: temporaries(debugger, program, instruction),
            stack: machine.data_stack().rev().take(LATEST).map(|item| item.to_string()).collect(),
        })
    }
}

/// The temporaries that the procedure names last before an instruction.
fn temporaries(debugger: &Debugger, program: &Program, instruction: usize) -> Vec<Binding> {
    let own = program.procedures()[program.owner(instruction)].variables();
    let mut earlier: Vec<_> = own
        .iter()
        .filter_map(|&symbol| Some((program.variable(symbol)?, symbol)))
        .filter(|(each, _)| each.storage() == Storage::Temporary && each.origin() < instruction)
        .filter(|&(each, symbol)| !program.is_named(symbol) && !program.is_added(each.origin()))
        .collect();
    earlier.sort_by_key(|(variable, _)| variable.origin());
    let latest = earlier[earlier.len().saturating_sub(LATEST)..].iter();
    latest.filter_map(|&(_, each)| debugger.lookup(0, &program.name(each))).map(shortened).collect()
}

fn shortened(mut binding: Binding) -> Binding {
    binding.value = short(binding.value);
    binding
}

fn short(mut value: String) -> String {
    if value.len() > LONGEST_VALUE {
        value.truncate(value.floor_char_boundary(LONGEST_VALUE));
        value.push_str("...");
    }
    value
}
