//! Makes up inputs that are likely to land on the boundaries of a program's tests.

use fastrand::Rng;
use std::fmt;
use tac_interp::{Operand, Program, Type};

/// One thing to read.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Word {
    Integer(i64),
    Float(f64),
    Text(String),
}

impl fmt::Display for Word {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Word::Integer(value) => value.fmt(f),
            Word::Float(value) => write!(f, "{value:?}"),
            Word::Text(text) => f.write_str(text),
        }
    }
}

impl Word {
    /// How far it is from 0; a negative number counts as a little further.
    pub fn size(&self) -> f64 {
        match *self {
            Word::Integer(value) => (value as f64 - 0.25).abs(),
            Word::Float(value) => (value - 0.25).abs(),
            Word::Text(_) => 0.0,
        }
    }

    fn plus(&self, step: f64) -> Word {
        match *self {
            Word::Integer(value) => Word::Integer(value.saturating_add(step as i64)),
            Word::Float(value) if (value + step).is_finite() => Word::Float(value + step),
            _ => self.clone(),
        }
    }

    /// The word as a value of this type, if it can be one.
    fn as_type(&self, ty: Type) -> Option<Word> {
        match (self, ty) {
            (&Word::Integer(value), Type::FLOAT) => Some(Word::Float(value as f64)),
            (&Word::Float(value), Type::INTEGER) => Some(Word::Integer(value as i64)),
            (Word::Integer(_) | Word::Float(_), Type::INTEGER | Type::FLOAT | Type::Number)
            | (_, Type::STRING) => Some(self.clone()),
            (Word::Text(text), Type::CHAR) if text.chars().count() == 1 => Some(self.clone()),
            (Word::Text(text), Type::BOOL) if text == "True" || text == "False" => {
                Some(self.clone())
            }
            _ => None,
        }
    }
}

pub(super) struct Inputs {
    random: Rng,
    constants: Vec<Word>,
    /// Inputs that did something new, each with how far some test then was from equality.
    promising: Vec<(Vec<Word>, f64)>,
}

impl Inputs {
    pub fn new(programs: [&Program; 2], seed: u64) -> Self {
        let mut constants = vec![Word::Integer(0), Word::Integer(1)];
        for (program, instruction) in
            programs.iter().flat_map(|each| each.instructions().iter().map(move |it| (each, it)))
        {
            instruction.for_each_operand(|&operand| {
                let is_compared = instruction.jump().is_some();
                constants.extend(match operand {
                    Operand::Integer(value) => Some(Word::Integer(value)),
                    Operand::Float(value) if value.is_finite() => Some(Word::Float(value)),
                    Operand::Char(value) if is_compared && value != '\n' => {
                        Some(Word::Text(value.into()))
                    }
                    Operand::String(text) if is_compared => Some(Word::Text(
                        String::from_utf8_lossy(program.string(text)).replace('\n', ""),
                    )),
                    _ => None,
                });
            });
        }
        constants.sort_by_cached_key(Word::to_string);
        constants.dedup();
        Inputs { random: Rng::with_seed(seed), constants, promising: Vec::new() }
    }

    fn pick<T: Clone>(random: &mut Rng, choices: &[T]) -> Option<T> {
        random.choice(choices).cloned()
    }

    /// The start of the next input: nothing, or a promising one with one word changed.
    pub fn propose(&mut self) -> Vec<Word> {
        let chosen =
            Self::pick(&mut self.random, &self.promising).filter(|_| self.random.u8(..3) > 0);
        let Some((mut words, distance)) = chosen else { return Vec::new() };
        let (position, sign) =
            (self.random.usize(..words.len()), if self.random.bool() { 1.0 } else { -1.0 });
        words[position] = match self.random.u8(..5) {
            0 | 1 => words[position].plus(sign * distance),
            2 => words[position].plus(sign * (distance / f64::from(self.random.u8(2..6))).ceil()),
            3 => words[position].plus(sign),
            _ => self.fresh(&words),
        };
        words
    }

    pub fn learn(&mut self, words: &[Word], distances: &[f64]) {
        let last_few = distances.iter().rev().take(8).filter(|_| !words.is_empty());
        self.promising.extend(last_few.map(|&distance| (words.to_vec(), distance)));
    }

    /// A word for a variable of this type: the `proposed` one if it suits. `None` ends the input.
    pub fn word(&mut self, ty: Type, proposed: Option<&Word>, earlier: &[Word]) -> Option<Word> {
        const LONGEST: usize = 200;
        let plain = |random: &mut Rng| match ty {
            Type::BOOL => Word::Text(if random.bool() { "True" } else { "False" }.into()),
            Type::CHAR => Word::Text(random.lowercase().into()),
            _ => Word::Integer(random.i64(0..10)),
        };
        let word = proposed.cloned().unwrap_or_else(|| self.fresh(earlier));
        word.as_type(ty)
            .or_else(|| plain(&mut self.random).as_type(ty))
            .filter(|_| earlier.len() < LONGEST)
    }

    /// A constant of the programs, an earlier word, a neighbour of either, or a small number.
    fn fresh(&mut self, earlier: &[Word]) -> Word {
        let random = &mut self.random;
        let known = match random.u8(..10) {
            0..4 => Self::pick(random, &self.constants),
            4..6 => Self::pick(random, earlier),
            6 => Some(Word::Float(f64::from(random.i8(..)) / 4.0)),
            _ => None,
        };
        let step = [0.0, 0.0, 1.0, -1.0][random.usize(..4)];
        known.map_or_else(|| Word::Integer(random.i64(-5..=15)), |word| word.plus(step))
    }
}

/// The inputs that differ from `words` by one simpler word, the boldest change last.
pub(super) fn simpler(words: &[Word]) -> Vec<Vec<Word>> {
    let mut all = Vec::new();
    for (position, word) in words.iter().enumerate().take(20).rev() {
        let value = match *word {
            Word::Integer(value) => value,
            Word::Float(value) => value as i64,
            Word::Text(_) => continue,
        };
        for smaller in [value - value.signum(), value / 2, 2, 1, 0].map(Word::Integer) {
            if smaller.size() < word.size() {
                // Equal words often have to stay equal.
                all.push(
                    words
                        .iter()
                        .map(|each| if each == word { &smaller } else { each })
                        .cloned()
                        .collect(),
                );
                all.push([&words[..position], &[smaller], &words[position + 1..]].concat());
            }
        }
    }
    all
}
