//! The ways into a part of a procedure that the interpreter has begun, and the ways out.
//!
//! The interpreter keeps every variable in its cell. So those that the part keeps in registers are
//! *borrowed*: loaded on the way in, and stored on the way out.

use super::super::runtime::Request;
use super::Translator;
use super::call::passed_type;
use super::location::Location;
use crate::machine::layout::SCRATCH;
use crate::{Symbol, Type};

impl Translator<'_, '_> {
    pub(super) fn enter_part(&mut self) {
        self.move_borrowed(true);
        self.way_out = Some(self.new_label(false));
    }

    /// Leaves for the interpreter, which goes on at this position.
    pub(super) fn exit_part(&mut self, position: usize) {
        let (register, position) = (self.register(-1, false), self.constant(position as i64));
        self.builder.def_var(register, position);
        self.go(self.way_out.expect("only a part has exits"));
    }

    /// The code that all exits share.
    pub(super) fn close_part(&mut self) {
        let Some(way_out) = self.way_out else { return };
        self.arrive(way_out);
        self.move_borrowed(false);
        let register = self.register(-1, false);
        let position = self.builder.use_var(register);
        self.finish(Request::Exit, &[position]);
    }

    /// Has the interpreter return from the procedure. Its result is ready at `result`.
    pub(super) fn return_from_part(&mut self, result: Option<(Location, Type)>) {
        let mut word = self.constant(0);
        match result {
            Some((from, Type::Number)) => {
                let to = self.in_frame(SCRATCH.into());
                self.copy_cells(to, from, 2);
            }
            Some((_, ty @ Type::Scalar(_))) => word = self.word_in(0, ty == Type::FLOAT),
            _ => {}
        }
        self.finish(Request::Return, &[word]);
    }

    fn move_borrowed(&mut self, is_entry: bool) {
        let (layout, known) = (self.unit.plan.layout(), &self.unit.known);
        let is_moved = |&it: &Symbol| {
            !known.in_memory.contains(&it) && (is_entry || !layout.is_local(self.program, it))
        };
        let moved: Vec<_> = known.borrowed.iter().copied().filter(is_moved).collect();
        for variable in moved {
            let (first, ty) =
                (i64::from(layout.offset(variable)), passed_type(self.program, variable));
            for cell in first..first + i64::from(ty.cells()) {
                let (memory, register) =
                    (self.in_frame(cell), Location::Register { cell, variable: None });
                let (to, from) = if is_entry { (register, memory) } else { (memory, register) };
                let value = self.load(from, ty == Type::FLOAT);
                self.store(to, value);
            }
        }
    }
}
