//! What is known of integers at the point being translated, so that a check need not be repeated.
//!
//! After `check_range(i, 320)`, `i * 320` cannot overflow, and a second check of `i` cannot fail.
//! Where paths meet, only what is known on all of them is kept.

use cranelift_codegen::ir::Value;
use rustc_hash::FxHashMap;

/// The least and the greatest that a value can be.
pub(super) type Range = (i64, i64);

pub(super) const ANY: Range = (i64::MIN, i64::MAX);

pub(super) const NARROW: Range = (i32::MIN as i64, i32::MAX as i64);

/// Old facts are forgotten, which keeps the time linear.
const MOST_FACTS: usize = 64;

/// A fact about an integer register, or about a value that no register holds.
#[derive(Clone, Copy)]
struct Fact {
    cell: Option<i64>,
    /// `None` after paths have met, until the register is next read.
    value: Option<Value>,
    range: Range,
}

/// What is known on one path, with the latest last.
#[derive(Clone, Default)]
pub(super) struct Facts(Vec<Fact>);

impl Facts {
    pub fn of_register(&self, cell: i64) -> Range {
        self.0.iter().find(|fact| fact.cell == Some(cell)).map_or(ANY, |fact| fact.range)
    }

    pub fn registers(&self) -> impl Iterator<Item = (i64, Range)> {
        self.0.iter().filter_map(|fact| Some((fact.cell?, fact.range)))
    }

    /// Keeps only the facts about registers, each with the range that `widen` gives it.
    pub fn widen(&mut self, widen: impl Fn(i64, Range) -> Range) {
        self.0.retain_mut(|fact| {
            (fact.value, fact.range) =
                (None, fact.cell.map_or(ANY, |cell| widen(cell, fact.range)));
            fact.range != ANY
        });
    }

    /// Keeps what also holds on another path.
    pub fn meet(&mut self, other: &Facts) {
        self.widen(|cell, range| hull(range, other.of_register(cell)));
    }

    fn push(&mut self, fact: Fact) {
        self.0.drain(..self.0.len().saturating_sub(MOST_FACTS));
        self.0.push(fact);
    }
}

#[derive(Default)]
pub(super) struct Ranges {
    /// These hold everywhere.
    constants: FxHashMap<Value, i64>,
    pub facts: Facts,
}

impl Ranges {
    pub fn note_constant(&mut self, value: Value, constant: i64) {
        self.constants.insert(value, constant);
    }

    pub fn constant(&self, value: Value) -> Option<i64> {
        let (least, greatest) = self.of(value);
        (least == greatest).then_some(least)
    }

    pub fn of(&self, value: Value) -> Range {
        let learnt = || self.facts.0.iter().rfind(|fact| fact.value == Some(value));
        match self.constants.get(&value) {
            Some(&constant) => (constant, constant),
            None => learnt().map_or(ANY, |fact| fact.range),
        }
    }

    pub fn is_within(&self, value: Value, range: Range) -> bool {
        hull(self.of(value), range) == range
    }

    pub fn learn(&mut self, value: Value, (least, greatest): Range) {
        let old = self.of(value);
        let range = (old.0.max(least), old.1.min(greatest));
        // An empty range is that of code which cannot be reached.
        if range != old && range.0 <= range.1 {
            let about = self.facts.0.iter_mut().filter(|fact| fact.value == Some(value));
            if about.map(|fact| fact.range = range).count() == 0 {
                self.facts.push(Fact { cell: None, value: Some(value), range });
            }
        }
    }

    pub fn note_write(&mut self, cell: i64, value: Value) {
        let range = self.of(value);
        self.facts.0.retain(|fact| fact.cell != Some(cell));
        self.facts.push(Fact { cell: Some(cell), value: Some(value), range });
    }

    pub fn note_read(&mut self, cell: i64, value: Value) {
        self.learn(value, self.facts.of_register(cell));
        self.note_write(cell, value);
    }
}

/// The least range that holds both.
pub(super) fn hull(a: Range, b: Range) -> Range {
    (a.0.min(b.0), a.1.max(b.1))
}

/// Moves each end of `range` that `found` passes out to a round bound, so that it moves but few times.
pub(super) fn widened(range: Range, found: Range) -> Range {
    let least = [range.0, 0, NARROW.0].into_iter().find(|&bound| bound <= found.0.min(range.0));
    let greatest = [range.1, NARROW.1].into_iter().find(|&bound| bound >= found.1.max(range.1));
    (least.unwrap_or(ANY.0), greatest.unwrap_or(ANY.1))
}

/// The range of a sum, a difference or a product where it does not overflow; and whether it may.
pub(super) fn combined(
    left: Range,
    operation: fn(i128, i128) -> i128,
    right: Range,
) -> (Range, bool) {
    let corners = [(left.0, right.0), (left.0, right.1), (left.1, right.0), (left.1, right.1)]
        .map(|(a, b)| operation(a.into(), b.into()));
    let nearest = corners.map(|corner| corner.clamp(ANY.0.into(), ANY.1.into()) as i64);
    let range = nearest.into_iter().fold((ANY.1, ANY.0), |range, end| hull(range, (end, end)));
    (range, nearest.map(i128::from) != corners)
}
