//! Any bytes, as a file with the extension that `EXTENSION` names.

#![no_main]

mod properties;

use bleeding_fox::Source;
use std::sync::LazyLock;

static NAME: LazyLock<String> =
    LazyLock::new(|| format!("p.{}", std::env::var("EXTENSION").expect("EXTENSION is set")));

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(source) = Source::decode(&**NAME, bytes.to_vec()) {
        properties::check(&source);
    }
});
