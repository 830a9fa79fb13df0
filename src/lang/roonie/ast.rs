//! The syntax tree. The checker fills in its cells: each name's binding and each value's type.

use crate::syntax::Name;
use std::cell::Cell;
use std::fmt;
use tac_interp::Span;

/// In the order of their address segments.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Type {
    Int,
    Float,
    Char,
    Bool,
    String,
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(["int", "float", "char", "bool", "string"][*self as usize])
    }
}

/// In the order of their quadruple codes.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Greater,
    Less,
    GreaterEqual,
    LessEqual,
    NotEqual,
    Equal,
    Or,
    And,
}

impl Operator {
    pub fn spelling(self) -> &'static str {
        ["+", "-", "*", "/", ">", "<", ">=", "<=", "<>", "==", "|", "&"][self as usize]
    }
}

pub(crate) struct Program<'a> {
    pub name: Name<'a>,
    pub globals: &'a [Statement<'a>],
    pub functions: &'a [Function<'a>],
    pub main: &'a [Statement<'a>],
    pub end: Span,
}

pub(crate) struct Function<'a> {
    pub result: Option<Type>,
    pub name: Name<'a>,
    pub parameters: &'a [(Type, Name<'a>)],
    pub body: &'a [Statement<'a>],
    pub ending: Return<'a>,
    pub end: Span,
}

pub(crate) struct Return<'a> {
    pub value: Option<&'a Expr<'a>>,
    pub span: Span,
}

pub(crate) struct Statement<'a> {
    pub action: Action<'a>,
    pub span: Span,
}

impl<'a> Statement<'a> {
    pub fn new(action: Action<'a>, span: Span) -> Self {
        Statement { action, span }
    }
}

pub(crate) enum Action<'a> {
    Declare(Type, &'a [Item<'a>]),
    Assign(&'a Place<'a>, &'a Expr<'a>),
    Call(&'a Call<'a>),
    If(&'a Expr<'a>, &'a [Statement<'a>], Option<&'a [Statement<'a>]>),
    While(&'a Expr<'a>, &'a [Statement<'a>]),
    Print(&'a [&'a Expr<'a>]),
    Read(&'a Place<'a>),
}

/// One variable of a declaration.
pub(crate) struct Item<'a> {
    pub name: Name<'a>,
    /// The literals between the brackets.
    pub sizes: &'a [Name<'a>],
    pub value: Option<&'a Expr<'a>>,
}

pub(crate) struct Place<'a> {
    pub name: Name<'a>,
    pub subscripts: &'a [&'a Expr<'a>],
    pub span: Span,
}

pub(crate) struct Call<'a> {
    pub name: Name<'a>,
    pub arguments: &'a [&'a Expr<'a>],
    pub span: Span,
}

pub(crate) struct Expr<'a> {
    pub form: Form<'a>,
    pub span: Span,
    pub ty: Cell<Type>,
    /// Whether a function is called anywhere in it.
    pub calls: bool,
}

pub(crate) enum Form<'a> {
    /// As it is spelt.
    Literal(Type, &'a str),
    Place(&'a Place<'a>),
    Call(&'a Call<'a>),
    Random(&'a Expr<'a>, &'a Expr<'a>),
    Binary(&'a Expr<'a>, Operator, Span, &'a Expr<'a>),
}

impl<'a> Expr<'a> {
    pub fn new(form: Form<'a>, span: Span) -> Self {
        let calls = match form {
            Form::Literal(..) => false,
            Form::Place(place) => place.subscripts.iter().any(|subscript| subscript.calls),
            Form::Call(_) => true,
            Form::Random(left, right) | Form::Binary(left, .., right) => left.calls || right.calls,
        };
        Expr { form, span, ty: Cell::new(Type::Int), calls }
    }
}
