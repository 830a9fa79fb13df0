//! The native engine: [`translate`] turns a program into Cranelift's instructions, [`code`] makes
//! and runs their machine code, and [`runtime`] serves what that code asks of Rust.
//!
//! **It only ever succeeds.** Native code checks all that the interpreter checks, but at anything
//! amiss it just *gives up*, and the interpreter goes on to meet the error and report it. So
//! errors and limits are defined once, and a check here may be stricter than the interpreter's.

mod code;
mod memory;
mod mixed;
mod part;
mod plan;
mod route;
mod runtime;
mod translate;

use crate::{Machine, Program, RunOptions, Stopped};
use code::Code;
use memmap2::MmapMut;
use memory::Memory;
use mixed::Mixed;
use plan::Plan;
use runtime::Runtime;
use std::io::{Read, Write};

pub(crate) use code::is_supported;

/// The machine stack kept back for Cranelift, for our helpers and for the caller's streams.
const SPARE_STACK: usize = 16 << 20;

/// A program of more instructions than this is compiled in parts, if it can be.
const LONGEST_WHOLE: usize = 1000;

/// The count of steps, and whether any was native; or `None` if native code gave up.
pub(crate) type Outcome = Result<Option<(u64, bool)>, Stopped>;

/// How many steps to interpret before compiling.
#[derive(Clone, Copy)]
pub(crate) struct Patience {
    fixed: u64,
    for_each_instruction: u64,
}

impl Patience {
    /// The steps take some three times as long as compiling does, so even a run that ends just then loses little.
    pub const USUAL: Self = Patience { fixed: 3_000_000, for_each_instruction: 50_000 };
    pub const NONE: Self = Patience { fixed: 0, for_each_instruction: 0 };

    pub fn is_none(self) -> bool {
        self.fixed == 0
    }

    fn for_weight(self, weight: u64) -> u64 {
        self.fixed + self.for_each_instruction * weight
    }

    /// The weight that this many steps pay for. With no patience, a step pays for an instruction.
    fn affordable(self, steps: u64) -> u64 {
        steps.saturating_sub(self.fixed) / self.for_each_instruction.max(1)
    }
}

/// A program, as native code would run it.
pub(crate) struct Native<'p> {
    plan: Plan<'p>,
    patience: Patience,
}

impl<'p> Native<'p> {
    pub fn new(program: &'p Program, patience: Patience) -> Self {
        Native { plan: Plan::new(program), patience }
    }

    /// A stray pointer could see the cells that the two engines leave differently.
    fn is_compiled_in_parts(&self) -> bool {
        self.plan.program.instructions.len() > LONGEST_WHOLE && !self.plan.follows_pointers
    }

    /// How many steps the interpreter should run first.
    pub fn wait(&self) -> u64 {
        let weight = || self.plan.weight(&self.plan.procedures[0].body);
        if self.is_compiled_in_parts() { 0 } else { self.patience.for_weight(weight()) }
    }

    /// Runs the program from its start.
    pub fn run(
        &self,
        input: &mut dyn Read,
        output: &mut dyn Write,
        options: &RunOptions,
    ) -> Outcome {
        // The interpreter's tables grow by half at a time, and it keeps a cell for each call. With
        // these shares of the limit, we give up before it could run out.
        let (plan, limit) = (&self.plan, options.memory_limit() as usize);
        let (frames, tables, machine_stack) = (limit / 5, limit / 3, limit / 3);
        let stack_size = machine_stack + SPARE_STACK;
        let Some(memory) = Memory::new(frames / 8).filter(|_| limit >= 1 << 20) else {
            return Ok(None);
        };
        // stacker would panic if the system refused it the space.
        if MmapMut::map_anon(stack_size).is_err() {
            return Ok(None);
        }
        let options = options.clone().max_memory(tables as u64);
        let runtime = Runtime::new(plan.program, memory, &options, input, output);
        stacker::grow(stack_size, || {
            let top = std::ptr::from_ref(&std::hint::black_box(0_u8)).addr();
            let mut code = Code::new(runtime, top - machine_stack);
            if self.is_compiled_in_parts() {
                let mixed =
                    Mixed::new(plan, Machine::new(plan.program, &options), code, self.patience);
                return mixed.map_or(Ok(None), Mixed::run);
            }
            let Some(whole) = code.compile(plan, None) else { return Ok(None) };
            Ok(code.run(whole, 0, 0)?.map(|ending| (ending.steps, true)))
        })
    }
}
