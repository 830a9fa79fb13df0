//! A Forth program as a tree of a few primitive operations.

use super::effect::Effect;
use crate::syntax::{Located, Tree, at};
use std::cell::{Cell, RefCell};
use tac_interp::{BinaryOp, Builtin, Relation, Span, UnaryOp};

#[derive(Clone, Copy)]
pub(crate) struct Node<'a> {
    pub op: Op<'a>,
    pub span: Span,
}

#[derive(Clone, Copy)]
pub(crate) enum Op<'a> {
    Number(i64),
    Drop,
    /// Copies the item at this depth to the top.
    Pick(u8),
    /// Moves it there.
    Roll(u8),
    Unary(UnaryOp),
    Binary(BinaryOp),
    Compare(Relation),
    /// For each argument of the function, its position among the items taken; and whether it
    /// gives one back.
    Builtin(Builtin, &'static [usize], bool),
    /// Writes a number, with no space after it.
    Write,
    Text(&'a [u8]),
    /// Makes one of [`Dictionary::cells`] exist.
    Declare(usize),
    Get(usize),
    Set(usize),
    Allot,
    /// The index of the `do` loop this far out.
    Index(usize),
    Leave,
    Exit,
    Call(usize),
    Halt,
    Fail(&'a [u8]),
    Structure(&'a Structure<'a>),
}

pub(crate) struct Structure<'a> {
    pub shape: Shape,
    pub first: &'a [Node<'a>],
    /// What follows `else` or `while`.
    pub second: &'a [Node<'a>],
    pub end: Span,
    /// `None` unless it is the same on every path.
    pub effect: Cell<Option<Effect>>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Shape {
    If,
    /// `skips` is for `?do`, and `steps` for `+loop`.
    Do {
        skips: bool,
        steps: bool,
    },
    Until,
    Again,
    While,
    /// Just its words, one after another.
    Sequence,
}

/// The cell that holds `here`.
pub(super) const HERE: usize = 0;

/// The lowest address of data space.
pub(super) const FIRST_ADDRESS: i64 = 16;

/// Something with a name that holds one number.
pub(super) struct NamedCell<'a> {
    pub name: &'a str,
    pub kind: CellKind,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum CellKind {
    /// Set once: a `constant`, or the address of a `create`.
    Constant,
    /// A `value`, or a `variable` whose address is never needed.
    Global,
    Local,
}

pub(super) struct Heading<'a> {
    pub name: &'a str,
    pub span: Span,
    pub is_recursive: bool,
}

/// What the reader has found defined.
#[derive(Default)]
pub(super) struct Dictionary<'a> {
    pub cells: Vec<NamedCell<'a>>,
    pub headings: Vec<Heading<'a>>,
    /// The text of each `s"`, with its address.
    pub strings: Vec<(i64, &'a [u8])>,
    /// The bytes that strings and `pad` take, below the first `here`.
    pub fixed_bytes: i64,
    /// Whether anything needs data space.
    pub has_data: bool,
    /// Whether the program names `here`, and so may use the space above it.
    pub names_here: bool,
}

/// The code of a definition, and its `;`.
pub(super) type Body<'a> = (&'a [Node<'a>], Span);

pub(super) struct Program<'a> {
    pub dictionary: Dictionary<'a>,
    pub main: &'a [Node<'a>],
    /// By heading.
    pub bodies: Vec<Body<'a>>,
}

/// The branches of a `case` so far, each a test, its `of` and its body; then the words after them.
#[derive(Default)]
pub(crate) struct Cases<'a> {
    branches: Vec<(Vec<Node<'a>>, Span, Vec<Node<'a>>)>,
    rest: Vec<Node<'a>>,
}

impl<'a> Cases<'a> {
    pub fn with_word(mut self, word: Node<'a>) -> Self {
        self.rest.push(word);
        self
    }

    pub fn with_branch(mut self, of: Span, body: Vec<Node<'a>>) -> Self {
        self.branches.push((std::mem::take(&mut self.rest), of, body));
        self
    }
}

/// The actions of `grammar.y`.
pub(crate) struct Builder<'a> {
    tree: Tree<'a>,
    words: RefCell<std::vec::IntoIter<Node<'a>>>,
    pub(super) bodies: RefCell<Vec<Body<'a>>>,
}

impl<'a> Builder<'a> {
    pub fn new(tree: Tree<'a>, words: Vec<Node<'a>>) -> Self {
        Builder { tree, words: RefCell::new(words.into_iter()), bodies: RefCell::default() }
    }

    pub fn word(&self) -> Node<'a> {
        self.words.borrow_mut().next().expect("the reader gives one node for each WORD")
    }

    pub fn define(&self, main: Vec<Node<'a>>, body: Vec<Node<'a>>, end: Span) -> Vec<Node<'a>> {
        self.bodies.borrow_mut().push((self.tree.list(body), end));
        main
    }

    pub fn structure(
        &self,
        shape: Shape,
        first: Vec<Node<'a>>,
        second: Vec<Node<'a>>,
        start: impl Located,
        end: impl Located,
    ) -> Node<'a> {
        let (first, second) = (self.tree.list(first), self.tree.list(second));
        let structure = Structure { shape, first, second, end: at(end), effect: Cell::new(None) };
        Node { op: Op::Structure(self.tree.node(structure)), span: at(start) }
    }

    /// `a of B endof C` is `a over = if drop B else C then`, and `endcase` drops.
    pub fn case(&self, Cases { branches, mut rest }: Cases<'a>, end: Span) -> Node<'a> {
        rest.push(Node { op: Op::Drop, span: end });
        for (mut test, span, mut body) in branches.into_iter().rev() {
            test.extend([Op::Pick(1), Op::Compare(Relation::Equal)].map(|op| Node { op, span }));
            body.insert(0, Node { op: Op::Drop, span });
            test.push(self.structure(Shape::If, body, rest, span, end));
            rest = test;
        }
        self.structure(Shape::Sequence, rest, Vec::new(), end, end)
    }
}
