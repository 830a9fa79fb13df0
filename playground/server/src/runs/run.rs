//! One run, moved on a slice at a time.

use super::engine::{Engine, Motion, State, Stepper};
use super::snapshot::{Elements, Page, Snapshot};
use super::typed::Typed;
use crate::problem::Problem;
use crate::refusal::Refusal;
use crate::submission::Submission;
use bleeding_fox::debug::Debugger;
use bleeding_fox::diagnostics::run_error;
use bleeding_fox::tac::{Machine, Process, RunOptions, Stopped};
use bleeding_fox::{Executable, Language};
use encoding_rs::{Decoder, UTF_8};
use serde::{Deserialize, Serialize};
use std::time::{Duration, Instant};

/// About how many bytes may be copied between looks at the clock. One step can copy all of a run's.
const WORK_BETWEEN_LOOKS: u64 = 256 << 20;

const MOST_FINAL_VARIABLES: usize = 5000;

/// As text, the elements of an array take over ten times its own memory.
const MOST_MEMORY_SHOWN: u64 = 1 << 20;

/// What the page wants next. An empty order goes on, or keeps a waiting run alive.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Order {
    motion: Option<Motion>,
    /// The count of steps that the motion does not pass.
    until: Option<u64>,
    /// The lines to stop at from now on.
    breakpoints: Option<Vec<usize>>,
    elements: Option<Page>,
    input: String,
    end_input: bool,
}

#[derive(Serialize)]
pub(crate) struct Report {
    state: State,
    /// What was written since the last report.
    output: String,
    /// A string, since JavaScript's numbers lose the low bits of a 64-bit count.
    steps: String,
    problem: Option<Problem>,
    snapshot: Option<Snapshot>,
    #[serde(skip_serializing_if = "Option::is_none")]
    elements: Option<Elements>,
    /// The final variables of a listing, as `name = value`.
    #[serde(skip_serializing_if = "Option::is_none")]
    variables: Option<Vec<String>>,
}

pub(super) struct Run<'p> {
    engine: Engine<'p>,
    submission: &'p Submission,
    input: Typed,
    /// A slice may end in the middle of a character.
    decoder: Decoder,
    shows_variables: bool,
    /// An estimate, from above, of what the compiled program holds.
    program_bytes: u64,
}

impl Report {
    pub fn is_last(&self) -> bool {
        matches!(self.state, State::Halted | State::Failed)
    }

    pub fn is_running(&self) -> bool {
        self.state == State::Running
    }
}

impl<'p> Run<'p> {
    pub fn new(
        executable: &'p Executable,
        submission: &'p Submission,
        options: &RunOptions,
        stepping: bool,
        variables: bool,
    ) -> Result<Self, Refusal> {
        let program = executable.program();
        let engine = match (program, stepping) {
            (Some(program), false) => Engine::Fast(Box::new(Machine::new(program, options))),
            (Some(program), true) => {
                let debugger = Debugger::new(program, &submission.source, options);
                Engine::Stepping(Box::new(Stepper::new(debugger, program)))
            }
            (None, false) => Engine::Other(executable.start(options)),
            (None, true) => {
                let message = format!("{} can be run, but not stepped", submission.language);
                return Err(Refusal::Malformed(message));
            }
        };
        // A listing that prints nothing would otherwise show nothing.
        let is_silent =
            submission.language == Language::Tac && program.is_some_and(|it| !it.has_output());
        let instructions = program.map_or(0, |it| it.instructions().len());
        Ok(Run {
            engine,
            submission,
            input: Typed::new(executable.embedded_input()),
            decoder: UTF_8.new_decoder_without_bom_handling(),
            shows_variables: variables || is_silent,
            program_bytes: (400 * instructions + 20 * submission.source.text().len()) as u64,
        })
    }

    /// The memory that it holds.
    pub fn bytes(&self) -> u64 {
        self.program_bytes + self.input.len() as u64 + self.engine.process().memory()
    }

    pub fn advance(&mut self, order: Order, slice: Duration) -> Result<Report, Refusal> {
        self.input.add(&order.input, order.end_input)?;
        if let Engine::Stepping(stepper) = &mut self.engine {
            order.breakpoints.into_iter().for_each(|lines| stepper.break_at(lines));
            order.motion.into_iter().for_each(|motion| stepper.begin(motion, order.until));
        }
        let (mut written, start) = (Vec::new(), Instant::now());
        let (state, problem) = loop {
            let steps =
                (WORK_BETWEEN_LOOKS / self.engine.process().memory().max(1)).clamp(32, 2000);
            match self.engine.run(steps, &mut self.input, &mut written) {
                Ok(State::Running) if start.elapsed() < slice => {}
                Ok(state) => break (state, None),
                Err(Stopped::Input(_)) => break (State::Reading, None),
                Err(Stopped::Error(error)) => {
                    let diagnostic = run_error(&error, &self.submission.source);
                    break (State::Failed, Some(Problem::new(&diagnostic, self.submission)));
                }
                Err(_) => return Err(Refusal::Failed),
            }
        };
        let (snapshot, elements) = match &self.engine {
            Engine::Stepping(stepper) if state != State::Running => (
                Snapshot::take(stepper, self.submission),
                order.elements.map(|page| Elements::take(&stepper.debugger, &page)),
            ),
            _ => (None, None),
        };
        let ended =
            self.engine.machine().filter(|_| state == State::Halted && self.shows_variables);
        let (variables, steps) =
            (ended.map(final_variables), self.engine.process().steps().to_string());
        let mut report =
            Report { state, output: String::new(), steps, problem, snapshot, elements, variables };
        report.output = self.decode(&written, report.is_last());
        Ok(report)
    }

    fn decode(&mut self, bytes: &[u8], is_last: bool) -> String {
        let room = self.decoder.max_utf8_buffer_length(bytes.len()).unwrap_or_default();
        let mut text = String::with_capacity(room);
        // With that much room it takes all the bytes, and a bad one becomes U+FFFD.
        let _ = self.decoder.decode_to_string(bytes, &mut text, is_last);
        text
    }
}

fn final_variables(machine: &Machine<'_>) -> Vec<String> {
    if machine.memory() > MOST_MEMORY_SHOWN {
        return vec!["too many for the page; `tac-run --vars` prints them".into()];
    }
    let values = machine.final_values();
    let more = values.len().checked_sub(MOST_FINAL_VARIABLES).filter(|&more| more > 0);
    let shown =
        values.iter().take(MOST_FINAL_VARIABLES).map(|(name, value)| format!("{name} = {value}"));
    shown.chain(more.map(|more| format!("and {more} more"))).collect()
}
