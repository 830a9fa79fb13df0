//! What answers at each address.

use crate::gate::Gate;
use crate::lanes::Lanes;
use crate::refusal::Refusal;
use crate::{Limits, Origin, Site, admit, compile, guard, languages, limits, runs, site, verify};
use axum::Router;
use axum::middleware::from_fn_with_state;
use axum::routing::{get, post};
use std::sync::Arc;

/// Everything that the server answers, for this computer alone.
pub fn router(site: Site, limits: Limits) -> Router {
    router_at(site, limits, None)
}

/// The same, and also for a page at `origin`.
pub fn router_at(site: Site, limits: Limits, origin: Option<Origin>) -> Router {
    let lanes = Arc::new(Lanes::new(&limits));
    let runs = Arc::new(runs::Runs::new(limits, Arc::clone(&lanes)));
    let wrong_method = async || Refusal::WrongMethod;
    Router::new()
        .route("/api/languages", get(languages::list))
        .route("/api/compile", post(compile::compile))
        .route("/api/verify", post(verify::verify))
        .with_state(lanes)
        .route("/api/runs", post(runs::start))
        .route("/api/runs/{id}", post(runs::advance).delete(runs::stop))
        .with_state(runs)
        .method_not_allowed_fallback(wrong_method)
        .fallback_service(get(site::serve).fallback(wrong_method).with_state(Arc::new(site)))
        .layer(from_fn_with_state(Arc::new(Gate::new(limits::UPLOADS)), admit::admit))
        .layer(from_fn_with_state(origin, guard::guard))
}
