//! Talks to a router directly, with no socket.

use axum::Router;
use axum::body::{Body, to_bytes};
use axum::http::{Request, Response, StatusCode, request};
use playground::{Limits, Site};
use serde_json::Value;
use tower::ServiceExt;

pub struct Client(pub Router);

pub fn request(method: &str, path: &str) -> request::Builder {
    Request::builder().method(method).uri(path).header("host", "127.0.0.1:8040")
}

impl Client {
    pub fn new() -> Self {
        Self::limited(Limits::default())
    }

    pub fn limited(limits: Limits) -> Self {
        Client(playground::router(Site::default(), limits))
    }

    pub async fn send(&self, request: request::Builder, body: String) -> Response<String> {
        let response = self.0.clone().oneshot(request.body(Body::from(body)).unwrap()).await;
        let (head, body) = response.unwrap().into_parts();
        let bytes = to_bytes(body, usize::MAX).await.unwrap();
        Response::from_parts(head, String::from_utf8(bytes.to_vec()).unwrap())
    }

    pub async fn call(&self, method: &str, path: &str, body: Value) -> (StatusCode, Value) {
        let request = request(method, path).header("content-type", "application/json");
        let response = self.send(request, body.to_string()).await;
        (response.status(), serde_json::from_str(response.body()).unwrap_or_default())
    }

    /// The answer to a `POST` that must succeed.
    pub async fn post(&self, path: &str, body: Value) -> Value {
        let (status, answer) = self.call("POST", path, body).await;
        assert_eq!(status, StatusCode::OK, "{answer}");
        answer
    }
}
