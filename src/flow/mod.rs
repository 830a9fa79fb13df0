//! Basic blocks and flow graphs, and the warnings that come from following the flow.

mod calls;
mod dot;
mod graph;
mod uses;
mod warnings;

pub(crate) use calls::call_groups;
pub use dot::to_dot;
pub use graph::{Block, Edge, EdgeKind, FlowGraph};
pub(crate) use uses::{for_each_read, source_name};
pub use warnings::warnings;
