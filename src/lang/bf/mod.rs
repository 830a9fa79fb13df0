//! Bleeding Fox. Its `grammar.y` and `lexer.l` are at the root of the package.

mod mistakes;
mod translator;

use super::FrontEnd;
use crate::emitter::Emitter;
use crate::syntax::{Shared, Syntax, include_grammar};
use crate::{Options, Source};
use std::cell::RefCell;
use tac_interp::Diagnostic;
use translator::Translator;

include_grammar!("bf");

pub(super) static FRONT_END: FrontEnd =
    FrontEnd { translate, tokens: |source| TABLES.named_tokens(source.text()) };

static SYNTAX: Syntax = Syntax {
    tables: &TABLES,
    checked: &["INT", "FLOAT"],
    check_token: mistakes::check_token,
    prefixes: &["-", "!"],
    groups: &[
        (
            "a statement",
            &["ID", "if", "while", "do", "skip", "skipif", "switch", "read", "println"],
        ),
        ("a test", &["!", "ID", "INT", "FLOAT", "(", "-"]),
        ("a value", &["ID", "INT", "FLOAT", "(", "-"]),
        ("a comparison", &["==", "/=", "<", "<=", ">", ">="]),
        ("an operator", &["+", "-", "*", "/", "&&", "||"]),
        ("an operator", &["+", "-", "*", "/"]),
    ],
    advise: mistakes::advise,
};

/// With a syntax error only those are returned: the static errors found so far may be its echoes.
fn translate(
    source: &Source,
    options: &Options,
    code: &mut Emitter,
) -> Result<(), Vec<Diagnostic>> {
    let translator = RefCell::new(Translator::new(source.text(), options.strict, code));
    SYNTAX.parse(source.text(), |lexer| grammar::parse(lexer, Shared(&translator)))
}
