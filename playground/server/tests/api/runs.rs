//! Running, reading, stepping, and the limits on them.

use crate::client::Client;
use axum::http::StatusCode;
use bleeding_fox::tac::RunOptions;
use playground::Limits;
use serde_json::{Value, json};
use std::time::Duration;

const ENDLESS: &str = "1: goto 1";
const SUCCESSOR: &str = "program p {\nvar n : integer;\nread(n);\nn = n + 1;\nprintln(n);\n}";

fn program(text: &str) -> Value {
    json!({ "language": if text.starts_with("program") { "bf" } else { "tac" }, "text": text })
}

impl Client {
    /// Starts a run, and gives its path.
    pub async fn start(&self, body: Value) -> String {
        format!("/api/runs/{}", self.post("/api/runs", body).await["id"].as_str().unwrap())
    }

    /// The report on which a run stands still, with all the output until then.
    pub async fn settle(&self, run: &str, mut order: Value) -> Value {
        let mut output = String::new();
        loop {
            let mut report = self.post(run, std::mem::replace(&mut order, json!({}))).await;
            output += report["output"].as_str().unwrap();
            if report["state"] != "running" {
                report["output"] = output.into();
                return report;
            }
        }
    }
}

#[tokio::test]
async fn a_read_waits_for_typed_input() {
    let client = Client::new();
    let run = client.start(program(SUCCESSOR)).await;
    assert_eq!(client.settle(&run, json!({})).await["state"], "reading");
    let report = client.settle(&run, json!({ "input": "41\n" })).await;
    assert_eq!((&report["state"], &report["output"]), (&json!("halted"), &json!("42\n")));
    assert_eq!(client.call("POST", &run, json!({})).await.0, StatusCode::NOT_FOUND);
}

#[tokio::test]
async fn the_input_can_be_ended() {
    let client = Client::new();
    let run = client.start(program(SUCCESSOR)).await;
    let report = client.settle(&run, json!({ "end_input": true })).await;
    assert_eq!(report["state"], "failed");
    assert!(report["problem"]["message"].as_str().unwrap().contains("the end of the input"));
}

#[tokio::test]
async fn a_character_may_be_split_between_reports() {
    let client = Client::new();
    let run = client.start(program("integer n\nwrite \"\\xC3\"\nread n\nwrite \"\\xB1\"")).await;
    assert_eq!(client.settle(&run, json!({})).await["output"], "");
    assert_eq!(client.settle(&run, json!({ "input": "1\n" })).await["output"], "ñ");
}

#[tokio::test]
async fn stepping_shows_64_bit_values_as_text() {
    let client = Client::new();
    let run = client.start(json!({ "language": "bf", "text": SUCCESSOR, "stepping": true })).await;
    let first = client.settle(&run, json!({})).await;
    assert_eq!((&first["state"], &first["steps"]), (&json!("paused"), &json!("0")));
    assert_eq!(client.settle(&run, json!({ "motion": "step" })).await["state"], "reading");
    let read = client.settle(&run, json!({ "input": "9007199254740993\n" })).await;
    assert_eq!(read["state"], "paused");
    assert_eq!(
        read["snapshot"]["variables"],
        json!([{ "name": "n", "value": "9007199254740993" }])
    );
    let added = client.settle(&run, json!({ "motion": "instruction" })).await;
    assert_eq!(added["snapshot"]["temporaries"][0]["value"], "9007199254740994");
    let last = client.settle(&run, json!({ "motion": "continue" })).await;
    assert_eq!(last["output"], "9007199254740994\n");
}

#[tokio::test]
async fn each_limit_stops_a_run() {
    let run = RunOptions::new().max_steps(1_000_000).max_memory(1 << 20).max_output(10);
    let client = Client::limited(Limits { run, ..Limits::default() });
    for (text, code, output) in [
        (ENDLESS, "E0909", ""),
        ("program p { procedure f { f(); }; f(); }", "E0910", ""),
        ("1: write 7\n2: goto 1", "E0911", "7777777777"),
    ] {
        let report = client.settle(&client.start(program(text)).await, json!({})).await;
        assert_eq!((&report["problem"]["code"], &report["output"]), (&json!(code), &json!(output)));
    }
}

#[tokio::test]
async fn an_endless_loop_holds_up_no_other_run() {
    let client = Client::limited(Limits { run: RunOptions::new(), ..Limits::default() });
    let endless = client.start(program(ENDLESS)).await;
    let other = async { client.settle(&client.start(program("write 5")).await, json!({})).await };
    tokio::select! {
        biased;
        report = client.settle(&endless, json!({})) => panic!("the loop ended: {report}"),
        report = other => assert_eq!(report["output"], "5"),
    }
}

