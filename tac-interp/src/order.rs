//! The order of a depth-first search, for the native engine and for the analyses of `bleeding-fox`.

/// The nodes below `count` that can be reached from `entry`, each after all that a search first
/// reaches through it.
pub fn postorder<S>(count: usize, entry: usize, successors: impl Fn(usize) -> S) -> Vec<usize>
where
    S: Iterator<Item = usize>,
{
    let (mut order, mut is_seen) = (Vec::new(), vec![false; count]);
    let mut path = Vec::from_iter((entry < count).then_some(entry));
    while let Some(&node) = path.last() {
        is_seen[node] = true;
        match successors(node).find(|&next| !is_seen[next]) {
            Some(next) => path.push(next),
            None => order.extend(path.pop()),
        }
    }
    order
}
