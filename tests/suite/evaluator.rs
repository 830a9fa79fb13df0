//! Random Bleeding Fox programs, each made as text and as a tree of closures that evaluates it.
//! Nothing here is shared with the compiler.

use crate::common::Ran;
use fastrand::Rng;
use std::cell::{Cell, OnceCell};
use std::rc::Rc;

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Value {
    Integer(i64),
    Float(f64),
}

/// By depth of nesting, the variables of each enclosing activation.
type Frames = Vec<Vec<Rc<Cell<Value>>>>;

enum Stop {
    Skip,
    Error(&'static str),
}

type Code<T> = Box<dyn Fn(&Frames, &mut String) -> Result<T, Stop>>;
type Made<T> = (String, Code<T>);

/// Each scope has the same six names, with its depth after them. In a procedure the first three
/// are an `in` parameter that bounds recursion, and two by reference.
const NAMES: [&str; 6] = ["fuel", "r", "s", "a", "b", "x"];
const FLOAT: usize = 5;

struct Procedure {
    name: String,
    depth: usize,
    body: Rc<OnceCell<Code<()>>>,
}

struct Generator {
    random: Rng,
    depth: usize,
    visible: Vec<Procedure>,
    count: usize,
}

fn new_frame() -> Vec<Rc<Cell<Value>>> {
    (0..NAMES.len() + 3)
        .map(|slot| {
            Rc::new(Cell::new(if slot == FLOAT { Value::Float(0.0) } else { Value::Integer(0) }))
        })
        .collect()
}

/// A program's text, and what it should do.
pub fn program(seed: u64) -> (String, Ran) {
    let mut generator =
        Generator { random: Rng::with_seed(seed), depth: 0, visible: Vec::new(), count: 0 };
    let (text, code) = generator.block("fuel0, r0, s0,", "fuel0 = 3;");
    let (frames, mut output) = (vec![new_frame()], String::new());
    frames[0][0].set(Value::Integer(3));
    let error =
        if let Err(Stop::Error(code)) = code(&frames, &mut output) { Some(code) } else { None };
    (format!("program p {text}"), Ran { output, error })
}

fn arithmetic(a: Value, operator: char, b: Value) -> Result<Value, Stop> {
    let index = "+-*/".find(operator).unwrap();
    match (a, b) {
        (_, Value::Integer(0)) if operator == '/' => Err(Stop::Error("E0902")),
        (Value::Integer(a), Value::Integer(b)) => {
            [i64::checked_add, i64::checked_sub, i64::checked_mul, i64::checked_div][index](a, b)
                .map(Value::Integer)
                .ok_or(Stop::Error("E0901"))
        }
        (Value::Float(a), Value::Float(b)) => Ok(Value::Float([a + b, a - b, a * b, a / b][index])),
        _ => unreachable!(),
    }
}

impl Generator {
    fn variable(&mut self, slots: std::ops::Range<usize>) -> (String, usize, usize) {
        let (depth, slot) = (self.random.usize(..=self.depth), self.random.usize(slots));
        (format!("{}{depth}", NAMES[slot]), depth, slot)
    }

    fn sum(&mut self, is_float: bool, size: u32) -> Made<Value> {
        match self.random.u8(..if size == 0 { 2 } else { 6 }) {
            0 => {
                let number = self.random.i32(1..9);
                let value = if is_float {
                    Value::Float(f64::from(number - 1) / 2.0)
                } else {
                    Value::Integer(number.into())
                };
                (show(value), Box::new(move |_, _| Ok(value)))
            }
            1 => {
                let (name, depth, slot) =
                    self.variable(if is_float { FLOAT..FLOAT + 1 } else { 0..FLOAT });
                (name, Box::new(move |frames, _| Ok(frames[depth][slot].get())))
            }
            2 => {
                let (text, code) = self.sum(is_float, size - 1);
                let minus_one = if is_float { Value::Float(-1.0) } else { Value::Integer(-1) };
                (
                    format!("-{text}"),
                    Box::new(move |frames, out| arithmetic(code(frames, out)?, '*', minus_one)),
                )
            }
            _ => {
                let operator =
                    self.random.choice(['+', '+', '+', '-', '-', '-', '*', '*', '/']).unwrap();
                let ((left, a), (right, b)) =
                    (self.sum(is_float, size - 1), self.sum(is_float, size - 1));
                (
                    format!("({left} {operator} {right})"),
                    Box::new(move |frames, out| {
                        arithmetic(a(frames, out)?, operator, b(frames, out)?)
                    }),
                )
            }
        }
    }

