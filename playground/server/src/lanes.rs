//! Keeps quick work from waiting behind slow work.

use crate::Limits;
use crate::gate::{Client, Gate, Width};
use crate::limits::{LONG_COMPILATIONS, SHORT_BYTES};
use crate::refusal::Refusal;

pub(crate) struct Lanes {
    /// For what is sure to be quick: a short compilation, or a run's first moment.
    pub quick: Gate,
    /// For compilations that may take seconds, and for `verify`.
    pub long: Gate,
    /// For runs that have outlasted their first moment.
    pub running: Gate,
}

impl Lanes {
    pub fn new(limits: &Limits) -> Self {
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        let quick = Width { total: limits.compilations, share: limits.compilations.div_ceil(2) };
        Lanes {
            quick: Gate::new(quick),
            long: Gate::new(LONG_COMPILATIONS),
            running: Gate::new(Width { total: cores + 1, share: cores }),
        }
    }

    /// Compiling is linear in the text, but for C's macros. A line splice could hide a `define`.
    pub fn for_compiling(&self, language: &str, text: &str) -> &Gate {
        let may_expand =
            language == "c" && ["define", "\\\n", "\\\r"].iter().any(|it| text.contains(it));
        if text.len() > SHORT_BYTES || may_expand { &self.long } else { &self.quick }
    }
}

/// Works on another thread. The turn goes with the work, which carries on even if the page hangs up.
pub(crate) async fn work<T: Send + 'static>(
    lane: &Gate,
    client: Client,
    job: impl FnOnce() -> Result<T, Refusal> + Send + 'static,
) -> Result<T, Refusal> {
    let turn = lane.enter(client).await;
    let work = tokio::task::spawn_blocking(move || {
        let _turn = turn;
        job()
    });
    work.await.map_err(|_| Refusal::Failed)?
}
