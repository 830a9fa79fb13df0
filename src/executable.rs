//! Anything that can be run, whichever machine it needs.

use crate::lang::{plain::Listing, tiny};
use crate::{Language, Options, Source, compile};
use tac_interp::{Machine, Outcome, Process, Program, RunOptions};

/// A compiled source, or a listing for any of the machines.
///
/// ```
/// use bleeding_fox::{Executable, Options, Source, tac::RunOptions};
///
/// let source = Source::new("p.tac", "write 6");
/// let executable = Executable::load(&source, &Options::new()).into_result().unwrap();
/// let (mut process, mut output) = (executable.start(&RunOptions::new()), Vec::new());
/// process.run_for(u64::MAX, &mut std::io::empty(), &mut output).unwrap();
/// assert_eq!(output, b"6");
/// ```
#[derive(Debug)]
pub struct Executable {
    code: Code,
    input: Option<String>,
}

#[derive(Debug)]
enum Code {
    Tac(Box<Program>),
    Listing(Box<dyn Listing>),
}

impl Executable {
    /// Compiles or reads a source.
    pub fn load(source: &Source, options: &Options) -> Outcome<Self> {
        let language = options.language_of(source);
        let code = match (language.reader(), source.check_size()) {
            (_, Err(error)) => error.into(),
            (Some(read), _) => Outcome::from(read(source.text())).map(Code::Listing),
            (None, _) => compile(source, options).map(|program| Code::Tac(Box::new(program))),
        };
        let input = (language == Language::Tiny).then(|| tiny::embedded_input(source)).flatten();
        code.map(|code| Executable { code, input: input.map(String::from) })
    }

    /// Its three-address code, unless it is a listing for a course's own machine.
    pub fn program(&self) -> Option<&Program> {
        match &self.code {
            Code::Tac(program) => Some(program),
            Code::Listing(_) => None,
        }
    }

    /// The input that came in the source, as it does after the `$$` of a Tiny judge file.
    pub fn embedded_input(&self) -> Option<&str> {
        self.input.as_deref()
    }

    /// Starts a run.
    pub fn start(&self, options: &RunOptions) -> Box<dyn Process + '_> {
        match &self.code {
            Code::Tac(program) => Box::new(Machine::new(program, options)),
            Code::Listing(listing) => listing.start(options),
        }
    }
}
