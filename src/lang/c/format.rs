//! What a call of `printf`, `puts` or `putchar` writes.

use super::ast::{Expr, Form};
use tac_interp::number::Conversion;

/// The bindings of the three library functions, beyond that of any function of the program.
pub(super) const PRINTF: usize = usize::MAX;
pub(super) const PUTS: usize = usize::MAX - 1;
pub(super) const PUTCHAR: usize = usize::MAX - 2;

const WIDEST: usize = 100_000;

#[derive(Clone, Copy)]
pub(super) enum Piece<'a> {
    Text(&'a [u8]),
    /// The next argument, an int, by this conversion.
    Integer(&'a [u8]),
    /// The next argument, a string expression, in a field.
    String(Field),
}

#[derive(Clone, Copy, Default)]
pub(super) struct Field {
    width: usize,
    is_left_aligned: bool,
}

impl Field {
    pub fn pad(self, text: &[u8]) -> Vec<u8> {
        let blanks = vec![b' '; self.width.saturating_sub(text.len())];
        if self.is_left_aligned { [text, &blanks].concat() } else { [&blanks, text].concat() }
    }
}

/// The pieces of a format, or the conversion that is not in the subset.
pub(super) fn parse(mut format: &[u8]) -> Result<Vec<Piece<'_>>, &[u8]> {
    let mut pieces = Vec::new();
    while !format.is_empty() {
        let length = match format {
            [b'%', rest @ ..] => {
                2 + rest.iter().take_while(|byte| b"-+ #.*lhL0123456789".contains(byte)).count()
            }
            _ => format.iter().take_while(|&&byte| byte != b'%').count(),
        };
        let (piece, rest) = format.split_at(length.min(format.len()));
        let conversion =
            |text: &[u8]| Conversion::parse(text).filter(|it| it.width() <= WIDEST).ok_or(piece);
        pieces.push(match piece {
            b"%%" => Piece::Text(b"%"),
            [b'%', .., b's'] => {
                let conversion = conversion(&[&piece[..length - 1], b"d"].concat())?;
                Piece::String(Field {
                    width: conversion.width(),
                    is_left_aligned: conversion.filler().is_none(),
                })
            }
            [b'%', ..] => conversion(piece).and(Ok(Piece::Integer(piece)))?,
            _ => Piece::Text(piece),
        });
        format = rest;
    }
    Ok(pieces)
}

/// For a checked call, its pieces and the arguments that they take; `None` unless it is output.
pub(super) fn output<'a>(
    function: usize,
    arguments: &'a [&'a Expr<'a>],
) -> Option<(Vec<Piece<'a>>, &'a [&'a Expr<'a>])> {
    match (function, arguments) {
        (PUTS, _) => Some((vec![Piece::String(Field::default()), Piece::Text(b"\n")], arguments)),
        (PUTCHAR, _) => Some((vec![Piece::Integer(b"%c")], arguments)),
        (PRINTF, [Expr { form: Form::Text(format), .. }, rest @ ..]) => {
            Some((parse(format).ok()?, rest))
        }
        _ => None,
    }
}

/// For each argument that the pieces take, its field.
pub(super) fn fields(pieces: &[Piece<'_>]) -> Vec<Field> {
    let field = |piece: &Piece<'_>| match *piece {
        Piece::Text(_) => None,
        Piece::Integer(_) => Some(Field::default()),
        Piece::String(field) => Some(field),
    };
    pieces.iter().filter_map(field).collect()
}
