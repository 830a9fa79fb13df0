//! The call graph's strongly connected components, by Tarjan's algorithm.

use crate::syntax::deeper;

/// Functions that can all reach each other.
pub(crate) struct CallGroup {
    /// In ascending order.
    pub members: Vec<usize>,
    /// Whether they can reach themselves.
    pub is_recursive: bool,
}

/// The groups of the functions numbered below `count`, each after all that it calls.
pub(crate) fn call_groups<'a>(
    count: usize,
    callees: impl Fn(usize) -> &'a [usize],
) -> Vec<CallGroup> {
    let mut search = Search {
        callees: &callees,
        lowest: vec![None; count],
        stack: Vec::new(),
        groups: Vec::new(),
    };
    (0..count).for_each(|function| _ = search.visit(function));
    search.groups
}

struct Search<'a, 'c> {
    callees: &'c dyn Fn(usize) -> &'a [usize],
    /// By function visited, the lowest place on the stack that it reaches; the maximum once it has a group.
    lowest: Vec<Option<usize>>,
    stack: Vec<usize>,
    groups: Vec<CallGroup>,
}

impl Search<'_, '_> {
    fn visit(&mut self, function: usize) -> usize {
        if let Some(lowest) = self.lowest[function] {
            return lowest;
        }
        let (place, callees) = (self.stack.len(), (self.callees)(function));
        self.lowest[function] = Some(place);
        self.stack.push(function);
        let lowest =
            callees.iter().map(|&callee| deeper(|| self.visit(callee))).fold(place, usize::min);
        if lowest < place {
            self.lowest[function] = Some(lowest);
            return lowest;
        }
        let mut members = self.stack.split_off(place);
        members.sort_unstable();
        members.iter().for_each(|&member| self.lowest[member] = Some(usize::MAX));
        self.groups.push(CallGroup {
            is_recursive: members.len() > 1 || callees.contains(&function),
            members,
        });
        usize::MAX
    }
}
