//! A listing against its source.

use crate::client::Client;
use serde_json::{Value, json};

async fn verify(listing: &str) -> Value {
    let text = "program p { var n : integer; read(n); if n >= 5 then { println(n); }; }";
    Client::new()
        .post("/api/verify", json!({ "language": "bf", "text": text, "listing": listing }))
        .await
}

#[tokio::test]
async fn a_listing_of_any_family_is_compared() {
    for listing in [
        "read n\nif n < 5 goto L\nprint n\nL: halt",
        "FUNCTION main :\nREAD v\nIF v < #5 GOTO l\nWRITE v\nLABEL l :\nRETURN #0",
        "1: inp, n, _, _\n2: <, n, 5, 4\n3: out, n, _, _\n4: halt, _, _, _",
    ] {
        let right = verify(listing).await;
        assert_eq!(right["finding"], "same", "{right}");
        let wrong = verify(&listing.replace('<', "<=")).await;
        assert_eq!(
            (&wrong["finding"], &wrong["problems"][0]["range"].is_object()),
            (&json!("different"), &true)
        );
        assert!(wrong["verdict"].as_str().unwrap().contains("input:\n    5\n"), "{wrong}");
    }
}

#[tokio::test]
async fn a_faulty_listing_gets_its_errors() {
    let answer = verify("1: goto 9").await;
    assert_eq!(answer["finding"], "refused");
    assert!(answer["problems"][0]["report"].as_str().unwrap().contains("listing.tac:1"));
}
