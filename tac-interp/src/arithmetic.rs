//! The meaning of the operators, defined once for the machine and for constant folding.
//!
//! ```
//! use tac_interp::{Arithmetic, BinaryOp, Operand, arithmetic::fold_binary};
//!
//! let divide = |a, b| {
//!     fold_binary(Operand::Integer(a), BinaryOp::Divide, Operand::Integer(b), Arithmetic::Checked)
//! };
//! assert_eq!(divide(-7, 2), Some(Operand::Integer(-3)));
//! assert_eq!(divide(1, 0), None); // left for the machine to report
//! ```

use crate::{Arithmetic, BinaryOp, Fault, Operand, Test, Type, UnaryOp};

/// The faults of arithmetic: small, so that the machine keeps them in a register.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Trap {
    Overflow,
    DivisionByZero,
    NotAnInteger,
}

impl From<Trap> for Fault {
    fn from(trap: Trap) -> Self {
        match trap {
            Trap::Overflow => Fault::Overflow,
            Trap::DivisionByZero => Fault::DivisionByZero,
            Trap::NotAnInteger => Fault::NotAnInteger,
        }
    }
}

/// Applies the header's rule to a wrapped 64-bit result and its overflow flag.
#[inline(always)]
fn fit((value, overflowed): (i64, bool), arithmetic: Arithmetic) -> Result<i64, Trap> {
    match arithmetic {
        Arithmetic::Checked if overflowed => Err(Trap::Overflow),
        Arithmetic::Wrap32 => Ok(i64::from(value as i32)),
        _ => Ok(value),
    }
}

#[inline(always)]
pub(crate) fn integer(a: i64, op: BinaryOp, b: i64, arithmetic: Arithmetic) -> Result<i64, Trap> {
    use BinaryOp::*;
    let narrow = arithmetic == Arithmetic::Wrap32;
    let count = b & if narrow { 31 } else { 63 };
    let signs_differ = || a.wrapping_rem(b) != 0 && (a ^ b) < 0;
    let result = match op {
        Add => a.overflowing_add(b),
        Subtract => a.overflowing_sub(b),
        Multiply => a.overflowing_mul(b),
        Divide | Remainder | FloorDivide | FloorModulo if b == 0 => {
            return Err(Trap::DivisionByZero);
        }
        Divide => a.overflowing_div(b),
        Remainder => (a.wrapping_rem(b), false),
        FloorDivide => (a.checked_div(b).ok_or(Trap::Overflow)? - i64::from(signs_differ()), false),
        FloorModulo => (a.wrapping_rem(b) + if signs_differ() { b } else { 0 }, false),
        BitAnd => (a & b, false),
        BitOr => (a | b, false),
        BitXor => (a ^ b, false),
        ShiftLeft => (a << count, false),
        ShiftRight => (a >> count, false),
        ShiftRightLogical if narrow => (i64::from(a as u32 >> count), false),
        ShiftRightLogical => ((a as u64 >> count) as i64, false),
        And => (i64::from(a != 0 && b != 0), false),
        Or => (i64::from(a != 0 || b != 0), false),
    };
    fit(result, arithmetic)
}

/// `op` is one that [takes floats](BinaryOp::takes_floats).
#[inline(always)]
pub(crate) fn float(a: f64, op: BinaryOp, b: f64) -> f64 {
    match op {
        BinaryOp::Add => a + b,
        BinaryOp::Subtract => a - b,
        BinaryOp::Multiply => a * b,
        _ => a / b,
    }
}

/// The unary operators from integer to integer.
#[inline(always)]
pub(crate) fn unary(op: UnaryOp, a: i64, arithmetic: Arithmetic) -> Result<i64, Trap> {
    match op {
        UnaryOp::Negate => fit(a.overflowing_neg(), arithmetic),
        UnaryOp::Not => Ok(i64::from(a == 0)),
        UnaryOp::Complement => Ok(!a),
        UnaryOp::Low32 => Ok(i64::from(a as i32)),
        UnaryOp::ToFloat | UnaryOp::ToInteger => Ok(a),
    }
}

