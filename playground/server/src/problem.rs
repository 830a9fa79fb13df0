//! A diagnostic, as the page gets it.

use crate::submission::{Range, Submission};
use bleeding_fox::diagnostics::{Format, render};
use bleeding_fox::tac::{Diagnostic, Severity};
use serde::Serialize;

/// Nobody reads more than these, and a file of the wrong kind can have thousands.
const MOST_PROBLEMS: usize = 100;

#[derive(Serialize)]
pub(crate) struct Problem {
    severity: Severity,
    code: &'static str,
    message: String,
    /// `None` if it concerns the whole program.
    range: Option<Range>,
    help: Option<String>,
    /// All of it, as the command prints it.
    report: String,
}

impl Problem {
    pub fn new(diagnostic: &Diagnostic, submission: &Submission) -> Self {
        Problem {
            severity: diagnostic.severity(),
            code: diagnostic.code(),
            message: diagnostic.message().to_owned(),
            range: diagnostic.span().map(|span| submission.range(span)),
            help: diagnostic.help().map(str::to_owned),
            report: render(diagnostic, &submission.source, Format::Human),
        }
    }

    /// Errors come first, so that warnings cannot crowd them out.
    pub fn list(diagnostics: &[Diagnostic], submission: &Submission) -> Vec<Self> {
        let (errors, warnings): (Vec<_>, Vec<_>) = diagnostics.iter().partition(|d| d.is_error());
        let shown = errors.into_iter().chain(warnings).take(MOST_PROBLEMS);
        shown.map(|diagnostic| Problem::new(diagnostic, submission)).collect()
    }
}
