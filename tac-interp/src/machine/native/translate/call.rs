//! Calls, and the entries and exits of procedures.
//!
//! A callee's frame starts where its caller's ends. An argument goes to the register of its
//! parameter's cell. An inlined body finds it there; a real call passes those registers on.

use super::super::memory::Field;
use super::super::plan::Plan;
use super::label::LabelId;
use super::location::Location;
use super::value::Destination;
use super::{Activation, References, Translator, words};
use crate::machine::layout::{SCRATCH, WINDOW};
use crate::{Instruction, Operand, Place, Program, Storage, Symbol, Type};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{InstBuilder, Value};

/// A call whose arguments are being passed.
pub(super) struct Pending {
    is_inlined: bool,
    aliases: Vec<(Symbol, Location)>,
    /// The arguments that wait out another call, by their positions in the program's list.
    parked: Vec<usize>,
}

/// The type of what a variable's own cells hold.
pub(super) fn passed_type(program: &Program, parameter: Symbol) -> Type {
    program.variable(parameter).filter(|it| !it.is_reference()).map_or(Type::POINTER, |it| it.ty())
}

/// The cells of a frame whose arguments come in registers, each with whether it holds a float.
pub(super) fn argument_cells(
    plan: &Plan<'_>,
    procedure: usize,
) -> impl Iterator<Item = (i64, bool)> {
    plan.program.procedures[procedure].parameters.iter().flat_map(|&parameter| {
        let (first, ty) =
            (i64::from(plan.layout().offset(parameter)), passed_type(plan.program, parameter));
        (first..first + words(ty)).map(move |cell| (cell, ty == Type::FLOAT))
    })
}

impl Translator<'_, '_> {
    /// The whole of a function, which has been given these words as its arguments.
    pub(super) fn function(&mut self, procedure: usize, arguments: &[Value]) -> Option<()> {
        let (target, extent) = (self.unit.target, self.unit.known.extents.get(&self.id).copied());
        let last_frame =
            self.constant(target.memory.cells + 8 * (target.memory.length - extent.unwrap_or(0)));
        self.require(self.frame, IntCC::SignedLessThanOrEqual, last_frame);
        let (top, limit) =
            (self.builder.ins().get_stack_pointer(I64), self.constant(target.stack_limit));
        self.require(top, IntCC::UnsignedGreaterThan, limit);
        for ((cell, is_float), &word) in argument_cells(self.unit.plan, procedure).zip(arguments) {
            let value = self.cast(word, is_float);
            self.store(Location::Register { cell, variable: None }, value);
        }
        self.note_tables_moved();
        self.activate(procedure, 0, Vec::new(), None)?;
        self.close_part();
        Some(())
    }

    /// Translates a procedure's entry and its body.
    fn activate(
        &mut self,
        procedure: usize,
        base: i64,
        aliases: Vec<(Symbol, Location)>,
        continuation: Option<LabelId>,
    ) -> Option<()> {
        self.activations.push(Activation {
            procedure,
            base,
            aliases,
            saved_display: None,
            continuation,
        });
        let reach = self.unit.plan.layout().frames[procedure].reach - WINDOW;
        let extent = self.unit.known.extents.entry(self.id).or_default();
        *extent = (base + reach as i64).max(*extent);
        if procedure != 0 && self.unit.known.displayed.contains(&procedure) {
            let display = Field::Display(self.program.procedures[procedure].depth);
            let (saved, frame) = (self.field(display), self.plus(self.frame, 8 * base));
            self.set_field(display, frame);
            self.activations.last_mut()?.saved_display = Some(saved);
        }
        if self.part.is_some() && self.activations.len() == 1 {
            self.enter_part();
        } else {
            let variables = &self.program.procedures[procedure].variables;
            variables.iter().for_each(|&variable| self.start_variable(variable));
        }
        self.mark_variables(true);
        self.body()?;
        self.activations.pop().map(drop)
    }

