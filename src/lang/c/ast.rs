//! The syntax tree. The checker fills in each name's binding.

use crate::syntax::Name;
use tac_interp::{BinaryOp, Relation, Span, UnaryOp};

pub(crate) enum Item<'a> {
    Globals(Declaration<'a>),
    /// A prototype has no body.
    Function(Head<'a>, Option<&'a Block<'a>>),
}

pub(crate) struct Head<'a> {
    pub is_void: bool,
    pub name: Name<'a>,
    /// `None` for `()`, which in a prototype says nothing.
    pub parameters: Option<&'a [Parameter<'a>]>,
}

pub(crate) struct Parameter<'a> {
    pub is_const: bool,
    /// Or, where it has none, the place of its type.
    pub name: Result<Name<'a>, Span>,
}

#[derive(Clone, Copy)]
pub(crate) struct Declaration<'a> {
    pub is_const: bool,
    pub declarators: &'a [Declarator<'a>],
    pub span: Span,
}

pub(crate) struct Declarator<'a> {
    pub name: Name<'a>,
    /// For a vector, what stands between its brackets.
    pub size: Option<Option<&'a Expr<'a>>>,
    pub values: &'a [&'a Expr<'a>],
}

pub(crate) struct Block<'a> {
    pub statements: &'a [Statement<'a>],
    pub end: Span,
}

pub(crate) struct Statement<'a> {
    pub action: Action<'a>,
    pub span: Span,
}

#[derive(Clone, Copy)]
pub(crate) enum Action<'a> {
    Nothing,
    Declare(Declaration<'a>),
    Evaluate(&'a Expr<'a>),
    Block(&'a Block<'a>),
    If(&'a Expr<'a>, &'a Statement<'a>, Option<&'a Statement<'a>>),
    Loop(&'a Loop<'a>),
    Switch(&'a Expr<'a>, &'a [Statement<'a>]),
    /// `case` or `default`, directly in a switch.
    Label(Option<&'a Expr<'a>>),
    Break,
    Continue,
    Return(Option<&'a Expr<'a>>),
}

/// `for`, `while` or `do`.
pub(crate) struct Loop<'a> {
    pub start: Option<Statement<'a>>,
    pub test: Option<&'a Expr<'a>>,
    pub step: Option<&'a Expr<'a>>,
    pub body: Statement<'a>,
    pub tests_first: bool,
}

pub(crate) struct Expr<'a> {
    pub form: Form<'a>,
    pub span: Span,
    /// Whether there is a call anywhere in it, and whether there is an assignment.
    pub calls: bool,
    pub assigns: bool,
}

#[derive(Clone, Copy)]
pub(crate) enum Form<'a> {
    Int(i64),
    Text(&'a [u8]),
    /// With its index, if it is an element.
    Variable(&'a Name<'a>, Option<&'a Expr<'a>>),
    Call(&'a Name<'a>, &'a [&'a Expr<'a>]),
    Plus(&'a Expr<'a>),
    Unary(UnaryOp, &'a Expr<'a>),
    Binary(&'a Expr<'a>, BinaryOp, &'a Expr<'a>),
    Compare(&'a Expr<'a>, Relation, &'a Expr<'a>),
    Not(&'a Expr<'a>),
    And(&'a Expr<'a>, &'a Expr<'a>),
    Or(&'a Expr<'a>, &'a Expr<'a>),
    Choose(&'a Expr<'a>, &'a Expr<'a>, &'a Expr<'a>),
    /// `++x` is `x += 1`.
    Assign(&'a Expr<'a>, Option<BinaryOp>, &'a Expr<'a>),
    Postfix(&'a Expr<'a>, BinaryOp),
    Comma(&'a Expr<'a>, &'a Expr<'a>),
}

impl<'a> Form<'a> {
    /// A sign before a literal joins it, which is what lets `-2147483648` fit.
    pub fn negative(operand: &'a Expr<'a>) -> Self {
        match operand.form {
            Form::Int(value @ 0..) => Form::Int(-value),
            _ => Form::Unary(UnaryOp::Negate, operand),
        }
    }

    pub fn operands(self) -> impl Iterator<Item = &'a Expr<'a>> {
        use Form::*;
        let (fixed, list): ([Option<&'a Expr<'a>>; 3], &[&'a Expr<'a>]) = match self {
            Int(_) | Text(_) => Default::default(),
            Variable(_, index) => ([index, None, None], &[]),
            Call(_, arguments) => ([None; 3], arguments),
            Plus(a) | Unary(_, a) | Not(a) | Postfix(a, _) => ([Some(a), None, None], &[]),
            Binary(a, _, b)
            | Compare(a, _, b)
            | And(a, b)
            | Or(a, b)
            | Assign(a, _, b)
            | Comma(a, b) => ([Some(a), Some(b), None], &[]),
            Choose(a, b, c) => ([a, b, c].map(Some), &[]),
        };
        fixed.into_iter().flatten().chain(list.iter().copied())
    }
}

impl<'a> Expr<'a> {
    pub fn has_effects(&self) -> bool {
        self.calls || self.assigns
    }

    /// Whether it is a string expression, as far as its first choice shows.
    pub fn is_text(&self) -> bool {
        let choices = std::iter::successors(Some(self), |expr| {
            if let Form::Choose(_, first, _) = expr.form { Some(first) } else { None }
        });
        choices.last().is_some_and(|first| matches!(first.form, Form::Text(_)))
    }

    /// The variable and index of what the checker has found to be assignable.
    pub fn target(&self) -> (usize, Option<&'a Expr<'a>>) {
        let Form::Variable(name, index) = self.form else {
            unreachable!("the checker refuses any other target")
        };
        (name.binding.get(), index)
    }
}
