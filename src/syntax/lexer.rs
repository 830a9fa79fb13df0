//! Runs the automaton that `build.rs` made from a `lexer.l`.

use tac_interp::Span;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Token {
    pub kind: u16,
    pub span: Span,
}

impl Token {
    pub fn span(self) -> Span {
        self.span
    }

    pub fn text(self, source: &str) -> &str {
        &source[self.span.range()]
    }
}

/// State 0 is dead, and state 1 is the start.
pub(crate) struct Automaton {
    /// Bytes that no rule tells apart share a class.
    pub classes: [u8; 256],
    pub width: usize,
    /// By state and class.
    pub transitions: &'static [u16],
    /// By state, the token that ends there.
    pub accepts: &'static [u16],
}

const NOTHING: u16 = u16::MAX;
const SKIP: u16 = u16::MAX - 1;

impl Automaton {
    /// The first token at or after `start`. Every `lexer.l` ends in a rule for any character.
    #[inline]
    pub fn token_from(&self, text: &str, mut start: usize) -> Option<Token> {
        loop {
            let (mut state, mut kind, mut end) = (1, NOTHING, start);
            for (offset, &byte) in text.as_bytes()[start..].iter().enumerate() {
                let class = usize::from(self.classes[usize::from(byte)]);
                state = usize::from(self.transitions[state * self.width + class]);
                if state == 0 {
                    break;
                }
                if self.accepts[state] != NOTHING {
                    (kind, end) = (self.accepts[state], start + offset + 1);
                }
            }
            match kind {
                NOTHING => return None,
                SKIP => start = end,
                _ => return Some(Token { kind, span: Span::new(start, end) }),
            }
        }
    }

    pub fn tokens(&self, text: &str) -> impl Iterator<Item = Token> {
        std::iter::successors(self.token_from(text, 0), move |last| {
            self.token_from(text, last.span.end())
        })
    }
}
