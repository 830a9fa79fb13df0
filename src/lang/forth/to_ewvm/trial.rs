//! Runs the emitted code for a while, to warn of what would go wrong on the course's page.

use super::cannot;
use super::runtime::EXACT;
use crate::lang::ewvm;
use tac_interp::{Diagnostic, RunOptions, Span};

const STEPS: u64 = 2_000_000;

/// The run has no input, so it ends at the first `READ`.
pub(super) fn try_out(text: &str, lines: &[(String, Span)]) -> Vec<Diagnostic> {
    let listing = match ewvm::read(text) {
        Ok(listing) => listing,
        Err(errors) => return errors,
    };
    let mut process = listing.start(&RunOptions::new().max_memory(1 << 30));
    let result = process.run_for(STEPS, &mut std::io::empty(), &mut std::io::sink());
    let mut warnings = process.warnings();
    if let Err(tac_interp::Stopped::Error(error)) = result {
        let (line, span) = &lines[text[..error.span().start()].matches('\n').count()];
        if line.ends_with(&EXACT.to_string()) {
            let what = "this needs an integer that EWVM cannot hold exactly, so the run stops here";
            warnings.push(
                cannot(what, *span).with_note("its numbers are exact to 53 bits, and never wrap"),
            );
        } else if line.starts_with("CHECK") {
            let what = "EWVM has no such address or byte, so the run stops here";
            warnings.push(cannot(what, *span));
        }
    }
    warnings
}
