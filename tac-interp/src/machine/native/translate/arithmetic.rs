//! The operators, as `crate::arithmetic` defines them.

use super::super::runtime::Request;
use super::Translator;
use super::ranges::{self, NARROW};
use crate::{Arithmetic, BinaryOp, Operand, Relation, Scalar, Test, UnaryOp};
use BinaryOp::*;
use cranelift_codegen::ir::condcodes::{CondCode, FloatCC, IntCC};
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{InstBuilder, Value};

/// A test's condition, and its two sides if they are integers.
pub(super) type Comparison = (Value, Option<(Value, Value)>);

impl Translator<'_, '_> {
    fn low_32(&mut self, value: Value) -> Value {
        if self.ranges.is_within(value, NARROW) {
            return value;
        }
        let low = self.builder.ins().ireduce(I32, value);
        let extended = self.builder.ins().sextend(I64, low);
        self.ranges.learn(extended, NARROW);
        extended
    }

    /// Cuts a result down under `wrap 32`.
    fn fit(&mut self, value: Value) -> Value {
        if self.program.arithmetic == Arithmetic::Wrap32 { self.low_32(value) } else { value }
    }

    pub(super) fn truncate(&mut self, float: Value) -> Value {
        // NaN fails this too.
        let (size, bound) =
            (self.builder.ins().fabs(float), self.float_constant((i64::MAX as f64).to_bits()));
        let is_too_large =
            self.builder.ins().fcmp(FloatCC::UnorderedOrGreaterThanOrEqual, size, bound);
        self.give_up_if(is_too_large);
        let integer = self.builder.ins().fcvt_to_sint_sat(I64, float);
        self.fit(integer)
    }

    pub(super) fn unary(&mut self, op: UnaryOp, operand: Operand) -> (Value, Scalar) {
        let ty = op.works_on(self.scalar_type(operand));
        let value = self.fetch(operand, ty);
        let result = match op {
            UnaryOp::Negate if ty == Scalar::Float => self.builder.ins().fneg(value),
            UnaryOp::Negate => self.negate(value),
            UnaryOp::Not => {
                let is_zero = self.compare_with(value, IntCC::Equal, 0);
                self.truth(is_zero)
            }
            UnaryOp::Complement => self.builder.ins().bnot(value),
            UnaryOp::Low32 => self.low_32(value),
            UnaryOp::ToFloat | UnaryOp::ToInteger => value,
        };
        (result, ty)
    }

    pub(super) fn negate(&mut self, value: Value) -> Value {
        let zero = self.constant(0);
        self.integer(zero, Subtract, value)
    }

    pub(super) fn binary(
        &mut self,
        left: Operand,
        op: BinaryOp,
        right: Operand,
    ) -> (Value, Scalar) {
        let ty = op.works_on(self.scalar_type(left), self.scalar_type(right));
        let a = self.fetch(left, ty);
        let b = self.fetch(right, ty);
        let result = match op {
            _ if ty != Scalar::Float => self.integer(a, op, b),
            Add => self.builder.ins().fadd(a, b),
            Subtract => self.builder.ins().fsub(a, b),
            Multiply => self.builder.ins().fmul(a, b),
            _ => self.builder.ins().fdiv(a, b),
        };
        (result, ty)
    }

