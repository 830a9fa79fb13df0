//! Which variable a user means by a name.
//!
//! TAC has no blocks, so where a source declares `x` again, the listing has `x$2`. That one is
//! taken to be in scope from its declaration to its last use.

use tac_interp::{Activation, Program, Symbol};

#[derive(Debug)]
pub(super) struct Names<'p>(pub &'p Program);

impl Names<'_> {
    /// The variables of an activation's procedure, and then of those around it.
    pub fn in_scope(&self, activation: Activation) -> impl Iterator<Item = Symbol> {
        let procedures = self.0.procedures();
        std::iter::successors(Some(activation.procedure()), |&inner| procedures[inner].parent())
            .flat_map(|procedure| procedures[procedure].variables().iter().copied())
    }

    pub fn find(&self, activation: Activation, name: &str) -> Option<Symbol> {
        let is_renamed = |&symbol: &Symbol| {
            self.0.name(symbol).rsplit_once('$').is_some_and(|(stem, _)| stem == name)
        };
        let renamed = self.in_scope(activation).filter(is_renamed);
        let innermost =
            renamed.filter(|&symbol| self.is_in_use(symbol, activation.instruction())).max();
        innermost.or_else(|| self.in_scope(activation).find(|&symbol| self.0.name(symbol) == name))
    }

    fn is_in_use(&self, symbol: Symbol, here: usize) -> bool {
        let is_declared = self.0.variable(symbol).is_some_and(|variable| variable.origin() <= here);
        is_declared
            && self.0.instructions().iter().skip(here).any(|instruction| {
                let mut is_named = instruction.target() == Some(&symbol)
                    || instruction.place().is_some_and(|place| place.base() == symbol);
                instruction.for_each_operand(|operand| is_named |= operand.name() == Some(symbol));
                is_named
            })
    }
}
