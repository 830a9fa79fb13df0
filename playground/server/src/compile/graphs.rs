//! The flow graphs, with what the analyses find in each block.

use bleeding_fox::flow::{Block, Dominators, Effects, FlowGraph, Liveness};
use bleeding_fox::tac::{Program, Symbol};
use serde::Serialize;

/// A larger set is cut to this many members.
const MOST_MEMBERS: usize = 60;

#[derive(Serialize)]
pub(super) struct Procedure {
    name: String,
    blocks: Vec<Block>,
    /// By block.
    facts: Vec<Facts>,
}

#[derive(Serialize)]
struct Facts {
    live_in: Vec<String>,
    live_out: Vec<String>,
    dominators: Vec<String>,
}

fn set(members: impl Iterator<Item = String>, order: impl Fn(&String) -> usize) -> Vec<String> {
    let mut members: Vec<_> = members.take(MOST_MEMBERS + 1).collect();
    let rest = members.split_off(members.len().min(MOST_MEMBERS));
    members.sort_by(|a, b| (order(a), a).cmp(&(order(b), b)));
    members.into_iter().chain(rest.iter().map(|_| "…".into())).collect()
}

pub(super) fn procedures(program: &Program) -> Vec<Procedure> {
    let effects = Effects::new(program);
    let name = |variable: Symbol| program.name(variable).into_owned();
    let as_listed = |block: &Block| {
        let mut listed = block.clone();
        listed.instructions = block.listed(program).collect();
        listed
    };
    let procedure = |graph: FlowGraph| {
        let (liveness, dominators) = (Liveness::new(&effects, &graph), Dominators::new(&graph));
        let facts = |block| Facts {
            live_in: set(liveness.live_in(block).map(name), |_| 0),
            live_out: set(liveness.live_out(block).map(name), |_| 0),
            // B9 comes before B10.
            dominators: set(dominators.of(block).map(|it| format!("B{}", it + 1)), String::len),
        };
        Procedure {
            name: program.procedure_name(graph.procedure()).into_owned(),
            blocks: graph.blocks().iter().map(as_listed).collect(),
            facts: (0..graph.blocks().len()).map(facts).collect(),
        }
    };
    FlowGraph::all(program).map(procedure).collect()
}
