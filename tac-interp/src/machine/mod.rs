//! The machine: [`layout`] places the variables, [`lower`] turns instructions into ops, and
//! [`handlers`] execute those. This file drives them, a slice of steps at a time.

mod budget;
mod handlers;
mod heap;
mod inspect;
mod layout;
mod lower;
#[cfg(feature = "native")]
pub(crate) mod native;
mod op;
mod operands;
mod random;
mod state;

use crate::{Builtin, Console, Fault, Instruction, Process, Program, RunError, RunOptions, Status};
use budget::Stack;
use layout::{Layout, WINDOW};
use lower::Code;
use op::{Context, Cpu, Exit};
use state::{Return, State};
use std::cell::Cell;
use std::fmt;

pub use inspect::Activation;

/// The fuel of one chain of handlers. Where their calls are not turned into jumps, it bounds the
/// depth of the native stack.
const SLICE: u64 = if cfg!(debug_assertions) { 32 } else { 768 };

/// More steps than any op has before it that no jump has paid for.
const MOST_UNPAID: u64 = 256;

#[derive(Clone, Copy, PartialEq)]
enum Style {
    Fast,
    /// No fusing, and a count for each instruction.
    Counting,
    /// No fusing, and a pause after each instruction.
    Stepping,
}

/// A running [`Program`]. It runs until it halts, fails, needs input or has spent the steps given.
///
/// ```
/// use tac_interp::{Machine, Process, RunOptions, Status};
///
/// let program = tac_interp::load("integer x\nread x\nwrite x").into_result().unwrap();
/// let mut machine = Machine::new(&program, &RunOptions::new());
/// assert_eq!(machine.resume(1000), Ok(Status::NeedsInput));
/// machine.console().feed(b"7\n");
/// assert_eq!(machine.resume(1000), Ok(Status::Halted));
/// assert_eq!(machine.console().take_output(), b"7");
/// ```
pub struct Machine<'p> {
    program: &'p Program,
    style: Style,
    layout: Layout,
    code: Code,
    /// The frames, one after another.
    stack: Vec<u64>,
    calls: Stack<Return>,
    state: State,
    /// The op to go on from, the start of its frame, and the result of the op before.
    pc: usize,
    base: u32,
    last: u64,
    /// The steps that jumps have paid for.
    paid: i64,
    ended: Option<Result<(), RunError>>,
}

impl<'p> Machine<'p> {
    /// A machine at full speed. It may run a little past the steps that it is given.
    pub fn new(program: &'p Program, options: &RunOptions) -> Self {
        Self::with_style(program, options, Style::Fast)
    }

    /// A slower machine that keeps [`counts`](Self::counts).
    pub fn counting(program: &'p Program, options: &RunOptions) -> Self {
        let mut machine = Self::with_style(program, options, Style::Counting);
        machine.state.counts = vec![0; program.instructions.len()];
        machine
    }

    /// A slow machine that runs exactly the steps that it is given, and can be
    /// [inspected](Self::activations) between them.
    pub fn stepping(program: &'p Program, options: &RunOptions) -> Self {
        Self::with_style(program, options, Style::Stepping)
    }

    fn with_style(program: &'p Program, options: &RunOptions, style: Style) -> Self {
        let layout = Layout::new(program, style != Style::Stepping);
        let code = lower::lower(program, &layout, style);
        let state = State::new(program, options);
        // The window past the last frame is not the program's, so it costs no budget.
        let stack = vec![0; WINDOW];
        let mut machine = Machine {
            program,
            style,
            layout,
            code,
            stack,
            calls: Stack::default(),
            state,
            pc: 0,
            base: 0,
            last: 0,
            paid: 0,
            ended: None,
        };
        if let Err(fault) =
            machine.state.budget.grow(&mut machine.stack, machine.layout.frames[0].reach)
        {
            machine.fail(fault);
        }
        machine
    }

    /// How often each instruction has run. Empty unless this is a [`counting`](Self::counting) machine.
    pub fn counts(&self) -> &[u64] {
        &self.state.counts
    }

    /// The index of the instruction that runs next, or that failed; `None` once the program halts.
    pub fn next_instruction(&self) -> Option<usize> {
        let index = self.code.sites[self.pc].instruction as usize;
        (index < self.program.instructions.len() && self.ended != Some(Ok(()))).then_some(index)
    }

