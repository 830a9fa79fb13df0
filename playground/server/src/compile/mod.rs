//! `POST /api/compile`

mod colours;
mod diffs;
mod graphs;
mod output;

pub(crate) use output::view_names;

use crate::gate::Client;
use crate::lanes::{Lanes, work};
use crate::problem::Problem;
use crate::refusal::{Body, Refusal};
use crate::submission::Submission;
use axum::extract::State;
use axum::{Extension, Json};
use bleeding_fox::Executable;
use colours::Colour;
use output::Output;
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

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
    State(lanes): State<Arc<Lanes>>,
    Extension(client): Extension<Client>,
    body: Body<Request>,
) -> Result<Json<Compilation>, Refusal> {
    let Json(Request { language, text, views }) = body?;
    work(lanes.for_compiling(&language, &text), client, move || {
        let submission = Submission::new(&language, text)?;
        let offered = view_names(submission.language);
        if let Some(view) = views.iter().find(|view| !offered.contains(&view.as_str())) {
            return Err(Refusal::Malformed(format!(
                "{} has no view `{view}`",
                submission.language
            )));
        }
        Ok(Json(compilation(&submission, views)))
    })
    .await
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
