//! Who is answered, and what can be fetched.

use crate::client::{Client, request};
use axum::http::{Request, StatusCode};
use playground::{Limits, Site};
use serde_json::json;
use std::fs;

async fn status_for(headers: &[(&str, &str)]) -> StatusCode {
    let request = Request::builder().uri("/api/languages");
    let request = headers.iter().fold(request, |request, &(name, text)| request.header(name, text));
    Client::new().send(request, String::new()).await.status()
}

#[tokio::test]
async fn only_this_computers_names_are_answered() {
    for host in ["127.0.0.1:8040", "localhost:9000", "localhost"] {
        assert_eq!(status_for(&[("host", host)]).await, StatusCode::OK, "{host}");
    }
    for host in ["example.test", "localhost.example.test:80", "localhost:80@example.test", ""] {
        assert_eq!(status_for(&[("host", host)]).await, StatusCode::FORBIDDEN, "{host}");
    }
    assert_eq!(status_for(&[]).await, StatusCode::FORBIDDEN);
}

#[tokio::test]
async fn only_the_pages_own_origin_is_answered() {
    let from = async |origin| status_for(&[("host", "localhost:8040"), ("origin", origin)]).await;
    assert_eq!(from("http://localhost:8040").await, StatusCode::OK);
    for origin in ["http://example.test", "http://localhost:8041", "null"] {
        assert_eq!(from(origin).await, StatusCode::FORBIDDEN, "{origin}");
    }
}

#[tokio::test]
async fn only_the_files_read_at_the_start_are_served() {
    let folder = tempfile::tempdir().unwrap();
    let site = folder.path().join("site");
    fs::create_dir_all(site.join("assets")).unwrap();
    assert!(Site::load(&site).unwrap_err().to_string().contains("no index.html"));
    fs::write(site.join("index.html"), "the page").unwrap();
    fs::write(site.join("assets/page.js"), "the script").unwrap();
    let client = Client(playground::router(Site::load(&site).unwrap(), Limits::default()));
    fs::write(folder.path().join("beside.txt"), "private").unwrap();
    fs::write(site.join("later.txt"), "private").unwrap();

    let get = async |path| client.send(request("GET", path), String::new()).await;
    let page = get("/").await;
    assert_eq!(page.body(), "the page");
    let policy = page.headers()["content-security-policy"].to_str().unwrap();
    assert!(policy.starts_with("default-src 'self';"));
    assert_eq!(get("/assets/page.js").await.headers()["content-type"], "text/javascript");
    for path in ["/../beside.txt", "/%2e%2e/beside.txt", "/later.txt", "/assets"] {
        assert_eq!(get(path).await.status(), StatusCode::NOT_FOUND, "{path}");
    }
}

#[tokio::test]
async fn a_large_request_is_refused_with_the_limit() {
    let body = json!({ "language": "bf", "text": " ".repeat(1 << 20) });
    for path in ["/api/compile", "/api/runs"] {
        let (status, answer) = Client::new().call("POST", path, body.clone()).await;
        assert_eq!(status, StatusCode::PAYLOAD_TOO_LARGE);
        assert_eq!(answer["error"], "this is more than the playground's limit of 1 MiB");
    }
}

#[tokio::test]
async fn a_malformed_request_is_told_why() {
    for (body, cause) in [
        (json!({ "language": "cobol", "text": "" }), "there is no language `cobol`"),
        (json!({ "language": "bf" }), "missing field `text`"),
        (json!({ "language": "bf", "text": "", "file": "p.bf" }), "unknown field `file`"),
        (json!({ "language": "tac", "text": "", "views": ["steps"] }), "has no view `steps`"),
    ] {
        let (status, answer) = Client::new().call("POST", "/api/compile", body).await;
        assert_eq!(status, StatusCode::BAD_REQUEST);
        assert!(answer["error"].as_str().unwrap().contains(cause), "{answer}");
    }
}

#[tokio::test]
async fn a_wrong_method_is_told_so() {
    for (method, path) in [("GET", "/api/compile"), ("PUT", "/api/runs/1"), ("POST", "/")] {
        let (status, answer) = Client::new().call(method, path, json!({})).await;
        assert_eq!(status, StatusCode::METHOD_NOT_ALLOWED);
        assert_eq!(answer["error"], "this address does not take that method");
    }
}