#[tokio::test]
async fn live_runs_are_bounded_and_stopping_frees_a_place() {
    let client = Client::limited(Limits { live_runs: 1, ..Limits::default() });
    let wrong = client.post("/api/runs", program("program p { x = 1; }")).await;
    assert_eq!((&wrong["id"], &wrong["problems"][0]["code"]), (&Value::Null, &json!("E0101")));

    let run = client.start(program(ENDLESS)).await;
    let another = async || client.call("POST", "/api/runs", program(ENDLESS)).await.0;
    assert_eq!(another().await, StatusCode::TOO_MANY_REQUESTS);
    assert_eq!(client.call("DELETE", &run, Value::Null).await.0, StatusCode::NO_CONTENT);
    assert_eq!(client.call("POST", &run, json!({})).await.0, StatusCode::NOT_FOUND);
    assert_eq!(another().await, StatusCode::OK);
}

#[tokio::test]
async fn an_abandoned_run_gives_up_its_place() {
    let client =
        Client::limited(Limits { live_runs: 1, idle: Duration::ZERO, ..Limits::default() });
    let abandoned = client.start(program(ENDLESS)).await;
    for _ in 0..1_000_000 {
        if client.call("POST", "/api/runs", program(ENDLESS)).await.0 == StatusCode::OK {
            assert_eq!(client.call("POST", &abandoned, json!({})).await.0, StatusCode::NOT_FOUND);
            return;
        }
        std::thread::yield_now();
    }
    panic!("the run never expired");
}

#[tokio::test]
async fn unread_input_is_bounded() {
    let client = Client::new();
    let run = client.start(json!({ "language": "tac", "text": ENDLESS, "stepping": true })).await;
    let order = json!({ "input": "1".repeat(600_000) });
    assert_eq!(client.call("POST", &run, order.clone()).await.0, StatusCode::OK);
    assert_eq!(client.call("POST", &run, order).await.0, StatusCode::PAYLOAD_TOO_LARGE);
}

#[tokio::test]
async fn a_listing_takes_start_values_and_gives_its_final_variables() {
    let (client, text) = (Client::new(), "t1 = a[8]\nb = t1 * n");
    let run =
        client.start(json!({ "language": "tac", "text": text, "set": ["a[8]=3", "n=2"] })).await;
    assert_eq!(
        client.settle(&run, json!({})).await["variables"],
        json!(["a[8] = 3", "b = 6", "n = 2"])
    );
    let (status, answer) = client
        .call("POST", "/api/runs", json!({ "language": "tac", "text": text, "set": ["n"] }))
        .await;
    assert_eq!(status, StatusCode::BAD_REQUEST);
    assert!(answer["error"].as_str().unwrap().starts_with("the start value `n` is wrong"));
}

#[tokio::test]
async fn a_breakpoint_shows_the_callers_and_whole_arrays() {
    let text = "int v[1500];\nint f(int n) {\nreturn n + 1;\n}\nint main() { int k = 7; v[1499] = 5; return f(k); }";
    let client = Client::new();
    let run = client.start(json!({ "language": "c", "text": text, "stepping": true })).await;
    let paused = client.settle(&run, json!({ "motion": "continue", "breakpoints": [3] })).await;
    assert_eq!(paused["snapshot"]["calls"][1], "main");
    assert_eq!(
        paused["snapshot"]["callers"][0]["variables"][0],
        json!({ "name": "k", "value": "7" })
    );

    let page = async |first| {
        client.post(&run, json!({ "elements": { "frame": 1, "name": "v", "first": first } })).await
    };
    let next = page(Value::Null).await["elements"]["next"].take();
    let last = page(next).await["elements"].take();
    assert_eq!((&last["items"][499], &last["next"]), (&json!(["1499", "5"]), &Value::Null));
}

#[tokio::test]
async fn a_run_with_the_same_seed_can_be_taken_to_the_same_step() {
    let (client, text) = (Client::new(), "1: _r := random(1, 1000000)\n2: write _r\n3: goto 1");
    let to_step = async |seed, until| {
        let run = client
            .start(json!({ "language": "tac", "text": text, "stepping": true, "seed": seed }))
            .await;
        client.settle(&run, json!({ "motion": "continue", "until": until })).await
    };
    let first = to_step(1, 50).await;
    assert_eq!((&first["state"], &first["steps"]), (&json!("paused"), &json!("50")));
    assert_eq!(to_step(1, 50).await, first);
    assert_ne!(to_step(2, 50).await["output"], first["output"]);
}

#[tokio::test]
async fn final_variables_are_bounded() {
    let client = Client::new();
    for (length, last) in [(5002, "and 2 more"), (1_000_000, "too many for the page")] {
        let text = format!("array_integer v,{length}\nunset v");
        let run = client.start(json!({ "language": "tac", "text": text, "variables": true })).await;
        let variables = client.settle(&run, json!({})).await["variables"].take();
        assert!(variables.as_array().unwrap().last().unwrap().as_str().unwrap().starts_with(last));
    }
}
