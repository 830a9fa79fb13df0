//! The syntax tree. Binding and typing fill in its cells.

use super::types::Type;
use crate::syntax::{Located, Name, Tree, at};
use std::cell::Cell;
use tac_interp::{BinaryOp, Relation, Span, UnaryOp};

pub(crate) struct Block<'a> {
    pub declarations: &'a [Declaration<'a>],
    pub statements: &'a [Statement<'a>],
    pub end: Span,
}

/// A declaration, or a parameter.
pub(crate) struct Declaration<'a> {
    pub name: Name<'a>,
    pub what: Declared<'a>,
}

#[derive(Clone, Copy)]
pub(crate) enum Declared<'a> {
    /// A variable, or a parameter by value.
    Variable(&'a Written<'a>),
    /// A `&` parameter.
    Reference(&'a Written<'a>),
    Type(&'a Written<'a>),
    Procedure(&'a [Declaration<'a>], &'a Block<'a>),
}

/// A type as it is written.
pub(crate) enum Written<'a> {
    Basic(Type),
    Named(Name<'a>),
    Pointer(&'a Written<'a>),
    /// The element, and the literal that gives the length.
    Array(&'a Written<'a>, Name<'a>),
    Struct(&'a [(&'a Written<'a>, Name<'a>)]),
}

pub(crate) struct Statement<'a> {
    pub action: Action<'a>,
    pub span: Span,
}

#[derive(Clone, Copy)]
pub(crate) enum Action<'a> {
    Evaluate(&'a Expr<'a>),
    If(&'a Expr<'a>, &'a Block<'a>, Option<&'a Block<'a>>),
    While(&'a Expr<'a>, &'a Block<'a>),
    Read(&'a Expr<'a>),
    Write(&'a Expr<'a>),
    NewLine,
    New(&'a Expr<'a>),
    Delete(&'a Expr<'a>),
    Call(&'a Name<'a>, &'a [&'a Expr<'a>]),
    Block(&'a Block<'a>),
}

pub(crate) struct Expr<'a> {
    pub form: Form<'a>,
    /// Its operator or its only token, where the judge places an error.
    pub position: Span,
    pub span: Span,
    pub ty: Cell<Type>,
    /// Whether one of its operands is or holds an assignment.
    pub nests_assignment: bool,
}

#[derive(Clone, Copy)]
pub(crate) enum Form<'a> {
    Int(i32),
    Real(f64),
    Bool(bool),
    /// With its quotes.
    String(&'a str),
    Null,
    Name(&'a Name<'a>),
    Index(&'a Expr<'a>, &'a Expr<'a>),
    /// The field's binding is its offset.
    Field(&'a Expr<'a>, &'a Name<'a>),
    Pointee(&'a Expr<'a>),
    Assign(&'a Expr<'a>, &'a Expr<'a>),
    Unary(UnaryOp, &'a Expr<'a>),
    Binary(&'a Expr<'a>, BinaryOp, &'a Expr<'a>),
    Compare(&'a Expr<'a>, Relation, &'a Expr<'a>),
}

pub(crate) fn expr<'a>(
    tree: Tree<'a>,
    form: Form<'a>,
    position: impl Located,
    span: impl Located,
) -> &'a Expr<'a> {
    let nests_assignment = form.operands().any(Expr::assigns);
    let ty = Cell::new(Type::NULL);
    tree.node(Expr { form, position: at(position), span: at(span), ty, nests_assignment })
}

impl<'a> Form<'a> {
    pub fn operands(self) -> impl Iterator<Item = &'a Expr<'a>> {
        let operands = match self {
            Form::Field(only, _) | Form::Pointee(only) | Form::Unary(_, only) => [Some(only), None],
            Form::Index(left, right)
            | Form::Assign(left, right)
            | Form::Binary(left, _, right)
            | Form::Compare(left, _, right) => [Some(left), Some(right)],
            _ => [None, None],
        };
        operands.into_iter().flatten()
    }
}

impl Expr<'_> {
    pub fn is_designator(&self) -> bool {
        matches!(self.form, Form::Name(_) | Form::Index(..) | Form::Field(..) | Form::Pointee(_))
    }

    /// A designator or an assignment: something that stands for cells, which may be unset.
    pub fn is_place(&self) -> bool {
        self.is_designator() || matches!(self.form, Form::Assign(..))
    }

    pub fn assigns(&self) -> bool {
        self.nests_assignment || matches!(self.form, Form::Assign(..))
    }
}

const ESCAPES: [(&str, &str); 4] = [("\\b", "\x08"), ("\\r", "\r"), ("\\t", "\t"), ("\\n", "\n")];

/// The text of a string literal. A backslash that starts no escape stands for itself.
pub(crate) fn unquote(literal: &str) -> String {
    let text = literal.trim_matches('"').to_owned();
    ESCAPES.iter().fold(text, |text, (escape, character)| text.replace(escape, character))
}

pub(crate) fn quote(text: &str) -> String {
    let literal = format!("\"{text}\"");
    ESCAPES.iter().fold(literal, |text, (escape, character)| text.replace(character, escape))
}