    /// A variable starts as zero. A parameter that lives in memory moves there.
    fn start_variable(&mut self, symbol: Symbol) {
        let (layout, ty) = (self.unit.plan.layout(), passed_type(self.program, symbol));
        let is_parameter = self
            .program
            .variable(symbol)
            .is_some_and(|it| matches!(it.storage(), Storage::Parameter(_)));
        if !is_parameter && !layout.is_zeroed(self.program, symbol) {
            return;
        }
        match self.home(symbol) {
            home @ Location::Memory { .. } if is_parameter && !ty.is_aggregate() => {
                let cell = self.activation().base + i64::from(layout.offset(symbol));
                self.move_value((home, ty), Location::Register { cell, variable: None }, ty);
            }
            _ if is_parameter => {}
            // The system has zeroed the main program's memory.
            Location::Memory { .. } if self.activation().procedure == 0 => {}
            home => self.fill(home, ty, ty.cells().into(), 0),
        }
    }

    fn mark_variables(&mut self, is_open: bool) {
        if !self.unit.plan.follows_pointers {
            return;
        }
        for &variable in &self.program.procedures[self.activation().procedure].variables {
            if self.unit.known.addressed.contains(&variable) {
                self.mark(variable, is_open);
            }
        }
    }

    /// Where the frame of a procedure that is called from here starts.
    fn next_base(&self) -> i64 {
        let Activation { procedure, base, .. } = *self.activation();
        base + i64::from(self.unit.plan.layout().frames[procedure].size)
    }

    /// The call at this index. Its first argument settles whether it is inlined.
    fn pending(&mut self, call: usize) -> &mut Pending {
        let (unit, activations) = (&mut *self.unit, &self.activations);
        self.pending.entry((activations.len(), call)).or_insert_with(|| {
            let Instruction::Call { procedure, .. } = unit.plan.program.instructions[call] else {
                unreachable!("the checker matched each argument with a call")
            };
            let callee = unit.plan.program.callee(procedure).unwrap_or_default();
            let length = unit.plan.procedures[callee].body.len();
            let is_inlined = length <= unit.allowance
                && unit.plan.is_worth_inlining(callee, activations.iter().map(|it| it.procedure));
            unit.allowance -= if is_inlined { length } else { 0 };
            Pending { is_inlined, aliases: Vec::new(), parked: Vec::new() }
        })
    }

    fn parameter(&mut self, parameter: Symbol) -> Destination {
        let (offset, ty) =
            (self.unit.plan.layout().offset(parameter), passed_type(self.program, parameter));
        (self.in_transit(self.next_base() + i64::from(offset), ty), ty)
    }

    /// Where the instruction at `index` puts its argument.
    pub(super) fn argument(&mut self, index: usize) -> Destination {
        let position =
            self.program.argument_position(index).expect("the checker matched every argument");
        let argument = self.program.arguments[position];
        let Some(offset) = self.unit.plan.layout().parked(position) else {
            return self.parameter(argument.parameter);
        };
        let parked = &mut self.pending(argument.call).parked;
        parked.extend((!parked.contains(&position)).then_some(position));
        let ty = passed_type(self.program, argument.parameter);
        (self.in_transit(self.activation().base + i64::from(offset), ty), ty)
    }

    /// `param_ref place`. For an inlined body the parameter is just another name, with no address.
    pub(super) fn pass_reference(&mut self, index: usize, place: Place, operands: &[Operand]) {
        let argument = self.program.argument(index).expect("the checker matched every argument");
        if let Place::Variable(variable) = place
            && self.program.type_of(variable.into())
                == self.program.type_of(argument.parameter.into())
            && !self.unit.known.in_memory.contains(&argument.parameter)
            && self.pending(argument.call).is_inlined
        {
            let location = self.locate(variable);
            return self.pending(argument.call).aliases.push((argument.parameter, location));
        }
        self.for_each_case(operands, &mut |this| {
            let location = this.locate_place(place);
            let is_address = this.unit.references == References::Addresses;
            let held =
                if is_address { this.machine_address(location) } else { this.pointer_to(location) };
            let (register, _) = this.argument(index);
            this.store(register, held);
        });
    }

