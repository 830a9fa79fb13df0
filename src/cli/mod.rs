//! The command lines: our two, and one for a language of your own.
//!
//! Nothing else in the library reads or writes a file, starts a process or chooses an exit status.

mod apart;
mod args;
mod child;
mod completions;
mod debug;
mod explain;
mod files;
mod grade;
mod judge;
mod own;
mod paint;
#[doc(hidden)]
pub mod playground;
mod progress;
mod report;
mod run;
mod stress;
mod test;
mod verify;

pub use own::command_line;

use crate::optimise::Pass;
use crate::views::{self, View};
use crate::{Executable, Language, Options};
use args::{BleedingFox, Command, TacRun};
use clap::CommandFactory;
use report::Reporter;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

/// Why a command ends without success. Whatever there was to say of it has been said, except for
/// [`Failure::Usage`].
#[derive(Debug)]
enum Failure {
    /// The program was refused, or a difference was found.
    Refused,
    /// Wrong usage, or a file could not be read or written.
    Usage(String),
    /// A run-time error or a limit.
    Stopped,
    /// Whoever reads our output has had enough.
    PipeClosed,
    /// By Ctrl-C.
    Interrupted,
}

type Done<T = ()> = Result<T, Failure>;

fn status(result: Done, reporter: &Reporter) -> u8 {
    match result {
        Ok(()) | Err(Failure::PipeClosed) => 0,
        Err(Failure::Refused) => 1,
        Err(Failure::Usage(message)) => {
            reporter.complain(&message);
            2
        }
        Err(Failure::Stopped) => 3,
        Err(Failure::Interrupted) => 130,
    }
}

/// Reads the command line, or else prints the help or the error and gives the status.
fn parse<T: clap::FromArgMatches>(command: clap::Command) -> Result<T, ExitCode> {
    let matches = command.color(args::colour_choice()).try_get_matches();
    matches.and_then(|matches| T::from_arg_matches(&matches)).map_err(|answer| {
        match answer.print().and_then(|()| std::io::stdout().flush()) {
            Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => {
                files::tell(&format!("error: cannot write the output: {}\n", files::cause(&error)));
                2.into()
            }
            _ => {
                if answer.use_stderr() {
                    2.into()
                } else {
                    ExitCode::SUCCESS
                }
            }
        }
    })
}

/// The `main` of `bleeding-fox`.
pub fn bleeding_fox() -> ExitCode {
    bleeding_fox_with(playground::absent)
}

/// The `main` of the prebuilt `bleeding-fox`, which has the page.
#[doc(hidden)]
pub fn bleeding_fox_with(server: playground::Server) -> ExitCode {
    let args: BleedingFox = match parse(args::bleeding_fox()) {
        Ok(args) => args,
        Err(status) => return status,
    };
    let reporter = Reporter::new(&args.messages);
    // Only a listing has a family. `verify` has one whatever its first file is.
    let is_listing = args.reading.family.is_some()
        && !matches!(args.command, Some(Command::Verify(_) | Command::Test(_) | Command::Grade(_)));
    let compiles = args.sets_the_compiler();
    let language = args.dialect.lang.or(is_listing.then_some(Language::Tac));
    let options = args
        .optimiser
        .options(language)
        .strict(args.dialect.strict)
        .listing(args.reading.options());
    let result = match (args.command, args.file) {
        (Some(_), file) if file.is_some() || args.output.is_some() || args.emit.is_some() => {
            Err(Failure::Usage("a command comes first, and takes neither `-o` nor `--emit`".into()))
        }
        (Some(Command::Run { file, run }), _) => run::run(&file, &options, &run, &reporter),
        (Some(Command::Check { files }), _) => return check(&files, &options, &reporter).into(),
        (Some(Command::Test(test)), _) => test::test(&test, &options, &reporter),
        (Some(Command::Verify(verify)), _) => verify::verify(&verify, &options, &reporter),
        (Some(Command::Stress(stress)), _) => stress::stress(&stress, &reporter),
        (Some(Command::Grade(grade)), _) => grade::grade(&grade, &options, &reporter),
        (Some(Command::Playground(_)), _) if compiles => Err(Failure::Usage(
            "`playground` takes no options of the compiler; the page has its own controls".into(),
        )),
        (None, Some(file)) if let Some(command) = args::command_like(&file) => Err(Failure::Usage(
            format!("there is no file or command `{}`; did you mean `{command}`?", file.display()),
        )),
        (Some(Command::Playground(options)), _) => server(&options).map_err(Failure::Usage),
        (Some(Command::Explain { code }), _) => explain::explain(code.as_deref()),
        (Some(Command::Completions { shell }), _) => {
            files::print(completions::script(shell).as_bytes())
        }
        (None, Some(file)) if !args.list_passes => translate(
            &file,
            args.output.as_deref(),
            args.emit.unwrap_or(View::Tac),
            &options,
            &reporter,
        ),
        (None, _) => list_passes(),
    };
    status(result, &reporter).into()
}

/// The `main` of `tac-run`.
pub fn tac_run() -> ExitCode {
    let args: TacRun = match parse(TacRun::command()) {
        Ok(args) => args,
        Err(status) => return status,
    };
    let reporter = Reporter::new(&args.messages);
    let options = args.optimiser.options(Some(Language::Tac)).listing(args.reading.options());
    if args.check {
        return check(&[args.file], &options, &reporter).into();
    }
    status(run::run(&args.file, &options, &args.run, &reporter), &reporter).into()
}

fn translate(
    file: &Path,
    output: Option<&Path>,
    view: View,
    options: &Options,
    reporter: &Reporter,
) -> Done {
    let output = output.filter(|&path| path != "-");
    if output.is_some_and(|output| files::is_input(output, file)) {
        let name = output.filter(|_| file == "-").unwrap_or(file).display();
        return Err(Failure::Usage(format!("`-o` would overwrite the input, {name}")));
    }
    let source = reporter.read_source(file)?;
    let language = options.language_of(&source);
    if !view.suits(language) {
        return Err(Failure::Usage(view.unsuitable(language)));
    }
    let text = reporter.accept(views::render(&source, options, view), &source, language)?;
    output.map_or_else(|| files::print(&text), |path| files::replace(path, &text))
}

/// Goes on past a bad file, and gives the worst status.
fn check(files: &[PathBuf], options: &Options, reporter: &Reporter) -> u8 {
    let check_one = |file: &PathBuf| {
        let source = reporter.read_source(file)?;
        reporter
            .accept(Executable::load(&source, options), &source, options.language_of(&source))
            .map(drop)
    };
    files.iter().map(|file| status(check_one(file), reporter)).max().unwrap_or(0)
}

fn list_passes() -> Done {
    let rows: Vec<_> =
        Pass::ALL.iter().map(|pass| [pass.name(), pass.description()].map(String::from)).collect();
    files::print(crate::diagnostics::columns("", &rows).as_bytes())
}
