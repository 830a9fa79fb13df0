//! The playground's server: the built page, and the library behind five routes.
//!
//! `docs/playground.md` describes the routes.

mod compile;
mod guard;
mod languages;
mod limits;
mod problem;
mod refusal;
mod runs;
mod site;
mod submission;

pub use limits::{Limits, STACK_SIZE};
pub use site::Site;

use axum::Router;
use axum::extract::DefaultBodyLimit;
use axum::routing::{get, post};
use std::sync::Arc;
use tokio::sync::Semaphore;

/// Everything that the server answers.
pub fn router(site: Site, limits: Limits) -> Router {
    let compilers = Arc::new(Semaphore::new(limits.compilations));
    let runs = Arc::new(runs::Runs::new(limits));
    Router::new()
        .route("/api/languages", get(languages::list))
        .route("/api/compile", post(compile::compile).with_state(compilers))
        .route("/api/runs", post(runs::start))
        .route("/api/runs/{id}", post(runs::advance).delete(runs::stop))
        .with_state(runs)
        .fallback_service(get(site::serve).with_state(Arc::new(site)))
        .layer(DefaultBodyLimit::max(limits::REQUEST_BYTES))
        .layer(axum::middleware::from_fn(guard::guard))
}
