//! Settles what takes more than one line to understand.

use super::lines::Line;
use super::parse::{Label, Parsed};
use super::term::{Statement, Term, TermId, Terms};
use crate::{Arithmetic, Builtin, Diagnostic, Instruction, Operand, Target};
use rustc_hash::FxHashMap;

pub(super) fn settle<'a>(
    mut lines: Vec<Line<'a>>,
    terms: &mut Terms<'a>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Statement> {
    keep_first_listing(&mut lines, diagnostics);
    let numbers = Numbers::of(&lines, diagnostics);
    let broken_call =
        lines.iter().any(|line| line.parsed.is_none() && mentions_parameters(line.text));
    let mut statements: Vec<Statement> = Vec::with_capacity(lines.len());
    for line in lines {
        let mut statement = Statement { instruction: None, number: line.number, span: line.span };
        statement.instruction = match line.parsed {
            None => None,
            // With a piece missing, the calls could only bring false complaints.
            Some(Parsed::Instruction(
                Instruction::ParamVal { .. }
                | Instruction::ParamRef { .. }
                | Instruction::Call { .. },
            )) if broken_call => None,
            Some(Parsed::Instruction(instruction)) => Some(instruction),
            Some(Parsed::Jump(jump, label)) => {
                numbers.aim(jump, label, &statement, terms, diagnostics)
            }
            Some(Parsed::StoreResult(variable)) => {
                match statements.last_mut().map(|above| &mut above.instruction) {
                    Some(Some(Instruction::Call { target: target @ None, .. })) => {
                        *target = Some(variable)
                    }
                    Some(None) => {}
                    _ => {
                        diagnostics.push(statement.error("E1007", "no `call` comes just before it"))
                    }
                }
                None
            }
        };
        statements.push(statement);
    }
    make_main_the_header(&mut statements, terms.name("main"));
    statements
}

fn mentions_parameters(text: &str) -> bool {
    ["param", "val_", "ref_", "bal_", "resul_", "call", "proc", "func"]
        .iter()
        .any(|word| text.contains(word))
}

/// Where the numbering starts again with a header, the file holds more than one listing.
fn keep_first_listing(lines: &mut Vec<Line<'_>>, diagnostics: &mut Vec<Diagnostic>) {
    let Some((first, others)) = lines.split_first() else { return };
    let restarts = |line: &Line<'_>| {
        let header = matches!(
            line.parsed,
            Some(Parsed::Instruction(Instruction::Prog { .. } | Instruction::Proc { .. }))
        );
        header && line.number == first.number
    };
    if let Some(position) = others.iter().position(restarts).filter(|&position| position > 0) {
        diagnostics.push(
            Diagnostic::error("E1004", format!("the number {} is repeated", first.number))
                .at(others[position].span, "a second listing starts here")
                .with_label(first.span, "the first one starts here")
                .with_help("keep one listing in each file"),
        );
        lines.truncate(position + 1);
    }
}

/// The index of the line with each number.
enum Numbers {
    Consecutive { first: u64, count: usize },
    Scattered(FxHashMap<u64, usize>),
}

