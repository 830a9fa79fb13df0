//! The builtin functions. Those that inner loops use are in line, and Rust has the rest.

use super::super::memory::{Field, Table};
use super::super::runtime::Request;
use super::Translator;
use super::emit::Region;
use super::location::Location;
use crate::machine::heap::UNSET;
use crate::{Builtin, Operand};
use Builtin::*;
use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::types::{F64, I64};
use cranelift_codegen::ir::{Endianness, InstBuilder, MemFlagsData, Value};

impl Translator<'_, '_> {
    /// Gives the result, if the function has one.
    pub(super) fn builtin(&mut self, function: Builtin, arguments: &[Operand]) -> Option<Value> {
        let mut values = Vec::new();
        for (&argument, ty) in arguments.iter().zip(function.parameters()) {
            values.push(self.fetch(argument, ty.unwrap_or(self.scalar_type(argument))));
        }
        let which_stack = usize::from(matches!(function, PushAux | PopAux));
        match (function, &values[..]) {
            (CheckSet, &[value]) => self.check_set(value),
            (CheckRange, &[index, length]) => self.check_range(index, length),
            (CheckDivisor, &[divisor]) => {
                let zero = self.float_constant(0);
                let is_zero = self.builder.ins().fcmp(FloatCC::Equal, divisor, zero);
                self.give_up_if(is_zero);
            }
            (FailIf, &[condition, _]) => self.give_up_if(condition),
            (Min, &[a, b]) => return Some(self.builder.ins().smin(a, b)),
            (Max, &[a, b]) => return Some(self.builder.ins().smax(a, b)),
            (Abs, &[a]) => {
                let (is_negative, negated) =
                    (self.compare_with(a, IntCC::SignedLessThan, 0), self.negate(a));
                return Some(self.builder.ins().select(is_negative, negated, a));
            }
            (Widen, &[a]) => {
                let (is_unset, kept) =
                    (self.compare_with(a, IntCC::Equal, UNSET as i64), self.cast(a, true));
                let widened = self.builder.ins().fcvt_from_sint(F64, a);
                return Some(self.builder.ins().select(is_unset, kept, widened));
            }
            (CopyCells, &[to, from, count]) => self.copy_by_pointers(to, from, count),
            (Push | PushAux, &[item]) => self.push(which_stack, item),
            (Pop | PopAux, []) => {
                let top = self.constant(0);
                let (item, position) = self.stack_item(which_stack, top);
                self.set_field(Field::Depth(which_stack), position);
                return Some(item);
            }
            (Pick, &[above]) => return Some(self.stack_item(0, above).0),
            (Depth, []) => return Some(self.field(Field::Depth(0))),
            (LoadByte, &[address]) => {
                let (flags, address) = self.bytes(address, 1);
                let byte = self.builder.ins().uload8(I64, flags, address, 0);
                self.ranges.learn(byte, (0, 255));
                return Some(byte);
            }
            (LoadWord, &[address]) => {
                let (flags, address) = self.bytes(address, 8);
                return Some(self.builder.ins().load(I64, flags, address, 0));
            }
            (StoreByte, &[address, value]) => {
                let (flags, address) = self.bytes(address, 1);
                self.builder.ins().istore8(flags, value, address, 0);
            }
            (StoreWord, &[address, value]) => {
                let (flags, address) = self.bytes(address, 8);
                self.builder.ins().store(flags, value, address, 0);
            }
            _ => {
                let words: Vec<_> = values.iter().map(|&value| self.cast(value, false)).collect();
                let request = if function.is_output() {
                    Request::Output(function)
                } else {
                    Request::Builtin(function)
                };
                return Some(self.ask(request, &words));
            }
        }
        None
    }

    fn check_set(&mut self, value: Value) {
        let (least, greatest) = self.ranges.of(value);
        if (least..=greatest).contains(&(UNSET as i64)) {
            let (bits, unset) = (self.cast(value, false), self.constant(UNSET as i64));
            self.require(bits, IntCC::NotEqual, unset);
        }
    }

    fn copy_by_pointers(&mut self, to: Value, from: Value, count: Value) {
        let index = self.constant(0);
        if let Some(count) = self.ranges.constant(count) {
            let [to, from] = [to, from].map(|pointer| Location::Pointer { pointer, index });
            return self.copy_cells(to, from, count);
        }
        let count = self.builder.ins().smax(count, index);
        self.ask(Request::Copy { to_pointer: true, from_pointer: true }, &[to, from, count]);
    }

    fn push(&mut self, which: usize, item: Value) {
        let (depth, room) =
            (self.field(Field::Depth(which)), self.field(Field::Length(Table::Stack(which))));
        let is_full = self.builder.ins().icmp(IntCC::UnsignedGreaterThanOrEqual, depth, room);
        self.either(is_full, true, &mut |this, is_full| {
            _ = is_full.then(|| this.ask(Request::GrowStack(which), &[]))
        });
        let start = self.field(Field::Start(Table::Stack(which)));
        let (top, flags) = (self.indexed(start, depth, 8), self.flags(Region::Stacks));
        self.builder.ins().store(flags, item, top, 0);
        let deeper = self.plus(depth, 1);
        self.set_field(Field::Depth(which), deeper);
    }

    /// The item that has this many above it, and its position.
    fn stack_item(&mut self, which: usize, above: Value) -> (Value, Value) {
        let depth = self.field(Field::Depth(which));
        self.require(above, IntCC::UnsignedLessThan, depth);
        let (top, start) = (self.plus(depth, -1), self.field(Field::Start(Table::Stack(which))));
        let position = self.builder.ins().isub(top, above);
        let (address, flags) = (self.indexed(start, position, 8), self.flags(Region::Stacks));
        (self.builder.ins().load(I64, flags, address, 0), position)
    }

    /// The machine address of some bytes of byte memory, where 0 is no address.
    fn bytes(&mut self, address: Value, count: i64) -> (MemFlagsData, Value) {
        // With `0 < address <= length - count`, one unsigned comparison tests both ends.
        let before = self.plus(address, -1);
        let surely = (self.unit.plan.least_bytes - count).max(0);
        let is_beyond = self.compare_with(before, IntCC::UnsignedGreaterThanOrEqual, surely);
        self.either(is_beyond, surely > 0, &mut |this, is_beyond| {
            if is_beyond {
                let length = this.field(Field::Length(Table::Bytes));
                let starts = this.plus(length, -count);
                this.check_range(before, starts);
            }
        });
        let start = self.builder.use_var(self.bytes);
        (
            self.flags(Region::Bytes).with_endianness(Endianness::Little),
            self.builder.ins().iadd(start, address),
        )
    }
}