    fn integer(&mut self, a: Value, op: BinaryOp, b: Value) -> Value {
        let is_narrow = self.program.arithmetic == Arithmetic::Wrap32;
        let result = match op {
            Add | Subtract | Multiply => self.overflowing(a, op, b),
            Divide | Remainder | FloorDivide | FloorModulo => self.divide(a, op, b),
            BitAnd => {
                let masked = self.builder.ins().band(a, b);
                if let (0.., greatest) = self.ranges.of(b) {
                    self.ranges.learn(masked, (0, greatest));
                }
                masked
            }
            BitOr => self.builder.ins().bor(a, b),
            BitXor => self.builder.ins().bxor(a, b),
            ShiftLeft | ShiftRight | ShiftRightLogical => {
                let count = self.builder.ins().band_imm_u(b, if is_narrow { 31 } else { 63 });
                match op {
                    ShiftLeft => self.builder.ins().ishl(a, count),
                    ShiftRight => self.builder.ins().sshr(a, count),
                    _ => {
                        let bits = if is_narrow {
                            self.builder.ins().band_imm_u(a, 0xFFFF_FFFF_i64)
                        } else {
                            a
                        };
                        self.builder.ins().ushr(bits, count)
                    }
                }
            }
            // A cell that is read as a bool may hold any bits.
            And | Or => {
                let [a, b] = [a, b].map(|it| self.compare_with(it, IntCC::NotEqual, 0));
                let both = if op == And {
                    self.builder.ins().band(a, b)
                } else {
                    self.builder.ins().bor(a, b)
                };
                self.truth(both)
            }
        };
        self.fit(result)
    }

    fn overflowing(&mut self, a: Value, op: BinaryOp, b: Value) -> Value {
        let operation = match op {
            Add => i128::wrapping_add,
            Subtract => i128::wrapping_sub,
            _ => i128::wrapping_mul,
        };
        let (range, may_overflow) =
            ranges::combined(self.ranges.of(a), operation, self.ranges.of(b));
        let is_checked = may_overflow && self.program.arithmetic == Arithmetic::Checked;
        let (ins, some_flag) = (self.builder.ins(), |(result, flag)| (result, Some(flag)));
        let (result, overflowed) = match op {
            Add if is_checked => some_flag(ins.sadd_overflow(a, b)),
            Subtract if is_checked => some_flag(ins.ssub_overflow(a, b)),
            _ if is_checked => some_flag(ins.smul_overflow(a, b)),
            Add => (ins.iadd(a, b), None),
            Subtract => (ins.isub(a, b), None),
            _ => (ins.imul(a, b), None),
        };
        overflowed.into_iter().for_each(|it| self.give_up_if(it));
        if is_checked || !may_overflow {
            self.ranges.learn(result, range);
        }
        result
    }

    fn divide(&mut self, a: Value, op: BinaryOp, b: Value) -> Value {
        if self.ranges.of(b).0 > 0 {
            return self.divide_safely(a, op, b);
        }
        // The processor traps on 0, and on the least integer over -1.
        let above = self.plus(b, 1);
        let is_special = self.compare_with(above, IntCC::UnsignedLessThan, 2);
        self.choose(is_special, true, &mut |this, is_special| {
            if !is_special {
                return this.divide_safely(a, op, b);
            }
            this.give_up_if(above);
            if op == FloorDivide {
                let least = this.constant(i64::MIN);
                this.require(a, IntCC::NotEqual, least);
            }
            if matches!(op, Divide | FloorDivide) { this.negate(a) } else { this.constant(0) }
        })
    }

    /// `b` is neither 0 nor -1. Cranelift multiplies in place of dividing by a constant.
    fn divide_safely(&mut self, a: Value, op: BinaryOp, b: Value) -> Value {
        let (dividend, divisor) = (self.ranges.of(a), self.ranges.of(b));
        let (is_quotient, floors) =
            (matches!(op, Divide | FloorDivide), matches!(op, FloorDivide | FloorModulo));
        let is_natural = dividend.0 >= 0 && divisor.0 > 0;
        let power = self.ranges.constant(b).filter(|&it| it > 0 && it.count_ones() == 1);
        let result = match power {
            Some(power) if (floors || is_natural) && is_quotient => {
                self.builder.ins().sshr_imm_u(a, i64::from(power.ilog2()))
            }
            Some(power) if floors || is_natural => self.builder.ins().band_imm_u(a, power - 1),
            _ if is_natural && is_quotient => self.builder.ins().udiv(a, b),
            _ if is_natural => self.builder.ins().urem(a, b),
            _ if floors => self.floored(a, b, is_quotient),
            _ if is_quotient => self.builder.ins().sdiv(a, b),
            _ => self.builder.ins().srem(a, b),
        };
        if let (1.., greatest) = divisor {
            let range = match (is_quotient, self.ranges.constant(b)) {
                (true, Some(by)) => (dividend.0.div_euclid(by), dividend.1 / by),
                (true, None) => (dividend.0.min(0), dividend.1.max(0)),
                (false, _) => (if floors || is_natural { 0 } else { 1 - greatest }, greatest - 1),
            };
            self.ranges.learn(result, range);
        }
        result
    }

