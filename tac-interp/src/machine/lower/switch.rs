//! Turns a chain of tests of one variable against close constants into one jump through a table.

use super::control::Landing;
use super::{Lowering, Style};
use crate::machine::handlers::control;
use crate::machine::op::Op;
use crate::{Operand, Relation, Scalar, Test, Type};

/// Fewer tests than this are as quick as a table.
const FEWEST_CASES: usize = 3;

/// How many entries a table may have for each case.
const SPARSEST: u64 = 4;

#[derive(Clone)]
pub(super) struct Switch {
    variable: Operand,
    lowest: i64,
    /// For each value from the lowest, and last for any other: where the chain leads, and the
    /// steps that it takes.
    table: Vec<Landing>,
}

/// One test of a chain.
struct Case {
    variable: Operand,
    value: i64,
    equal: Landing,
    unequal: Landing,
}

impl Lowering<'_> {
    fn case_at(&self, position: usize) -> Option<Case> {
        let (Test { left, relation, right }, when, taken) = self.test_at(position)?;
        let (Operand::Name(_), Operand::Integer(value)) = (left, right) else { return None };
        let (equal, unequal) = match (relation, when) {
            _ if self.program.type_of(left) != Type::INTEGER => return None,
            (Relation::Equal, true) | (Relation::NotEqual, false) => {
                (taken, self.follow(position + 1))
            }
            (Relation::NotEqual, true) | (Relation::Equal, false) => {
                (self.follow(position + 1), taken)
            }
            _ => return None,
        };
        Some(Case { variable: left, value, equal, unequal })
    }

    pub(super) fn find_switches(&mut self) {
        self.switches.clear();
        if self.style != Style::Fast {
            return;
        }
        // No test is in two chains, so this takes linear time, and a cycle of tests ends.
        let mut is_chained = vec![false; self.body.len()];
        for start in 0..self.body.len() {
            let (mut chain, mut position) = (Vec::<Case>::new(), start);
            while let Some(case) = self.case_at(position)
                && chain.first().is_none_or(|first| first.variable == case.variable)
                && !std::mem::replace(&mut is_chained[position], true)
            {
                position = case.unequal.0;
                chain.push(case);
            }
            if let Some(switch) = tabulate(&chain) {
                switch.table.iter().for_each(|&(landing, _)| self.is_target[landing] = true);
                self.switches.insert(start, switch);
            }
        }
    }

    /// The table is the jumps that follow the op.
    pub(super) fn switch(&mut self, Switch { variable, lowest, table }: Switch) -> usize {
        let value = self.fetch(variable, Scalar::Integer, 0);
        let a = self.in_slot(value, 0);
        let (constant, y) = (lowest as u64, table.len() as u32 - 1);
        self.emit(Op { a, constant, y, ..Op::new(control::switch()) });
        let unpaid = self.site.unpaid;
        for landing in table {
            self.site.unpaid = unpaid;
            self.go(landing);
        }
        1
    }
}

fn tabulate(chain: &[Case]) -> Option<Switch> {
    let values = chain.iter().map(|case| case.value);
    let (lowest, highest) = (values.clone().min()?, values.max()?);
    if chain.len() < FEWEST_CASES || highest.abs_diff(lowest) >= SPARSEST * chain.len() as u64 {
        return None;
    }
    let mut table = vec![None; highest.abs_diff(lowest) as usize + 2];
    let mut steps = 0;
    for case in chain {
        // Of two tests for one value, the first wins.
        table[case.value.abs_diff(lowest) as usize]
            .get_or_insert((case.equal.0, steps + 1 + case.equal.1));
        steps += 1 + case.unequal.1;
    }
    let otherwise = (chain.last()?.unequal.0, steps);
    let table = table.into_iter().map(|entry| entry.unwrap_or(otherwise)).collect();
    Some(Switch { variable: chain[0].variable, lowest, table })
}