impl Numbers {
    fn of(lines: &[Line<'_>], diagnostics: &mut Vec<Diagnostic>) -> Self {
        if lines.windows(2).all(|pair| pair[0].number.checked_add(1) == Some(pair[1].number)) {
            return Numbers::Consecutive { first: lines[0].number, count: lines.len() };
        }
        let mut indexes = FxHashMap::default();
        for (index, line) in lines.iter().enumerate() {
            let first = *indexes.entry(line.number).or_insert(index);
            if first != index {
                diagnostics.push(
                    Diagnostic::error("E1004", format!("the number {} is repeated", line.number))
                        .at(line.span, "a jump could mean this line")
                        .with_label(lines[first].span, "or this one"),
                );
            }
        }
        Numbers::Scattered(indexes)
    }

    fn index(&self, number: u64) -> Option<usize> {
        match self {
            Numbers::Consecutive { first, count } => {
                usize::try_from(number.checked_sub(*first)?).ok().filter(|index| index < count)
            }
            Numbers::Scattered(indexes) => indexes.get(&number).copied(),
        }
    }

    fn aim(
        &self,
        mut jump: Instruction<TermId>,
        label: Label<'_>,
        statement: &Statement,
        terms: &mut Terms<'_>,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Instruction<TermId>> {
        match label {
            // The checker reports the open target.
            Label::Missing => {}
            Label::Number(number) => match self.index(number) {
                Some(index) => *jump.jump_mut()? = Target::at(index),
                // Compilers that number from 1 often leave 0 in their holes.
                None if number == 0 => {}
                None => {
                    let message = format!("there is no instruction {number} to jump to");
                    diagnostics.push(statement.error("E1003", &message));
                    return None;
                }
            },
            Label::Name(name) => {
                let message =
                    format!("instruction {}: `{name}` is a label of no line", statement.number);
                let warning = Diagnostic::warning("W1002", message).at(statement.span, "");
                diagnostics.push(warning.with_note("taking this jump is a run-time error"));
                return Some(failure(&jump, name, terms));
            }
        }
        Some(jump)
    }
}

/// The instruction that fails just when `jump` would be taken.
fn failure(jump: &Instruction<TermId>, label: &str, terms: &mut Terms<'_>) -> Instruction<TermId> {
    let message = format!("the program jumped to the label `{label}`");
    let message = Operand::String(terms.add(Term::String(message.into_bytes())));
    let condition = match *jump {
        Instruction::If { test, .. } => terms.add(Term::Test(test)),
        Instruction::IfFalse { test, .. } => {
            let holds = Operand::Name(terms.add(Term::Test(test)));
            terms.add(Term::Unary(crate::UnaryOp::Not, holds))
        }
        _ => {
            return Instruction::Builtin {
                target: None,
                function: Builtin::Fail,
                arguments: [message].into(),
            };
        }
    };
    let arguments = [Operand::Name(condition), message].into();
    Instruction::Builtin { target: None, function: Builtin::FailIf, arguments }
}

/// A `proc main` that is never closed is the program's header, and `call main` jumps to it.
/// So is a closed one, if it is all there is to run.
fn make_main_the_header(statements: &mut [Statement], main: TermId) {
    let is_main =
        |statement: &Statement| statement.instruction == Some(Instruction::Proc { name: main });
    let (mut open, mut closed, mut has_code, mut has_header) = (Vec::new(), None, false, false);
    for (index, statement) in statements.iter().enumerate() {
        match &statement.instruction {
            Some(Instruction::Prog { .. }) => has_header = true,
            Some(Instruction::Proc { .. }) => open.push(index),
            Some(Instruction::EndProc) => {
                let start =
                    open.pop().filter(|&start| open.is_empty() && is_main(&statements[start]));
                closed = closed.or(start.map(|start| (start, index)));
            }
            Some(instruction) => has_code |= open.is_empty() && instruction.is_executable(),
            None => {}
        }
    }
    let unclosed = open.into_iter().find(|&index| is_main(&statements[index]));
    let header = match (unclosed, closed) {
        (Some(start), _) => start,
        // Our own listings have a header, and mean just what they say.
        (None, Some((start, end))) if !has_code && !has_header => {
            statements[end].instruction = Some(Instruction::Halt);
            start
        }
        _ => return,
    };
    statements[header].instruction =
        (!has_header).then_some(Instruction::Prog { name: main, arithmetic: Arithmetic::Checked });
    if !statements.iter().any(is_main) {
        for statement in statements {
            if statement.instruction == Some(Instruction::Call { target: None, procedure: main }) {
                statement.instruction = Some(Instruction::Goto { to: Target::at(header) });
            }
        }
    }
}
