//! `GET /api/languages`

use crate::compile::view_names;
use axum::Json;
use bleeding_fox::Language;
use serde::Serialize;

#[derive(Serialize)]
pub(crate) struct Description {
    name: &'static str,
    title: String,
    extensions: &'static [&'static str],
    views: Vec<&'static str>,
}

pub(crate) async fn list() -> Json<Vec<Description>> {
    let describe = |&language: &Language| Description {
        name: language.name(),
        title: language.to_string(),
        extensions: language.extensions(),
        views: view_names(language),
    };
    Json(Language::ALL.iter().map(describe).collect())
}
