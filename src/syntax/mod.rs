//! The lexer and parser driver that every grammar shares.
//!
//! `build.rs` makes the [`Tables`]. A language adds a [`Syntax`]: how its mistakes are worded.
//! Correct text goes straight to lrpar. Only if that fails does [`recover`] go over the tokens
//! again, to find and explain every error.

mod lexer;
pub(crate) mod lexical;
mod lrpar_bridge;
mod recogniser;
mod recover;
mod stuck;
mod tree;
mod wording;

pub(crate) use lexer::{Automaton, Token};
pub(crate) use lrpar_bridge::{Located, Shared, append, at};
pub(crate) use recogniser::ParseTable;
pub(crate) use stuck::{Advice, Stuck};
pub(crate) use tree::{Name, Tree, deeper};

use lrlex::DefaultLexerTypes;
use lrpar::{LexParseError, NonStreamingLexer};
use tac_interp::{Diagnostic, MAX_NESTING};

/// What `build.rs` made of one language's `lexer.l` and `grammar.y`.
pub(crate) struct Tables {
    /// By token number. A keyword or a sign is named by its text, any other token in capitals.
    pub names: &'static [&'static str],
    pub descriptions: &'static [&'static str],
    pub automaton: Automaton,
    pub parser: ParseTable,
}

/// Includes a language's parser as the module `grammar`, and its tables as `TABLES`.
macro_rules! include_grammar {
    ($name:literal) => {
        include!(concat!(env!("OUT_DIR"), "/", $name, "_parser.rs"));
        static TABLES: $crate::syntax::Tables =
            include!(concat!(env!("OUT_DIR"), "/", $name, "_tables.rs"));
    };
}
pub(crate) use include_grammar;

/// A token that is a mistake, and the token to go on with in its place.
pub(crate) type BadToken = (Diagnostic, Option<&'static str>);

pub(crate) struct Syntax {
    pub tables: &'static Tables,
    /// The grammar's tokens that `check_token` must see. It sees all that the grammar lacks.
    pub checked: &'static [&'static str],
    pub check_token: fn(name: &str, text: &str, token: Token) -> Option<BadToken>,
    /// Operators that can pile up in front of an operand, and so count as nesting.
    pub prefixes: &'static [&'static str],
    /// What to call a set of tokens when all of them are expected.
    pub groups: &'static [(&'static str, &'static [&'static str])],
    /// Recognises the mistakes that the language's users often make.
    pub advise: fn(&Stuck<'_>) -> Option<Advice>,
}

type Lexer<'k, 't> = dyn NonStreamingLexer<'t, DefaultLexerTypes<u16>> + 'k;
type Parsed<T> = (Option<T>, Vec<LexParseError<u16, DefaultLexerTypes<u16>>>);

const BRACKETS: [(&str, &str); 3] = [("(", ")"), ("[", "]"), ("{", "}")];

impl Tables {
    pub fn name(&self, token: Token) -> &'static str {
        self.names[usize::from(token.kind)]
    }

    pub fn kind(&self, name: &str) -> Option<u16> {
        self.names.iter().position(|each| *each == name).map(|kind| kind as u16)
    }

    pub fn named(&self, tokens: impl IntoIterator<Item = Token>) -> Vec<(&'static str, Token)> {
        tokens.into_iter().map(|token| (self.name(token), token)).collect()
    }

    /// `token` as a token of another kind.
    pub fn rename(&self, token: Token, name: &str) -> Token {
        Token { kind: self.kind(name).unwrap_or(token.kind), ..token }
    }
}

/// What the one pass over the tokens must do about each kind.
#[derive(Clone, Copy, PartialEq)]
enum Duty {
    Nothing,
    Check,
    Open,
    Close,
    Prefix,
}

impl Syntax {
    /// Lexes and parses. `parse` is the generated parser, with its parameter bound.
    pub fn parse<'t, T>(
        &self,
        text: &'t str,
        parse: impl FnOnce(&Lexer<'_, 't>) -> Parsed<T>,
    ) -> Result<T, Vec<Diagnostic>> {
        self.parse_tokens(text, self.tables.automaton.tokens(text).collect(), parse)
    }

    /// The same, for a language that has worked on its tokens first.
    pub fn parse_tokens<'t, T>(
        &self,
        text: &'t str,
        mut tokens: Vec<Token>,
        parse: impl FnOnce(&Lexer<'_, 't>) -> Parsed<T>,
    ) -> Result<T, Vec<Diagnostic>> {
        let mut errors = self.screen(text, &mut tokens).map_err(|too_deep| vec![too_deep])?;
        if errors.is_empty()
            && let (Some(value), _) = parse(&lrpar_bridge::Tokens { text, tokens: &tokens })
        {
            return Ok(value);
        }
        recover::report_syntax_errors(self, text, tokens, &mut errors);
        errors.sort_by_key(|error| error.span().map(|span| span.start()));
        Err(errors)
    }

    /// The tokens with their errors repaired, if those are all [type errors](Advice::type_error).
    pub fn repaired(&self, text: &str) -> Option<Vec<Token>> {
        let mut tokens = self.tables.automaton.tokens(text).collect();
        let mut errors = self.screen(text, &mut tokens).ok()?;
        recover::report_syntax_errors(self, text, tokens, &mut errors)
    }

    fn duty(&self, kind: usize, name: &str) -> Duty {
        match name {
            _ if kind >= self.tables.parser.tokens || self.checked.contains(&name) => Duty::Check,
            _ if BRACKETS.iter().any(|pair| pair.0 == name) => Duty::Open,
            _ if BRACKETS.iter().any(|pair| pair.1 == name) => Duty::Close,
            _ if self.prefixes.contains(&name) => Duty::Prefix,
            _ => Duty::Nothing,
        }
    }

    /// Reports and replaces the bad tokens, and enforces the limit on nesting.
    fn screen(&self, text: &str, tokens: &mut Vec<Token>) -> Result<Vec<Diagnostic>, Diagnostic> {
        // Past this many, the text is surely in some other language.
        const MOST_ERRORS: usize = 10_000;
        let duties: Vec<_> = self
            .tables
            .names
            .iter()
            .enumerate()
            .map(|(kind, name)| self.duty(kind, name))
            .collect();
        let mut errors = Vec::new();
        let (mut brackets, mut prefixes, mut kept) = (0_usize, 0, 0);
        for index in 0..tokens.len() {
            let mut token = tokens[index];
            let duty = duties[usize::from(token.kind)];
            prefixes = if duty == Duty::Prefix { prefixes + 1 } else { 0 };
            brackets = (brackets + usize::from(duty == Duty::Open))
                .saturating_sub(usize::from(duty == Duty::Close));
            // The program's own braces, and one operator such as the `-` of `a - b`, are free.
            if brackets + prefixes.max(1) > MAX_NESTING + 2 {
                return Err(lexical::too_deep(token.span()));
            }
            if duty == Duty::Check
                && let Some((error, instead)) =
                    (self.check_token)(self.tables.name(token), token.text(text), token)
            {
                errors.push(error);
                if errors.len() == MOST_ERRORS {
                    break;
                }
                token = self.tables.rename(token, instead.unwrap_or("UNKNOWN"));
            }
            // Whatever the grammar has no word for is left out, once it has been reported.
            if usize::from(token.kind) >= self.tables.parser.tokens {
                continue;
            }
            tokens[kept] = token;
            kept += 1;
        }
        tokens.truncate(kept);
        Ok(errors)
    }
}
