//! What is known of integers at the point being translated, so that a check need not be repeated.
//!
//! After `check_range(i, 320)`, `i * 320` cannot overflow, and a second check of `i` cannot fail.
//! Facts follow only paths that nothing else joins.

use cranelift_codegen::ir::Value;
use rustc_hash::FxHashMap;

/// The least and the greatest that a value can be.
pub(super) type Range = (i64, i64);

pub(super) const ANY: Range = (i64::MIN, i64::MAX);

pub(super) type Facts = Vec<(Value, Range)>;

/// Old facts are forgotten, which keeps the time linear.
const MOST_FACTS: usize = 32;

#[derive(Default)]
pub(super) struct Ranges {
    /// These hold everywhere.
    constants: FxHashMap<Value, i64>,
    facts: Vec<(Value, Range)>,
}

impl Ranges {
    pub fn note_constant(&mut self, value: Value, constant: i64) {
        self.constants.insert(value, constant);
    }

    pub fn constant(&self, value: Value) -> Option<i64> {
        self.constants.get(&value).copied()
    }

    pub fn of(&self, value: Value) -> Range {
        let learnt = || self.facts.iter().rfind(|fact| fact.0 == value).map_or(ANY, |fact| fact.1);
        self.constant(value).map_or_else(learnt, |constant| (constant, constant))
    }

    pub fn is_within(&self, value: Value, (least, greatest): Range) -> bool {
        let range = self.of(value);
        least <= range.0 && range.1 <= greatest
    }

    pub fn learn(&mut self, value: Value, (least, greatest): Range) {
        let old = self.of(value);
        let new = (old.0.max(least), old.1.min(greatest));
        // An empty range is that of code which cannot be reached.
        if new != old && new.0 <= new.1 {
            self.facts.drain(..self.facts.len().saturating_sub(MOST_FACTS));
            self.facts.push((value, new));
        }
    }

    pub fn facts(&self) -> Vec<(Value, Range)> {
        self.facts.clone()
    }

    pub fn restore(&mut self, facts: Vec<(Value, Range)>) {
        self.facts = facts;
    }
}

/// The range of a sum, a difference or a product; `None` if that may overflow.
pub(super) fn combined(
    left: Range,
    operation: fn(i64, i64) -> Option<i64>,
    right: Range,
) -> Option<Range> {
    let corners = [(left.0, right.0), (left.0, right.1), (left.1, right.0), (left.1, right.1)];
    corners.into_iter().try_fold((i64::MAX, i64::MIN), |range, (a, b)| {
        operation(a, b).map(|result| (range.0.min(result), range.1.max(result)))
    })
}
