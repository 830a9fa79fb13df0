//! Runs one program by every route that its language has.

use crate::common::{self, Ran, emit, run, run_with};
use bleeding_fox::tac::{Machine, Process, RunOptions};
use bleeding_fox::views::View;
use bleeding_fox::{Language, Options, Source, compile};

fn translated(source: &Source, view: View, name: &str) -> Source {
    Source::decode(name, emit(source, view)).unwrap()
}

/// Gives the result of a plain run, having checked that each other route agrees with it.
pub fn all_routes(source: &Source, input: &str) -> Ran {
    let (direct, text) = (run(source, input), source.text());
    let language = Options::new().language_of(source);
    if !View::Tac.suits(language) {
        return direct;
    }
    let listing = translated(source, View::Tac, "p.tac");
    assert_eq!(run(&listing, input), direct, "the listing of\n{text}");
    assert_eq!(
        emit(&listing, View::Tac),
        listing.text().as_bytes(),
        "print, read, print of\n{text}"
    );
    assert_eq!(
        run(&translated(source, View::Json, "p.json"), input),
        direct,
        "the JSON of\n{text}"
    );
    assert_eq!(run_with(source, &Options::new().optimised(), input), direct, "-O on\n{text}");
    check_step_counts(source, input);
    #[cfg(feature = "native")]
    check_engines(source, input);

    if language == Language::C && common::c::is_tac_only(source) {
        return direct;
    }
    let others = [(View::Pcode, "p.pcode"), (View::Lisp, "p.lisp"), (View::Forth, "p.fs")];
    // Only P-code promises anything about run-time errors.
    for (view, name) in others
        .into_iter()
        .filter(|it| it.0.suits(language) && (direct.error.is_none() || language == Language::Tiny))
    {
        let other = run(&translated(source, view, name), input);
        assert_eq!(
            (&other.output, other.error.is_some()),
            (&direct.output, direct.error.is_some()),
            "{name} of\n{text}"
        );
    }
    direct
}

/// Native code must finish by itself every run that ends well, if the program is compiled whole.
#[cfg(feature = "native")]
fn check_engines(source: &Source, input: &str) {
    let program = compile(source, &Options::new()).into_result().unwrap();
    let ended = crate::both_engines::compare(
        &program,
        input.as_bytes(),
        &RunOptions::new().max_steps(50_000_000),
    );
    assert!(
        ended.is_none_or(|(_, was_native)| was_native || program.instructions().len() > 1000),
        "native code gave up on\n{}",
        source.text()
    );
    let padded = crate::both_engines::padded(&program);
    crate::both_engines::compare(
        &padded,
        input.as_bytes(),
        &RunOptions::new().max_steps(50_000_000),
    );
}

/// Whatever the fast machine fuses, all three count the same steps.
fn check_step_counts(source: &Source, input: &str) {
    let (program, options) = (
        compile(source, &Options::new()).into_result().unwrap(),
        RunOptions::new().max_steps(20_000),
    );
    let results = [Machine::new, Machine::counting, Machine::stepping].map(|start| {
        let (mut machine, mut output) = (start(&program, &options), Vec::new());
        let ended = machine.run_for(u64::MAX, &mut input.as_bytes(), &mut output).is_ok();
        (ended, machine.steps(), output)
    });
    assert!(
        results.iter().all(|result| *result == results[0]),
        "{results:?} for\n{}",
        source.text()
    );
}

/// EWVM may stop early at a number that it cannot hold, but never prints a wrong one.
/// Gives whether it got to the end.
pub fn agrees_on_ewvm(source: &Source, input: &str, wanted: &Ran) -> bool {
    let ran = run(&translated(source, View::Ewvm, "p.vm"), input);
    let is_whole = ran.output == wanted.output && ran.error.is_some() == wanted.error.is_some();
    assert!(
        is_whole || ran.error.is_some() && wanted.output.starts_with(&ran.output),
        "{ran:?} for {wanted:?} from\n{}",
        source.text()
    );
    is_whole
}