    fn test(&mut self, size: u32) -> Made<bool> {
        let kind = self.random.u8(..if size == 0 { 1 } else { 4 });
        if kind == 0 {
            let (is_float, relation) = (self.random.u8(..4) == 0, self.random.usize(..6));
            let ((left, a), (right, b)) = (self.sum(is_float, 1), self.sum(is_float, 1));
            let holds = move |a, b| [a == b, a != b, a < b, a <= b, a > b, a >= b][relation];
            let text = format!("{left} {} {right}", ["==", "/=", "<", "<=", ">", ">="][relation]);
            return (
                text,
                Box::new(move |frames, out| Ok(holds(a(frames, out)?, b(frames, out)?))),
            );
        }
        let ((left, a), (right, b)) = (self.test(size - 1), self.test(size - 1));
        match kind {
            1 => (format!("!({left})"), Box::new(move |frames, out| Ok(!a(frames, out)?))),
            2 => (
                format!("({left} && {right})"),
                Box::new(move |frames, out| Ok(a(frames, out)? && b(frames, out)?)),
            ),
            _ => (
                format!("({left} || {right})"),
                Box::new(move |frames, out| Ok(a(frames, out)? || b(frames, out)?)),
            ),
        }
    }

    fn block(&mut self, more_names: &str, start: &str) -> Made<()> {
        let (depth, outer) = (self.depth, self.visible.len());
        let mut text = format!(
            "{{ var {more_names} a{depth}, b{depth}, i1, i2, i3 : integer; var x{depth} : float;\n"
        );
        for _ in 0..self.random.usize(..3).min(2 - depth.min(2)) {
            self.count += 1;
            let (name, body) = (format!("p{}", self.count), Rc::new(OnceCell::new()));
            self.visible.push(Procedure { name: name.clone(), depth, body: Rc::clone(&body) });
            self.depth += 1;
            let (inner, code) = self.block("", "");
            text += &format!(
                "procedure {name}(fuel{0} : in integer; r{0}, s{0} : in out integer) {inner};\n",
                self.depth
            );
            self.depth -= 1;
            body.get_or_init(|| code);
        }
        let (statements, code) = self.statements(3, false);
        self.visible.truncate(outer);
        (format!("{text}{start} {statements}}}"), code)
    }

    fn statements(&mut self, size: usize, in_loop: bool) -> Made<()> {
        let (texts, codes): (Vec<_>, Vec<_>) = (0..self.random.usize(size / 2..size + 3))
            .map(|_| self.statement(size, in_loop))
            .unzip();
        (
            texts.iter().map(|text| format!("{text};\n")).collect(),
            Box::new(move |frames, out| codes.iter().try_for_each(|code| code(frames, out))),
        )
    }

