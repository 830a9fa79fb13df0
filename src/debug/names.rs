//! Which variable a user means by a name.
//!
//! TAC has no blocks, so where a source declares `x` again, the listing has `x$2`. That one is
//! taken to be in scope from its declaration to its last use.

use crate::flow::{for_each_read, source_name};
use tac_interp::{Activation, Program, Symbol};

/// The variables of an activation's procedure, and then of those around it.
pub(super) fn in_scope(program: &Program, activation: Activation) -> impl Iterator<Item = Symbol> {
    let procedures = program.procedures();
    std::iter::successors(Some(activation.procedure()), |&inner| procedures[inner].parent())
        .flat_map(|procedure| procedures[procedure].variables().iter().copied())
}

pub(super) fn find(program: &Program, activation: Activation, name: &str) -> Option<Symbol> {
    let is_renamed = |&symbol: &Symbol| {
        let listed = program.name(symbol);
        listed != name && source_name(&listed) == name
    };
    let renamed = in_scope(program, activation).filter(is_renamed);
    let innermost =
        renamed.filter(|&symbol| is_in_use(program, symbol, activation.instruction())).max();
    innermost.or_else(|| in_scope(program, activation).find(|&symbol| program.name(symbol) == name))
}

fn is_in_use(program: &Program, symbol: Symbol, here: usize) -> bool {
    let is_declared = program.variable(symbol).is_some_and(|variable| variable.origin() <= here);
    is_declared
        && program.instructions().iter().skip(here).any(|instruction| {
            let mut is_named = instruction.target() == Some(&symbol);
            for_each_read(instruction, |name| is_named |= name == symbol);
            is_named
        })
}
