//! The places where paths meet.
//!
//! At a loop's header we *guess* the range of each register: at first, what it is on the way in.
//! Each edge that closes the loop tests the guess. If it fails, a wider one is among the
//! discoveries, and so the program is translated again. The last translation is a proof by induction.

use super::Translator;
use super::ranges::{ANY, Facts, hull, widened};
use cranelift_codegen::ir::{Block, InstBuilder};

/// A chain of copies in a loop can fail one guess in each round. So after this many, none is made.
const ROUNDS_OF_GUESSES: usize = 8;

/// An index into the function's labels.
#[derive(Clone, Copy)]
pub(super) struct LabelId(usize);

pub(super) struct Label {
    block: Block,
    is_loop_header: bool,
    /// Whether the code there is translated, so that any further way there closes a loop.
    is_passed: bool,
    /// The steps that are owed there. The first way to come sets it, and so pays nothing.
    unpaid: Option<i64>,
    facts: Option<Facts>,
}

impl Translator<'_, '_> {
    pub(super) fn new_label(&mut self, is_loop_header: bool) -> LabelId {
        let block = self.builder.create_block();
        self.labels.push(Label {
            block,
            is_loop_header,
            is_passed: false,
            unpaid: None,
            facts: None,
        });
        LabelId(self.labels.len() - 1)
    }

    pub(super) fn go(&mut self, LabelId(id): LabelId) {
        let owed = *self.labels[id].unpaid.get_or_insert(self.unpaid);
        self.pay_down_to(owed);
        let Label { block, is_passed, ref mut facts, .. } = self.labels[id];
        match facts {
            _ if is_passed => {
                self.test_guesses(id);
                return self.check_fuel(block, true);
            }
            Some(facts) => facts.meet(&self.ranges.facts),
            None => *facts = Some(self.ranges.facts.clone()),
        }
        self.builder.ins().jump(block, &[]);
    }

    /// Goes on at a label. Every way there is translated, but for those that close a loop.
    pub(super) fn arrive(&mut self, LabelId(id): LabelId) {
        let (label, function) = (&mut self.labels[id], self.id);
        let mut facts = label.facts.take().unwrap_or_default();
        if label.is_loop_header {
            let (guesses, may_guess) =
                (&self.unit.known.guesses, self.unit.round < ROUNDS_OF_GUESSES);
            facts.widen(|cell, range| match guesses.get(&(function, id, cell)) {
                _ if !may_guess => ANY,
                Some(&earlier) => hull(range, earlier),
                None => range,
            });
            label.facts = Some(facts.clone());
        } else {
            // Once it is sealed, a variable there has the very value that the facts are about.
            self.builder.seal_block(label.block);
        }
        label.is_passed = true;
        (self.ranges.facts, self.unpaid) = (facts, label.unpaid.unwrap_or(0));
        self.builder.switch_to_block(label.block);
    }

    fn test_guesses(&mut self, id: usize) {
        for (cell, guess) in self.labels[id].facts.iter().flat_map(Facts::registers) {
            let wider = widened(guess, self.ranges.facts.of_register(cell));
            if wider != guess {
                let key = (self.id, id, cell);
                let next = self.unit.known.guesses.entry(key).or_insert(wider);
                *next = hull(*next, wider);
            }
        }
    }
}
