//! The command lines. Their doc comments are the text of `--help`.

use super::playground::Playground;
use crate::diagnostics::closest;
use crate::optimise::Pass;
use crate::views::View;
use crate::{Language, Options, StartValue};
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Args, CommandFactory, Parser, Subcommand, ValueEnum, ValueHint::FilePath};
use std::ffi::OsString;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::time::Duration;
use tac_interp::{Engine, Family, ListingOptions};

const STATUSES: &str = "Exit status: 0 success; 1 refused, or a difference found; 2 wrong usage, or a file \
cannot be read or written; 3 a run-time error or a limit.";

const FIRST_STEPS: &str = "To begin:
  echo 'program p { println(6 * 7); }' > answer.bf
  bleeding-fox answer.bf        prints its three-address code
  bleeding-fox run answer.bf    runs it
  bleeding-fox playground       shows each step, with examples in every language";

/// Compiles a program to numbered three-address code (TAC)
#[derive(Parser)]
#[command(after_help = format!("{FIRST_STEPS}\n\n{STATUSES}"))]
#[command(name = "bleeding-fox", version, arg_required_else_help = true)]
#[command(subcommand_negates_reqs = true, propagate_version = true)]
#[command(override_usage = "bleeding-fox [OPTIONS] <FILE>\n       bleeding-fox <COMMAND> ...")]
pub(super) struct BleedingFox {
    #[command(subcommand)]
    pub command: Option<Command>,
    /// The source, or `-` for standard input. Its extension chooses the language
    #[arg(required_unless_present = "list_passes", value_hint = FilePath)]
    pub file: Option<PathBuf>,
    /// Write to this file, and only on success
    #[arg(short, long, value_name = "OUT", value_hint = FilePath)]
    pub output: Option<PathBuf>,
    /// What to print [default: tac]
    #[arg(long, value_name = "KIND", value_parser = one_of(View::ALL, View::name))]
    pub emit: Option<View>,
    /// List the optimiser's passes
    #[arg(long)]
    pub list_passes: bool,
    #[command(flatten)]
    pub optimiser: Optimiser,
    #[command(flatten)]
    pub dialect: Dialect,
    #[command(flatten)]
    pub reading: Reading,
    #[command(flatten)]
    pub messages: Messages,
}

impl BleedingFox {
    pub fn sets_the_compiler(&self) -> bool {
        let BleedingFox { optimiser, dialect, reading, .. } = self;
        let optimises = optimiser.optimise || !optimiser.passes.is_empty();
        optimises
            || dialect.strict
            || dialect.lang.is_some()
            || reading.family.is_some()
            || reading.count_from.is_some()
    }
}

/// The command line of `bleeding-fox`. The commands that compile nothing do not list the compiler's options.
pub(super) fn bleeding_fox() -> clap::Command {
    let whole = BleedingFox::command();
    let is_unused = |it: &&clap::Arg| {
        it.is_global_set() && !["color", "message_format"].contains(&it.get_id().as_str())
    };
    let hidden: Vec<_> =
        whole.get_arguments().filter(is_unused).map(|it| it.clone().hide(true)).collect();
    whole.mut_subcommands(|command| match command.get_name() {
        "playground" | "explain" | "completions" => command.args(&hidden),
        _ => command,
    })
}

/// The command that a word was meant to be, if it is no file either.
pub(super) fn command_like(word: &Path) -> Option<String> {
    let word =
        word.to_str().filter(|it| it.len() > 3 && !it.contains(['.', '/']) && !word.exists())?;
    closest(word, BleedingFox::command().get_subcommands().map(clap::Command::get_name))
        .map(String::from)
}

