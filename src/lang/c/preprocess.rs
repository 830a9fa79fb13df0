//! `#define`, and the `//@` lines.
//!
//! Every token that a macro gives takes the place of the macro's use, so errors point there.

use super::TABLES;
use crate::diagnostics::{quoted, unsupported, wrong_argument_count};
use crate::syntax::Token;
use crate::syntax::lexical::{too_deep, unclosed};
use rustc_hash::FxHashMap;
use std::rc::Rc;
use tac_interp::{Diagnostic, MAX_NESTING, Span};

/// A few lines of macros can double their way to any number of tokens.
const MOST_EXPANDED: usize = 5_000_000;

/// The course treats these as keywords.
const PREDEFINED: [(&str, &str); 2] = [("INC", "x = x + 1"), ("DEC", "x = x - 1")];

#[derive(Clone, Copy)]
pub(super) struct Lexeme<'a> {
    pub token: Token,
    pub text: &'a str,
}

impl Lexeme<'_> {
    pub fn name(&self) -> &'static str {
        TABLES.name(self.token)
    }
}

struct Macro<'a> {
    parameters: Option<Vec<&'a str>>,
    body: Vec<Lexeme<'a>>,
}

/// What is still to be read, the next last.
#[derive(Clone, Copy)]
enum Pending<'a> {
    Lexeme(Lexeme<'a>),
    /// A macro's own name in its expansion, which is never expanded.
    Painted(Lexeme<'a>),
    /// The end of the innermost expansion.
    End,
}

#[derive(Default)]
pub(super) struct Preprocessed<'a> {
    pub lexemes: Vec<Lexeme<'a>>,
    pub verbatim: Vec<Lexeme<'a>>,
    pub errors: Vec<Diagnostic>,
}

struct Preprocessor<'a> {
    macros: FxHashMap<&'a str, Rc<Macro<'a>>>,
    /// The macros being expanded.
    active: Vec<&'a str>,
    expanded: usize,
}

fn lexemes(text: &str) -> impl Iterator<Item = Lexeme<'_>> {
    TABLES.automaton.tokens(text).map(|token| Lexeme { token, text: token.text(text) })
}

pub(super) fn preprocess(text: &str) -> Preprocessed<'_> {
    let mut result = Preprocessed::default();
    let all: Vec<_> = lexemes(text)
        .filter(|it| {
            it.name() != "VERBATIM" || {
                result.verbatim.push(*it);
                false
            }
        })
        .collect();
    let mut preprocessor =
        Preprocessor { macros: FxHashMap::default(), active: Vec::new(), expanded: 0 };
    for (name, body) in PREDEFINED.into_iter().filter(|(name, _)| !declares(&all, name)) {
        preprocessor.macros.insert(
            name,
            Rc::new(Macro { parameters: Some(vec!["x"]), body: lexemes(body).collect() }),
        );
    }
    let mut rest = &all[..];
    while !rest.is_empty() {
        let is_directive = rest[0].name() == "DIRECTIVE";
        let length = match is_directive {
            true => 1 + rest.windows(2).take_while(|pair| !breaks_line(text, pair)).count(),
            false => rest.iter().take_while(|it| it.name() != "DIRECTIVE").count(),
        };
        let (part, after) = rest.split_at(length);
        if is_directive {
            result.errors.extend(preprocessor.directive(part).err());
        } else {
            let mut output = Vec::new();
            let expanded =
                preprocessor.expand(part.iter().copied().map(Pending::Lexeme), &mut output, 0);
            result.lexemes.extend(output.into_iter().filter_map(Pending::lexeme));
            if let Err(error) = expanded {
                result.errors.push(error);
                break;
            }
        }
        rest = after;
    }
    result
}

