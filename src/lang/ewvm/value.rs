//! The machine's values, which are JavaScript's, and their text.

use std::rc::Rc;
use tac_interp::number;

/// Every string is silently cut to this many UTF-16 units.
pub(super) const LONGEST_STRING: usize = 100;

#[derive(Clone, Debug)]
pub(super) enum Value {
    Undefined,
    Number(f64),
    /// The address of a slot of the operand stack.
    Slot(i64),
    /// A block's number, and a position in it.
    Block(u32, i32),
    String(Rc<Text>),
    Code(usize),
}

#[derive(Debug)]
pub(super) struct Text {
    pub units: Vec<u16>,
    /// Shared by all strings, so that its count of owners says how many are alive.
    pub _census: Rc<()>,
}

impl PartialEq for Value {
    /// Two strings are equal only if they are the same one.
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Value::Undefined, Value::Undefined) => true,
            (Value::Number(a), Value::Number(b)) => a == b,
            (Value::Slot(a), Value::Slot(b)) => a == b,
            (Value::Block(a, m), Value::Block(b, n)) => (a, m) == (b, n),
            (Value::String(a), Value::String(b)) => Rc::ptr_eq(a, b),
            (Value::Code(a), Value::Code(b)) => a == b,
            _ => false,
        }
    }
}

/// A number as JavaScript writes it.
pub(super) fn show(value: f64) -> String {
    match value.abs() {
        0.0 => "0".into(),
        f64::INFINITY => if value < 0.0 { "-Infinity" } else { "Infinity" }.into(),
        1e-6..1e21 => number::positional(value).trim_end_matches('0').trim_end_matches('.').into(),
        _ if value.is_nan() => "NaN".into(),
        _ => {
            let (mantissa, exponent) = number::exponential(value);
            format!("{mantissa}e{exponent:+}")
        }
    }
}

fn split_sign(text: &str) -> (f64, &str) {
    let text = text.trim_start();
    text.strip_prefix('-')
        .map_or((1.0, text.strip_prefix('+').unwrap_or(text)), |rest| (-1.0, rest))
}

/// JavaScript's `parseInt`.
pub(super) fn leading_integer(text: &str) -> Option<f64> {
    let (sign, text) = split_sign(text);
    let (radix, text) =
        text.strip_prefix("0x").or(text.strip_prefix("0X")).map_or((10, text), |rest| (16, rest));
    let digits = &text[..text.find(|it: char| !it.is_digit(radix)).unwrap_or(text.len())];
    let magnitude = match radix {
        10 => digits.parse().ok(),
        _ => digits
            .chars()
            .filter_map(|it| it.to_digit(16))
            .map(f64::from)
            .reduce(|sum, digit| sum * 16.0 + digit),
    };
    Some(sign * magnitude?)
}

/// JavaScript's `parseFloat`.
pub(super) fn leading_real(text: &str) -> f64 {
    let (sign, text) = split_sign(text);
    if text.starts_with("Infinity") {
        return sign * f64::INFINITY;
    }
    let is_number = text.starts_with(|first: char| first.is_ascii_digit() || first == '.');
    let longest = (1..=text.len()).rev().find_map(|end| text.get(..end)?.parse::<f64>().ok());
    longest.filter(|_| is_number).map_or(f64::NAN, |magnitude| sign * magnitude)
}
