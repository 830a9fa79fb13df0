//! Dominators, and the natural loops that they show.

use super::graph::FlowGraph;
use rustc_hash::FxHashSet;
use std::ops::Range;
use tac_interp::internal::postorder;

/// The dominator tree. A block *dominates* another if it lies on every path from the entry there.
///
/// ```
/// use bleeding_fox::flow::{Dominators, FlowGraph};
///
/// let listing = "1: i := 0\n2: if i > 9 goto 5\n3: i := i + 1\n4: goto 2\n5: write i";
/// let program = bleeding_fox::tac::load(listing).into_result().unwrap();
/// let graph = FlowGraph::new(&program, 0);
/// let dominators = Dominators::new(&graph);
/// assert_eq!(dominators.of(3).collect::<Vec<_>>(), [3, 1, 0]);
/// let natural = dominators.loops(&graph).next().unwrap();
/// assert_eq!((natural.header(), natural.blocks()), (1, &[1, 2][..]));
/// ```
#[derive(Clone, Debug)]
pub struct Dominators {
    parents: Vec<Option<usize>>,
    /// The blocks that can be reached, each before those that it dominates.
    preorder: Vec<usize>,
    /// By block, where its subtree lies in `preorder`.
    subtrees: Vec<Range<usize>>,
}

/// A natural loop: a header, and the blocks that it dominates and that lead back to it.
#[derive(Clone, Debug)]
pub struct Loop {
    header: usize,
    blocks: Vec<usize>,
}

/// By the iteration of Cooper, Harvey and Kennedy: a block's immediate dominator is the nearest
/// common ancestor of its predecessors, in the tree so far.
fn immediate_dominators(graph: &FlowGraph) -> Vec<Option<usize>> {
    let order = postorder(graph.blocks().len(), 0, |block| graph.successors(block));
    let (mut ranks, mut parents) =
        (vec![0; graph.blocks().len()], vec![None; graph.blocks().len()]);
    order.iter().enumerate().for_each(|(rank, &block)| ranks[block] = rank);
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for &block in order.iter().rev().skip(1) {
            let mut known: Vec<_> =
                graph.predecessors(block).filter(|&it| it == 0 || parents[it].is_some()).collect();
            // With the deepest first, a thousand `break`s climb the tree once between them.
            known.sort_unstable_by_key(|&it| ranks[it]);
            let common = known.into_iter().reduce(|mut first, mut second| {
                while first != second {
                    let deeper =
                        if ranks[first] < ranks[second] { &mut first } else { &mut second };
                    *deeper = parents[*deeper].unwrap_or(0);
                }
                first
            });
            changed |= std::mem::replace(&mut parents[block], common) != common;
        }
    }
    parents
}

impl Dominators {
    /// Builds the tree.
    pub fn new(graph: &FlowGraph) -> Self {
        let count = graph.blocks().len();
        let parents = immediate_dominators(graph);
        let mut children = vec![Vec::new(); count];
        for (block, parent) in parents.iter().enumerate().rev() {
            parent.iter().for_each(|&parent| children[parent].push(block));
        }
        let (mut preorder, mut subtrees) = (Vec::new(), vec![0..0; count]);
        let mut pending = Vec::from_iter((count > 0).then_some(0));
        while let Some(block) = pending.pop() {
            subtrees[block] = preorder.len()..preorder.len() + 1;
            preorder.push(block);
            pending.append(&mut children[block]);
        }
        for &block in preorder.iter().rev() {
            if let Some(parent) = parents[block] {
                subtrees[parent].end = subtrees[parent].end.max(subtrees[block].end);
            }
        }
        Dominators { parents, preorder, subtrees }
    }

    /// A block's nearest dominator but itself. The entry has none, nor has a block that cannot be reached.
    pub fn immediate(&self, block: usize) -> Option<usize> {
        self.parents[block]
    }

    /// The dominators of a block, from itself up to the entry; none if it cannot be reached.
    pub fn of(&self, block: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(self.dominates(block, block).then_some(block), |&it| self.parents[it])
    }

    /// Whether `first` dominates `second`. It takes constant time.
    pub fn dominates(&self, first: usize, second: usize) -> bool {
        !self.subtrees[second].is_empty()
            && self.subtrees[first].contains(&self.subtrees[second].start)
    }

    /// The natural loops, each before any that contains it. Loops with one header count as one.
    pub fn loops(&self, graph: &FlowGraph) -> impl Iterator<Item = Loop> {
        self.preorder.iter().rev().filter_map(move |&header| {
            let inside = move |block| {
                graph.predecessors(block).filter(move |&it| self.dominates(header, it))
            };
            // These are the tails of the back edges.
            let mut pending: Vec<_> = inside(header).collect();
            pending.first()?;
            let mut blocks = FxHashSet::from_iter([header]);
            while let Some(block) = pending.pop() {
                if blocks.insert(block) {
                    pending.extend(inside(block));
                }
            }
            let mut blocks = Vec::from_iter(blocks);
            blocks.sort_unstable();
            Some(Loop { header, blocks })
        })
    }
}

impl Loop {
    /// The one block through which the loop is entered.
    pub fn header(&self) -> usize {
        self.header
    }

    /// Its blocks in ascending order, with the header and those of inner loops.
    pub fn blocks(&self) -> &[usize] {
        &self.blocks
    }

    /// Whether a block is one of them.
    pub fn contains(&self, block: usize) -> bool {
        self.blocks.binary_search(&block).is_ok()
    }

    /// The indexes of its instructions.
    pub fn instructions(&self, graph: &FlowGraph) -> impl Iterator<Item = usize> {
        self.blocks.iter().flat_map(|&block| graph.blocks()[block].instructions.iter().copied())
    }
}
