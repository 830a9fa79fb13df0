//! `POST /api/compile`

mod colours;
mod output;

pub(crate) use output::view_names;

use crate::problem::Problem;
use crate::refusal::{Body, Refusal};
use crate::submission::Submission;
use axum::Json;
use axum::extract::State;
use bleeding_fox::Executable;
use colours::Colour;
use output::Output;
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;
use tokio::sync::Semaphore;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Request {
    language: String,
    text: String,
    #[serde(default)]
    views: BTreeSet<String>,
}

#[derive(Serialize)]
pub(crate) struct Compilation {
    problems: Vec<Problem>,
    colours: Vec<Colour>,
    /// Empty if the program has an error.
    views: BTreeMap<String, Output>,
}

pub(crate) async fn compile(
    State(compilers): State<Arc<Semaphore>>,
    body: Body<Request>,
) -> Result<Json<Compilation>, Refusal> {
    let Json(Request { language, text, views }) = body?;
    let submission = Submission::new(&language, text)?;
    let offered = view_names(submission.language);
    if let Some(view) = views.iter().find(|view| !offered.contains(&view.as_str())) {
        return Err(Refusal::Malformed(format!("{} has no view `{view}`", submission.language)));
    }
    // The turn goes with the work, which carries on even if the page hangs up.
    let turn = compilers.acquire_owned().await.map_err(|_| Refusal::Failed)?;
    let work = tokio::task::spawn_blocking(move || {
        let _turn = turn;
        compilation(&submission, views)
    });
    work.await.map(Json).map_err(|_| Refusal::Failed)
}

fn compilation(submission: &Submission, views: BTreeSet<String>) -> Compilation {
    let loaded = Executable::load(&submission.source, &submission.options());
    let views = loaded.value().and_then(Executable::program).map(|program| {
        let outputs = views.into_iter().filter_map(|name| {
            let output = Output::of(&name, program, submission)?;
            Some((name, output))
        });
        outputs.collect()
    });
    Compilation {
        problems: Problem::list(loaded.diagnostics(), submission),
        colours: colours::colours(submission),
        views: views.unwrap_or_default(),
    }
}
