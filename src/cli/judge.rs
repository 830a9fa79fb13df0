//! Judges one program against its expected output, for `test` and `grade`.

use super::args::Limits;
use super::paint::{Style, paint};
use super::run::final_variables;
use crate::diagnostics::{Format, printable, render, run_error, shortened};
use crate::{Executable, Options, Source};
use serde::{Deserialize, Serialize};
use std::time::{Duration, Instant};
use tac_interp::{Diagnostic, Machine, Process, RunOptions, Status, Stopped};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Verdict {
    Passed,
    /// The output differs.
    Wrong,
    /// It does not compile.
    Refused,
    /// A run-time error.
    Crashed,
    /// It reached a limit.
    Stopped,
    Unreadable,
    /// It compiles, but there is no output to compare with.
    Unchecked,
    /// The student has no listing for the test.
    Missing,
    /// The student has several, and they differ.
    Ambiguous,
}

impl Verdict {
    pub fn name(self) -> &'static str {
        match self {
            Self::Passed => "passed",
            Self::Wrong => "wrong",
            Self::Refused => "refused",
            Self::Crashed => "crashed",
            Self::Stopped => "stopped",
            Self::Unreadable => "unreadable",
            Self::Unchecked => "unchecked",
            Self::Missing => "missing",
            Self::Ambiguous => "ambiguous",
        }
    }

    pub fn style(self) -> Style {
        match self {
            Self::Passed => Style::Good,
            Self::Unchecked | Self::Missing | Self::Ambiguous => Style::Doubtful,
            _ => Style::Bad,
        }
    }

    pub fn is_success(self) -> bool {
        matches!(self, Self::Passed | Self::Unchecked)
    }
}

/// A verdict, and the errors or the diff.
pub(super) type Finding = (Verdict, String);

/// One input, and what is right for it.
#[derive(Clone, Default, Serialize, Deserialize)]
pub(super) struct Expectation {
    /// `None` for the input that came in the source, or else nothing.
    pub input: Option<String>,
    pub output: String,
    /// What `--vars` prints.
    pub variables: Option<String>,
}

/// A program that has compiled.
pub(super) struct Submission<'a> {
    pub source: Source,
    pub executable: Executable,
    limits: &'a Limits,
    started: Instant,
    /// How many it has executed, in all its runs.
    pub instructions: u64,
}

impl<'a> Submission<'a> {
    pub fn load(
        name: &str,
        bytes: Vec<u8>,
        options: &Options,
        limits: &'a Limits,
    ) -> Result<Self, Finding> {
        let started = Instant::now();
        let source = Source::decode(name, bytes)
            .map_err(|error| refusal(&[error], &Source::new(name, "")))?;
        let executable = Executable::load(&source, options)
            .into_result()
            .map_err(|errors| refusal(&errors, &source))?;
        Ok(Submission { source, executable, limits, started, instructions: 0 })
    }

    /// Runs it once, for `steps` at most.
    pub fn check(&mut self, expected: &Expectation, steps: u64) -> Result<(), Finding> {
        let limits = RunOptions::new()
            .max_steps(steps.min(self.limits.max_steps))
            .max_memory(self.limits.max_memory)
            .max_output(self.limits.max_output)
            .seed(self.limits.seed);
        let executable = &self.executable;
        let input = expected.input.as_deref().or(executable.embedded_input()).unwrap_or_default();
        let (output, variables, steps) =
            match executable.program().filter(|_| expected.variables.is_some()) {
                Some(program) => {
                    let mut machine = Machine::new(program, &limits);
                    (self.finish(&mut machine, input), final_variables(&machine), machine.steps())
                }
                None => {
                    let mut process = executable.start(&limits);
                    (self.finish(&mut *process, input), String::new(), process.steps())
                }
            };
        self.instructions += steps;
        let wanted = on_a_new_line(
            expected.output.clone(),
            expected.variables.as_deref().unwrap_or_default(),
        );
        compare(&wanted, &on_a_new_line(output?, &variables))
    }

    fn finish(&self, process: &mut dyn Process, input: &str) -> Result<String, Finding> {
        let (mut input, mut output) = (input.as_bytes(), Vec::new());
        loop {
            match process.run_for(100_000, &mut input, &mut output) {
                Ok(Status::Halted) => return Ok(Source::decode_any("", output).text().into()),
                Ok(_) if self.started.elapsed() < self.limits.max_time => {}
                Ok(_) => return Err(out_of_time(self.limits)),
                Err(Stopped::Error(error)) => {
                    let verdict =
                        if error.fault().is_limit() { Verdict::Stopped } else { Verdict::Crashed };
                    return Err((
                        verdict,
                        render(&run_error(&error, &self.source), &self.source, Format::Short),
                    ));
                }
                Err(other) => return Err((Verdict::Unreadable, other.to_string())),
            }
        }
    }
}

pub(super) fn out_of_time(limits: &Limits) -> Finding {
    (Verdict::Stopped, format!("the time limit of {} s is spent", limits.max_time.as_secs_f64()))
}

/// A finding's details, indented, with a diff in its colours.
pub(super) fn details(text: &str, colour: bool) -> String {
    let painted = text.lines().map(|line| match line.as_bytes().first() {
        Some(b'-') => paint(&printable(line), Style::Bad, colour),
        Some(b'+') => paint(&printable(line), Style::Good, colour),
        _ => printable(line),
    });
    painted.map(|line| format!("    {line}\n")).collect()
}

fn on_a_new_line(text: String, more: &str) -> String {
    let is_ended = text.is_empty() || text.ends_with('\n') || more.is_empty();
    text + if is_ended { "" } else { "\n" } + more
}

fn refusal(diagnostics: &[Diagnostic], source: &Source) -> Finding {
    let errors = diagnostics.iter().filter(|each| each.is_error());
    (Verdict::Refused, first_lines(errors.map(|error| render(error, source, Format::Short)), 5))
}

/// Editors add a last newline unasked, so that one does not count.
pub(super) fn compare(expected: &str, found: &str) -> Result<(), Finding> {
    let [expected, found] =
        [expected, found].map(|text| text.strip_suffix('\n').unwrap_or(text).to_owned() + "\n");
    if expected == found {
        return Ok(());
    }
    let diff = similar::TextDiff::configure()
        .timeout(Duration::from_secs(1))
        .diff_lines(&expected, &found);
    let diff = diff.unified_diff().context_radius(2).header("expected", "found").to_string();
    Err((Verdict::Wrong, first_lines(diff.lines().map(|line| shortened(line, 200) + "\n"), 24)))
}

fn first_lines(mut lines: impl Iterator<Item = String>, most: usize) -> String {
    let text: String = lines.by_ref().take(most).collect();
    if lines.next().is_some() { text + "...\n" } else { text }
}
