//! The order in which a procedure, or a part of one, is translated.

use super::plan::Plan;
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
        let mut is_seen = vec![false; plan.procedures[procedure].body.len() + 1];
        let (mut path, mut order) = (vec![entry], Vec::new());
        while let Some(&position) = path.last() {
            is_seen[position] = true;
            match successors(position).into_iter().flatten().find(|&next| !is_seen[next]) {
                Some(next) => path.push(next),
                None => order.extend(path.pop()),
            }
        }
        order.reverse();

        let (mut is_ahead, mut labels) = (is_seen, BTreeMap::new());
        for (rank, &position) in order.iter().enumerate() {
            is_ahead[position] = false;
            let [jump, next] = successors(position);
            // Falling to what is not translated next takes a jump too.
            let next = next.filter(|next| order.get(rank + 1) != Some(next));
            for to in jump.into_iter().chain(next) {
                *labels.entry(to).or_default() |= !is_ahead[to];
            }
        }
        Route { order, labels }
    }
}