#[inline(always)]
pub(crate) fn truncate(a: f64, arithmetic: Arithmetic) -> Result<i64, Trap> {
    let range = i64::MIN as f64..-(i64::MIN as f64);
    if range.contains(&a) { fit((a as i64, false), arithmetic) } else { Err(Trap::NotAnInteger) }
}

/// By squaring, so that a huge exponent takes no time.
pub(crate) fn power(mut base: i64, mut exponent: u64, arithmetic: Arithmetic) -> Result<i64, Trap> {
    let mut result = 1;
    while exponent > 0 {
        if exponent & 1 == 1 {
            result = integer(result, BinaryOp::Multiply, base, arithmetic)?;
        }
        exponent >>= 1;
        if exponent > 0 {
            base = integer(base, BinaryOp::Multiply, base, arithmetic)?;
        }
    }
    Ok(result)
}

/// The floored quotient and the remainder of `a * b` by `c`.
pub(crate) fn scaled(a: i64, b: i64, c: i64) -> Result<(i128, i64), Trap> {
    let (product, divisor) = (i128::from(a) * i128::from(b), i128::from(c));
    let remainder = product.checked_rem(divisor).ok_or(Trap::DivisionByZero)?;
    let round_down = i128::from(remainder != 0 && (remainder < 0) != (divisor < 0));
    Ok((product / divisor - round_down, (remainder + round_down * divisor) as i64))
}

fn as_integer(literal: Operand) -> Option<i64> {
    match literal {
        Operand::Integer(value) => Some(value),
        Operand::Bool(value) => Some(value.into()),
        _ => None,
    }
}

fn as_float(literal: Operand) -> Option<f64> {
    match literal {
        Operand::Float(value) => Some(value),
        _ => as_integer(literal).map(|value| value as f64),
    }
}

/// The literal that a variable of type `ty` holds once `literal` is stored in it.
///
/// Like every function here it gives `None` for an operand that is not a numeric literal, and
/// for an operation that would fail.
pub fn convert(literal: Operand, ty: Type, arithmetic: Arithmetic) -> Option<Operand> {
    match (ty, literal) {
        (Type::INTEGER, Operand::Float(a)) => truncate(a, arithmetic).ok().map(Operand::Integer),
        (Type::INTEGER, _) => as_integer(literal).map(Operand::Integer),
        (Type::FLOAT, _) => as_float(literal).map(Operand::Float),
        (Type::BOOL, _) => as_float(literal).map(|a| Operand::Bool(a != 0.0)),
        _ => None,
    }
}

/// The value of `left op right`.
pub fn fold_binary(
    left: Operand,
    op: BinaryOp,
    right: Operand,
    arithmetic: Arithmetic,
) -> Option<Operand> {
    if let (Some(a), Some(b)) = (as_integer(left), as_integer(right)) {
        let value = integer(a, op, b, arithmetic).ok()?;
        let logical = matches!(op, BinaryOp::And | BinaryOp::Or);
        return Some(if logical { Operand::Bool(value != 0) } else { Operand::Integer(value) });
    }
    let (a, b) = (as_float(left)?, as_float(right)?);
    op.takes_floats().then(|| Operand::Float(float(a, op, b)))
}

/// The value of `op value`.
pub fn fold_unary(op: UnaryOp, value: Operand, arithmetic: Arithmetic) -> Option<Operand> {
    match (op, value) {
        (UnaryOp::ToFloat, _) => convert(value, Type::FLOAT, arithmetic),
        (UnaryOp::ToInteger, _) => convert(value, Type::INTEGER, arithmetic),
        (UnaryOp::Not, _) => Some(Operand::Bool(as_float(value)? == 0.0)),
        (UnaryOp::Negate, Operand::Float(a)) => Some(Operand::Float(-a)),
        _ => unary(op, as_integer(value)?, arithmetic).ok().map(Operand::Integer),
    }
}

/// Whether the test holds.
pub fn fold_test(test: Test) -> Option<bool> {
    match (as_integer(test.left), as_integer(test.right)) {
        (Some(a), Some(b)) => Some(test.relation.holds(a, b)),
        _ => Some(test.relation.holds(as_float(test.left)?, as_float(test.right)?)),
    }
}
