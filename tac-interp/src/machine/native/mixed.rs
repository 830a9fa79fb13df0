//! Runs a large program in the interpreter, but for its hot parts.
//!
//! Both engines work on the same frames and the same state. The interpreter pauses now and then, and
//! the steps since add to the *heat* of the next door that it stands at. Once a door is hot
//! enough to repay it, the part around it is compiled, and runs whenever a pause comes there.

use super::code::{Code, Compiled};
use super::part::Part;
use super::plan::Plan;
use super::runtime::{Ending, Request, Runtime};
use super::{Outcome, Patience};
use crate::machine::MOST_UNPAID;
use crate::machine::lower::Door;
use crate::process::{STEPS_BETWEEN_WRITES, pass_on, refill};
use crate::{Fault, Machine, Process, Status, Stopped};
use rustc_hash::FxHashMap;

/// A pause, or a change of engine, takes about as long as this many steps of the interpreter.
const PAUSE: u64 = 40;

/// The most steps that are saved up to be spent on pauses.
const MOST_CREDIT: u64 = 100 * PAUSE;

#[derive(Default)]
struct Spot {
    heat: u64,
    /// The heat at which to look for a part again.
    due: u64,
    compiled: Option<Compiled>,
}

pub(super) struct Mixed<'a, 'r> {
    plan: &'a Plan<'a>,
    machine: Machine<'a>,
    code: Code<'r>,
    patience: Patience,
    /// By the op of their door.
    spots: FxHashMap<usize, Spot>,
    /// While there is some, every jump pauses. So after one call of a recursion has run natively,
    /// the next is caught too, and then those of its callers. Native steps earn it.
    credit: u64,
    /// The time in the interpreter that no door has yet taken as heat, in steps. A door with code takes
    /// none, so the loop around a compiled part warms up next.
    unclaimed: u64,
    was_native: bool,
}

impl<'a, 'r> Mixed<'a, 'r> {
    /// `machine` has not started. Gives `None` if its first frame does not fit.
    pub fn new(
        plan: &'a Plan<'a>,
        mut machine: Machine<'a>,
        mut code: Code<'r>,
        patience: Patience,
    ) -> Option<Self> {
        machine.stack = std::mem::take(&mut code.runtime.memory.cells);
        let fits = machine.layout.frames[0].reach <= machine.stack.len();
        let credit = if patience.is_none() { MOST_CREDIT } else { 0 };
        fits.then(|| Mixed {
            plan,
            machine,
            code,
            patience,
            spots: FxHashMap::default(),
            credit,
            unclaimed: 0,
            was_native: false,
        })
    }

    pub fn run(mut self) -> Outcome {
        let (cells, mut next_write) = (self.machine.stack.len(), 0);
        // The slices vary, so that they do not fall in step with a loop.
        for slice in (0..256).map(|turn| 2000 + turn * 37 % 256).cycle() {
            let before = self.machine.steps();
            let is_hunting = self.credit >= PAUSE;
            let status = self.machine.resume(if is_hunting { 0 } else { slice });
            let (steps, console) = (self.machine.steps(), &mut self.machine.state.console);
            let Runtime { input, output, .. } = &mut *self.code.runtime;
            if status != Ok(Status::Paused) || console.is_full() || steps >= next_write {
                next_write = steps + STEPS_BETWEEN_WRITES;
                pass_on(console, *output)?;
            }
            match status {
                // We have less memory than the program may use.
                _ if self.machine.stack.len() != cells => break,
                Err(error) if matches!(error.fault(), Fault::MemoryLimit(_)) => break,
                Err(error) => return Err(error.into()),
                Ok(Status::Halted) => return Ok(Some((steps, self.was_native))),
                Ok(Status::NeedsInput) => refill(console, *input).map_err(Stopped::Input)?,
                Ok(Status::Paused) => {
                    // A whole slice pays for a few pauses.
                    self.credit = if is_hunting { self.credit - PAUSE } else { 4 * PAUSE };
                    self.unclaimed += steps - before;
                    let Some((door, compiled)) = self.warm() else { continue };
                    match self.run_part(door, compiled)? {
                        Some(Ending { request: Request::Halt, steps, .. }) => {
                            return Ok(Some((steps, true)));
                        }
                        Some(_) => self.was_native = true,
                        None => break,
                    }
                }
            }
        }
        Ok(None)
    }

