//! The course's P-machine: its instructions, their generator, and a plain machine to run them.
//!
//! It shares no code with the TAC machine, so each is a check on the other.

mod generate;
mod machine;
mod memory;
mod text;

pub(super) use generate::listing;
pub(crate) use text::read;

use std::sync::Arc;
use tac_interp::{BinaryOp, Relation};

/// The suffix of a typed instruction.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    Int,
    Real,
    Bool,
    String,
    Pointer,
}

/// `text.rs` has their Spanish names.
#[derive(Clone, Debug, PartialEq)]
enum Instruction {
    PushInt(i32),
    PushReal(f64),
    PushBool(bool),
    PushString(Arc<str>),
    PushNull,
    /// `+ - * /` on ints or reals, `%` on ints, `and` and `or` on bools.
    Binary(BinaryOp, Kind),
    Negate(Kind),
    Not,
    IntToReal,
    Compare(Relation, Kind),
    Load,
    Store,
    Copy(u32),
    CopyWidening(u32),
    /// The size, and the offsets that widen.
    CopyMixed(u32, Vec<u32>),
    Unset(u32),
    CheckRange(u32),
    CheckPointer,
    Allocate(u32),
    Free(u32),
    /// The level, the size and the return address.
    Activate(u32, u32, u32),
    Deactivate(u32, u32),
    PushDisplay(u32),
    PopDisplay(u32),
    Jump(u32),
    JumpIfFalse(u32),
    JumpIndirect,
    Read(Kind),
    Write,
    NewLine,
    Duplicate,
    Drop,
    Stop,
}
