//! `bleeding-fox explain`

use super::{Done, Failure, files};
use crate::diagnostics::{self, explanations};

pub(super) fn explain(code: Option<&str>) -> Done {
    let Some(code) = code else {
        let list: String =
            explanations().map(|each| format!("{}  {}\n", each.code, each.title)).collect();
        return files::print(list.as_bytes());
    };
    let unknown =
        || Failure::Usage(format!("there is no code `{code}`; `bleeding-fox explain` lists them"));
    let explanation = diagnostics::explain(code).ok_or_else(unknown)?;
    let mut text = format!("{}: {}\n\n", explanation.code, explanation.title);
    // Markdown's fences become an indent.
    let mut in_example = false;
    for line in explanation.text.lines() {
        if line.starts_with("```") {
            in_example = !in_example;
        } else {
            text += &format!("{}{line}\n", if in_example { "    " } else { "" });
        }
    }
    files::print(text.as_bytes())
}
