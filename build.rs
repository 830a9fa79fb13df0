//! Compiles each language's `grammar.y` and `lexer.l`.
//!
//! lrpar generates the parser that runs the actions. Beside it go two plain tables, which
//! `src/syntax` reads: the lexer's automaton, and the LR table again, to diagnose syntax errors.

#[path = "build/lexer.rs"]
mod lexer;
#[path = "build/parser.rs"]
mod parser;

use std::error::Error;
use std::path::{Path, PathBuf};
use std::{env, fs};

/// Each language's name, and the folder of its two files.
const LANGUAGES: &[(&str, &str)] = &[
    ("bf", "."),
    ("roonie", "src/lang/roonie"),
    ("tiny", "src/lang/tiny"),
    ("c", "src/lang/c"),
    ("lisp", "src/lang/lisp"),
    ("forth", "src/lang/forth"),
    ("ewvm", "src/lang/ewvm"),
];

fn main() -> Result<(), Box<dyn Error>> {
    let out = PathBuf::from(env::var("OUT_DIR")?);
    for (name, folder) in LANGUAGES {
        let [grammar, rules] = ["grammar.y", "lexer.l"].map(|file| Path::new(folder).join(file));
        println!("cargo::rerun-if-changed={}", grammar.display());
        println!("cargo::rerun-if-changed={}", rules.display());

        let mut tokens = parser::Tokens::default();
        let parse_table =
            parser::build(&grammar, &out.join(format!("{name}_parser.rs")), &mut tokens)?;
        let automaton = lexer::build(&rules, &mut tokens)?;
        let tables = format!(
            "crate::syntax::Tables {{ {tokens} automaton: {automaton}, parser: {parse_table} }}"
        );
        fs::write(out.join(format!("{name}_tables.rs")), tables)?;
    }
    Ok(())
}
