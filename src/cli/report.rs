//! Shows diagnostics in the format that was asked for.

use super::args::{MessageFormat, Messages};
use super::files::{self, print, tell};
use super::{Done, Failure};
use crate::diagnostics::{Format, count, explain, printable, render, run_error};
use crate::lang::tiny;
use crate::{Language, Source};
use anstream::AutoStream;
use anstream::stream::RawStream;
use clap::ColorChoice;
use std::path::Path;
use tac_interp::{Diagnostic, Outcome, Stopped};

const MOST_SHOWN: usize = 100;

pub(super) struct Reporter {
    pub format: MessageFormat,
    colour: ColorChoice,
}

impl Reporter {
    pub fn new(messages: &Messages) -> Self {
        Reporter { format: messages.message_format, colour: messages.color }
    }

    pub fn wants_colour<S: RawStream>(&self, stream: &S) -> bool {
        match self.colour {
            ColorChoice::Auto => AutoStream::choice(stream) != anstream::ColorChoice::Never,
            choice => choice == ColorChoice::Always,
        }
    }

    /// The format for a stream.
    pub fn format_for(&self, stream: &impl RawStream) -> Format {
        match self.format {
            MessageFormat::Short | MessageFormat::Judge => Format::Short,
            MessageFormat::Json => Format::Json,
            MessageFormat::Human if self.wants_colour(stream) => Format::Colour,
            MessageFormat::Human => Format::Human,
        }
    }

    /// Reads a source, and reports it if it is no text.
    pub fn read_source(&self, path: &Path) -> Done<Source> {
        let name = if path == "-" { "<stdin>".into() } else { path.display().to_string() };
        Source::decode(&name, files::read(path).map_err(Failure::Usage)?).map_err(|error| {
            self.show(&[error], &Source::new(name, ""));
            Failure::Refused
        })
    }

    /// Reports why a run stopped.
    pub fn stopped(&self, stopped: &Stopped, source: &Source) -> Failure {
        match stopped {
            Stopped::Error(error) => {
                self.show(&[run_error(error, source)], source);
                Failure::Stopped
            }
            Stopped::Output(error) => files::output_failure(error),
            other => Failure::Usage(other.to_string()),
        }
    }

    /// Shows an outcome's diagnostics, and gives its value.
    pub fn accept<T>(&self, outcome: Outcome<T>, source: &Source, language: Language) -> Done<T> {
        let (value, diagnostics) = outcome.into_parts();
        if self.format == MessageFormat::Judge {
            if language != Language::Tiny {
                let message = format!("`--message-format judge` is for Tiny, not {language}");
                return Err(Failure::Usage(message));
            }
            print(tiny::verdict(&diagnostics, source).as_bytes())?;
            return value.ok_or(Failure::Refused);
        }
        self.show(&diagnostics, source);
        if let Some(first) = diagnostics
            .iter()
            .find(|each| each.is_error())
            .filter(|_| self.format == MessageFormat::Human)
        {
            let errors = count(diagnostics.iter().filter(|each| each.is_error()).count(), "error");
            // A language of your own may have codes of its own.
            let example = explain(first.code()).filter(|_| language != Language::Own);
            let example = example
                .map(|it| format!("; for an example, run `bleeding-fox explain {}`", it.code));
            tell(&format!(
                "{errors} in {}{}\n",
                printable(source.name()),
                example.unwrap_or_default()
            ));
            let named = Language::of_file(source.name()).filter(|it| it.is_translated());
            if let Some(named) = named.filter(|_| language == Language::Tac) {
                self.note(&format!("it was read as a listing, but its name says {named}; `bleeding-fox run` runs a source"));
            }
        }
        value.ok_or(Failure::Refused)
    }

    /// Shows the first hundred, then a count. Errors have the first claim on those places.
    pub fn show(&self, diagnostics: &[Diagnostic], source: &Source) {
        let format = self.format_for(&std::io::stderr());
        let mut warnings =
            MOST_SHOWN.saturating_sub(diagnostics.iter().filter(|each| each.is_error()).count());
        let has_place = |each: &&Diagnostic| {
            let fits = each.is_error() || warnings > 0;
            warnings = warnings.saturating_sub(usize::from(!each.is_error()));
            fits
        };
        let mut text: String = diagnostics
            .iter()
            .filter(has_place)
            .take(MOST_SHOWN)
            .map(|each| render(each, source, format))
            .collect();
        if diagnostics.len() > MOST_SHOWN {
            text +=
                &self.line("note", &format!("{} more not shown", diagnostics.len() - MOST_SHOWN));
        }
        tell(&text);
    }

    /// Reports a fault of usage, which has no place in any source.
    pub fn complain(&self, message: &str) {
        tell(&self.line("error", message));
    }

    /// Says something that is neither an error nor a warning.
    pub fn note(&self, message: &str) {
        tell(&self.line("note", message));
    }

    fn line(&self, severity: &str, message: &str) -> String {
        match self.format {
            MessageFormat::Json => {
                format!("{}\n", serde_json::json!({ "severity": severity, "message": message }))
            }
            _ => format!("{severity}: {}\n", printable(message)),
        }
    }
}
