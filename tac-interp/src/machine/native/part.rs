//! Chooses what to compile around a place where a large program spends its time.

use super::plan::Plan;
use crate::machine::lower::Door;
use rustc_hash::FxHashSet;
use std::ops::Range;

/// A loop of a procedure, or all that is left of its call. It ends at an exit, or by returning.
pub(super) struct Part {
    pub procedure: usize,
    /// A position in the procedure's body, as the exits are.
    pub entry: usize,
    pub exits: FxHashSet<usize>,
    /// See [`Plan::weight`].
    pub weight: u64,
}

impl Part {
    /// The largest part around one of the `doors` whose weight is at most `affordable`.
    pub fn around(plan: &Plan<'_>, door: Door, doors: &[Door], affordable: u64) -> Option<Self> {
        let (procedure, entry) = (door.procedure as usize, door.position as usize);
        let body = &plan.procedures[procedure].body;
        let jumps =
            (0..body.len()).filter_map(|from| Some((from, plan.successors(procedure, from)[0]?)));
        let mut loops: Vec<_> =
            jumps.clone().map(|(from, to)| to..from + 1).filter(|it| it.contains(&entry)).collect();
        loops.sort_by_key(Range::len);
        // Outside its loops, the main program runs only once.
        loops.extend((procedure != 0).then_some(0..body.len()));
        for next in 1..loops.len() {
            let (inner, outer) = (&loops[next - 1], &loops[next]);
            loops[next] = inner.start.min(outer.start)..inner.end.max(outer.end);
        }
        let weight = |range: &Range<usize>| plan.weight(&body[range.clone()]);
        let count = loops.partition_point(|range| {
            range.len() as u64 <= affordable && weight(range) <= affordable
        });
        let range = loops[..count].last()?;

        // At a jump's target, and after a loop, no temporary is live in a shared cell.
        let targets: FxHashSet<_> = jumps.flat_map(|(from, to)| [to, to.max(from + 1)]).collect();
        let own =
            doors.iter().filter(|it| it.procedure == door.procedure).map(|it| it.position as usize);
        let exits = own.filter(|it| !range.contains(it) && targets.contains(it)).collect();
        Some(Part { procedure, entry, exits, weight: weight(range) })
    }
}
