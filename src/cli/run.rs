//! `bleeding-fox run` and `tac-run`

use super::args::Run;
use super::report::Reporter;
use super::{Done, Failure, debug, files};
use crate::debug::{Executed, hottest_lines, trace};
use crate::diagnostics::{printable, run_error, shortened};
use crate::{DecodedInput, Executable, Language, Options, Source};
use std::hash::{BuildHasher, RandomState};
use std::io::{self, Read, Write};
use std::path::Path;
use tac_interp::{Machine, Outcome, Process, Program, RunOptions, Stopped};

pub(super) fn run(file: &Path, options: &Options, args: &Run, reporter: &Reporter) -> Done {
    let source = files::read_source(file, reporter)?;
    let language = options.language_of(&source);
    let loaded = Executable::load(&source, options);
    let executable = reporter.accept(
        if language == Language::Tac { without_advice(loaded) } else { loaded },
        &source,
        language,
    )?;
    let mut input: Box<dyn Read> = match (executable.embedded_input(), &args.input) {
        (_, Some(path)) => Box::new(DecodedInput::new(files::open(path).map_err(Failure::Usage)?)),
        (Some(text), None) => Box::new(text.as_bytes()),
        (None, None) => Box::new(DecodedInput::new(io::stdin())),
    };
    let limits = RunOptions::new()
        .max_steps(args.max_steps.unwrap_or(u64::MAX))
        .max_memory(args.max_memory)
        .seed(args.seed.unwrap_or_else(|| RandomState::new().hash_one(0)));
    let debugs = args.debug || args.debug_script.is_some();
    let (output, mut statistics) = (&mut io::stdout(), String::new());
    let result = match executable.program() {
        Some(program) if debugs => {
            let has_own_input = args.input.is_some() || executable.embedded_input().is_some();
            return debug::debug(
                program,
                &source,
                &limits,
                (input, has_own_input),
                args.debug_script.as_deref(),
                reporter,
            );
        }
        Some(program) if args.trace => {
            let mut counts = vec![0; program.instructions().len()];
            let result = trace(program, &mut input, output, &limits, |executed| {
                counts[executed.instruction] += 1;
                io::stderr().write_all(trace_line(program, &executed).as_bytes())
            });
            statistics = profile(program, &source, counts.iter().sum(), &counts);
            result
        }
        Some(program) if args.stats => {
            let mut machine = Machine::counting(program, &limits);
            let result = machine.run_for(u64::MAX, &mut input, output);
            statistics = profile(program, &source, machine.steps(), machine.counts());
            result.map(drop)
        }
        None if debugs || args.trace => {
            return Err(Failure::Usage(format!(
                "`--trace` and `--debug` need three-address code, and this is {language}"
            )));
        }
        _ => {
            let mut process = executable.start(&limits);
            let result = process.run_for(u64::MAX, &mut input, output);
            reporter.show(&process.warnings(), &source);
            statistics += &format!("instructions: {}\n", process.steps());
            result.map(drop)
        }
    };
    let result = result.map_err(|stopped| failure(&stopped, &source, reporter));
    if args.stats {
        files::tell(&statistics);
    }
    result
}

/// Advice on the source that a listing came from is for `--check`, not for every run.
pub(super) fn without_advice<T>(outcome: Outcome<T>) -> Outcome<T> {
    let (value, mut diagnostics) = outcome.into_parts();
    diagnostics.retain(|each| !each.code().starts_with("W0"));
    Outcome::new(value, diagnostics)
}

/// Reports why a run stopped.
pub(super) fn failure(stopped: &Stopped, source: &Source, reporter: &Reporter) -> Failure {
    match stopped {
        Stopped::Error(error) => {
            reporter.show(&[run_error(error, source)], source);
            Failure::Stopped
        }
        Stopped::Output(error) => files::output_failure(error),
        other => Failure::Usage(other.to_string()),
    }
}

/// An instruction with its number, as its author knows it.
pub(super) fn numbered(program: &Program, index: usize) -> String {
    let mut instruction = program.instructions()[index].clone();
    if let Some(to) = instruction.jump_mut() {
        *to = tac_interp::Target::at((program.number(to.index()) as usize).wrapping_sub(1));
    }
    format!("{}: {}", program.number(index), program.instruction_text(&instruction))
}

fn trace_line(program: &Program, executed: &Executed) -> String {
    let text = "  ".repeat(executed.depth.min(20)) + &numbered(program, executed.instruction);
    match &executed.written {
        Some(written) => format!("{text:40}  {} = {}\n", written.name, written.value),
        None => text + "\n",
    }
}

fn profile(program: &Program, source: &Source, steps: u64, counts: &[u64]) -> String {
    let lines = hottest_lines(program, source, counts);
    let rows = lines.iter().take(10).map(|hot| {
        let text = printable(&shortened(source.text()[source.line_range(hot.line - 1)].trim(), 60));
        let (share, width) =
            (100.0 * hot.count as f64 / steps.max(1) as f64, steps.to_string().len());
        format!("  {:width$}  {share:5.1}%  line {:<4} {text}\n", hot.count, hot.line)
    });
    format!("instructions: {steps}\nhottest lines:\n{}", rows.collect::<String>())
}
