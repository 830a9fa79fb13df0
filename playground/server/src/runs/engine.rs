//! What runs a program: a machine at full speed, or the debugger.

use super::typed::Typed;
use bleeding_fox::debug::{self, Debugger, Stop};
use bleeding_fox::tac::{Machine, Process, Program, Status, Stopped};
use serde::{Deserialize, Serialize};

const MOST_BREAKPOINTS: usize = 100;

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Motion {
    Instruction,
    Step,
    Next,
    Continue,
}

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum State {
    Running,
    Paused,
    Reading,
    Halted,
    Failed,
}

pub(super) enum Engine<'p> {
    Fast(Box<Machine<'p>>),
    /// A course's own machine.
    Other(Box<dyn Process + 'p>),
    Stepping(Box<Stepper<'p>>),
}

pub(super) struct Stepper<'p> {
    pub debugger: Debugger<'p>,
    pub program: &'p Program,
    /// While it moves, the count of steps at which it pauses, if nothing stops it sooner.
    goal: Option<u64>,
    /// By line.
    breakpoints: Vec<usize>,
    /// The instructions that those are at.
    stops: Vec<usize>,
}

impl<'p> Stepper<'p> {
    pub fn new(debugger: Debugger<'p>, program: &'p Program) -> Self {
        Stepper { debugger, program, goal: None, breakpoints: Vec::new(), stops: Vec::new() }
    }

    pub fn break_at(&mut self, mut lines: Vec<usize>) {
        lines.truncate(MOST_BREAKPOINTS);
        if lines != self.breakpoints {
            self.debugger.delete_all();
            self.stops = lines
                .iter()
                .filter_map(|&line| Some(self.debugger.break_at_line(line)?.instruction))
                .collect();
            self.breakpoints = lines;
        }
    }

    pub fn is_at_breakpoint(&self) -> bool {
        self.debugger.machine().next_instruction().is_some_and(|next| self.stops.contains(&next))
    }

    pub fn begin(&mut self, motion: Motion, until: Option<u64>) {
        self.goal = Some(until.unwrap_or(u64::MAX));
        self.debugger.begin(match motion {
            Motion::Instruction => debug::Motion::Instruction,
            Motion::Step => debug::Motion::Step,
            Motion::Next => debug::Motion::Next,
            Motion::Continue => debug::Motion::Continue,
        });
    }

    fn run(
        &mut self,
        steps: u64,
        input: &mut Typed,
        output: &mut Vec<u8>,
    ) -> Result<State, Stopped> {
        let left = self.goal.unwrap_or(0).saturating_sub(self.debugger.machine().steps());
        Ok(match self.debugger.run_for(steps.min(left), input, output)? {
            Stop::Unfinished if left > 0 => State::Running,
            Stop::Halted => State::Halted,
            _ => {
                self.goal = None;
                State::Paused
            }
        })
    }
}

impl<'p> Engine<'p> {
    pub fn run(
        &mut self,
        steps: u64,
        input: &mut Typed,
        output: &mut Vec<u8>,
    ) -> Result<State, Stopped> {
        let status = match self {
            Engine::Fast(machine) => machine.run_for(steps, input, output)?,
            Engine::Other(process) => process.run_for(steps, input, output)?,
            Engine::Stepping(stepper) => return stepper.run(steps, input, output),
        };
        Ok(if status == Status::Halted { State::Halted } else { State::Running })
    }

    pub fn machine(&self) -> Option<&Machine<'p>> {
        match self {
            Engine::Fast(machine) => Some(machine),
            Engine::Other(_) => None,
            Engine::Stepping(stepper) => Some(stepper.debugger.machine()),
        }
    }

    pub fn process(&self) -> &dyn Process {
        match self {
            Engine::Fast(machine) => &**machine,
            Engine::Other(process) => &**process,
            Engine::Stepping(stepper) => stepper.debugger.machine(),
        }
    }
}