    /// Runs one chain of handlers.
    fn run_slice(&mut self, steps: u64) -> Exit {
        let fuel = match steps {
            _ if self.style == Style::Stepping => 0,
            // A jump may refund steps, and this one must pause.
            0 => i32::MIN.into(),
            _ => steps.min(SLICE) as i64,
        };
        let allowed = i64::try_from(self.state.step_limit).unwrap_or(i64::MAX);
        let stack = Cell::from_mut(&mut self.stack[..]).as_slice_of_cells();
        let Some(frame) = stack[self.base as usize..].first_chunk() else {
            unreachable!("a frame's reach includes its window")
        };
        let (code, pc) = (&self.code.ops[..], self.pc);
        let reserve = allowed.saturating_sub(self.paid + fuel);
        let mut context = Context {
            code,
            sites: &self.code.sites,
            stack,
            state: &mut self.state,
            base: self.base,
            calls: &mut self.calls.storage,
            depth: self.calls.depth,
            reserve,
            pc,
            fuel,
            last: 0,
        };
        let cpu =
            Cpu { context: &mut context, code, frame, fuel, last: self.last, last_float: 0.0 };
        let exit = cpu.enter(&code[pc..]);
        (self.pc, self.base, self.last) = (context.pc, context.base, context.last);
        self.calls.depth = context.depth;
        self.paid += fuel - context.fuel;
        exit
    }

    fn grow_stack(&mut self) -> Result<(), Fault> {
        let (_, needed) =
            handlers::control::callee_extent(self.base, self.code.ops[self.pc].constant);
        self.calls.make_room(&mut self.state.budget)?;
        self.state.budget.grow(&mut self.stack, needed)
    }

    /// Whether the instruction at hand is one more than the limit allows.
    fn is_over_limit(&self) -> bool {
        self.steps() >= self.state.step_limit && self.next_instruction().is_some()
    }

    fn fail(&mut self, mut fault: Fault) {
        let (program, index) = (self.program, self.code.sites[self.pc].instruction as usize);
        let name = |symbol: Option<_>| {
            symbol.filter(|&s| program.is_named(s)).map(|s| program.name(s).into_owned())
        };
        match (&mut fault, program.instructions.get(index)) {
            (Fault::BadInput { variable, .. }, Some(instruction)) => {
                *variable = name(instruction.target().copied())
            }
            (
                Fault::Unset(variable),
                Some(Instruction::Builtin { function: Builtin::CheckSet, arguments, .. }),
            ) => {
                *variable = name(arguments[0].name());
            }
            _ => {}
        }
        let calls = self
            .calls
            .items()
            .iter()
            .rev()
            .map(|back| self.code.sites[back.call as usize].instruction as usize);
        let error = RunError::new(fault, index, program.span(index)).with_calls(calls, |&call| {
            let name = match program.instructions[call] {
                Instruction::Call { procedure, .. } => program.name(procedure).into_owned(),
                _ => String::new(),
            };
            (name, program.span(call))
        });
        self.ended = Some(Err(error));
    }
}

impl fmt::Debug for Machine<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Machine")
            .field("next_instruction", &self.next_instruction())
            .field("steps", &self.steps())
            .finish_non_exhaustive()
    }
}

impl Process for Machine<'_> {
    fn resume(&mut self, steps: u64) -> Result<Status, RunError> {
        let end = self.steps().saturating_add(steps);
        // From here on every jump pauses, so where the limit strikes does not depend on the slices.
        let near_limit = self.state.step_limit.saturating_sub(MOST_UNPAID);
        loop {
            if let Some(ended) = &self.ended {
                return ended.clone().map(|()| Status::Halted);
            }
            let exit = if self.is_over_limit() {
                Exit::Paused
            } else {
                self.run_slice(end.min(near_limit).saturating_sub(self.steps()))
            };
            match exit {
                _ if self.is_over_limit() => self.fail(Fault::StepLimit(self.state.step_limit)),
                Exit::Halted => {
                    self.paid += i64::from(self.next_instruction().is_some());
                    self.ended = Some(Ok(()));
                }
                Exit::Failed => {
                    let fault = self.state.fault.take().unwrap_or(Fault::BadAddress);
                    self.paid += 1;
                    self.fail(fault);
                }
                Exit::NeedsStack => self.grow_stack().unwrap_or_else(|fault| self.fail(fault)),
                Exit::NeedsInput => return Ok(Status::NeedsInput),
                // A stepping machine pauses only between instructions.
                Exit::Paused
                    if self.style == Style::Stepping && self.code.sites[self.pc].unpaid != 0 => {}
                Exit::Paused if self.steps() >= end || self.state.console.is_full() => {
                    return Ok(Status::Paused);
                }
                Exit::Paused | Exit::Again => {}
            }
        }
    }

    fn console(&mut self) -> &mut Console {
        &mut self.state.console
    }

    fn memory(&self) -> u64 {
        self.state.budget.spent()
    }

    fn steps(&self) -> u64 {
        let steps = self.paid + i64::from(self.code.sites[self.pc].unpaid);
        u64::try_from(steps).unwrap_or(0).min(self.state.step_limit)
    }
}
