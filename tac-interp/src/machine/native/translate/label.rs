//! The places where paths meet.

use super::Translator;
use super::ranges::Facts;
use cranelift_codegen::ir::{Block, InstBuilder};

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
        let label = &mut self.labels[id];
        let (block, owed) = (label.block, *label.unpaid.get_or_insert(self.unpaid));
        let closes_loop = label.is_passed;
        label.facts = label.facts.is_none().then(|| self.ranges.facts()).or(Some(Facts::default()));
        self.pay_down_to(owed);
        if closes_loop {
            return self.check_fuel(block, true);
        }
        self.builder.ins().jump(block, &[]);
    }

    /// Goes on at a label. Every way there is translated, but for those that close a loop.
    pub(super) fn arrive(&mut self, LabelId(id): LabelId) {
        let label = &mut self.labels[id];
        label.is_passed = true;
        self.unpaid = label.unpaid.unwrap_or(0);
        let facts = label.facts.take().unwrap_or_default();
        if label.is_loop_header {
            self.ranges.restore(Facts::default());
        } else {
            // Once it is sealed, a variable there has the very value that the facts are about.
            self.builder.seal_block(label.block);
            self.ranges.restore(facts);
        }
        self.builder.switch_to_block(label.block);
    }
}
