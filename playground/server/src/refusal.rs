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
    #[error(
        "the playground answers only its own page, at 127.0.0.1, at localhost or at the address given with `--origin`"
    )]
    Foreign,
    #[error("{0}")]
    Malformed(String),
    #[error("this is more than the playground's limit of {} MiB", REQUEST_BYTES >> 20)]
    TooLarge,
    #[error("there is no such page")]
    NoSuchPage,
    #[error("this address does not take that method")]
    WrongMethod,
    #[error("the request took too long to arrive")]
    TooSlow,
    #[error("the server is short of memory, and this was the largest run; try again later")]
    Crowded,
    #[error("the run has ended, was left alone for too long, or had to make room for others")]
    NoSuchRun,
    #[error("the server is at its limit of {0} runs; wait, or stop one of yours in another tab")]
    TooManyRuns(usize),
    #[error("the run is still busy with earlier requests")]
    Busy,
    #[error("the server failed; its terminal may say why")]
    Failed,
}

impl From<JsonRejection> for Refusal {
    fn from(rejection: JsonRejection) -> Self {
        Refusal::Malformed(rejection.body_text())
    }
}

impl IntoResponse for Refusal {
    fn into_response(self) -> Response {
        let status = match self {
            Refusal::Foreign => StatusCode::FORBIDDEN,
            Refusal::Malformed(_) => StatusCode::BAD_REQUEST,
            Refusal::TooLarge => StatusCode::PAYLOAD_TOO_LARGE,
            Refusal::NoSuchPage | Refusal::NoSuchRun => StatusCode::NOT_FOUND,
            Refusal::WrongMethod => StatusCode::METHOD_NOT_ALLOWED,
            Refusal::TooSlow => StatusCode::REQUEST_TIMEOUT,
            Refusal::TooManyRuns(_) | Refusal::Busy | Refusal::Crowded => {
                StatusCode::TOO_MANY_REQUESTS
            }
            Refusal::Failed => StatusCode::INTERNAL_SERVER_ERROR,
        };
        (status, Json(BTreeMap::from([("error", self.to_string())]))).into_response()
    }
}

/// A request's JSON. With `?`, a bad one becomes a [`Refusal`] like any other.
pub(crate) type Body<T> = Result<Json<T>, JsonRejection>;