#[derive(Subcommand)]
pub(super) enum Command {
    /// Compile a program and run it
    Run {
        /// The source, or `-` for standard input
        #[arg(value_hint = FilePath)]
        file: PathBuf,
        #[command(flatten)]
        run: Run,
    },
    /// Report errors and warnings, and print no code
    Check {
        /// The sources
        #[arg(required = true, value_name = "FILE", value_hint = FilePath)]
        files: Vec<PathBuf>,
    },
    /// Run every program in a folder tree against its NAME.in and NAME.out
    Test(Test),
    /// Test whether your own listing behaves as a program does
    Verify(Verify),
    /// Find the programs that your own compiler gets wrong
    Stress(Stress),
    /// Run every student's listings against every test
    Grade(Grade),
    /// Serve the web page, for yourself or for a class
    Playground(Playground),
    /// Explain an error code, with a wrong and a right example
    Explain {
        /// Such as E0101; without one, list them all
        code: Option<String>,
    },
    /// Print a script of completions for both commands
    Completions {
        /// The shell that will read it
        shell: clap_complete::Shell,
    },
}

/// Runs three-address code: ours, its JSON, or the listing that your own compiler prints
#[derive(Parser)]
#[command(name = "tac-run", version, after_help = STATUSES, arg_required_else_help = true)]
pub(super) struct TacRun {
    /// The listing, or `-` for standard input
    #[arg(value_hint = FilePath)]
    pub file: PathBuf,
    /// Report the listing's faults, and do not run it
    #[arg(long)]
    pub check: bool,
    #[command(flatten)]
    pub reading: Reading,
    #[command(flatten)]
    pub optimiser: Optimiser,
    #[command(flatten)]
    pub messages: Messages,
    #[command(flatten)]
    pub run: Run,
}

#[derive(Args)]
pub(super) struct Dialect {
    /// The language, whatever the file's extension
    #[arg(long, global = true, value_name = "LANGUAGE", value_parser = one_of(Language::ALL, Language::name))]
    pub lang: Option<Language>,
    /// Refuse our extensions to Bleeding Fox: unary `-`, and `else` after `if`
    #[arg(long, global = true)]
    pub strict: bool,
}

#[derive(Args)]
pub(super) struct Reading {
    /// The family of a listing, whatever it looks like
    #[arg(long, global = true, value_parser = one_of(Family::ALL, Family::name))]
    pub family: Option<Family>,
    /// The number that `goto` gives the first instruction, in a listing that shows none [default: 1]
    #[arg(long, global = true, value_name = "N")]
    pub count_from: Option<u64>,
}

impl Reading {
    pub fn options(&self) -> ListingOptions {
        let options = ListingOptions::new();
        let options = self.family.into_iter().fold(options, ListingOptions::family);
        self.count_from.into_iter().fold(options, ListingOptions::count_from)
    }
}

#[derive(Args)]
pub(super) struct Optimiser {
    /// Optimise
    #[arg(short = 'O', long, global = true, alias = "optimize")]
    optimise: bool,
    /// Optimise with just these passes, in this order
    #[arg(long, global = true, value_delimiter = ',', value_name = "PASS,...", value_parser = one_of(Pass::ALL, Pass::name))]
    passes: Vec<Pass>,
}

impl Optimiser {
    pub fn options(&self, language: Option<Language>) -> Options {
        let options = Options::new().passes(if self.optimise && self.passes.is_empty() {
            Pass::ALL
        } else {
            &self.passes
        });
        match language {
            Some(language) => options.language(language),
            None => options,
        }
    }
}

