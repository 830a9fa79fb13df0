//! The instructions that transfer no control.

use super::super::memory::Field;
use super::super::runtime::Request;
use super::Translator;
use super::location::Location;
use super::value::Destination;
use crate::machine::heap::UNSET;
use crate::{Instruction, Operand, Place, Scalar, Symbol, Type};
use cranelift_codegen::ir::Value;

impl Translator<'_, '_> {
    pub(super) fn plain(&mut self, index: usize) {
        let instruction = &self.program.instructions[index];
        let mut operands = Vec::new();
        instruction.for_each_operand(|&operand| operands.push(operand));
        if let Instruction::ParamRef { place } = *instruction {
            return self.pass_reference(index, place, &operands);
        }
        self.for_each_case(&operands, &mut |this| match instruction.target() {
            Some(&target) => this.assignment(instruction, target),
            None => this.effect(instruction, index),
        });
    }

    pub(super) fn destination(&mut self, variable: Symbol) -> Destination {
        (self.locate(variable), self.program.type_of(variable.into()))
    }

    fn assignment(&mut self, instruction: &Instruction, target: Symbol) {
        let destination @ (location, target_type) = self.destination(target);
        let (value, ty) = match *instruction {
            Instruction::Copy { value, .. } => return self.assign_operand(destination, value),
            Instruction::Unset { .. } => {
                let count = if target_type == Type::Number { 1 } else { target_type.cells() };
                return self.fill(location, target_type, count.into(), UNSET);
            }
            Instruction::Read { mode, .. } => {
                let bits = self.ask(Request::Read(target_type, mode), &[]);
                return self.assign_answer(destination, bits, target_type);
            }
            Instruction::Load { place: Place::Element(array, index), .. }
                if let Some(ty) = self.program.sparse_element(array) =>
            {
                let [cell, index] = self.sparse_operands(array, index);
                let bits = self.ask(Request::LoadSparse, &[cell, index]);
                return self.assign_answer(destination, bits, ty);
            }
            Instruction::Unary { op, value, .. } => self.unary(op, value),
            Instruction::Binary { left, op, right, .. } => self.binary(left, op, right),
            Instruction::Compare { test, .. } => {
                let (condition, _) = self.compare(test, true);
                (self.truth(condition), Scalar::Bool)
            }
            Instruction::Load { place, ty, .. } => {
                let ty = self.program.cell_type(place, ty.unwrap_or(Scalar::Integer));
                let location = self.locate_place(place);
                (self.load(location, ty == Scalar::Float), ty)
            }
            Instruction::Address { place, .. } => {
                let location = self.locate_place(place);
                (self.pointer_to(location), Scalar::Pointer)
            }
            Instruction::Builtin { function, ref arguments, .. } => {
                let value = self
                    .builtin(function, arguments)
                    .expect("the checker saw that it has a result");
                (value, function.result().unwrap_or(Scalar::Integer))
            }
            _ => unreachable!("calls are translated elsewhere, and nothing else assigns"),
        };
        self.assign(destination, value, ty);
    }

    /// Assigns what Rust has just given, which is of type `ty`.
    fn assign_answer(&mut self, destination: Destination, bits: Value, ty: Type) {
        // The first cells of a frame are no variable's.
        let scratch = Location::Register { cell: self.activation().base, variable: None };
        let value = self.cast(bits, ty == Type::FLOAT);
        self.store(scratch, value);
        if ty == Type::Number {
            let (tag, is_float) = (self.after(scratch, 1), self.field(Field::IsFloat));
            self.store(tag, is_float);
        }
        self.move_value(destination, scratch, ty);
    }

    fn sparse_operands(&mut self, array: Symbol, index: Operand) -> [Value; 2] {
        let home = self.locate(array);
        [self.for_rust(home).0, self.fetch(index, Scalar::Integer)]
    }

    fn effect(&mut self, instruction: &Instruction, index: usize) {
        match *instruction {
            Instruction::Store { place, value } => {
                let ty = self.program.cell_type(place, self.scalar_type(value));
                let value = self.fetch(value, ty);
                if let Place::Element(array, index) = place
                    && self.program.sparse_element(array).is_some()
                {
                    let ([cell, index], bits) =
                        (self.sparse_operands(array, index), self.cast(value, false));
                    self.ask(
                        Request::StoreSparse { is_float: ty == Scalar::Float },
                        &[cell, index, bits],
                    );
                    return;
                }
                let location = self.locate_place(place);
                self.store(location, value);
            }
            Instruction::ParamVal { value } => {
                let destination = self.argument(index);
                self.assign_operand(destination, value);
            }
            Instruction::Builtin { function, ref arguments, .. } => {
                _ = self.builtin(function, arguments)
            }
            Instruction::Write { value } => {
                let ty = self.scalar_type(value);
                let value = self.fetch(value, ty);
                let bits = self.cast(value, false);
                self.ask(Request::Write(ty.into()), &[bits]);
            }
            Instruction::WriteLine => _ = self.ask(Request::WriteLine, &[]),
            _ => unreachable!("what transfers control is translated elsewhere"),
        }
    }
}
