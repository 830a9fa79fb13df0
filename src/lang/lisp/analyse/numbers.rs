//! Arithmetic, comparisons and logic.

use super::super::form::Form;
use super::super::ir::{Code, Op};
use super::{Analysed, Analyser, Want, operands};
use crate::diagnostics::wrong_argument_count;
use tac_interp::{BinaryOp, Diagnostic, Relation, UnaryOp};

/// The operators that take any number of operands, each with its value for none.
fn folding(name: &str) -> Option<(BinaryOp, i64)> {
    Some(match name {
        "+" => (BinaryOp::Add, 0),
        "-" => (BinaryOp::Subtract, 0),
        "*" => (BinaryOp::Multiply, 1),
        "logand" => (BinaryOp::BitAnd, -1),
        "logior" => (BinaryOp::BitOr, 0),
        "logxor" => (BinaryOp::BitXor, 0),
        _ => return None,
    })
}

fn binary<'a>(name: &str) -> Option<fn(Code<'a>, Code<'a>) -> Op<'a>> {
    Some(match name {
        "mod" => |a, b| Op::Binary(a, BinaryOp::FloorModulo, b),
        "floor" => |a, b| Op::Binary(a, BinaryOp::FloorDivide, b),
        "rem" => |a, b| Op::Binary(a, BinaryOp::Remainder, b),
        "truncate" => |a, b| Op::Binary(a, BinaryOp::Divide, b),
        "/" => Op::Quotient,
        "ash" => Op::Shift,
        _ => return None,
    })
}

fn relation(name: &str) -> Option<Relation> {
    Some(match name {
        "=" => Relation::Equal,
        "/=" => Relation::NotEqual,
        "<" => Relation::Less,
        "<=" => Relation::LessEqual,
        ">" => Relation::Greater,
        ">=" => Relation::GreaterEqual,
        _ => return None,
    })
}

/// Whether a form gives `t` or `nil`, as far as its look tells.
pub(super) fn is_test(mut form: Form<'_>) -> bool {
    loop {
        form = match form.operation() {
            Some(("progn" | "let", [.., last]) | ("if", [_, last, ..])) => *last,
            Some((name, _)) => {
                return matches!(name, "and" | "or" | "not") || relation(name).is_some();
            }
            None => return form.symbol() == Some("t") || form.list().is_some(),
        };
    }
}

impl<'a> Analyser<'a> {
    /// `None` if `name` is not one of these forms.
    pub(super) fn arithmetic(
        &mut self,
        form: &Form<'a>,
        name: &str,
        given: &[Form<'a>],
        want: Want,
    ) -> Option<Analysed<'a>> {
        let span = form.span;
        if let Some(relation) = relation(name) {
            return Some(
                self.all(form, Want::Integer)
                    .and_then(|[a, b]| self.test(Op::Compare(a, relation, b), want, span)),
            );
        }
        let integer = match (name, folding(name), binary(name)) {
            ("and" | "or", ..) => {
                let tests = given.iter().map(|test| self.form(test, Want::Test)).collect();
                let tests = self.tree.list(tests);
                return Some(self.test(
                    if name == "and" { Op::And(tests) } else { Op::Or(tests) },
                    want,
                    span,
                ));
            }
            ("not", ..) => {
                return Some(
                    self.all(form, Want::Test).and_then(|[a]| self.test(Op::Not(a), want, span)),
                );
            }
            ("lognot", ..) => {
                self.all(form, Want::Integer).map(|[a]| Op::Unary(UnaryOp::Complement, a))
            }
            ("c-int", ..) => self.all(form, Want::Integer).map(|[a]| Op::Unary(UnaryOp::Low32, a)),
            ("-", ..) if given.is_empty() => Err(wrong_argument_count(name, 1, 0, span)),
            ("-", ..) if given.len() == 1 => {
                self.all(form, Want::Integer).map(|[a]| Op::Unary(UnaryOp::Negate, a))
            }
            (_, Some((op, identity)), _) => {
                let terms: Vec<_> =
                    given.iter().map(|term| self.form(term, Want::Integer)).collect();
                let folded = terms.into_iter().reduce(|a, b| self.node(Op::Binary(a, op, b), span));
                Ok(folded.map_or(Op::Number(identity), |folded| folded.op))
            }
            (.., Some(combine)) => self.all(form, Want::Integer).map(|[a, b]| combine(a, b)),
            _ => return None,
        };
        Some(integer.and_then(|op| self.integer(op, want, span)))
    }

    fn all<const N: usize>(
        &mut self,
        form: &Form<'a>,
        want: Want,
    ) -> Result<[Code<'a>; N], Diagnostic> {
        Ok(operands::<N>(form)?.each_ref().map(|operand| self.form(operand, want)))
    }
}