    /// Adds to the heat of the door where the machine stands. Gives its code, if it has any.
    fn warm(&mut self) -> Option<(Door, Compiled)> {
        let Machine { code, pc, state, .. } = &self.machine;
        let passed = code.doors.partition_point(|door| door.op as usize <= *pc);
        let door = *code.doors[..passed].last().filter(|door| door.op as usize == *pc)?;
        let spot = self
            .spots
            .entry(*pc)
            .or_insert(Spot { due: self.patience.for_weight(100), ..Spot::default() });
        if spot.compiled.is_none() {
            spot.heat += std::mem::take(&mut self.unclaimed);
        }
        // A run that is about to meet its limit would only be run twice.
        let is_near_limit = !self.patience.is_none() && state.step_limit / 4 < self.machine.steps();
        if spot.heat >= spot.due && !is_near_limit {
            let part =
                Part::around(self.plan, door, &code.doors, self.patience.affordable(spot.heat));
            spot.due = if part.is_some() { u64::MAX } else { 2 * spot.heat };
            spot.compiled = part.and_then(|part| self.code.compile(self.plan, Some(&part)));
        }
        Some((door, spot.compiled?))
    }

    /// Runs a part, and sets the machine to go on from its end.
    fn run_part(&mut self, door: Door, compiled: Compiled) -> Result<Option<Ending>, Stopped> {
        let (procedure, base) = (door.procedure as usize, self.machine.base);
        let steps = (self.machine.paid + i64::from(door.unpaid)) as u64;
        // A large result may overwrite this.
        let display = self.machine.layout.frames[procedure].display;
        let outer_frame = display.map(|cell| self.machine.stack[(base + cell) as usize] as u32);
        self.swap();
        let ending = self.code.run(compiled, base, steps);
        self.swap();
        // The interpreter minds the limit only at its jumps, and an exit need not be one.
        let last_exit = self.machine.state.step_limit.saturating_sub(MOST_UNPAID);
        let is_sure = |it: &Ending| it.request != Request::Exit || it.steps < last_exit;
        let Some(ending) = ending?.filter(is_sure) else { return Ok(None) };

        let machine = &mut self.machine;
        machine.paid = ending.steps as i64;
        if ending.request == Request::Exit {
            let doors = &machine.code.doors;
            let place = (door.procedure, ending.word as u32);
            let exit = doors[doors.partition_point(|it| (it.procedure, it.position) < place)];
            (machine.pc, machine.paid) = (exit.op as usize, machine.paid - i64::from(exit.unpaid));
        } else if ending.request == Request::Return {
            let back = machine.calls.pop().expect("only a procedure returns");
            (machine.pc, machine.base) = (back.call as usize + 1, back.base);
            let result = machine.code.ops[back.call as usize].to;
            machine.stack[back.base as usize + usize::from(result)] = ending.word;
            if let Some(outer_frame) = outer_frame {
                machine.state.display[machine.program.procedures[procedure].depth] = outer_frame;
            }
        }
        self.credit =
            (self.credit + (ending.steps - steps) / 2).saturating_sub(PAUSE).min(MOST_CREDIT);
        Ok(Some(ending))
    }

    /// Passes the frames and the state from one engine to the other.
    fn swap(&mut self) {
        std::mem::swap(&mut self.machine.stack, &mut self.code.runtime.memory.cells);
        std::mem::swap(&mut self.machine.state, &mut self.code.runtime.state);
    }
}
