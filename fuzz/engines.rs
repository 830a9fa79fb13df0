//! The two engines, on listings with stray pointers, and at any limit on steps.

#![no_main]

#[path = "../tests/common/engines.rs"]
mod engines;
#[path = "../tests/common/listings.rs"]
mod listings;

use bleeding_fox::tac::{RunOptions, load};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let [kind, limit, rest @ ..] = bytes else { return };
    let shapes = [listings::SIMPLE, listings::TAME, listings::WILD, listings::LOOPS];
    let Ok(program) = load(&shapes[usize::from(kind % 4)].listing(rest)).into_result() else {
        return;
    };
    let program = if *kind >= 128 { engines::padded(&program) } else { program };
    let steps = if kind / 4 % 4 == 0 { u64::from(*limit) } else { 50_000 };
    engines::compare(
        &program,
        b"3\n-1\n2.5\nword\n",
        &RunOptions::new().max_steps(steps).max_memory(1 << 20),
    );
});
