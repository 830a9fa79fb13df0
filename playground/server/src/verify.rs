//! `POST /api/verify`

use crate::Limits;
use crate::gate::Client;
use crate::lanes::{Lanes, work};
use crate::problem::Problem;
use crate::refusal::{Body, Refusal};
use crate::submission::Submission;
use axum::extract::State;
use axum::{Extension, Json};
use bleeding_fox::verify::VerifyOptions;
use bleeding_fox::{Language, compile};
use serde::{Deserialize, Serialize};
use std::sync::Arc;
use std::time::Duration;

/// After this, no more inputs are tried.
const TIME: Duration = Duration::from_secs(2);

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Request {
    language: String,
    text: String,
    listing: String,
    /// One to try first.
    #[serde(default)]
    input: String,
}

#[derive(Clone, Copy, Serialize)]
#[serde(rename_all = "lowercase")]
enum Finding {
    Same,
    Different,
    /// The program did not end on any input.
    Unknown,
    /// The program or the listing has an error.
    Refused,
}

#[derive(Serialize)]
pub(crate) struct Verification {
    finding: Finding,
    verdict: String,
    /// In the listing: its errors, or the line where the difference shows.
    problems: Vec<Problem>,
    /// How much was tried.
    extent: String,
}

pub(crate) async fn verify(
    State(lanes): State<Arc<Lanes>>,
    Extension(client): Extension<Client>,
    body: Body<Request>,
) -> Result<Json<Verification>, Refusal> {
    let Json(Request { language, text, listing, input }) = body?;
    work(&lanes.long, client, move || {
        let listing = Submission::named("listing", Language::Tac.name(), listing)?;
        Ok(Json(verification(&Submission::new(&language, text)?, &listing, input)))
    })
    .await
}

fn verification(reference: &Submission, listing: &Submission, input: String) -> Verification {
    let refused = |verdict: &str, problems| Verification {
        finding: Finding::Refused,
        verdict: verdict.into(),
        problems,
        extent: String::new(),
    };
    let [ours, theirs] = [reference, listing].map(|it| compile(&it.source, &it.options()));
    let Some(program) = ours.value() else {
        return refused("The program has an error.\n", Vec::new());
    };
    let Some(listed) = theirs.value() else {
        return refused(
            "The listing has an error.\n",
            Problem::list(theirs.diagnostics(), listing),
        );
    };
    let options =
        VerifyOptions::new().max_time(TIME).max_memory(Limits::default().run.memory_limit());
    let options = if input.is_empty() { options } else { options.input(input) };
    let report = bleeding_fox::verify::verify(program, listed, &options);
    let blame = report.blame(program, &reference.source, listed);
    Verification {
        finding: match blame {
            Some(_) => Finding::Different,
            None if report.is_conclusive() => Finding::Same,
            None => Finding::Unknown,
        },
        verdict: report.verdict(),
        problems: Problem::list(blame.as_slice(), listing),
        extent: report.extent(program, listed),
    }
}
