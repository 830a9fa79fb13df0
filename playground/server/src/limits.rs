//! What a page may ask of the server.

use crate::gate::Width;
use bleeding_fox::tac::RunOptions;
use std::time::Duration;

/// The stack of a thread that compiles or runs: what the command has on its main thread.
pub const STACK_SIZE: usize = 8 << 20;

/// The longest request, and the most input that a run holds unread.
pub(crate) const REQUEST_BYTES: usize = 1 << 20;

/// A text up to this long is compiled in a few milliseconds.
pub(crate) const SHORT_BYTES: usize = 16 << 10;

/// How long a request may take to arrive, and a connection may lie idle.
pub(crate) const PATIENCE: Duration = Duration::from_secs(30);

/// A whole class may come from one address, with a few connections each.
pub(crate) const CONNECTIONS: Width = Width { total: 4096, share: 1024 };

/// The requests longer than [`SHORT_BYTES`] that are held at once.
pub(crate) const UPLOADS: Width = Width { total: 96, share: 32 };

/// One of these may take half a gibibyte.
pub(crate) const LONG_COMPILATIONS: Width = Width { total: 3, share: 2 };

/// All the runs together may hold as much memory as this many of them could alone.
pub(crate) const FULL_RUNS: u64 = 16;

/// The bounds on the server's work.
#[derive(Clone, Debug)]
pub struct Limits {
    /// The steps, memory and output of one run.
    pub run: RunOptions,
    /// How many runs may be alive at once.
    pub live_runs: usize,
    /// How long a run outlives the last request for it.
    pub idle: Duration,
    /// How many short compilations go on at once. The others wait their turn.
    pub compilations: usize,
}

impl Default for Limits {
    fn default() -> Self {
        let run =
            RunOptions::new().max_steps(10_000_000_000).max_memory(64 << 20).max_output(256 << 10);
        Limits { run, live_runs: 256, idle: Duration::from_secs(180), compilations: 8 }
    }
}
