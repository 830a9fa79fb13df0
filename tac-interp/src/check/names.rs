//! Renames symbols until the printed listing means what the program does.
//!
//! A listing knows only names, and its scopes are whole procedures. A source language may have
//! blocks, redefinitions, or a variable called `_t1`. This pass looks each name up as the reader
//! will, and gives a fresh name to whatever is found in place of the intended symbol.

use crate::model::symbol::{LITERAL_WORDS, Spelling, SymbolTable};
use crate::{Instruction, Program, Storage, Symbol};

pub(super) fn remove_clashes(program: &mut Program) {
    let mut symbols = std::mem::take(&mut program.symbols);
    symbols.expose_numbered_clashes();
    let count = symbols.name_count();
    let mut walk = Walk {
        program,
        symbols,
        variables: vec![Vec::new(); count],
        procedures: vec![Vec::new(); count],
        namesakes: vec![0; count],
        temporaries: vec![usize::MAX; count],
        undo: Vec::new(),
    };
    walk.run();
    program.symbols = walk.symbols;
}

/// The tables are indexed by name. A renamed symbol has a name beyond their end, and is safe.
struct Walk<'a> {
    program: &'a Program,
    symbols: SymbolTable,
    /// The variables in scope, innermost last.
    variables: Vec<Vec<Symbol>>,
    /// The procedures declared above, innermost last.
    procedures: Vec<Vec<Symbol>>,
    /// How many procedures have the name.
    namesakes: Vec<u32>,
    /// The last procedure that had a temporary of the name.
    temporaries: Vec<usize>,
    /// For each open procedure, the symbols that go out of scope with it.
    undo: Vec<Vec<(usize, Symbol)>>,
}

impl Walk<'_> {
    fn name(&self, symbol: Symbol) -> Option<usize> {
        match self.symbols.spelling(symbol)? {
            Spelling::Name(name) if (name as usize) < self.variables.len() => Some(name as usize),
            _ => None,
        }
    }

    fn run(&mut self) {
        let program = self.program;
        for symbol in program.procedures.iter().filter_map(|procedure| procedure.symbol) {
            if let Some(name) = self.name(symbol) {
                self.namesakes[name] += 1;
            }
        }
        self.enter(0);
        for (index, instruction) in program.instructions.iter().enumerate() {
            match *instruction {
                Instruction::Proc { name } => self.define(name),
                Instruction::EndProc => self.leave(),
                Instruction::Call { procedure, .. } => self.call(index, procedure),
                _ => {}
            }
            instruction.for_each_variable(|symbol, _| {
                if let Some(name) = self.name(symbol)
                    && program.variable(symbol).is_some_and(|v| v.storage != Storage::Temporary)
                {
                    uncover(&mut self.variables[name], symbol, &mut self.symbols);
                }
            });
        }
    }

    fn enter(&mut self, procedure: usize) {
        let program = self.program;
        let mut entered = Vec::new();
        // Declarations come first among the variables, so the temporaries see all of them.
        for &symbol in &program.procedures[procedure].variables {
            let (Some(name), Some(variable)) = (self.name(symbol), program.variable(symbol)) else {
                continue;
            };
            let visible = self.variables[name].last().and_then(|&other| program.variable(other));
            if variable.storage == Storage::Temporary {
                let taken = std::mem::replace(&mut self.temporaries[name], procedure) == procedure;
                let literal = LITERAL_WORDS.contains(&&*self.symbols.name(symbol));
                if visible.is_some() || taken || literal {
                    self.symbols.rename(symbol);
                }
            } else if visible.is_some_and(|other| other.procedure() == procedure) {
                self.symbols.rename(symbol);
            } else {
                self.variables[name].push(symbol);
                entered.push((name, symbol));
            }
        }
        self.undo.push(entered);
    }

    fn leave(&mut self) {
        for (name, symbol) in self.undo.pop().unwrap_or_default().into_iter().rev() {
            self.variables[name].pop_if(|top| *top == symbol);
            self.procedures[name].pop_if(|top| *top == symbol);
        }
    }

    fn define(&mut self, symbol: Symbol) {
        if let (Some(name), Some(scope)) = (self.name(symbol), self.undo.last_mut()) {
            self.procedures[name].push(symbol);
            scope.push((name, symbol));
        }
        self.enter(self.program.callee(symbol).unwrap_or(0));
    }

    fn call(&mut self, index: usize, symbol: Symbol) {
        let (Some(name), Some(callee)) = (self.name(symbol), self.program.callee(symbol)) else {
            return;
        };
        if self.program.procedures[callee].range.start < index {
            uncover(&mut self.procedures[name], symbol, &mut self.symbols);
        } else if self.namesakes[name] > 1 {
            self.symbols.rename(symbol);
        }
    }
}

/// Renames whatever hides `symbol` in its stack of namesakes.
fn uncover(stack: &mut Vec<Symbol>, symbol: Symbol, symbols: &mut SymbolTable) {
    while let Some(hider) = stack.pop_if(|top| *top != symbol) {
        symbols.rename(hider);
    }
}
