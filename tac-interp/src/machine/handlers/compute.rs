//! Copies, arithmetic and comparisons.

use crate::arithmetic;
use crate::machine::op::{CONSTANT, Cpu, Exit, Handler, LAST, Op, SLOT, handler, specialise};
use crate::{Arithmetic, BinaryOp, Relation, UnaryOp};
use Arithmetic::{Checked, Wrap32, Wrap64};
use BinaryOp::*;
use Relation::*;

#[inline(always)]
fn give_or_trap(cpu: Cpu<'_, '_>, op: &Op, result: Result<i64, arithmetic::Trap>) -> Exit {
    match result {
        Ok(value) => cpu.give(op, value as u64),
        Err(trap) => cpu.fail(move || trap.into()),
    }
}

pub(in crate::machine) fn copy(a: u8) -> Handler {
    handler! { fn copy<const A>(cpu, op) {
        let value = cpu.get::<A>(op, op.a);
        cpu.give(op, value)
    }}
    specialise!(A = a => [SLOT, LAST, CONSTANT]; copy::<A>)
}

pub(in crate::machine) fn integer(operator: BinaryOp, rule: Arithmetic, a: u8, b: u8) -> Handler {
    handler! { fn integer<const OP, const RULE, const A, const B>(cpu, op) {
        let (operator, rule) = const { (BinaryOp::ALL[OP as usize], Arithmetic::ALL[RULE as usize]) };
        let (a, b) = (cpu.integer::<A>(op, op.a), cpu.integer::<B>(op, op.b));
        give_or_trap(cpu, op, arithmetic::integer(a, operator, b, rule))
    }}
    specialise!(
        OP = operator => [Add, Subtract, Multiply, Divide, Remainder, FloorDivide, FloorModulo,
            BitAnd, BitOr, BitXor, ShiftLeft, ShiftRight, ShiftRightLogical, And, Or];
        RULE = rule => [Checked, Wrap32, Wrap64];
        A = a => [SLOT, LAST, CONSTANT];
        B = b => [SLOT, LAST, CONSTANT];
        integer::<OP, RULE, A, B>
    )
}

/// Division by a constant of 2 or more, with no division: see [`reciprocal`].
pub(in crate::machine) fn divide_by_constant(operator: BinaryOp, a: u8, divisor: u32) -> Handler {
    handler! { fn divide<const OP, const A, const POWER_OF_TWO>(cpu, op) {
        let (dividend, divisor) = (cpu.integer::<A>(op, op.a), i64::from(op.y));
        let (floor, modulo) = if POWER_OF_TWO != 0 {
            (dividend >> (op.x.wrapping_add(1) & 63), dividend & (divisor - 1))
        } else {
            // For a negative n this divides -n - 1, and the floor of n / d is the complement.
            let sign = dividend >> 63;
            let product = u128::from((dividend ^ sign) as u64) * u128::from(op.constant);
            let floor = ((product >> 64) as u64 >> (op.x & 63)) as i64 ^ sign;
            (floor, dividend.wrapping_sub(floor.wrapping_mul(divisor)))
        };
        let result = match const { BinaryOp::ALL[OP as usize] } {
            FloorDivide => floor,
            FloorModulo => modulo,
            _ if dividend < 0 && modulo != 0 => {
                std::hint::cold_path();
                if OP == Divide as u8 { floor + 1 } else { modulo - divisor }
            }
            Divide => floor,
            _ => modulo,
        };
        cpu.give(op, result as u64)
    }}
    specialise!(
        OP = operator => [Divide, Remainder, FloorDivide, FloorModulo];
        A = a => [SLOT, LAST, CONSTANT];
        POWER_OF_TWO = divisor.is_power_of_two() => [false, true];
        divide::<OP, A, POWER_OF_TWO>
    )
}

/// The multiplier `m` and the shift `s` for which `n / divisor` is `n * m >> (64 + s)`, for every
/// `n` below 2^63. `m` is `2^(64 + s) / divisor` rounded up, whose error is too small to show.
pub(in crate::machine) fn reciprocal(divisor: u32) -> (u64, u32) {
    let shift = (divisor - 1).ilog2();
    ((1_u128 << (64 + shift)).div_ceil(divisor.into()) as u64, shift)
}

