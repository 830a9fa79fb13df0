//! Ops, and the way that one hands control to the next.
//!
//! Each op holds the function that executes it, and that function ends by calling the next op's.
//! An optimised build turns those calls into jumps. Nothing depends on it: every taken jump spends
//! fuel, and when the fuel is out the whole chain returns, so the native stack stays small.

use super::layout::WINDOW;
use super::state::{Return, State};
use crate::Fault;
use std::cell::Cell;

/// The start of a frame. Its length lets a 16-bit slot number index it with no bounds check.
pub(super) type Window = [Cell<u64>; WINDOW];

/// The arguments are the fields of [`Cpu`], spread out so that they travel in registers.
pub(super) type Handler = for<'a> fn(&mut Context<'a>, &'a [Op], &'a Window, i64, u64, f64) -> Exit;

#[derive(Clone, Copy)]
pub(super) struct Op {
    pub handler: Handler,
    /// The one operand that is a constant.
    pub constant: u64,
    /// A jump's target, or an offset in memory.
    pub x: u32,
    /// A jump's cost in steps (an `i32`), or an array's length.
    pub y: u32,
    /// The slot of the result.
    pub to: u16,
    /// The slots of the operands.
    pub a: u16,
    pub b: u16,
    pub c: u16,
}

const _: () = assert!(size_of::<Op>() <= 32, "two ops share a cache line");

impl Op {
    pub fn new(handler: Handler) -> Self {
        Op { handler, constant: 0, x: 0, y: 0, to: 0, a: 0, b: 0, c: 0 }
    }
}

/// What an op was made from.
#[derive(Clone, Copy)]
pub(super) struct Site {
    /// The index of the instruction.
    pub instruction: u32,
    /// The steps executed before that instruction which no jump has paid for yet.
    pub unpaid: u32,
}

/// Where an operand is. Handlers take these as const parameters, so the choice costs nothing.
pub(super) const SLOT: u8 = 0;
/// The result of the op just before, still in its register.
pub(super) const LAST: u8 = 1;
pub(super) const CONSTANT: u8 = 2;
/// There is no such operand.
pub(super) const ABSENT: u8 = 3;

/// Why the chain of handlers returned.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Exit {
    Halted,
    /// Out of fuel, or the output is ready to be taken.
    Paused,
    NeedsInput,
    /// A call needs more stack; it runs again once there is.
    NeedsStack,
    /// The op has made room for itself, and must run again.
    Again,
    /// The cause is in [`State::fault`].
    Failed,
}

/// What handlers share, apart from their registers.
pub(super) struct Context<'a> {
    pub code: &'a [Op],
    pub sites: &'a [Site],
    /// Cells, so that a frame's window and the whole stack can be in use together.
    pub stack: &'a [Cell<u64>],
    pub state: &'a mut State,
    /// Where the current frame starts in the stack.
    pub base: u32,
    /// The calls under way are the first `depth` of these.
    pub calls: &'a mut [Return],
    pub depth: usize,
    /// The steps that the limit allows beyond the fuel.
    pub reserve: i64,
    /// On return: the op to go on from, and the fuel left.
    pub pc: usize,
    pub fuel: i64,
    /// With [`Exit::Again`], the register that the op may need.
    pub last: u64,
}

pub(super) struct Cpu<'a, 'c> {
    pub context: &'c mut Context<'a>,
    /// The current op and all that follow it.
    pub code: &'a [Op],
    pub frame: &'a Window,
    pub fuel: i64,
    pub last: u64,
    pub last_float: f64,
}

