//! One run, moved on a slice at a time.

use super::snapshot::Snapshot;
use super::typed::Typed;
use crate::problem::Problem;
use crate::refusal::Refusal;
use crate::submission::Submission;
use bleeding_fox::Executable;
use bleeding_fox::debug::{self, Debugger, Stop};
use bleeding_fox::diagnostics::run_error;
use bleeding_fox::tac::{Process, Program, RunOptions, Stopped};
use encoding_rs::{Decoder, UTF_8};
use serde::{Deserialize, Serialize};
use std::time::{Duration, Instant};

/// How long one request may run the program: short enough for output and Stop to feel prompt.
const SLICE: Duration = Duration::from_millis(40);

const STEPS_BETWEEN_LOOKS_AT_THE_CLOCK: u64 = 10_000;

/// What the page wants next. An empty order goes on, or keeps a waiting run alive.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Order {
    motion: Option<Motion>,
    input: String,
    end_input: bool,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Motion {
    Instruction,
    Step,
    Next,
    Continue,
}

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
enum State {
    Running,
    Paused,
    Reading,
    Halted,
    Failed,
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
}

enum Engine<'p> {
    Fast(Box<dyn Process + 'p>),
    Stepping { debugger: Box<Debugger<'p>>, program: &'p Program, is_moving: bool },
}

pub(super) struct Run<'p> {
    engine: Engine<'p>,
    submission: &'p Submission,
    input: Typed,
    /// A slice may end in the middle of a character.
    decoder: Decoder,
}

impl Report {
    pub fn is_last(&self) -> bool {
        matches!(self.state, State::Halted | State::Failed)
    }
}

impl<'p> Run<'p> {
    pub fn new(
        executable: &'p Executable,
        submission: &'p Submission,
        options: &RunOptions,
        stepping: bool,
    ) -> Result<Self, Refusal> {
        let engine = match executable.program() {
            _ if !stepping => Engine::Fast(executable.start(options)),
            Some(program) => {
                let debugger = Box::new(Debugger::new(program, &submission.source, options));
                Engine::Stepping { debugger, program, is_moving: false }
            }
            None => {
                let message = format!("{} can be run, but not stepped", submission.language);
                return Err(Refusal::Malformed(message));
            }
        };
        let input = Typed::new(executable.embedded_input());
        Ok(Run { engine, submission, input, decoder: UTF_8.new_decoder_without_bom_handling() })
    }

    pub fn advance(&mut self, order: Order) -> Result<Report, Refusal> {
        self.input.add(&order.input, order.end_input)?;
        if let Some(motion) = order.motion {
            self.engine.begin(motion);
        }
        let (mut written, start) = (Vec::new(), Instant::now());
        let (state, problem) = loop {
            match self.engine.run(&mut self.input, &mut written) {
                Ok(State::Running) if start.elapsed() < SLICE => {}
                Ok(state) => break (state, None),
                Err(Stopped::Input(_)) => break (State::Reading, None),
                Err(Stopped::Error(error)) => {
                    let diagnostic = run_error(&error, &self.submission.source);
                    break (State::Failed, Some(Problem::new(&diagnostic, self.submission)));
                }
                Err(_) => return Err(Refusal::Failed),
            }
        };
        let snapshot = match &self.engine {
            Engine::Stepping { debugger, program, .. } if state != State::Running => {
                Snapshot::take(debugger, program, self.submission)
            }
            _ => None,
        };
        let steps = self.engine.steps().to_string();
        let mut report = Report { state, output: String::new(), steps, problem, snapshot };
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

impl Engine<'_> {
    fn begin(&mut self, motion: Motion) {
        if let Engine::Stepping { debugger, is_moving, .. } = self {
            *is_moving = true;
            debugger.begin(match motion {
                Motion::Instruction => debug::Motion::Instruction,
                Motion::Step => debug::Motion::Step,
                Motion::Next => debug::Motion::Next,
                Motion::Continue => debug::Motion::Continue,
            });
        }
    }

    fn run(&mut self, input: &mut Typed, output: &mut Vec<u8>) -> Result<State, Stopped> {
        let steps = STEPS_BETWEEN_LOOKS_AT_THE_CLOCK;
        Ok(match self {
            Engine::Fast(process) => {
                if process.run_for(steps, input, output)? == bleeding_fox::tac::Status::Halted {
                    State::Halted
                } else {
                    State::Running
                }
            }
            Engine::Stepping { is_moving: false, .. } => State::Paused,
            Engine::Stepping { debugger, is_moving, .. } => {
                match debugger.run_for(steps, input, output)? {
                    Stop::Unfinished => State::Running,
                    Stop::Halted => State::Halted,
                    _ => {
                        *is_moving = false;
                        State::Paused
                    }
                }
            }
        })
    }

    fn steps(&self) -> u64 {
        match self {
            Engine::Fast(process) => process.steps(),
            Engine::Stepping { debugger, .. } => debugger.machine().steps(),
        }
    }
}
