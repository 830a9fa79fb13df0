//! Three-address code (TAC) as typed data, with a reader, a checker and a machine.
//!
//! ```
//! use tac_interp::{RunOptions, load, run};
//!
//! let listing = "1: integer n;\n2: read n;\n3: _t1 := n * n;\n4: write _t1;";
//! let program = load(listing).into_result().unwrap();
//! let mut output = Vec::new();
//! run(&program, "12".as_bytes(), &mut output, &RunOptions::new()).unwrap();
//! assert_eq!(output, b"144");
//! ```
//!
//! A [`Program`] comes from [`load`], [`from_json`] or a [`Builder`], and has always passed the
//! checker. It prints as a numbered listing. [`run`] runs it to its end; a [`Machine`] runs it a
//! piece at a time; an [`Engine`] can compile it to machine code.

pub mod arithmetic;
mod check;
pub mod codes;
mod console;
mod diagnostic;
mod engine;
mod fault;
#[doc(hidden)]
pub mod internal;
mod json;
mod machine;
mod model;
mod order;
mod process;
mod text;

pub use console::{Console, Input};
pub use diagnostic::{Diagnostic, Errors, Label, Outcome, Severity, Span};
pub use engine::{Engine, Finished};
pub use fault::{CallSite, Fault, RunError};
pub use json::{from_json, to_json};
pub use machine::{Activation, Machine};
pub use model::builder::Builder;
pub use model::builtin::Builtin;
pub use model::instruction::{Instruction, Operand, Place, ReadMode, Target, Test};
pub use model::operator::{Arithmetic, BinaryOp, Relation, UnaryOp};
pub use model::program::{Procedure, Program, Storage, Variable};
pub use model::symbol::Symbol;
pub use model::types::{Mode, Scalar, Type};
pub use process::{Process, RunOptions, Status, Stopped};
pub use text::options::{Family, ListingOptions};
// The first release had these here.
#[doc(hidden)]
pub use internal::{number, pasted_character};

/// How deep blocks, brackets and procedures may nest.
pub const MAX_NESTING: usize = 1000;

/// The longest source or listing, in bytes.
pub const MAX_TEXT: usize = 256 << 20;

/// Reads and checks a listing in any known spelling, or its JSON.
///
/// The spans of the program and of the diagnostics point into `text`.
///
/// ```
/// let loaded = tac_interp::load("1: goto ;");
/// assert!(loaded.diagnostics()[0].message().contains("never backpatched"));
/// ```
pub fn load(text: &str) -> Outcome<Program> {
    load_with(text, &ListingOptions::new())
}

/// Like [`load`], with what the text alone cannot tell.
pub fn load_with(text: &str, options: &ListingOptions) -> Outcome<Program> {
    if text.len() > MAX_TEXT {
        let message = "the listing is longer than the limit of 256 MiB";
        return Diagnostic::error(codes::TOO_LONG, message).into();
    }
    if text.trim_start().starts_with('{') {
        json::read(text, json::Spans::InDocument, options)
    } else {
        text::read(text, options)
    }
}

/// Interprets a program to its end, and returns how many instructions it executed.
///
/// # Errors
/// On a run-time error, a limit, or a failure of `input` or `output`. Output so far is written.
pub fn run(
    program: &Program,
    input: impl std::io::Read,
    output: impl std::io::Write,
    options: &RunOptions,
) -> Result<u64, Stopped> {
    Engine::Interpreter.run(program, input, output, options).map(|finished| finished.steps)
}