/// Defines a [`Handler`] as a function of a [`Cpu`] and the current op.
macro_rules! handler {
    ($(#[$doc:meta])* fn $name:ident $(<$(const $mode:ident),*>)? ($cpu:ident, $op:pat) $body:block) => {
        $(#[$doc])*
        fn $name<'a $($(, const $mode: u8)*)?>(
            context: &mut $crate::machine::op::Context<'a>,
            code: &'a [$crate::machine::op::Op],
            frame: &'a $crate::machine::op::Window,
            fuel: i64,
            last: u64,
            last_float: f64,
        ) -> $crate::machine::op::Exit {
            let $cpu = $crate::machine::op::Cpu { context, code, frame, fuel, last, last_float };
            // The code ends in a spare op, so this one check also covers the step to the next.
            let [$op, _, ..] = code else { return $crate::machine::op::Exit::Halted };
            $body
        }
    };
}

/// Evaluates `$body` with each `$name` bound to a constant equal to its run-time `$value`.
macro_rules! specialise {
    ($body:expr) => { $body as $crate::machine::op::Handler };
    ($name:ident = $value:expr => [$($case:expr),*]; $($rest:tt)*) => {
        specialise!(@cases $name, $value as u8, [$($case),*], { specialise!($($rest)*) })
    };
    (@cases $name:ident, $value:expr, [$last:expr], $body:block) => {{
        const $name: u8 = $last as u8;
        debug_assert_eq!($value, $name);
        $body
    }};
    (@cases $name:ident, $value:expr, [$first:expr, $($case:expr),*], $body:block) => {
        if $value == $first as u8 {
            const $name: u8 = $first as u8;
            $body
        } else {
            specialise!(@cases $name, $value, [$($case),*], $body)
        }
    };
}

pub(super) use {handler, specialise};

impl<'a> Cpu<'a, '_> {
    #[inline(always)]
    pub fn get<const MODE: u8>(&self, op: &Op, slot: u16) -> u64 {
        match MODE {
            SLOT => self.frame[usize::from(slot)].get(),
            LAST => self.last,
            CONSTANT => op.constant,
            _ => 0,
        }
    }

    #[inline(always)]
    pub fn integer<const MODE: u8>(&self, op: &Op, slot: u16) -> i64 {
        self.get::<MODE>(op, slot) as i64
    }

    #[inline(always)]
    pub fn float<const MODE: u8>(&self, op: &Op, slot: u16) -> f64 {
        if MODE == LAST { self.last_float } else { f64::from_bits(self.get::<MODE>(op, slot)) }
    }

    /// Stores the op's result, and goes on.
    #[inline(always)]
    pub fn give(mut self, op: &Op, value: u64) -> Exit {
        self.frame[usize::from(op.to)].set(value);
        self.last = value;
        self.next()
    }

    #[inline(always)]
    pub fn give_float(mut self, op: &Op, value: f64) -> Exit {
        self.frame[usize::from(op.to)].set(value.to_bits());
        self.last_float = value;
        self.next()
    }

    #[inline(always)]
    pub fn next(self) -> Exit {
        let code = self.code;
        self.enter(code.get(1..).unwrap_or_default())
    }

    #[inline(always)]
    pub fn enter(self, code: &'a [Op]) -> Exit {
        let Some(op) = code.first() else { return Exit::Halted };
        (op.handler)(self.context, code, self.frame, self.fuel, self.last, self.last_float)
    }

    /// Lets another handler execute the current op.
    #[inline(always)]
    pub fn hand_over(self, handler: Handler) -> Exit {
        handler(self.context, self.code, self.frame, self.fuel, self.last, self.last_float)
    }

    /// Pays for the steps since the last jump, and goes to the op at `target`.
    #[inline(always)]
    pub fn jump(mut self, target: u32, cost: u32) -> Exit {
        self.fuel -= i64::from(cost as i32);
        if self.fuel < 0 {
            std::hint::cold_path();
            (self.context.pc, self.context.fuel) = (target as usize, self.fuel);
            return Exit::Paused;
        }
        let (code, target) = (self.context.code, target as usize);
        if target >= code.len() {
            return Exit::Halted;
        }
        self.enter(&code[target..])
    }

    #[inline(always)]
    pub fn pc(&self) -> usize {
        self.context.code.len() - self.code.len()
    }

    /// Returns from the chain, at the current op.
    #[inline(always)]
    pub fn stop(self, exit: Exit) -> Exit {
        std::hint::cold_path();
        (self.context.pc, self.context.fuel) = (self.pc(), self.fuel);
        exit
    }

    /// Takes a closure so that building the fault stays out of the handler, and off its stack.
    #[inline(always)]
    pub fn fail(self, fault: impl FnOnce() -> Fault) -> Exit {
        #[cold]
        #[inline(never)]
        fn record(context: &mut Context<'_>, fault: impl FnOnce() -> Fault) -> Exit {
            context.state.fault = Some(fault());
            Exit::Failed
        }
        (self.context.pc, self.context.fuel) = (self.pc(), self.fuel);
        record(self.context, fault)
    }
}
