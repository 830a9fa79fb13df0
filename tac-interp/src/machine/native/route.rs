//! The order in which a procedure, or a part of one, is translated.

use super::plan::Plan;
use crate::order::postorder;
use std::collections::BTreeMap;

pub(super) struct Route {
    /// The positions that can be reached, in reverse postorder: but for the edges that close
    /// loops, each comes after all that lead to it. One past the body's last is the program's end.
    pub order: Vec<usize>,
    /// The positions that need a label, each with whether a loop starts there.
    pub labels: BTreeMap<usize, bool>,
}

impl Route {
    /// From the position `entry`, and no further than any exit.
    pub fn new(
        plan: &Plan<'_>,
        procedure: usize,
        entry: usize,
        is_exit: impl Fn(usize) -> bool,
    ) -> Self {
        let successors =
            |from| if is_exit(from) { [None; 2] } else { plan.successors(procedure, from) };
        let count = plan.procedures[procedure].body.len() + 1;
        let mut order = postorder(count, entry, |from| successors(from).into_iter().flatten());
        order.reverse();

        let (mut is_passed, mut labels) = (vec![false; count], BTreeMap::new());
        for (rank, &position) in order.iter().enumerate() {
            is_passed[position] = true;
            let [jump, next] = successors(position);
            // Falling to what is not translated next takes a jump too.
            let next = next.filter(|next| order.get(rank + 1) != Some(next));
            for to in jump.into_iter().chain(next) {
                *labels.entry(to).or_default() |= is_passed[to];
            }
        }
        Route { order, labels }
    }
}
