//! Jumps, calls and returns.

use super::compute::{Domain, holds};
use crate::Relation::{self, *};
use crate::arithmetic::{self, Trap};
use crate::machine::layout::WINDOW;
use crate::machine::op::{ABSENT, CONSTANT, Exit, Handler, LAST, SLOT, handler, specialise};
use crate::machine::state::Return;
use crate::{Arithmetic, BinaryOp};

pub(in crate::machine) fn jump() -> Handler {
    handler! { fn jump(cpu, op) { cpu.jump(op.x, op.y) } }
    jump
}

pub(in crate::machine) fn branch(relation: Relation, domain: Domain, a: u8, b: u8) -> Handler {
    handler! { fn branch<const RELATION, const DOMAIN, const A, const B>(cpu, op) {
        if holds::<RELATION, DOMAIN, A, B>(&cpu, op) { cpu.jump(op.x, op.y) } else { cpu.next() }
    }}
    specialise!(
        RELATION = relation => [Equal, NotEqual, Less, LessEqual, Greater, GreaterEqual];
        DOMAIN = domain => [Domain::Integer, Domain::Float, Domain::NotFloat];
        A = a => [SLOT, LAST];
        B = b => [SLOT, LAST, CONSTANT];
        branch::<RELATION, DOMAIN, A, B>
    )
}

/// The end of a counting loop, in one dispatch: this op adds a constant, and the next is an
/// integer branch on the sum.
pub(in crate::machine) fn add_and_branch(rule: Arithmetic, relation: Relation, b: u8) -> Handler {
    handler! { fn step<const RULE, const RELATION, const B>(cpu, add) {
        let (mut cpu, rule) = (cpu, const { Arithmetic::ALL[RULE as usize] });
        let Ok(sum) = arithmetic::integer(cpu.integer::<SLOT>(add, add.a), BinaryOp::Add, add.constant as i64, rule) else {
            return cpu.fail(|| Trap::Overflow.into());
        };
        cpu.frame[usize::from(add.to)].set(sum as u64);
        (cpu.last, cpu.code) = (sum as u64, &cpu.code[1..]);
        let op = &cpu.code[0];
        if holds::<RELATION, { Domain::Integer as u8 }, LAST, B>(&cpu, op) { cpu.jump(op.x, op.y) } else { cpu.next() }
    }}
    specialise!(
        RULE = rule => [Arithmetic::Checked, Arithmetic::Wrap32, Arithmetic::Wrap64];
        RELATION = relation => [Equal, NotEqual, Less, LessEqual, Greater, GreaterEqual];
        B = b => [SLOT, LAST, CONSTANT];
        step::<RULE, RELATION, B>
    )
}

/// Jumps as the op `a - constant + 1` places on would, or the last of the `y + 1` that follow.
pub(in crate::machine) fn switch() -> Handler {
    handler! { fn switch(cpu, op) {
        let case = cpu.get::<SLOT>(op, op.a).wrapping_sub(op.constant).min(op.y.into());
        match cpu.code.get(case as usize + 1) {
            Some(entry) => cpu.jump(entry.x, entry.y),
            None => Exit::Halted,
        }
    }}
    switch
}

/// The constant of a call: the size of the caller's frame, and the reach of the callee's.
pub(in crate::machine) fn frame_sizes(caller: u32, reach: usize) -> u64 {
    u64::from(caller) | ((reach - WINDOW).min(u32::MAX as usize) as u64) << 32
}

/// The base of the callee's frame, and the stack length that the call needs.
#[inline(always)]
pub(in crate::machine) fn callee_extent(base: u32, sizes: u64) -> (usize, usize) {
    let base = base as usize + sizes as u32 as usize;
    (base, base + (sizes >> 32) as usize + WINDOW)
}

/// Calls, and zeroes `zeroed` of the callee's slots, from slot `a`.
pub(in crate::machine) fn call(zeroed: u32) -> Handler {
    handler! { fn call<const ZEROED>(cpu, op) {
        let mut cpu = cpu;
        let (call, depth) = (cpu.pc() as u32, cpu.context.depth);
        let (base, end) = callee_extent(cpu.context.base, op.constant);
        let frame = cpu.context.stack.get(base..end).and_then(<[_]>::first_chunk);
        let (Some(frame), Some(back)) = (frame, cpu.context.calls.get_mut(depth)) else {
            return cpu.stop(Exit::NeedsStack);
        };
        *back = Return { call, base: cpu.context.base };
        (cpu.frame, cpu.context.base, cpu.context.depth) = (frame, base as u32, depth + 1);
        for offset in 0..u16::from(ZEROED) {
            cpu.frame[usize::from(op.a.wrapping_add(offset))].set(0);
        }
        cpu.jump(op.x, op.y)
    }}
    specialise!(ZEROED = zeroed => [0, 1, 2, 3, 4, 5, 6, 7, 8]; call::<ZEROED>)
}

/// Returns, and stores the result, if there is one, in the slot that the call names.
pub(in crate::machine) fn leave(a: u8) -> Handler {
    handler! { fn leave<const A>(cpu, op) {
        let mut cpu = cpu;
        let (result, depth) = (cpu.get::<A>(op, op.a), cpu.context.depth.wrapping_sub(1));
        let Some(&back) = cpu.context.calls.get(depth) else { return cpu.stop(Exit::Halted) };
        let (base, call) = (back.base as usize, back.call as usize);
        let frame = cpu.context.stack.get(base..base + WINDOW).and_then(<[_]>::first_chunk);
        let (Some(frame), Some([call, _])) = (frame, cpu.context.code.get(call..call + 2)) else {
            return cpu.stop(Exit::Halted);
        };
        (cpu.frame, cpu.context.base, cpu.context.depth) = (frame, back.base, depth);
        if A != ABSENT {
            cpu.frame[usize::from(call.to)].set(result);
            cpu.last = result;
        }
        cpu.jump(back.call + 1, op.y)
    }}
    specialise!(A = a => [SLOT, LAST, CONSTANT, ABSENT]; leave::<A>)
}

/// Makes this frame the one that nested procedures find at depth `x`, saving the old in slot `a`.
pub(in crate::machine) fn enter_display() -> Handler {
    handler! { fn enter(cpu, op) {
        if let Some(entry) = cpu.context.state.display.get_mut(op.x as usize) {
            cpu.frame[usize::from(op.a)].set(std::mem::replace(entry, cpu.context.base).into());
        }
        cpu.next()
    }}
    enter
}

pub(in crate::machine) fn leave_display() -> Handler {
    handler! { fn leave(cpu, op) {
        if let Some(entry) = cpu.context.state.display.get_mut(op.x as usize) {
            *entry = cpu.frame[usize::from(op.a)].get() as u32;
        }
        cpu.next()
    }}
    leave
}

pub(in crate::machine) fn halt() -> Handler {
    handler! { fn halt(cpu, _) { cpu.stop(Exit::Halted) } }
    halt
}

/// Counts one execution of instruction `x`.
pub(in crate::machine) fn count() -> Handler {
    handler! { fn count(cpu, op) {
        if let Some(count) = cpu.context.state.counts.get_mut(op.x as usize) {
            *count += 1;
        }
        cpu.next()
    }}
    count
}
