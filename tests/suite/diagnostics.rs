//! Snapshots of diagnostics. Each file of `tests/diagnostics/` holds programs between `----` lines.
//!
//! `INSTA_UPDATE=always cargo test` rewrites the snapshots.

use crate::common::root;
use bleeding_fox::diagnostics::{Format, render, run_error};
use bleeding_fox::tac::{RunOptions, Stopped};
use bleeding_fox::{Executable, Options, Source};

fn report(source: &Source) -> String {
    let (executable, mut diagnostics) = Executable::load(source, &Options::new()).into_parts();
    let limits = RunOptions::new().max_steps(100_000);
    if let Some(Err(Stopped::Error(error))) =
        executable.map(|it| it.start(&limits).run_for(u64::MAX, &mut &b"abc"[..], &mut Vec::new()))
    {
        diagnostics.push(run_error(&error, source));
    }
    assert!(!diagnostics.is_empty(), "nothing is wrong with\n{}", source.text());
    diagnostics.iter().map(|each| render(each, source, Format::Human)).collect()
}

#[test]
fn snapshots() {
    let mut settings = insta::Settings::new();
    settings.set_snapshot_path(root().join("tests/diagnostics"));
    settings.set_prepend_module_to_snapshot(false);
    settings.set_omit_expression(true);
    for file in std::fs::read_dir(root().join("tests/diagnostics")).unwrap().map(Result::unwrap) {
        let name = file.file_name().into_string().unwrap();
        if !name.contains(".snap") {
            let text = std::fs::read_to_string(file.path()).unwrap();
            let reports: Vec<_> =
                text.split("----\n").map(|case| report(&Source::new(&name, case))).collect();
            settings.bind(|| insta::assert_snapshot!(name, reports.join("----\n")));
        }
    }
}
