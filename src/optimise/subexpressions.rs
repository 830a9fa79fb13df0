//! Common subexpressions: where `x := a + b` is available, `y := a + b` becomes `y := x`.
//!
//! If the sum could fail, it has already done so at the first place.

use super::available::{Available, Rewriter, identical, rewrite_program};
use super::edits::Edits;
use tac_interp::{Instruction, Program};

pub(super) fn run(program: &Program, edits: &mut Edits) {
    rewrite_program(program, &Subexpressions(program), edits);
}

struct Subexpressions<'p>(&'p Program);

impl Rewriter for Subexpressions<'_> {
    /// The target must hold the value as it was computed, with no conversion.
    fn remembers(&self, assignment: &Instruction) -> bool {
        let held = assignment.target().map(|&target| self.0.type_of(target.into()));
        held.is_some() && held == self.0.computed_type(assignment)
    }

    fn rewrite(&self, instruction: &mut Instruction, available: &Available) -> bool {
        let (Some(&target), Some(_)) = (instruction.target(), self.0.computed_type(instruction))
        else {
            return true;
        };
        let mut probe = instruction.clone();
        let holder = available.assignments().find_map(|known| {
            let holder = *known.target()?;
            *probe.target_mut()? = holder;
            identical(&probe, known).then_some(holder)
        });
        if let Some(holder) = holder {
            *instruction = Instruction::Copy { target, value: holder.into() };
        }
        holder != Some(target)
    }
}
