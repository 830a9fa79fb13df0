//! The choice between the interpreter and native code.
//!
//! A run is determined by its input and its seed. So one engine can take over from the other with
//! no transfer of frames: it runs the program for itself, on the same input, and only what it writes
//! beyond the other's output is passed on.

#[cfg(feature = "native")]
mod handover;
#[cfg(feature = "native")]
mod replay;

use crate::{Machine, Process, Program, RunOptions, Stopped};
use std::io::{Read, Write};

/// What runs a program. The output, the errors and the count of steps are the same on all.
///
/// ```
/// use tac_interp::{Engine, RunOptions};
///
/// let program = tac_interp::load("1: n := n + 1\n2: if n < 1000 goto 1\n3: write n").into_result().unwrap();
/// let mut output = Vec::new();
/// let finished = Engine::Native.run(&program, std::io::empty(), &mut output, &RunOptions::new()).unwrap();
/// assert_eq!((&output[..], finished.steps), (&b"1000"[..], 2001));
/// assert_eq!(finished.was_native, Engine::Native.is_available());
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Engine {
    /// The interpreter, and then native code once the run is long enough to repay compiling.
    #[default]
    Auto,
    /// The interpreter alone.
    Interpreter,
    /// Native code from the start. It leaves to the interpreter a run that fails or nears a limit.
    Native,
}

/// A run that came to its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finished {
    /// How many instructions it executed.
    pub steps: u64,
    /// Whether native code ran it, or its hot parts.
    pub was_native: bool,
}

impl Engine {
    /// Every engine.
    pub const ALL: &[Engine] = &[Self::Auto, Self::Interpreter, Self::Native];

    /// Its name for `--engine`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Interpreter => "interpreter",
            Self::Native => "native",
        }
    }

    /// False for `Native` without the feature `native`, or on a processor other than x86-64 and
    /// AArch64. It then interprets.
    pub fn is_available(self) -> bool {
        #[cfg(feature = "native")]
        if self == Self::Native {
            return crate::machine::native::is_supported();
        }
        self != Self::Native
    }

    /// Runs a program to its end. A panic in `input` or `output` cannot pass native code, and aborts.
    ///
    /// # Errors
    /// As for [`run`](crate::run).
    pub fn run(
        self,
        program: &Program,
        mut input: impl Read,
        mut output: impl Write,
        options: &RunOptions,
    ) -> Result<Finished, Stopped> {
        #[cfg(feature = "native")]
        if self != Self::Interpreter {
            return handover::run(program, &mut input, &mut output, options, self == Self::Auto);
        }
        let mut machine = Machine::new(program, options);
        machine.run_for(u64::MAX, &mut input, &mut output)?;
        Ok(Finished { steps: machine.steps(), was_native: false })
    }
}
