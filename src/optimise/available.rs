//! The forward data-flow analysis behind three passes: which assignments are *available*.
//!
//! `x := e` is available at a point if it has run on every path there, and neither `x` nor the
//! operands of `e` have changed since. Constants, copies and common subexpressions differ only in
//! which assignments they remember and in what they do with them.

use super::edits::Edits;
use super::effects::Effects;
use crate::flow::{Block, FlowGraph};
use std::collections::BTreeSet;
use std::rc::Rc;
use tac_interp::{Instruction, Operand, Program, Symbol};

/// Only the latest assignments are remembered, so the time is linear in any procedure.
const CAPACITY: usize = 32;

/// What one pass does with the analysis.
pub(super) trait Rewriter {
    /// Whether the assignment is of the kind that the pass remembers.
    fn remembers(&self, assignment: &Instruction) -> bool;

    /// Improves an instruction. False means that it can go altogether.
    fn rewrite(&self, instruction: &mut Instruction, available: &Available) -> bool;

    /// What holds on entry to a procedure.
    fn on_entry(&self, _procedure: usize) -> Vec<Instruction> {
        Vec::new()
    }
}

#[derive(Clone)]
struct Fact {
    assignment: Rc<Instruction>,
    /// The target, then the operands.
    variables: [Option<Symbol>; 3],
    exposed: bool,
}

/// The assignments available at one point, oldest first.
#[derive(Clone, Default)]
pub(super) struct Available(Vec<Fact>);

impl Available {
    pub fn assignments(&self) -> impl Iterator<Item = &Instruction> {
        self.0.iter().map(|fact| &*fact.assignment)
    }

    /// What a variable is a copy of.
    pub fn value_of(&self, variable: Symbol) -> Option<Operand> {
        match *self.0.iter().find(|fact| fact.variables[0] == Some(variable))?.assignment {
            Instruction::Copy { value, .. } => Some(value),
            _ => None,
        }
    }

    fn add(&mut self, assignment: &Instruction, effects: &Effects<'_>) {
        let (mut variables, mut next) = ([assignment.target().copied(), None, None], 1);
        assignment.for_each_operand(|operand| (variables[next], next) = (operand.name(), next + 1));
        let named = || variables.iter().flatten().copied();
        // After `x := x + 1`, `x` is not `x + 1`.
        if named().all(|each| effects.is_tracked(each)) && !variables[1..].contains(&variables[0]) {
            if self.0.len() == CAPACITY {
                self.0.remove(0);
            }
            let exposed = named().any(|each| effects.is_exposed(each));
            self.0.push(Fact { assignment: Rc::new(assignment.clone()), variables, exposed });
        }
    }

    /// Keeps what `other` has too. True if anything was lost.
    fn meet(&mut self, other: &Available) -> bool {
        let before = self.0.len();
        self.0.retain(|fact| {
            other.0.iter().any(|each| {
                each.variables == fact.variables && identical(&each.assignment, &fact.assignment)
            })
        });
        self.0.len() < before
    }
}

/// Equality by bits: `0.0` is not `-0.0`, and NaN is itself.
pub(super) fn identical(a: &Instruction, b: &Instruction) -> bool {
    let has_float = |instruction: &Instruction| {
        let mut found = false;
        instruction.for_each_operand(|operand| found |= matches!(operand, Operand::Float(_)));
        found
    };
    if has_float(a) && has_float(b) { floats_apart(a) == floats_apart(b) } else { a == b }
}

/// The instruction with 0.0 for each float, and the bits of those floats.
fn floats_apart(instruction: &Instruction) -> (Instruction, Vec<u64>) {
    let (mut rest, mut bits) = (instruction.clone(), Vec::new());
    rest.for_each_operand_mut(|operand| {
        if let Operand::Float(value) = operand {
            bits.push(std::mem::take(value).to_bits());
        }
    });
    (rest, bits)
}

/// Solves the analysis in each procedure, then rewrites every instruction by the solution.
pub(super) fn rewrite_program(program: &Program, rewriter: &impl Rewriter, edits: &mut Edits) {
    let walker = Walker { program, effects: Effects::new(program), rewriter };
    for procedure in 0..program.procedures().len() {
        let graph = FlowGraph::new(program, procedure);
        for (block, available) in graph.blocks().iter().zip(walker.solve(&graph, procedure)) {
            let Some(mut available) = available else { continue };
            for &index in &block.instructions {
                let old = &program.instructions()[index];
                match walker.step(old, &mut available) {
                    None => edits.remove(index),
                    Some(new) if !identical(&new, old) => edits.replace(index, new),
                    Some(_) => {}
                }
            }
        }
    }
}

struct Walker<'a, R> {
    program: &'a Program,
    effects: Effects<'a>,
    rewriter: &'a R,
}

impl<R: Rewriter> Walker<'_, R> {
    /// What is available at the start of each block; `None` for a block that cannot be reached.
    fn solve(&self, graph: &FlowGraph, procedure: usize) -> Vec<Option<Available>> {
        let mut starts: Vec<Option<Available>> = vec![None; graph.blocks().len()];
        let Some(entry) = starts.first_mut() else { return starts };
        let entry = entry.insert(Available::default());
        self.rewriter
            .on_entry(procedure)
            .iter()
            .for_each(|assignment| entry.add(assignment, &self.effects));
        // Taking the earliest block first settles each loop before the code after it.
        let mut pending = BTreeSet::from([0]);
        while let Some(number) = pending.pop_first() {
            let mut available = starts[number].clone().unwrap_or_default();
            for next in self.walk(&graph.blocks()[number], &mut available) {
                let changed = match &mut starts[next] {
                    Some(start) => start.meet(&available),
                    unreached => unreached.replace(available.clone()).is_none(),
                };
                pending.extend(changed.then_some(next));
            }
        }
        starts
    }

    /// Goes through a block, and gives the blocks that can follow. A decided test has just one.
    fn walk(&self, block: &Block, available: &mut Available) -> Vec<usize> {
        let mut last = None;
        for &index in &block.instructions {
            last = self.step(&self.program.instructions()[index], available);
        }
        let edges = match (last, &block.edges[..]) {
            (Some(Instruction::Goto { .. }), [taken, _]) => std::slice::from_ref(taken),
            (None, [_, not_taken]) => std::slice::from_ref(not_taken),
            (_, edges) => edges,
        };
        edges.iter().filter_map(|edge| edge.to).collect()
    }

    /// Rewrites one instruction, and moves `available` past it.
    fn step(&self, instruction: &Instruction, available: &mut Available) -> Option<Instruction> {
        let mut instruction = instruction.clone();
        if !self.rewriter.rewrite(&mut instruction, available) {
            return None;
        }
        if self.effects.writes_unseen(&instruction) {
            available.0.retain(|fact| !fact.exposed);
        }
        if let Some(&target) = instruction.target() {
            available.0.retain(|fact| !fact.variables.contains(&Some(target)));
            if self.rewriter.remembers(&instruction) {
                available.add(&instruction, &self.effects);
            }
        }
        Some(instruction)
    }
}
