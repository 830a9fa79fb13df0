//! Basic blocks and flow graphs, and the warnings that come from following the flow.

mod calls;
mod dot;
mod graph;
mod warnings;

pub(crate) use calls::call_groups;
pub use dot::to_dot;
pub use graph::{Block, Edge, EdgeKind, FlowGraph};
pub use warnings::warnings;