/// Whether a line ends between two tokens, outside comments and with no `\` before it.
fn breaks_line(text: &str, pair: &[Lexeme<'_>]) -> bool {
    let gap = text[pair[0].token.span.end()..pair[1].token.span.start()].replace("\\\n", "");
    let mut rest = &*gap;
    while let Some((_, comment)) =
        rest.split_once("/*").filter(|(before, _)| !before.contains('\n') && !before.contains("//"))
    {
        rest = comment.split_once("*/").unwrap_or_default().1;
    }
    rest.contains('\n')
}

/// Whether the program declares a variable or a function of this name.
fn declares(all: &[Lexeme<'_>], name: &str) -> bool {
    let mut depth = 0;
    all.iter().enumerate().any(|(index, lexeme)| {
        depth += i32::from(lexeme.text == "{") - i32::from(lexeme.text == "}");
        let is_function =
            || depth == 0 && (index == 0 || matches!(all[index - 1].text, ";" | "}" | "void"));
        lexeme.text == name && (is_function() || all[index.max(1) - 1].text == "int")
    })
}

impl<'a> Pending<'a> {
    fn lexeme(self) -> Option<Lexeme<'a>> {
        let (Pending::Lexeme(lexeme) | Pending::Painted(lexeme)) = self else { return None };
        Some(lexeme)
    }

    fn placed_at(mut self, span: Span) -> Self {
        if let Pending::Lexeme(lexeme) | Pending::Painted(lexeme) = &mut self {
            lexeme.token.span = span;
        }
        self
    }
}

impl<'a> Preprocessor<'a> {
    fn directive(&mut self, line: &[Lexeme<'a>]) -> Result<(), Diagnostic> {
        let (word, span) = (line[0].text[1..].trim_start(), line[0].token.span);
        if word != "define" {
            return Err(unsupported(&format!("`#{word}` is"), span)
                .with_note("the directives are `#include` and `#define`"));
        }
        if let Some(part) = line[1..].iter().find(|it| it.name() == "DIRECTIVE" || it.text == "...")
        {
            return Err(unsupported("`#`, `##` and `...` in a macro are", part.token.span));
        }
        let malformed = || {
            Diagnostic::error(
                "E0010",
                "this should be `#define NAME tokens` or `#define NAME(a, b) tokens`",
            )
            .at(span, "")
        };
        let is_word = |lexeme: &Lexeme<'_>| {
            lexeme.text.starts_with(|first: char| first.is_ascii_alphabetic() || first == '_')
        };
        let (name, rest) =
            line[1..].split_first().filter(|(name, _)| is_word(name)).ok_or_else(malformed)?;
        let takes_arguments = rest
            .first()
            .is_some_and(|it| it.text == "(" && it.token.span.start() == name.token.span.end());
        let (mut parameters, mut body) = (None, rest);
        if takes_arguments {
            let close = rest.iter().position(|it| it.text == ")").ok_or_else(malformed)?;
            let list = rest[1..close].split(|it| it.text == ",").filter(|_| close > 1);
            let names = list
                .map(|it| if let [only] = it { is_word(only).then_some(only.text) } else { None });
            (parameters, body) =
                (Some(names.collect::<Option<_>>().ok_or_else(malformed)?), &rest[close + 1..]);
        }
        self.macros.insert(name.text, Rc::new(Macro { parameters, body: body.into() }));
        Ok(())
    }

    /// `depth` counts the arguments that this is within.
    fn expand(
        &mut self,
        input: impl DoubleEndedIterator<Item = Pending<'a>>,
        output: &mut Vec<Pending<'a>>,
        depth: usize,
    ) -> Result<(), Diagnostic> {
        let mut pending: Vec<_> = input.rev().collect();
        while let Some(next) = self.next(&mut pending) {
            let Some((lexeme, definition)) =
                next.lexeme().and_then(|it| Some((it, Rc::clone(self.macros.get(it.text)?))))
            else {
                output.push(next);
                continue;
            };
            let is_called =
                || pending.iter().rev().find_map(|it| it.lexeme()).is_some_and(|it| it.text == "(");
            if matches!(next, Pending::Painted(_)) || self.active.contains(&lexeme.text) {
                output.push(Pending::Painted(lexeme));
            } else if definition.parameters.is_some() && !is_called() {
                output.push(next);
            } else if self.active.len() + depth > MAX_NESTING {
                return Err(too_deep(lexeme.token.span));
            } else {
                crate::syntax::deeper(|| {
                    self.substitute(lexeme, &definition, &mut pending, depth)
                })?;
            }
        }
        Ok(())
    }

    fn next(&mut self, pending: &mut Vec<Pending<'a>>) -> Option<Pending<'a>> {
        while pending.pop_if(|it| matches!(it, Pending::End)).is_some() {
            self.active.pop();
        }
        pending.pop()
    }

    /// Replaces a use with its expansion, which is then read again.
    fn substitute(
        &mut self,
        name: Lexeme<'a>,
        definition: &Macro<'a>,
        pending: &mut Vec<Pending<'a>>,
        depth: usize,
    ) -> Result<(), Diagnostic> {
        let (mut span, mut arguments) = (name.token.span, FxHashMap::default());
        if let Some(parameters) = &definition.parameters {
            let mut given = self.arguments(pending, &mut span)?;
            given.pop_if(|only| parameters.is_empty() && only.is_empty());
            if given.len() != parameters.len() {
                return Err(wrong_argument_count(name.text, parameters.len(), given.len(), span));
            }
            for (&parameter, argument) in parameters.iter().zip(given) {
                self.spend(argument.len(), name)?;
                self.expand(
                    argument.into_iter(),
                    arguments.entry(parameter).or_default(),
                    depth + 1,
                )?;
            }
        }
        self.active.push(name.text);
        pending.push(Pending::End);
        for &lexeme in definition.body.iter().rev() {
            let own = [Pending::Lexeme(lexeme)];
            let replacement = arguments.get(lexeme.text).map_or(&own[..], Vec::as_slice);
            self.spend(replacement.len(), name)?;
            pending.extend(replacement.iter().rev().map(|each| each.placed_at(span)));
        }
        Ok(())
    }

    fn spend(&mut self, tokens: usize, name: Lexeme<'_>) -> Result<(), Diagnostic> {
        self.expanded += tokens.max(1);
        let message = || {
            format!("with {}, macros pass the limit of {MOST_EXPANDED} tokens", quoted(name.text))
        };
        if self.expanded > MOST_EXPANDED {
            Err(Diagnostic::error("E0001", message()).at(name.token.span, ""))
        } else {
            Ok(())
        }
    }

    /// Reads from `(` to its `)`, and makes `span` reach that far.
    fn arguments(
        &mut self,
        pending: &mut Vec<Pending<'a>>,
        span: &mut Span,
    ) -> Result<Vec<Vec<Pending<'a>>>, Diagnostic> {
        let (mut arguments, mut current, mut depth) = (Vec::new(), Vec::new(), 0);
        self.next(pending);
        loop {
            let (next, lexeme) = self
                .next(pending)
                .and_then(|it| Some((it, it.lexeme()?)))
                .ok_or_else(|| unclosed("macro's `(`", *span))?;
            *span = span.to(lexeme.token.span);
            if depth == 0 && matches!(lexeme.text, "," | ")") {
                arguments.push(std::mem::take(&mut current));
                if lexeme.text == ")" {
                    return Ok(arguments);
                }
            } else {
                depth += i32::from(lexeme.text == "(") - i32::from(lexeme.text == ")");
                current.push(next);
            }
        }
    }
}
