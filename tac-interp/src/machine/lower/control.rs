//! Lowers jumps. Backpatched code is full of jumps to jumps; few of them survive this.

use super::operand::Source;
use super::{Goal, Lowering, Style};
use crate::machine::handlers::compute::{self, Domain};
use crate::machine::handlers::control;
use crate::machine::op::{LAST, Op};
use crate::{Instruction, Relation, Scalar, Target, Test};

/// How many jumps in a row are followed. The bound ends a cycle of them.
const LONGEST_CHAIN: u32 = 8;

/// How many instructions of a loop's test, before its jump, are repeated at the loop's end.
const LONGEST_TEST: usize = 4;

/// Where control comes to rest, and how many `goto`s it passes on the way.
type Landing = (usize, u32);

impl Lowering<'_> {
    fn at(&self, position: usize) -> Option<&Instruction> {
        self.body.get(position).map(|&index| &self.program.instructions[index])
    }

    fn follow(&self, mut position: usize) -> Landing {
        let mut passed = 0;
        while let Some(Instruction::Goto { to }) = self.at(position)
            && self.style == Style::Fast
            && passed < LONGEST_CHAIN
        {
            (position, passed) = (self.positions[to.index()] as usize, passed + 1);
        }
        (position, passed)
    }

    fn landing(&self, to: Target) -> Landing {
        self.follow(self.positions[to.index()] as usize)
    }

    /// The position of the conditional jump that ends a short test at `start`, if the jump at
    /// `from` goes back to one. Repeating the test there saves a jump in each round of the loop.
    fn loop_test(&self, from: usize, start: usize) -> Option<usize> {
        let simple = |position| {
            matches!(
                self.at(position),
                Some(
                    Instruction::Binary { .. }
                        | Instruction::Load { .. }
                        | Instruction::Compare { .. }
                )
            )
        };
        let end =
            (start..from.min(start + LONGEST_TEST + 1)).find(|&position| !simple(position))?;
        let conditional =
            matches!(self.at(end)?, Instruction::If { .. } | Instruction::IfFalse { .. });
        (conditional && self.style == Style::Fast).then_some(end)
    }

    pub(super) fn mark_targets(&mut self) {
        self.is_target = vec![false; self.body.len() + 1];
        for position in 0..self.body.len() {
            let Some(&to) = self.at(position).and_then(Instruction::jump) else { continue };
            let mut landings = [self.landing(to).0; 2];
            let conditional = match self.at(position) {
                Some(Instruction::Goto { .. }) => self.loop_test(position, landings[0]),
                _ => Some(position)
                    .filter(|_| matches!(self.at(position + 1), Some(Instruction::Goto { .. }))),
            };
            if let Some(conditional) = conditional {
                landings[1] = self.follow(conditional + 1).0;
            }
            landings.into_iter().for_each(|landing| self.is_target[landing] = true);
        }
    }

    pub(super) fn jump(&mut self, position: usize) -> usize {
        let Some(&Instruction::Goto { to }) = self.at(position) else {
            return self.conditional(position);
        };
        let (start, passed) = self.landing(to);
        let Some(end) = self.loop_test(position, start) else {
            self.go((start, 1 + passed));
            return 1;
        };
        self.site.unpaid += 1 + passed;
        let mut next = start;
        while next < end {
            self.site.instruction = self.body[next] as u32;
            next += self.plain(next);
        }
        self.site.instruction = self.body[end] as u32;
        let (test, when, taken) = self.parts(end);
        let not_taken = self.follow(end + 1);
        // The way back into the loop is the one that matters.
        let inside = |(landing, _): Landing| start < landing && landing <= position;
        let (when, hot, cold) =
            if inside(taken) { (when, taken, not_taken) } else { (!when, not_taken, taken) };
        self.branch(test, when, hot);
        if cold.0 == position + 1 {
            self.site.unpaid += cold.1;
        } else {
            self.go(cold);
        }
        1
    }

    /// A conditional jump's test, the answer on which it is taken, and where it leads.
    fn parts(&self, position: usize) -> (Test, bool, Landing) {
        match self.at(position) {
            Some(&Instruction::If { test, to }) => (test, true, self.landing(to)),
            Some(&Instruction::IfFalse { test, to }) => (test, false, self.landing(to)),
            _ => unreachable!("only called for a conditional jump"),
        }
    }

    fn conditional(&mut self, position: usize) -> usize {
        let (test, when, taken) = self.parts(position);
        let then_goto = matches!(self.at(position + 1), Some(Instruction::Goto { .. }));
        // `if c goto T; goto F; T:` is `unless c goto F`.
        if self.style == Style::Fast
            && then_goto
            && !self.is_target[position + 1]
            && taken.0 == position + 2
        {
            self.branch(test, !when, self.follow(position + 1));
            self.site.unpaid += taken.1;
            return 2;
        }
        self.branch(test, when, taken);
        1
    }

    fn go(&mut self, (position, passed): Landing) {
        self.open_jumps.push((self.code.ops.len(), Goal::Position(position)));
        self.emit(Op { y: self.site.unpaid + passed, ..Op::new(control::jump()) });
        self.site.unpaid = 0;
    }

    /// Jumps if the test gives the answer `when`.
    fn branch(&mut self, test: Test, when: bool, (position, passed): Landing) {
        self.for_each_case(&[test.left, test.right], &mut |this| {
            let (relation, domain, a, b) = this.comparands(test);
            let (relation, domain) = match domain {
                _ if when => (relation, domain),
                Domain::Integer => (relation.opposite(), domain),
                _ => (relation, Domain::NotFloat),
            };
            let (op, a, b) = this.operands(a, b, domain != Domain::Integer);
            if this.after_addition && domain == Domain::Integer && a == LAST {
                let addition = this.code.ops.len() - 1;
                this.code.ops[addition].handler =
                    control::add_and_branch(this.program.arithmetic, relation, b);
            }
            this.open_jumps.push((this.code.ops.len(), Goal::Position(position)));
            let handler = control::branch(relation, domain, a, b);
            this.emit_keeping_last(Op { handler, y: this.site.unpaid + 1 + passed, ..op });
        });
        self.site.unpaid += 1;
    }

    /// Brings the operands of a test to one domain, with the left one in a slot.
    pub(super) fn comparands(&mut self, test: Test) -> (Relation, Domain, Source, Source) {
        let types = [test.left, test.right].map(|operand| self.scalar_type(operand));
        let (ty, domain) = match types {
            [Scalar::Float, _] | [_, Scalar::Float] => (Scalar::Float, Domain::Float),
            [Scalar::Bool, _] => (Scalar::Integer, Domain::Integer),
            [ty, _] => (ty, Domain::Integer),
        };
        let (left, right) = (self.fetch(test.left, ty, 0), self.fetch(test.right, ty, 1));
        if ty == Scalar::String {
            let (a, b) = (self.in_slot(left, 0), self.in_slot(right, 1));
            self.emit(Op { a, b, to: 0, ..Op::new(compute::order_strings()) });
            return (test.relation, domain, Source::Slot(0), Source::Constant(0));
        }
        (test.relation, domain, Source::Slot(self.in_slot(left, 0)), right)
    }
}
