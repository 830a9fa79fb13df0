//! Lowers jumps. Backpatched code is full of jumps to jumps; few of them survive this.

use super::operand::Source;
use super::{Fusable, Goal, Lowering, Style};
use crate::machine::handlers::compute::{self, Domain};
use crate::machine::handlers::control;
use crate::machine::op::{LAST, Op};
use crate::{Builtin, Instruction, Relation, Scalar, Target, Test};

/// How many jumps in a row are followed. The bound ends a cycle of them.
const LONGEST_CHAIN: u32 = 8;

/// How many instructions a `goto` may be replaced by, before the jump that ends them.
const LONGEST_COPY: usize = 5;

/// Where control comes to rest, and how many `goto`s it passes on the way.
pub(super) type Landing = (usize, u32);

impl Lowering<'_> {
    pub(super) fn at(&self, position: usize) -> Option<&Instruction> {
        self.body.get(position).map(|&index| &self.program.instructions[index])
    }

    pub(super) fn follow(&self, mut position: usize) -> Landing {
        let mut passed = 0;
        while let Some(Instruction::Goto { to }) = self.at(position)
            && self.style == Style::Fast
            && passed < LONGEST_CHAIN
        {
            (position, passed) = (self.positions[to.index()] as usize, passed + 1);
        }
        (position, passed)
    }

    pub(super) fn landing(&self, to: Target) -> Landing {
        self.follow(self.positions[to.index()] as usize)
    }

    /// The conditional jump or the return that the `goto` at `position` soon comes to. A copy of
    /// the code up to there can take the `goto`'s place, which saves a jump in each round of a loop.
    fn end_of_copy(&self, mut position: usize) -> Option<usize> {
        use Instruction::*;
        for _ in (0..=LONGEST_COPY).filter(|_| self.style == Style::Fast) {
            position = self.follow(position).0;
            match self.at(position)? {
                _ if self.switches.contains_key(&position) => break,
                If { .. } | IfFalse { .. } | Return { .. } | EndProc => return Some(position),
                Copy { .. } | Binary { .. } | Load { .. } | Compare { .. } => {}
                Builtin { function: self::Builtin::CheckSet, .. } => {}
                _ => break,
            }
            position += 1;
        }
        None
    }

    pub(super) fn mark_targets(&mut self) {
        self.is_target = vec![false; self.body.len() + 1];
        self.find_switches();
        for position in 0..self.body.len() {
            let Some(&to) = self.at(position).and_then(Instruction::jump) else { continue };
            self.is_target[position + 1] |= to.index() <= self.body[position];
            let is_goto = |position| matches!(self.at(position), Some(Instruction::Goto { .. }));
            let conditional = if is_goto(position) {
                self.end_of_copy(position).filter(|&end| self.test_at(end).is_some())
            } else {
                is_goto(position + 1).then_some(position)
            };
            let not_taken = conditional.map(|conditional| self.follow(conditional + 1));
            for (landing, _) in not_taken.into_iter().chain([self.landing(to)]) {
                self.is_target[landing] = true;
            }
        }
    }

    pub(super) fn goto(&mut self, position: usize, to: Target) -> usize {
        let (mut next, passed) = self.landing(to);
        let Some(end) = self.end_of_copy(position) else {
            self.go((next, 1 + passed));
            return 1;
        };
        self.site.unpaid += 1 + passed;
        while next != end {
            self.site.instruction = self.body[next] as u32;
            let count = self.plain(next);
            let (landing, passed) = self.follow(next + count);
            (next, self.site.unpaid) = (landing, self.site.unpaid + passed);
        }
        self.site.instruction = self.body[end] as u32;
        let Some((test, when, taken)) = self.test_at(end) else {
            return match self.at(end) {
                Some(&Instruction::Return { value }) => self.leave(value),
                _ => self.leave(None),
            };
        };
        // The way back into the innermost loop is the one that matters.
        let not_taken = self.follow(end + 1);
        let heat = |(landing, _): Landing| (landing <= position, landing);
        let (when, hot, cold) = if heat(taken) > heat(not_taken) {
            (when, taken, not_taken)
        } else {
            (!when, not_taken, taken)
        };
        self.branch(test, when, hot);
        if cold.0 == position + 1 {
            self.site.unpaid += cold.1;
        } else {
            self.go(cold);
        }
        1
    }

    /// A conditional jump's test, the answer on which it is taken, and where it leads.
    pub(super) fn test_at(&self, position: usize) -> Option<(Test, bool, Landing)> {
        match *self.at(position)? {
            Instruction::If { test, to } => Some((test, true, self.landing(to))),
            Instruction::IfFalse { test, to } => Some((test, false, self.landing(to))),
            _ => None,
        }
    }

    pub(super) fn conditional(
        &mut self,
        position: usize,
        test: Test,
        when: bool,
        to: Target,
    ) -> usize {
        if let Some(switch) = self.switches.get(&position).cloned() {
            return self.switch(switch);
        }
        let taken = self.landing(to);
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

    pub(super) fn go(&mut self, (position, passed): Landing) {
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
            if this.fusable == Some(Fusable::Addition) && domain == Domain::Integer && a == LAST {
                this.replace_latest_handler(control::add_and_branch(
                    this.program.arithmetic,
                    relation,
                    b,
                ));
            }
            this.open_jumps.push((this.code.ops.len(), Goal::Position(position)));
            let handler = control::branch(relation, domain, a, b);
            this.emit_keeping_last(Op { handler, y: this.site.unpaid + 1 + passed, ..op });
        });
        self.site.unpaid += 1;
    }

    /// Brings the operands of a test to one domain, with the left one in a slot.
    pub(super) fn comparands(&mut self, test: Test) -> (Relation, Domain, Source, Source) {
        let ty = Relation::works_on(self.scalar_type(test.left), self.scalar_type(test.right));
        let domain = if ty == Scalar::Float { Domain::Float } else { Domain::Integer };
        let (left, right) = (self.fetch(test.left, ty, 0), self.fetch(test.right, ty, 1));
        if ty == Scalar::String {
            let (a, b) = (self.in_slot(left, 0), self.in_slot(right, 1));
            self.emit(Op { a, b, to: 0, ..Op::new(compute::order_strings()) });
            return (test.relation, domain, Source::Slot(0), Source::Constant(0));
        }
        (test.relation, domain, Source::Slot(self.in_slot(left, 0)), right)
    }
}
