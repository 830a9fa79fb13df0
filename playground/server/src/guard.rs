//! Keeps other sites away from the server, and the page away from other sites.

use crate::origin::{Origin, split_port};
use crate::refusal::Refusal;
use axum::extract::{Request, State};
use axum::http::{HeaderMap, HeaderValue, header};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};

/// Blockly and CodeMirror write their own style sheets, hence `unsafe-inline` for those alone.
const POLICY: &str = "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; \
    object-src 'none'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

pub(crate) async fn guard(
    State(origin): State<Option<Origin>>,
    request: Request,
    next: Next,
) -> Response {
    let is_asset = request.uri().path().starts_with("/assets/");
    let mut response = if is_our_own(request.headers(), origin.as_ref()) {
        next.run(request).await
    } else {
        Refusal::Foreign.into_response()
    };
    // An asset's name changes with its content.
    let is_lasting = is_asset && response.status().is_success();
    for (name, value) in [
        (header::CONTENT_SECURITY_POLICY, POLICY),
        (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
        (
            header::CACHE_CONTROL,
            if is_lasting { "max-age=31536000, immutable" } else { "no-cache" },
        ),
    ] {
        response.headers_mut().insert(name, HeaderValue::from_static(value));
    }
    response
}

/// `Host` gives away a name that was rebound to this computer, and `Origin` another site's script.
/// Any port will do in `Host`, so that a forwarded one works.
fn is_our_own(headers: &HeaderMap, class: Option<&Origin>) -> bool {
    let Some(host) = headers.get(header::HOST).and_then(|host| host.to_str().ok()) else {
        return false;
    };
    let is_local = matches!(split_port(host).0, "127.0.0.1" | "localhost" | "[::1]");
    let own = [is_local.then(|| format!("http://{host}")), class.map(Origin::to_string)];
    (is_local || class.is_some_and(|class| class.has_host(host)))
        && headers
            .get_all(header::ORIGIN)
            .iter()
            .all(|origin| own.iter().flatten().any(|own| origin == own))
}
