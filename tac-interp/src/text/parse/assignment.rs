//! Instructions of the form `place := ...`.

use super::declaration::scalar;
use super::{Instruction, Parser, Reading};
use crate::text::term::{Term, TermId};
use crate::{BinaryOp, Operand, Place, Test, UnaryOp};

pub(super) fn conversion(word: &str) -> Option<UnaryOp> {
    match word {
        "int2real" | "ent2real" | "int2float" => Some(UnaryOp::ToFloat),
        "real2int" | "real2ent" | "float2int" => Some(UnaryOp::ToInteger),
        _ => None,
    }
}

impl<'a> Parser<'a, '_> {
    /// `None`, with nothing consumed, unless the line starts with a place and `:=` or `=`.
    pub(super) fn assignment(&mut self) -> Reading<'a, Option<Instruction>> {
        let start = self.cursor;
        let mut ahead = start;
        ahead.eat("*");
        if ahead.name().is_none() || !ahead.rest().starts_with([':', '=', '[']) {
            return Ok(None);
        }
        let place = self.place()?;
        if !(self.cursor.eat(":=") || self.cursor.eat("=")) {
            self.cursor = start;
            return Ok(None);
        }
        let target = self.term_of(place);
        Ok(Some(match self.right_side(target)? {
            Instruction::Copy { value, .. } if !matches!(place, Place::Variable(_)) => {
                Instruction::Store { place, value }
            }
            instruction => instruction,
        }))
    }

    fn right_side(&mut self, target: TermId) -> Reading<'a, Instruction> {
        if let Some(prefixed) = self.prefixed(target)? {
            return Ok(prefixed);
        }
        let left = self.operand()?;
        if let Operand::Name(term) = left
            && let Term::Element(place) = *self.terms.get(term)
            && let Some(load) = self.load(target, place)?
        {
            return Ok(load);
        }
        if self.cursor.at_end() {
            return Ok(Instruction::Copy { target, value: left });
        }
        if let Some(op) = self.binary_operator() {
            return Ok(Instruction::Binary { target, left, op, right: self.operand()? });
        }
        let Some(relation) = self.relation() else { return self.fail("an operator") };
        Ok(Instruction::Compare { target, test: Test { left, relation, right: self.operand()? } })
    }

    /// The forms that start with a sign or a word that is not an operand.
    fn prefixed(&mut self, target: TermId) -> Reading<'a, Option<Instruction>> {
        let start = self.cursor;
        let sign = match start.rest().as_bytes() {
            [b'&', ..] => {
                self.cursor.eat("&");
                return Ok(Some(Instruction::Address { target, place: self.place()? }));
            }
            [b'*', ..] => {
                let place = self.place()?;
                return self
                    .load(target, place)?
                    .map_or_else(|| self.fail("`as`"), |it| Ok(Some(it)));
            }
            [b'-', b'0'..=b'9', ..] => return Ok(None),
            [b'-', ..] if { start }.eat_word("-inf") => return Ok(None),
            [b'-', ..] => Some(("-", UnaryOp::Negate)),
            [b'~', ..] => Some(("~", UnaryOp::Complement)),
            [b'!', ..] => Some(("!", UnaryOp::Not)),
            _ => None,
        };
        if let Some((sign, op)) = sign {
            self.cursor.eat(sign);
            return Ok(Some(Instruction::Unary { target, op, value: self.operand()? }));
        }
        let Some(word) = self.cursor.name() else { return Ok(None) };
        if let Some(call) = self.builtin(word, Some(target))? {
            return Ok(Some(call));
        }
        // `not`, `call` and the rest may be variables, so they count only before one last operand.
        let apart = start.rest()[word.len()..].starts_with([' ', '\t', '(']);
        let op = conversion(word).or(match word {
            "not" => Some(UnaryOp::Not),
            "int32" => Some(UnaryOp::Low32),
            _ => None,
        });
        let instruction = match op {
            Some(op) => self.operand().ok().map(|value| Instruction::Unary { target, op, value }),
            None if word == "call" => self
                .name()
                .ok()
                .map(|procedure| Instruction::Call { target: Some(target), procedure }),
            None => None,
        };
        let instruction = instruction.filter(|_| apart && self.cursor.at_end());
        if instruction.is_none() {
            self.cursor = start;
        }
        Ok(instruction)
    }

    /// The load from `place`, if only an optional `as type` is left.
    fn load(&mut self, target: TermId, place: Place<TermId>) -> Reading<'a, Option<Instruction>> {
        let mut ty = None;
        if self.cursor.eat_word("as") {
            ty = self.cursor.attempt(|cursor| scalar(cursor.name()?));
            if ty.is_none() {
                return self.fail("a type");
            }
        }
        Ok((ty.is_some() || self.cursor.at_end()).then_some(Instruction::Load {
            target,
            place,
            ty,
        }))
    }

    fn binary_operator(&mut self) -> Option<BinaryOp> {
        const DIALECT: [(&str, BinaryOp); 4] = [
            ("div", BinaryOp::Divide),
            ("mod", BinaryOp::Remainder),
            ("&&", BinaryOp::And),
            ("||", BinaryOp::Or),
        ];
        if self.cursor.rest().starts_with("/=") {
            return None;
        }
        // Backwards, so that `>>>` is tried before `>>`.
        let own = BinaryOp::ALL.iter().rev().map(|&op| (op.spelling(), op));
        let first = *self.cursor.rest().as_bytes().first()?;
        let mut spellings =
            DIALECT.into_iter().chain(own).filter(|(text, _)| text.as_bytes()[0] == first);
        let found = spellings.find(|(text, _)| {
            if first.is_ascii_alphabetic() {
                self.cursor.eat_word(text)
            } else {
                self.cursor.eat(text)
            }
        });
        found.map(|(_, op)| op)
    }
}
