//! `bleeding-fox verify`

use super::args::Verify;
use super::report::Reporter;
use super::run::without_advice;
use super::{Done, Failure, files};
use crate::diagnostics::{Format, render};
use crate::verify::{Report, VerifyOptions, names};
use crate::{Language, Options, Source, compile};
use std::path::Path;
use tac_interp::{Diagnostic, Outcome, Program};

pub(super) fn verify(args: &Verify, options: &Options, reporter: &Reporter) -> Done {
    let load = |path: &Path, options: &Options| -> Done<(Program, Source)> {
        let source = reporter.read_source(path)?;
        let options = &as_listing_if_it_is(&source, options);
        let (program, mut diagnostics) = without_advice(compile(&source, options)).into_parts();
        // Such names get start values here.
        if program.as_ref().is_some_and(|program| !program.has_output()) {
            diagnostics.retain(|each| !each.help().is_some_and(|help| help.contains("--set")));
        }
        let outcome = Outcome::new(program, diagnostics);
        Ok((reporter.accept(outcome, &source, options.language_of(&source))?, source))
    };
    // `--family` is about the listing: the reference may be of another.
    let (reference, source) = load(&args.file, &options.clone().listing(Default::default()))?;
    let as_listing = Options::new().language(Language::Tac).listing(options.listing.clone());
    let (listing, listing_source) = load(&args.listing, &as_listing)?;
    let beside = Some(args.file.with_extension("in"))
        .filter(|path| args.input.is_empty() && path.is_file() && *path != args.file);
    let mut what = VerifyOptions::new()
        .tries(args.tries)
        .max_steps(args.max_steps)
        .max_time(args.max_time)
        .seed(args.seed);
    for path in args.input.iter().chain(&beside) {
        what = what.input(files::read_text(path).map_err(Failure::Usage)?);
    }

    let report = crate::verify::verify(&reference, &listing, &what);
    let format = reporter.format_for(&std::io::stdout());
    let blame = report.blame(&reference, &source, &listing);
    let text = if format == Format::Json {
        json(&report, blame.as_ref(), &listing_source, [&reference, &listing])
    } else {
        let detail = match &blame {
            Some(blame) => render(blame, &listing_source, format),
            None if report.is_conclusive() => String::new(),
            None => "Give one with `--input`, or raise `--max-steps`.\n".into(),
        };
        [report.verdict(), detail, report.extent(&reference, &listing)].concat()
    };
    files::conclude(text.as_bytes(), blame.is_none() && report.is_conclusive())
}

/// A reference with no known extension, such as `tac.txt`, may be a listing too.
fn as_listing_if_it_is(source: &Source, options: &Options) -> Options {
    let as_listing = options.clone().language(Language::Tac);
    let compiles = |options| compile(source, options).value().is_some();
    let is_listing =
        options.known_language(source).is_none() && !compiles(options) && compiles(&as_listing);
    if is_listing { as_listing } else { options.clone() }
}

fn json(
    report: &Report,
    blame: Option<&Diagnostic>,
    listing: &Source,
    programs: [&Program; 2],
) -> String {
    let coverage = |each: crate::verify::Coverage| serde_json::json!({ "followed": each.followed, "total": each.total });
    let difference = report.difference.as_ref().zip(blame).map(|(difference, blame)| {
        serde_json::json!({
            "input": difference.input,
            "start_values": difference.start_values,
            "expected": String::from_utf8_lossy(&difference.expected.output),
            "found": String::from_utf8_lossy(&difference.found.output),
            "line": blame.span().map(|span| listing.position(span.start()).line),
            "message": blame.message(),
        })
    });
    let object = serde_json::json!({
        "inputs": report.inputs,
        "unfinished": report.unfinished,
        "program_branches": coverage(report.reference_branches),
        "listing_branches": coverage(report.listing_branches),
        "program_never_ran": names(&report.reference_unrun, programs[0]),
        "listing_never_ran": names(&report.listing_unrun, programs[1]),
        "output_never_varied": report.is_constant,
        "variables": report.variables,
        "difference": difference,
    });
    format!("{object}\n")
}
