//! A procedure's body: its labels and its jumps.

use super::super::route::Route;
use super::super::runtime::Request;
use super::Translator;
use super::label::LabelId;
use crate::{Instruction, Test, Type};
use cranelift_codegen::ir::{InstBuilder, Value};
use rustc_hash::FxHashMap;

/// By position.
type Labels = FxHashMap<usize, LabelId>;

impl Translator<'_, '_> {
    /// Translates the body of the latest activation. Every path through it ends in a jump.
    pub(super) fn body(&mut self) -> Option<()> {
        let (plan, procedure) = (self.unit.plan, self.activation().procedure);
        let part = self.part.filter(|_| self.activations.len() == 1);
        let is_exit = |position| part.is_some_and(|part| part.exits.contains(&position));
        let entry = part.map_or(0, |part| part.entry);
        let route = Route::new(plan, procedure, entry, is_exit);
        let labels: Labels =
            route.labels.iter().map(|(&at, &loops)| (at, self.new_label(loops))).collect();
        self.fall(labels.get(&entry));
        for position in route.order {
            if let Some(&label) = labels.get(&position) {
                self.arrive(label);
            }
            match plan.procedures[procedure].body.get(position) {
                _ if is_exit(position) => self.exit_part(position),
                Some(&index) if self.step(index, &labels)? => {
                    self.fall(labels.get(&(position + 1)))
                }
                Some(_) => {}
                None => self.finish(Request::Halt, &[]),
            }
            if self.is_too_large() {
                return None;
            }
        }
        Some(())
    }

    fn fall(&mut self, label: Option<&LabelId>) {
        label.into_iter().for_each(|&label| self.go(label));
    }

    /// Translates one instruction, and says whether control can come to the next.
    fn step(&mut self, index: usize, labels: &Labels) -> Option<bool> {
        let (plan, instruction) = (self.unit.plan, &self.program.instructions[index]);
        let label = instruction.jump().map(|to| labels[&(plan.positions[to.index()] as usize)]);
        self.unpaid += 1;
        match *instruction {
            Instruction::Goto { .. } => self.go(label?),
            Instruction::If { test, .. } | Instruction::IfFalse { test, .. } => {
                let when = matches!(instruction, Instruction::If { .. });
                let jumps_first = plan.jumps_first(self.activation().procedure, index);
                self.conditional(test, when, label?, jumps_first);
            }
            Instruction::Call { target, procedure } => self.call(index, target, procedure)?,
            Instruction::Return { value } if self.activation().procedure != 0 => self.leave(value),
            Instruction::EndProc => self.leave(None),
            Instruction::Return { .. } | Instruction::Halt => self.finish(Request::Halt, &[]),
            Instruction::Builtin { function: crate::Builtin::Fail, .. } => {
                _ = self.builder.ins().jump(self.give_up, &[])
            }
            _ => self.plain(index),
        }
        Some(instruction.falls_through())
    }

    /// Rust notes how the code ends, and stops it as if we had given up.
    pub(super) fn finish(&mut self, request: Request, arguments: &[Value]) {
        self.ask(request, arguments);
        self.builder.ins().jump(self.give_up, &[]);
    }

    /// Jumps if the test gives the answer `when`. With `jumps_first`, that way is laid out next.
    fn conditional(&mut self, test: Test, when: bool, to: LabelId, jumps_first: bool) {
        // Cranelift lays out first the way where the condition fails.
        let (sides, answer) = ([test.left, test.right], when != jumps_first);
        let (condition, integers) =
            if sides.iter().any(|&side| self.program.type_of(side) == Type::Number) {
                let result = self.register(-1, false);
                self.for_each_case(&sides, &mut |this| {
                    let (condition, _) = this.compare(test, answer);
                    let truth = this.truth(condition);
                    this.builder.def_var(result, truth);
                });
                (self.builder.use_var(result), None)
            } else {
                self.compare(test, answer)
            };
        let [taken, not_taken] = [(); 2].map(|()| self.builder.create_block());
        let (second, first) = if jumps_first { (not_taken, taken) } else { (taken, not_taken) };
        self.builder.ins().brif(condition, second, &[], first, &[]);
        let (facts, unpaid) = (self.ranges.facts.clone(), self.unpaid);
        for (block, holds) in [(taken, when), (not_taken, !when)] {
            self.enter(block);
            self.ranges.facts.clone_from(&facts);
            self.unpaid = unpaid;
            if let Some((a, b)) = integers {
                self.assume(a, if holds { test.relation } else { test.relation.opposite() }, b);
            }
            if block == taken {
                self.go(to);
            }
        }
    }
}