    pub(super) fn call(
        &mut self,
        index: usize,
        target: Option<Symbol>,
        procedure: Symbol,
    ) -> Option<()> {
        let (callee, base) = (self.program.callee(procedure)?, self.next_base());
        self.pending(index);
        let Pending { is_inlined, aliases, parked } =
            self.pending.remove(&(self.activations.len(), index))?;
        for position in parked {
            let destination = self.parameter(self.program.arguments[position].parameter);
            let cell =
                self.activation().base + i64::from(self.unit.plan.layout().parked(position)?);
            let from = self.in_transit(cell, destination.1);
            self.move_value(destination, from, destination.1);
        }
        if is_inlined {
            let continuation = self.new_label(false);
            self.activate(callee, base, aliases, Some(continuation))?;
            self.arrive(continuation);
        } else {
            self.call_function(callee, base)?;
        }
        let Some(target) = target else { return Some(()) };
        let destination @ (location, ty) = self.destination(target);
        match self.program.procedures[callee].result {
            // Zero is a value of every type.
            None => self.fill(location, ty, ty.cells().into(), 0),
            Some(result) => {
                let from = self.result_place(base, result);
                self.move_value(destination, from, result);
            }
        }
        Some(())
    }

    /// Where the procedure whose frame starts at `base` leaves its result.
    fn result_place(&mut self, base: i64, ty: Type) -> Location {
        self.in_transit(if ty.is_aggregate() { base + i64::from(SCRATCH) } else { base }, ty)
    }

    pub(super) fn word_in(&mut self, cell: i64, is_float: bool) -> Value {
        let value = self.load(Location::Register { cell, variable: None }, is_float);
        self.cast(value, false)
    }

    /// `(fuel, result) = f(frame, fuel, arguments)`
    fn call_function(&mut self, callee: usize, base: i64) -> Option<()> {
        let mut arguments = vec![self.plus(self.frame, 8 * base), self.fuel_left()];
        for (cell, is_float) in argument_cells(self.unit.plan, callee) {
            arguments.push(self.word_in(base + cell, is_float));
        }
        let id = self.unit.function_of(callee)?;
        let function = self.declare(id);
        let call = self.builder.ins().call(function, &arguments);
        let results = self.builder.inst_results(call).to_vec();
        self.builder.def_var(self.fuel, results[0]);
        self.unpaid = 0;
        // A callee that has given up returns no fuel, so this is also the way out.
        let next = self.builder.create_block();
        self.check_fuel(next, false);
        self.enter(next);
        self.note_tables_moved();
        for (cell, &word) in (base..).zip(&results[1..]) {
            let value =
                self.cast(word, self.program.procedures[callee].result == Some(Type::FLOAT));
            self.store(Location::Register { cell, variable: None }, value);
        }
        Some(())
    }

    /// `return` or `endproc`
    pub(super) fn leave(&mut self, value: Option<Operand>) {
        let Activation { procedure, base, saved_display, continuation, .. } = *self.activation();
        let result = self.program.procedures[procedure].result;
        if let Some(ty) = result {
            let place = self.result_place(base, ty);
            self.for_each_case(value.as_slice(), &mut |this| match value {
                Some(value) => this.assign_operand((place, ty), value),
                None => this.fill(place, ty, ty.cells().into(), 0),
            });
        }
        self.mark_variables(false);
        if let Some(saved) = saved_display {
            self.set_field(Field::Display(self.program.procedures[procedure].depth), saved);
        }
        if let Some(continuation) = continuation {
            return self.go(continuation);
        }
        if self.part.is_some() {
            let result = result.map(|ty| (self.result_place(base, ty), ty));
            return self.return_from_part(result);
        }
        let mut returned = vec![self.fuel_left()];
        for cell in 0..result.map_or(0, words) {
            returned.push(self.word_in(cell, result == Some(Type::FLOAT)));
        }
        self.builder.ins().return_(&returned);
    }
}
