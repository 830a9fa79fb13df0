//! Why a request was not carried out.

use crate::limits::REQUEST_BYTES;
use axum::Json;
use axum::extract::rejection::JsonRejection;
use axum::http::StatusCode;
use axum::response::{IntoResponse, Response};
use std::collections::BTreeMap;

/// Sent as `{"error": message}`, in words that the page can show as they are.
#[derive(Debug, thiserror::Error)]
pub(crate) enum Refusal {
    #[error("the playground answers only its own page, at 127.0.0.1 or localhost")]
    Foreign,
    #[error("{0}")]
    Malformed(String),
    #[error("this is more than the playground's limit of {} MiB", REQUEST_BYTES >> 20)]
    TooLarge,
    #[error("there is no such page")]
    NoSuchPage,
    #[error("the run has ended, or was left alone for too long")]
    NoSuchRun,
    #[error("{0} programs are running already; stop one in another tab, and try again")]
    TooManyRuns(usize),
    #[error("the run is still busy with earlier requests")]
    Busy,
    #[error("the server failed; its terminal may say why")]
    Failed,
}

impl From<JsonRejection> for Refusal {
    fn from(rejection: JsonRejection) -> Self {
        match rejection.status() {
            StatusCode::PAYLOAD_TOO_LARGE => Refusal::TooLarge,
            _ => Refusal::Malformed(rejection.body_text()),
        }
    }
}

impl IntoResponse for Refusal {
    fn into_response(self) -> Response {
        let status = match self {
            Refusal::Foreign => StatusCode::FORBIDDEN,
            Refusal::Malformed(_) => StatusCode::BAD_REQUEST,
            Refusal::TooLarge => StatusCode::PAYLOAD_TOO_LARGE,
            Refusal::NoSuchPage | Refusal::NoSuchRun => StatusCode::NOT_FOUND,
            Refusal::TooManyRuns(_) | Refusal::Busy => StatusCode::TOO_MANY_REQUESTS,
            Refusal::Failed => StatusCode::INTERNAL_SERVER_ERROR,
        };
        (status, Json(BTreeMap::from([("error", self.to_string())]))).into_response()
    }
}

/// A request's JSON. With `?`, a bad one becomes a [`Refusal`] like any other.
pub(crate) type Body<T> = Result<Json<T>, JsonRejection>;
