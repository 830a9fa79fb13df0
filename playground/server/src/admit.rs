//! Finds who sends a request, and takes in its body within the limits.

use crate::gate::{Client, Gate};
use crate::limits::{PATIENCE, REQUEST_BYTES, SHORT_BYTES};
use crate::refusal::Refusal;
use axum::body::{Body, HttpBody, to_bytes};
use axum::extract::{Request, State};
use axum::middleware::Next;
use axum::response::Response;
use http_body_util::LengthLimitError;
use std::net::IpAddr;
use std::sync::Arc;

/// A long body is not even read until its client has room in `uploads`.
pub(crate) async fn admit(
    State(uploads): State<Arc<Gate>>,
    request: Request,
    next: Next,
) -> Result<Response, Refusal> {
    let client = client_of(&request);
    let (mut head, body) = request.into_parts();
    let is_long = body.size_hint().upper().is_none_or(|length| length > SHORT_BYTES as u64);
    let _turn = if is_long { Some(uploads.enter(client).await) } else { None };
    let read = tokio::time::timeout(PATIENCE, to_bytes(body, REQUEST_BYTES)).await;
    let bytes = read.map_err(|_| Refusal::TooSlow)?.map_err(|error| match error.into_inner() {
        error if error.is::<LengthLimitError>() => Refusal::TooLarge,
        error => Refusal::Malformed(error.to_string()),
    })?;
    head.extensions.insert(client);
    Ok(next.run(Request::from_parts(head, Body::from(bytes))).await)
}

/// Only a proxy on this computer is believed, and only in what it has added itself: the last address.
fn client_of(request: &Request) -> Client {
    let peer = request.extensions().get().copied().unwrap_or(Client::LOCAL);
    let forwarded = || {
        let list =
            request.headers().get_all("x-forwarded-for").iter().next_back()?.to_str().ok()?;
        list.rsplit(',').next()?.trim().parse::<IpAddr>().ok().map(Client::from)
    };
    forwarded().filter(|_| peer.is_local()).unwrap_or(peer)
}