#[derive(Args)]
pub(super) struct Messages {
    /// How to show errors and warnings
    #[arg(long, global = true, value_enum, default_value_t, value_name = "FORMAT")]
    pub message_format: MessageFormat,
    /// When to use colour; `auto` heeds NO_COLOR
    #[arg(long, global = true, default_value_t, value_name = "WHEN")]
    pub color: clap::ColorChoice,
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
pub(super) enum MessageFormat {
    #[default]
    Human,
    Short,
    Json,
    Judge,
}

#[derive(Args)]
#[command(next_help_heading = "Run options")]
#[group(skip)]
pub(super) struct Run {
    /// Stop with an error after this many instructions
    #[arg(long, value_name = "N")]
    pub max_steps: Option<u64>,
    /// The most memory that the program may use, call frames included
    #[arg(long, value_name = "MIB", default_value_t = 512, value_parser = mebibytes())]
    pub max_memory: u64,
    /// Make `random` repeatable
    #[arg(long, value_name = "N")]
    pub seed: Option<u64>,
    /// What runs it: `auto` interprets, and turns to machine code if the run is long
    #[arg(long, default_value = "auto", value_parser = one_of(Engine::ALL, Engine::name))]
    pub engine: Engine,
    /// Take the program's input from a file
    #[arg(long, value_name = "FILE", value_hint = FilePath)]
    pub input: Option<PathBuf>,
    /// Start a listing with this value, as in `a=17` or `a[8]=3`; may be repeated
    #[arg(long, value_name = "NAME=VALUE")]
    pub set: Vec<StartValue>,
    /// Print the final variables of a listing, after its output
    #[arg(long, conflicts_with_all = ["debug", "debug_script"])]
    pub vars: bool,
    /// Count the instructions executed, and show the hottest lines
    #[arg(long)]
    pub stats: bool,
    /// Show each instruction as it runs, with the value that it writes
    #[arg(long)]
    pub trace: bool,
    /// Run under the debugger
    #[arg(long, conflicts_with_all = ["trace", "stats"])]
    pub debug: bool,
    /// Run under the debugger, with its commands from a file (`-` for standard input)
    #[arg(long, value_name = "FILE", conflicts_with_all = ["trace", "stats"], value_hint = FilePath)]
    pub debug_script: Option<PathBuf>,
}

#[derive(Args)]
pub(super) struct Test {
    /// The folder. A program's NAME.in and NAME.out are beside it, or in a folder above it
    #[arg(value_hint = clap::ValueHint::DirPath)]
    pub dir: PathBuf,
    /// Print the results as one JSON document, for a grade book
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub limits: Limits,
}

#[derive(Args)]
pub(super) struct Grade {
    /// The folder of tests: NAME.in and NAME.out, NAME.2.in and NAME.2.out ... and perhaps a reference for NAME
    #[arg(value_hint = clap::ValueHint::DirPath)]
    pub tests: PathBuf,
    /// A folder or a zip file, with a folder or a zip file for each student
    pub class: PathBuf,
    /// Print the table as CSV
    #[arg(long, group = "table")]
    pub csv: bool,
    /// Print the results as one JSON document
    #[arg(long, group = "table")]
    pub json: bool,
    /// Print the results as JUnit XML
    #[arg(long, group = "table")]
    pub junit: bool,
    #[command(flatten)]
    pub limits: Limits,
}

#[derive(Args)]
#[command(
    after_help = "COMMAND runs once for each program, with no shell. It gets the source on standard input, or as a file in \
place of {}, and prints its listing to standard output, or to the file {out}.\n\n\
Built-in courses: bf, roonie, tiny, c, c-lisp, cmm, 2010, 2015, 2018, 2019, 2020, 2021, 2024.\n\n\
To see a finding, plant a fault in our own compiler:\n  \
bleeding-fox stress --course bf -- sh -c \"sed 's/>=/>/' | bleeding-fox -\""
)]
pub(super) struct Stress {
    /// A course file, or the name of a built-in course
    #[arg(long, value_name = "FILE|NAME", value_hint = FilePath)]
    pub course: PathBuf,
    /// Print sample programs, to check the course file by, and try no compiler
    #[arg(long, conflicts_with = "command")]
    pub samples: bool,
    /// Print the course file, to start your own from
    #[arg(long, conflicts_with_all = ["command", "samples"])]
    pub print_course: bool,
    /// Run each listing with this command, as in 'clisp {}', in place of our machines
    #[arg(long, value_name = "COMMAND")]
    pub run: Option<String>,
    /// How many programs to try [default: each construct, each pair, and 150 at random]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..).map(|it| it as usize))]
    pub programs: Option<usize>,
    /// Generate other random programs
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    /// How many to compile at once [default: one for each processor]
    #[arg(short, long, value_name = "N")]
    pub jobs: Option<NonZeroUsize>,
    /// The time that one compilation may take
    #[arg(long, value_name = "SECONDS", default_value = "5", value_parser = seconds)]
    pub max_time: Duration,
    /// Save each finding's program, input, right output and listing in this folder
    #[arg(long, value_name = "DIR", value_hint = clap::ValueHint::DirPath)]
    pub save: Option<PathBuf>,
    /// Print the findings as one JSON document
    #[arg(long)]
    pub json: bool,
    /// Your compiler, and its arguments
    #[arg(trailing_var_arg = true, value_hint = clap::ValueHint::CommandWithArguments)]
    pub command: Vec<OsString>,
}

