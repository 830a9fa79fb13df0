//! Forth: read against its dictionary, parsed to a tree, then lowered to TAC or to EWVM assembly.

mod ast;
mod effect;
mod layout;
mod lower;
mod reader;
mod to_ewvm;

use super::FrontEnd;
use crate::Source;
use crate::syntax::{Syntax, Tree, include_grammar};
use crate::views::View;
use ast::{Builder, Program};
use bumpalo::Bump;
use tac_interp::{Diagnostic, Outcome};

include_grammar!("forth");

pub(super) static FRONT_END: FrontEnd = FrontEnd {
    translate: |source, _, code| analyse(source, |program| lower::lower(program, code)),
    tokens: |source| reader::read(source, Tree::new(&Bump::new(), source.text())).written,
    views: &[(View::Ewvm, |source| {
        Outcome::from(analyse(source, to_ewvm::translate)).and_then(|it| it)
    })],
};

/// The reader finds all errors, so there is nothing to word here.
static SYNTAX: Syntax = Syntax {
    tables: &TABLES,
    checked: &[],
    check_token: |_, _, _| None,
    prefixes: &[],
    groups: &[],
    advise: |_| None,
};

fn analyse<T>(
    source: &Source,
    back_end: impl FnOnce(&Program<'_>) -> T,
) -> Result<T, Vec<Diagnostic>> {
    let (arena, text) = (Bump::new(), source.text());
    let tree = Tree::new(&arena, text);
    let reading = reader::read(source, tree);
    if !reading.errors.is_empty() {
        return Err(reading.errors);
    }
    let builder = Builder::new(tree, reading.words);
    let main =
        SYNTAX.parse_tokens(text, reading.tokens, |lexer| grammar::parse(lexer, &builder))?;
    Ok(back_end(&Program {
        dictionary: reading.dictionary,
        main: tree.list(main),
        bodies: builder.bodies.into_inner(),
    }))
}