    /// The quotient, rounded down; or the remainder that goes with it.
    fn floored(&mut self, a: Value, b: Value, is_quotient: bool) -> Value {
        // With no sign on either side, nothing needs rounding. That is the usual case.
        let signs = self.builder.ins().bor(a, b);
        let has_sign = self.compare_with(signs, IntCC::SignedLessThan, 0);
        self.choose(has_sign, true, &mut |this, has_sign| {
            if !has_sign {
                return if is_quotient {
                    this.builder.ins().udiv(a, b)
                } else {
                    this.builder.ins().urem(a, b)
                };
            }
            let (remainder, signs) = (this.builder.ins().srem(a, b), this.builder.ins().bxor(a, b));
            let (differ, zero) = (this.builder.ins().sshr_imm_u(signs, 63), this.constant(0));
            // -1 if the quotient was rounded up, and else 0.
            let correction = this.builder.ins().select(remainder, differ, zero);
            let (plain, addend) = if is_quotient {
                (this.builder.ins().sdiv(a, b), correction)
            } else {
                (remainder, this.builder.ins().band(correction, b))
            };
            this.builder.ins().iadd(plain, addend)
        })
    }

    /// The condition that a test gives this answer.
    pub(super) fn compare(&mut self, test: Test, answer: bool) -> Comparison {
        let ty = Relation::works_on(self.scalar_type(test.left), self.scalar_type(test.right));
        let mut a = self.fetch(test.left, ty);
        let mut b = self.fetch(test.right, ty);
        if ty == Scalar::String {
            a = self.ask(Request::OrderStrings, &[a, b]);
            b = self.constant(0);
        }
        let (integers, floats) = match test.relation {
            Relation::Equal => (IntCC::Equal, FloatCC::Equal),
            Relation::NotEqual => (IntCC::NotEqual, FloatCC::NotEqual),
            Relation::Less => (IntCC::SignedLessThan, FloatCC::LessThan),
            Relation::LessEqual => (IntCC::SignedLessThanOrEqual, FloatCC::LessThanOrEqual),
            Relation::Greater => (IntCC::SignedGreaterThan, FloatCC::GreaterThan),
            Relation::GreaterEqual => {
                (IntCC::SignedGreaterThanOrEqual, FloatCC::GreaterThanOrEqual)
            }
        };
        let (integers, floats) =
            if answer { (integers, floats) } else { (integers.complement(), floats.complement()) };
        if ty == Scalar::Float {
            return (self.builder.ins().fcmp(floats, a, b), None);
        }
        (self.builder.ins().icmp(integers, a, b), Some((a, b)))
    }

    /// Narrows the ranges of two integers, on the path where `a relation b`.
    pub(super) fn assume(&mut self, a: Value, relation: Relation, b: Value) {
        let (small, large, gap) = match relation {
            Relation::Less => (a, b, 1),
            Relation::LessEqual => (a, b, 0),
            Relation::Greater => (b, a, 1),
            Relation::GreaterEqual => (b, a, 0),
            Relation::Equal => return self.ranges.learn(a, self.ranges.of(b)),
            Relation::NotEqual => return,
        };
        let (least, greatest) = (self.ranges.of(small).0, self.ranges.of(large).1);
        self.ranges.learn(small, (i64::MIN, greatest.saturating_sub(gap)));
        self.ranges.learn(large, (least.saturating_add(gap), i64::MAX));
    }
}