#[derive(Args)]
#[command(next_help_heading = "Limits")]
pub(super) struct Limits {
    /// The instructions that each program may execute
    #[arg(long, value_name = "N", default_value_t = 200_000_000)]
    pub max_steps: u64,
    /// The memory that each may use
    #[arg(long, value_name = "MIB", default_value_t = 256, value_parser = mebibytes())]
    pub max_memory: u64,
    /// The output that each may write
    #[arg(long, value_name = "MIB", default_value_t = 8, value_parser = mebibytes())]
    pub max_output: u64,
    /// The time that each may take, for the rare program whose steps are very slow
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = seconds)]
    pub max_time: Duration,
    /// The seed of `random`
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    /// How many to run at once [default: one for each processor]
    #[arg(short, long, value_name = "N")]
    pub jobs: Option<NonZeroUsize>,
}

#[derive(Args)]
pub(super) struct Verify {
    /// The source program, or a listing that is known to be right
    #[arg(value_hint = FilePath)]
    pub file: PathBuf,
    /// What your compiler printed for it, or `-` for standard input
    #[arg(value_hint = FilePath)]
    pub listing: PathBuf,
    /// An input to try first; may be repeated [default: NAME.in, if it is beside the source]
    #[arg(long, value_name = "FILE", value_hint = FilePath)]
    pub input: Vec<PathBuf>,
    /// How many inputs to generate at most
    #[arg(long, value_name = "N", default_value_t = 2000)]
    pub tries: usize,
    /// The instructions that the program may execute on one input
    #[arg(long, value_name = "N", default_value_t = 1_000_000)]
    pub max_steps: u64,
    /// The time after which no more inputs are tried
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = seconds)]
    pub max_time: Duration,
    /// Generate other inputs
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
}

/// What `--color` says, which must be known before the rest can be refused.
pub(super) fn colour_choice() -> clap::ColorChoice {
    let words = std::env::args_os().take_while(|word| word != "--");
    let words: Vec<_> = words.map(|word| word.to_string_lossy().into_owned()).collect();
    let values = words.iter().enumerate().filter_map(|(index, word)| match &**word {
        "--color" => words.get(index + 1).map(String::as_str),
        word => word.strip_prefix("--color="),
    });
    values.filter_map(|value| value.parse().ok()).next_back().unwrap_or_default()
}

fn seconds(text: &str) -> Result<Duration, String> {
    let seconds =
        text.parse().ok().filter(|it: &f64| *it >= 0.0).ok_or("it is not a number of seconds")?;
    // Longer than anyone waits, and short enough to add to a clock.
    Ok(Duration::from_secs_f64(seconds.min(1e9)))
}

fn mebibytes() -> impl TypedValueParser<Value = u64> {
    clap::value_parser!(u64).range(1..=16 << 10).map(|mebibytes| mebibytes << 20)
}

/// Parses a library enum by its own names, so that the library need not know clap.
pub(super) fn one_of<T: Copy + Send + Sync>(
    all: &'static [T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(all.iter().map(|&each| PossibleValue::new(name(each)))).try_map(
        move |text| all.iter().copied().find(|&each| name(each) == text).ok_or("no such value"),
    )
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    #[test]
    fn clap_finds_no_clash_between_arguments() {
        super::bleeding_fox().debug_assert();
        super::TacRun::command().debug_assert();
    }
}
