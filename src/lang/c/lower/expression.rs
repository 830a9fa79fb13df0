//! Expressions: as a value, as a condition made of jumps, or for their effects alone.

use super::super::ast::{Expr, Form};
use super::super::format::{self, Field, Piece};
use super::Lowering;
use crate::emitter::Condition;
use crate::syntax::deeper;
use tac_interp::{BinaryOp, Builtin, Instruction, Operand, Place, Relation, Span, Symbol};

impl<'a> Lowering<'a, '_> {
    pub(super) fn condition(&mut self, expr: &'a Expr<'a>) -> Condition {
        let span = expr.span;
        deeper(|| match expr.form {
            Form::Int(value) => self.code.constant_condition(value != 0, span),
            Form::Compare(left, relation, right) => {
                let (left, right) = (self.value_before(left, &[right]), self.value(right));
                self.code.condition(left, relation, right, span)
            }
            Form::Not(operand) => {
                let test = self.condition(operand);
                self.code.not(test, span)
            }
            Form::And(left, right) => {
                let (left, marker, right) =
                    (self.condition(left), self.code.next_instruction(), self.condition(right));
                self.code.and(left, marker, right, span)
            }
            Form::Or(left, right) => {
                let (left, marker, right) =
                    (self.condition(left), self.code.next_instruction(), self.condition(right));
                self.code.or(left, marker, right, span)
            }
            _ => {
                let value = self.value(expr);
                self.code.condition(value, Relation::NotEqual, 0.into(), span)
            }
        })
    }

    pub(super) fn value(&mut self, expr: &'a Expr<'a>) -> Operand {
        let span = expr.span;
        deeper(|| match expr.form {
            Form::Int(value) => value.into(),
            Form::Text(text) => self.code.string(text),
            Form::Variable(..) => {
                let place = self.locate(expr, &[]);
                self.code.load(place, None, span)
            }
            Form::Call(name, arguments) => {
                let result = self.code.temporary();
                self.call(name.binding.get(), arguments, Some(result), span);
                result.into()
            }
            Form::Plus(operand) => self.value(operand),
            Form::Unary(op, operand) => {
                let operand = self.value(operand);
                self.code.unary(op, operand, span)
            }
            Form::Binary(left, op, right) => {
                let (left, right) = (self.value_before(left, &[right]), self.value(right));
                self.code.binary(left, op, right, span)
            }
            Form::Compare(..) | Form::Not(_) | Form::And(..) | Form::Or(..) => {
                self.choose(expr, [1, 0], |_, number| number.into())
            }
            Form::Choose(test, first, second) => self.choose(test, [first, second], Self::value),
            Form::Assign(target, op, value) => self.assign(target, op, value, span),
            Form::Postfix(target, op) => self.postfix(target, op, true, span),
            Form::Comma(first, second) => {
                self.discard(first);
                self.value(second)
            }
        })
    }

    pub(super) fn discard(&mut self, expr: &'a Expr<'a>) {
        deeper(|| match expr.form {
            Form::Call(name, arguments) => {
                self.call(name.binding.get(), arguments, None, expr.span)
            }
            Form::Postfix(target, op) => _ = self.postfix(target, op, false, expr.span),
            Form::Comma(first, second) => {
                [first, second].into_iter().for_each(|part| self.discard(part))
            }
            Form::Choose(test, first, second) => {
                let test = self.condition(test);
                self.code.backpatch_here(test.true_list);
                self.discard(first);
                let next_list = self.code.begin_else(test.false_list, true, expr.span);
                self.discard(second);
                self.code.backpatch_here(next_list);
            }
            _ => _ = self.value(expr),
        });
    }

    /// A temporary that gets the value of one choice or the other.
    fn choose<T>(
        &mut self,
        test: &'a Expr<'a>,
        [first, second]: [T; 2],
        evaluate: impl Fn(&mut Self, T) -> Operand,
    ) -> Operand {
        let (span, test, result) = (test.span, self.condition(test), self.code.temporary());
        self.code.backpatch_here(test.true_list);
        let value = evaluate(self, first);
        self.code.copy(result, value, span);
        let next_list = self.code.begin_else(test.false_list, true, span);
        let value = evaluate(self, second);
        self.code.copy(result, value, span);
        self.code.backpatch_here(next_list);
        result.into()
    }

    /// A value that is used only after `later` has run. A variable is copied if that could change it.
    fn value_before(&mut self, expr: &'a Expr<'a>, later: &[&Expr<'_>]) -> Operand {
        let value = self.value(expr);
        let is_at_risk = match expr.form {
            Form::Variable(name, None) => {
                let is_global = self.unit.variables[name.binding.get()].function.is_none();
                later.iter().any(|later| later.assigns || is_global && later.calls)
            }
            Form::Assign(..) | Form::Comma(..) | Form::Plus(_) => {
                later.iter().any(|later| later.has_effects())
            }
            _ => false,
        };
        if is_at_risk { self.code.save(value, expr.span) } else { value }
    }

    fn locate(&mut self, target: &Expr<'a>, later: &[&Expr<'_>]) -> Place {
        let (variable, index) = target.target();
        let variable = self.variables[variable];
        index.map_or(Place::Variable(variable), |index| {
            Place::Element(variable, self.value_before(index, later))
        })
    }

    fn assign(
        &mut self,
        target: &'a Expr<'a>,
        op: Option<BinaryOp>,
        value: &'a Expr<'a>,
        span: Span,
    ) -> Operand {
        let place = self.locate(target, &[value]);
        let mut value = self.value(value);
        // In `g += f()`, C has the call come before `g` is read.
        if let Some(op) = op {
            let old = self.code.load(place, None, target.span);
            value = self.code.binary(old, op, value, span);
        }
        self.code.store(place, value, span);
        if let Place::Variable(variable) = place { variable.into() } else { value }
    }

    fn postfix(&mut self, target: &Expr<'a>, op: BinaryOp, is_used: bool, span: Span) -> Operand {
        let place = self.locate(target, &[]);
        let mut old = self.code.load(place, None, span);
        if is_used && matches!(place, Place::Variable(_)) {
            old = self.code.save(old, span);
        }
        let new = self.code.binary(old, op, 1.into(), span);
        self.code.store(place, new, span);
        old
    }

    /// Arguments are evaluated from right to left, as gcc has them.
    fn arguments(&mut self, arguments: &[&'a Expr<'a>], fields: &[Field]) -> Vec<Operand> {
        let first =
            |test: fn(&Expr<'_>) -> bool| arguments.iter().position(|argument| test(argument));
        let risks = [first(|it| it.assigns), first(|it| it.calls)];
        let mut values = Vec::new();
        for (position, argument) in arguments.iter().enumerate().rev() {
            let later: Vec<_> = risks
                .iter()
                .flatten()
                .filter(|&&risk| risk < position)
                .map(|&risk| arguments[risk])
                .collect();
            let field = fields.get(position).copied().unwrap_or_default();
            values.push(if argument.is_text() {
                self.text(argument, field)
            } else {
                self.value_before(argument, &later)
            });
        }
        values.reverse();
        values
    }

    fn text(&mut self, expr: &'a Expr<'a>, field: Field) -> Operand {
        deeper(|| match expr.form {
            Form::Text(text) => self.code.string(&field.pad(text)),
            Form::Choose(test, first, second) => {
                self.choose(test, [first, second], |this, it| this.text(it, field))
            }
            _ => unreachable!("the checker has found this to be a string expression"),
        })
    }

    fn call(
        &mut self,
        function: usize,
        arguments: &'a [&'a Expr<'a>],
        target: Option<Symbol>,
        span: Span,
    ) {
        if let Some((pieces, arguments)) = format::output(function, arguments) {
            return self.output(&pieces, arguments, span);
        }
        for (value, argument) in self.arguments(arguments, &[]).into_iter().zip(arguments) {
            self.code.emit(Instruction::ParamVal { value }, argument.span);
        }
        self.code.emit(Instruction::Call { target, procedure: self.functions[function] }, span);
    }

    fn output(&mut self, pieces: &[Piece<'_>], arguments: &[&'a Expr<'a>], span: Span) {
        let mut values = self.arguments(arguments, &format::fields(pieces)).into_iter();
        for &piece in pieces {
            if let Piece::Text(text) = piece {
                self.code.write_text(text, span);
                continue;
            }
            let Some(value) = values.next() else { return };
            match piece {
                Piece::Integer(b"%c") => self.code.perform(Builtin::WriteByte, &[value], span),
                Piece::Integer(conversion) if conversion != b"%d" => {
                    let conversion = self.code.string(conversion);
                    self.code.perform(Builtin::WriteFormat, &[conversion, value], span);
                }
                _ => self.code.emit(Instruction::Write { value }, span),
            }
        }
    }
}
