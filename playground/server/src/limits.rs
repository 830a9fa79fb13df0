//! What a page may ask of the server.

use bleeding_fox::tac::RunOptions;
use std::time::Duration;

/// The stack of a thread that compiles or runs: what the command has on its main thread.
pub const STACK_SIZE: usize = 8 << 20;

/// The longest request, and the most input that a run holds unread.
pub(crate) const REQUEST_BYTES: usize = 1 << 20;

/// The bounds on the server's work.
#[derive(Clone, Debug)]
pub struct Limits {
    /// The steps, memory and output of one run.
    pub run: RunOptions,
    /// How many runs may be alive at once.
    pub live_runs: usize,
    /// How long a run outlives the last request for it.
    pub idle: Duration,
    /// How many compilations go on at once. The others wait their turn.
    pub compilations: usize,
}

impl Default for Limits {
    fn default() -> Self {
        let run =
            RunOptions::new().max_steps(10_000_000_000).max_memory(64 << 20).max_output(256 << 10);
        Limits { run, live_runs: 16, idle: Duration::from_secs(180), compilations: 4 }
    }
}
