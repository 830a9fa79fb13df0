//! Diagnostics, colours and views.

use crate::client::Client;
use bleeding_fox::Language;
use serde_json::{Value, json};

const LOOP: &str = "program p { var i : integer; while i < 3 { i = i + 1; }; println(2 * 3); }";

async fn compile(language: &str, text: &str, views: &[&str]) -> Value {
    let body = json!({ "language": language, "text": text, "views": views });
    Client::new().post("/api/compile", body).await
}

/// What JavaScript's `text.slice(from, to)` gives.
fn slice(text: &str, range: &Value) -> String {
    let units: Vec<_> = text.encode_utf16().collect();
    let end = |name: &str| range[name].as_u64().unwrap() as usize;
    String::from_utf16(&units[end("from")..end("to")]).unwrap()
}

#[tokio::test]
async fn every_language_is_listed_with_its_views() {
    let (_, languages) = Client::new().call("GET", "/api/languages", Value::Null).await;
    assert_eq!(languages.as_array().unwrap().len(), Language::ALL.len());
    assert_eq!(languages[0]["title"], "Bleeding Fox");
    let views = languages[0]["views"].as_array().unwrap();
    assert!(views.contains(&json!("steps")) && views.contains(&json!("optimised")));
}

#[tokio::test]
async fn places_are_counted_in_utf16() {
    let text = "\u{feff}program p { /* 🦊 año */ total = 1; }";
    let answer = compile("bf", text, &["tac"]).await;
    assert_eq!(answer["problems"][0]["code"], "E0101");
    assert_eq!(slice(text, &answer["problems"][0]["range"]), "total");
    assert_eq!(answer["views"], json!({}));

    let colours = answer["colours"].as_array().unwrap().iter();
    let colours: Vec<_> = colours.map(|c| json!([c["kind"], slice(text, &c["range"])])).collect();
    let expected = json!([["keyword", "program"], ["comment", "/* 🦊 año */"], ["number", "1"]]);
    assert_eq!(json!(colours), expected);
}

#[tokio::test]
async fn each_instruction_knows_its_source() {
    let views = &compile("bf", LOOP, &["tac", "optimised"]).await["views"];
    let test = &views["tac"]["lines"][2];
    assert_eq!(test["text"], "if i < 3 goto 5");
    assert_eq!(slice(LOOP, &test["range"]), "i < 3");
    let optimised = views["optimised"]["lines"].as_array().unwrap();
    assert!(optimised.iter().any(|line| line["text"] == "write 6"));
}

#[tokio::test]
async fn a_loop_has_holes_and_a_back_edge() {
    let views = &compile("bf", LOOP, &["steps", "cfg"]).await["views"];
    let test = &views["steps"]["steps"][2];
    assert_eq!(test["emitted"][0], json!({ "number": 3, "text": "if i < 3 goto _" }));
    assert_eq!(slice(LOOP, &test["range"]), "i < 3");
    let body = &views["cfg"]["procedures"][0]["blocks"][2];
    assert_eq!(body["edges"], json!([{ "to": 0, "kind": "always" }]));
}

#[tokio::test]
async fn a_long_program_is_checked_but_not_listed() {
    let answer = compile("tac", &"write 1\n".repeat(5001), &["tac"]).await;
    assert_eq!(answer["problems"], json!([]));
    assert_eq!(answer["views"]["tac"], json!({ "kind": "long" }));
}

#[tokio::test]
async fn each_block_has_its_live_variables_and_dominators() {
    let body = &compile("bf", LOOP, &["cfg"]).await["views"]["cfg"]["procedures"][0]["facts"][2];
    assert_eq!(*body, json!({ "live_in": ["i"], "live_out": ["i"], "dominators": ["B1", "B3"] }));
}

#[tokio::test]
async fn a_jump_that_is_only_renumbered_is_no_change() {
    let text =
        "1: read n\n2: goto 4\n3: write 3\n4: if n < 0 goto 7\n5: write n\n6: halt\n7: goto 1";
    let passes = compile("tac", text, &["diffs"]).await["views"]["diffs"]["passes"].take();
    let hunks =
        passes.as_array().unwrap().iter().flat_map(|pass| pass["hunks"].as_array().unwrap());
    let lines = hunks.flat_map(|hunk| hunk.as_array().unwrap()).filter(|it| it["change"] != "kept");
    let added: Vec<_> = lines.filter(|it| it["change"] == "added").map(|it| &it["text"]).collect();
    assert_eq!(added, ["if n < 0 goto 1"]);
}