    fn statement(&mut self, size: usize, in_loop: bool) -> Made<()> {
        let is_float = self.random.u8(..4) == 0;
        let ((sum, value), (test, holds)) = (self.sum(is_float, 2), self.test(2));
        match self.random.u8(..if size == 0 { 7 } else { 11 }) {
            0 | 1 => (
                format!("println({sum})"),
                Box::new(move |frames, out| {
                    value(frames, out).map(|it| *out += &(show(it) + "\n"))
                }),
            ),
            2 if in_loop => (
                format!("skip if {test}"),
                Box::new(
                    move |frames, out| if holds(frames, out)? { Err(Stop::Skip) } else { Ok(()) },
                ),
            ),
            3 if !self.visible.is_empty() => self.call(),
            7 => {
                let ((first, a), (second, b)) =
                    (self.statements(size - 1, in_loop), self.statements(size - 1, in_loop));
                (
                    format!("if {test} then {{ {first} }} else {{ {second} }}"),
                    Box::new(
                        move |frames, out| {
                            if holds(frames, out)? { a(frames, out) } else { b(frames, out) }
                        },
                    ),
                )
            }
            8 => {
                let cases: Vec<_> = (0..2)
                    .map(|_| (self.sum(is_float, 0), self.statements(size - 1, in_loop)))
                    .collect();
                let text: String = cases
                    .iter()
                    .map(|((label, _), (body, _))| format!("case {label} then {{ {body} }};"))
                    .collect();
                let code = move |frames: &Frames, out: &mut String| {
                    let subject = value(frames, out)?;
                    let chosen = cases
                        .iter()
                        .find(|((_, label), _)| label(frames, out).is_ok_and(|it| it == subject));
                    chosen.map_or(Ok(()), |(_, (_, body))| body(frames, out))
                };
                (format!("switch {sum} {{ {text} }}"), Box::new(code))
            }
            9 | 10 => self.repeat(size, in_loop, (test, holds)),
            _ => {
                let (name, depth, slot) =
                    self.variable(if is_float { FLOAT..FLOAT + 1 } else { 1..FLOAT });
                (
                    format!("{name} = {sum}"),
                    Box::new(move |frames, out| {
                        value(frames, out).map(|it| frames[depth][slot].set(it))
                    }),
                )
            }
        }
    }

    /// A loop of two rounds at most, counted in a variable that nothing else uses.
    fn repeat(&mut self, size: usize, in_loop: bool, (test, holds): Made<bool>) -> Made<()> {
        let ((text, body), (last, finish), i) =
            (self.statements(size - 1, true), self.statements(0, in_loop), format!("i{size}"));
        let round = move |frames: &Frames, out: &mut String| {
            body(frames, out).or_else(|stop| if let Stop::Skip = stop { Ok(()) } else { Err(stop) })
        };
        let tests_first = self.random.bool();
        let code = move |frames: &Frames, out: &mut String| {
            for done in 0..2 {
                if (tests_first || done > 0) && holds(frames, out)? != tests_first {
                    break;
                }
                round(frames, out)?;
            }
            if tests_first { Ok(()) } else { finish(frames, out) }
        };
        let shape = match tests_first {
            true => format!("while {i} < 2 && {test} {{ {i} = {i} + 1; {text} }}"),
            false => {
                format!("do {{ {i} = {i} + 1; {text} }} until {i} == 2 || {test} else {{ {last} }}")
            }
        };
        (format!("{i} = 0; {shape}"), Box::new(code))
    }

    fn call(&mut self) -> Made<()> {
        let (here, references) = (self.depth, [self.variable(1..FLOAT), self.variable(1..FLOAT)]);
        let callee = self.random.choice(&self.visible).unwrap();
        let text = format!(
            "if fuel{here} > 0 then {{ {}(fuel{here} - 1, {}, {}); }}",
            callee.name, references[0].0, references[1].0
        );
        let (depth, body) = (callee.depth, Rc::clone(&callee.body));
        let code = move |frames: &Frames, out: &mut String| {
            let Value::Integer(fuel @ 1..) = frames[here][0].get() else { return Ok(()) };
            let mut frame = new_frame();
            frame[0].set(Value::Integer(fuel - 1));
            frame.splice(
                1..3,
                references.iter().map(|&(_, depth, slot)| Rc::clone(&frames[depth][slot])),
            );
            body.get().unwrap()(&[&frames[..=depth], &[frame]].concat(), out)
        };
        (text, Box::new(code))
    }
}

fn show(value: Value) -> String {
    match value {
        Value::Integer(value) => value.to_string(),
        Value::Float(value) => format!("{value:?}"),
    }
}
