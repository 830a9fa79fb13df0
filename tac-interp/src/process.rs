//! What every machine offers its host: run a while, then say why it stopped.

use crate::{Console, Diagnostic, RunError};
use std::io::{self, Read, Write};

/// A program that prints and then thinks should not keep its reader waiting.
pub(crate) const STEPS_BETWEEN_WRITES: u64 = 10_000_000;

/// The limits of a run, and its seed.
///
/// ```
/// let options = tac_interp::RunOptions::new().max_steps(1_000_000).max_memory(16 << 20);
/// assert_eq!(options.step_limit(), 1_000_000);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct RunOptions {
    steps: u64,
    memory: u64,
    output: u64,
    pub(crate) seed: u64,
}

impl Default for RunOptions {
    fn default() -> Self {
        RunOptions { steps: u64::MAX, memory: 512 << 20, output: u64::MAX, seed: 0 }
    }
}

impl RunOptions {
    /// 512 MiB of memory, no limit on steps or output, and the seed 0.
    pub fn new() -> Self {
        Self::default()
    }

    /// Limits the instructions executed.
    pub fn max_steps(self, steps: u64) -> Self {
        RunOptions { steps, ..self }
    }

    /// Limits the memory, call frames included. More than 16 GiB counts as 16 GiB.
    pub fn max_memory(self, bytes: u64) -> Self {
        RunOptions { memory: bytes.min(16 << 30), ..self }
    }

    /// Limits the output.
    pub fn max_output(self, bytes: u64) -> Self {
        RunOptions { output: bytes, ..self }
    }

    /// Chooses what `random` gives.
    pub fn seed(self, seed: u64) -> Self {
        RunOptions { seed, ..self }
    }

    /// The limit on steps; `u64::MAX` if there is none.
    pub fn step_limit(&self) -> u64 {
        self.steps
    }

    /// The limit on memory, in bytes.
    pub fn memory_limit(&self) -> u64 {
        self.memory
    }

    /// The limit on output, in bytes; `u64::MAX` if there is none.
    pub fn output_limit(&self) -> u64 {
        self.output
    }
}

/// Why a process gave control back.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// The program has ended.
    Halted,
    /// It has run for as long as it was asked to, or has output to be taken.
    Paused,
    /// It waits for [`Console::feed`] or [`Console::close_input`].
    NeedsInput,
}

/// Why a run ended early.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Stopped {
    /// The program failed, or reached a limit.
    #[error(transparent)]
    Error(#[from] RunError),
    /// Its input could not be read.
    #[error("cannot read the input: {0}")]
    Input(io::Error),
    /// Its output could not be written.
    #[error("cannot write the output: {0}")]
    Output(io::Error),
}

/// A program in the middle of its run.
///
/// Only our machines implement it, so a later release may add methods.
pub trait Process {
    /// Runs for about `steps` more instructions, or until the program ends or needs its host.
    ///
    /// # Errors
    /// On a run-time error or a limit. Every later call gives the same error.
    fn resume(&mut self, steps: u64) -> Result<Status, RunError>;

    /// The program's input and output.
    fn console(&mut self) -> &mut Console;

    /// How many instructions it has executed.
    fn steps(&self) -> u64;

    /// How much of its [memory limit](RunOptions::max_memory) it holds, in bytes.
    fn memory(&self) -> u64 {
        0
    }

    /// What there is to say of the run so far, such as that a course's own machine would stop it.
    fn warnings(&self) -> Vec<Diagnostic> {
        Vec::new()
    }

    /// Like [`resume`](Self::resume), but serves the program's input and output itself.
    /// So it never gives [`Status::NeedsInput`].
    ///
    /// The output is flushed before each read, and before returning.
    ///
    /// # Errors
    /// On a run-time error, a limit, or a failure of `input` or `output`.
    fn run_for(
        &mut self,
        steps: u64,
        input: &mut dyn Read,
        output: &mut dyn Write,
    ) -> Result<Status, Stopped> {
        let end = self.steps().saturating_add(steps);
        loop {
            let status = self.resume(end.saturating_sub(self.steps()).min(STEPS_BETWEEN_WRITES));
            pass_on(self.console(), output)?;
            match status? {
                Status::Halted => return Ok(Status::Halted),
                Status::Paused if self.steps() >= end => return Ok(Status::Paused),
                Status::Paused => {}
                Status::NeedsInput => refill(self.console(), input).map_err(Stopped::Input)?,
            }
        }
    }
}

pub(crate) fn pass_on(console: &mut Console, output: &mut dyn Write) -> Result<(), Stopped> {
    let written = console.take_output();
    if written.is_empty() {
        return Ok(());
    }
    output.write_all(&written).and_then(|()| output.flush()).map_err(Stopped::Output)
}

pub(crate) fn refill(console: &mut Console, input: &mut dyn Read) -> io::Result<()> {
    let mut buffer = [0; 16 << 10];
    match input.read(&mut buffer) {
        Ok(0) => console.close_input(),
        Ok(length) => console.feed(&buffer[..length]),
        Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
        Err(error) => return Err(error),
    }
    Ok(())
}