pub(in crate::machine) fn float(operator: BinaryOp, a: u8, b: u8) -> Handler {
    handler! { fn float<const OP, const A, const B>(cpu, op) {
        let (a, b) = (cpu.float::<A>(op, op.a), cpu.float::<B>(op, op.b));
        cpu.give_float(op, arithmetic::float(a, const { BinaryOp::ALL[OP as usize] }, b))
    }}
    specialise!(
        OP = operator => [Add, Subtract, Multiply, Divide];
        A = a => [SLOT, LAST, CONSTANT];
        B = b => [SLOT, LAST, CONSTANT];
        float::<OP, A, B>
    )
}

pub(in crate::machine) fn unary(operator: UnaryOp, rule: Arithmetic, a: u8) -> Handler {
    handler! { fn unary<const OP, const RULE, const A>(cpu, op) {
        let (operator, rule) = const { (UnaryOp::ALL[OP as usize], Arithmetic::ALL[RULE as usize]) };
        let result = match operator {
            UnaryOp::ToFloat => {
                let value = cpu.integer::<A>(op, op.a) as f64;
                return cpu.give_float(op, value);
            }
            UnaryOp::ToInteger => arithmetic::truncate(cpu.float::<A>(op, op.a), rule),
            _ => arithmetic::unary(operator, cpu.integer::<A>(op, op.a), rule),
        };
        give_or_trap(cpu, op, result)
    }}
    specialise!(
        OP = operator => [UnaryOp::Negate, UnaryOp::Not, UnaryOp::Complement, UnaryOp::Low32,
            UnaryOp::ToFloat, UnaryOp::ToInteger];
        RULE = rule => [Checked, Wrap32, Wrap64];
        A = a => [SLOT, LAST, CONSTANT];
        unary::<OP, RULE, A>
    )
}

pub(in crate::machine) fn negate_float(a: u8) -> Handler {
    handler! { fn negate<const A>(cpu, op) {
        let value = -cpu.float::<A>(op, op.a);
        cpu.give_float(op, value)
    }}
    specialise!(A = a => [SLOT, LAST, CONSTANT]; negate::<A>)
}

/// How the operands of a test are compared.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::machine) enum Domain {
    Integer,
    Float,
    /// Floats, with the answer reversed. With NaN about, that is not the opposite relation.
    NotFloat,
}

#[inline(always)]
pub(super) fn holds<const RELATION: u8, const DOMAIN: u8, const A: u8, const B: u8>(
    cpu: &Cpu<'_, '_>,
    op: &Op,
) -> bool {
    let relation = const { Relation::ALL[RELATION as usize] };
    if DOMAIN == Domain::Integer as u8 {
        relation.holds(cpu.integer::<A>(op, op.a), cpu.integer::<B>(op, op.b))
    } else {
        relation.holds(cpu.float::<A>(op, op.a), cpu.float::<B>(op, op.b))
            == (DOMAIN == Domain::Float as u8)
    }
}

/// Gives 0 for false, and `x` for true: 1, or -1 for a comparison fused with its negation.
pub(in crate::machine) fn compare(relation: Relation, domain: Domain, a: u8, b: u8) -> Handler {
    handler! { fn compare<const RELATION, const DOMAIN, const A, const B>(cpu, op) {
        let answer = holds::<RELATION, DOMAIN, A, B>(&cpu, op);
        cpu.give(op, (i64::from(answer) * i64::from(op.x as i32)) as u64)
    }}
    specialise!(
        RELATION = relation => [Equal, NotEqual, Less, LessEqual, Greater, GreaterEqual];
        DOMAIN = domain => [Domain::Integer, Domain::Float];
        A = a => [SLOT, LAST];
        B = b => [SLOT, LAST, CONSTANT];
        compare::<RELATION, DOMAIN, A, B>
    )
}

/// Gives -1, 0 or 1 for two strings in slots.
pub(in crate::machine) fn order_strings() -> Handler {
    handler! { fn order(cpu, op) {
        let [a, b] = [op.a, op.b].map(|slot| cpu.context.state.string(cpu.get::<SLOT>(op, slot)));
        let order = a.cmp(b) as i64;
        cpu.give(op, order as u64)
    }}
    order
}
