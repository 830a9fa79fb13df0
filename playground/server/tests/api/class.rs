//! Many clients on one server.

use crate::client::{Client, request};
use axum::http::{Request, StatusCode};
use bleeding_fox::tac::RunOptions;
use playground::{Limits, Origin, Site, router_at};
use serde_json::{Value, json};

impl Client {
    /// Starts a listing, as a proxy would ask for the student at this address.
    async fn start_for(&self, address: &str, text: &str) -> Result<String, StatusCode> {
        let head = request("POST", "/api/runs").header("content-type", "application/json");
        let body = json!({ "language": "tac", "text": text }).to_string();
        let response = self.send(head.header("x-forwarded-for", address), body).await;
        let answer: Value = serde_json::from_str(response.body()).unwrap();
        answer["id"].as_str().map(|id| format!("/api/runs/{id}")).ok_or(response.status())
    }

    async fn alive(&self, runs: &[String]) -> Vec<bool> {
        let mut alive = Vec::new();
        for run in runs {
            alive.push(self.call("POST", run, json!({})).await.0 == StatusCode::OK);
        }
        alive
    }
}

#[tokio::test]
async fn two_hundred_wait_at_a_prompt() {
    let (client, mut runs) = (Client::new(), Vec::new());
    for _ in 0..200 {
        runs.push(
            client.start(json!({ "language": "tac", "text": "integer n\nread n\nwrite n" })).await,
        );
    }
    for (number, run) in runs.iter().enumerate() {
        let report = client.settle(run, json!({ "input": format!("{number}\n") })).await;
        assert_eq!(report["output"], number.to_string());
    }
}

#[tokio::test]
async fn a_client_with_every_seat_gives_up_its_oldest() {
    let (client, mut runs) =
        (Client::limited(Limits { live_runs: 3, ..Limits::default() }), Vec::new());
    // Only the last address is the proxy's own word.
    for claimed in ["192.0.2.7", "192.0.2.8", "192.0.2.9"] {
        runs.push(client.start_for(&format!("{claimed}, 192.0.2.1"), "read n").await.unwrap());
    }
    assert_eq!(client.start_for("192.0.2.1", "read n").await, Err(StatusCode::TOO_MANY_REQUESTS));
    runs.push(client.start_for("192.0.2.2", "read n").await.unwrap());
    assert_eq!(client.start_for("192.0.2.2", "read n").await, Err(StatusCode::TOO_MANY_REQUESTS));
    assert_eq!(client.alive(&runs).await, [false, true, true, true]);
}

#[tokio::test]
async fn a_client_that_takes_all_the_memory_loses_its_own_runs() {
    let limits = Limits { run: RunOptions::new().max_memory(1 << 20), ..Limits::default() };
    let (client, large) = (Client::limited(limits), "array_integer v,120000\nread n");
    let (modest, mut greedy) = (client.start_for("192.0.2.1", large).await.unwrap(), Vec::new());
    for _ in 0..30 {
        greedy.extend(client.start_for("192.0.2.2", large).await);
    }
    let late = client.start_for("192.0.2.3", large).await.unwrap();
    assert_eq!(client.alive(&[modest, late]).await, [true, true]);
    assert_eq!(client.alive(&greedy).await.into_iter().filter(|&it| it).count(), 15);
}

#[tokio::test]
async fn slow_compilations_hold_up_no_quick_one() {
    let client = Client::limited(Limits { compilations: 1, ..Limits::default() });
    let doublings: String = (1..17).map(|n| format!("#define A{n} A{0} A{0}\n", n - 1)).collect();
    let text = format!("#define A0 x++;\n{doublings}int main() {{ int x = 0; A16 return x; }}");
    let slow = async || client.post("/api/compile", json!({ "language": "c", "text": text })).await;
    // Behind the slow ones, it would have to wait until all three had ended.
    tokio::select! {
        biased;
        _ = async { tokio::join!(slow(), slow(), slow()) } => panic!("the quick one came last"),
        quick = client.post("/api/compile", json!({ "language": "tac", "text": "write 1" })) => {
            assert_eq!(quick["problems"], json!([]));
        }
    }
}

#[tokio::test]
async fn the_class_origin_is_answered_and_no_other() {
    let origin = "https://Fox.example.test:443/".parse().unwrap();
    let client = Client(router_at(Site::default(), Limits::default(), Some(origin)));
    for (host, origin, is_answered) in [
        ("fox.example.test", "https://fox.example.test", true),
        ("127.0.0.1:8040", "https://fox.example.test", true),
        ("localhost:8040", "http://localhost:8040", true),
        ("fox.example.test", "http://fox.example.test", false),
        ("fox.example.test", "https://fox.example.test:8443", false),
        ("fox.example.test", "https://other.example.test", false),
        ("other.example.test", "https://fox.example.test", false),
    ] {
        let request = Request::builder().uri("/api/languages").header("host", host);
        let status = client.send(request.header("origin", origin), String::new()).await.status();
        assert_eq!(
            status,
            if is_answered { StatusCode::OK } else { StatusCode::FORBIDDEN },
            "{host} {origin}"
        );
    }
}

#[test]
fn a_wrong_origin_is_told_why() {
    assert_eq!(
        "http://[2001:db8::1]:8040".parse::<Origin>().unwrap().to_string(),
        "http://[2001:db8::1]:8040"
    );
    for (text, cause) in [
        ("fox.example.test:8040", "does not start with `http://`"),
        ("https://example.test/fox/", "has a path"),
        ("http://0.0.0.0:8040", "that a browser can go to"),
        ("http://example.test:99999", "that a browser can go to"),
        ("http://two words", "is not an address"),
    ] {
        assert!(text.parse::<Origin>().unwrap_err().contains(cause), "{text}");
    }
}
