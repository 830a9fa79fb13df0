//! The automaton that `build.rs` makes of each `lexer.l`, against lrlex's own matcher.

use crate::common::root;
use bleeding_fox::views::tokens;
use bleeding_fox::{Options, Source};
use lrlex::{DefaultLexerTypes, LRNonStreamingLexerDef, LexerDef};
use lrpar::{Lexeme, Lexer};

const PIECES: &str = "if|while|x|E|e|_|0|1|9|.|-|+|*|/|=|<|>|!|&|#|:|;|(|)|{|\"|'|\\| | |\n|ñ|—|@";

#[test]
fn the_tables_find_the_tokens_that_lrlex_does() {
    let pieces: Vec<_> = PIECES.split('|').chain(["|"]).collect();
    let mut random = fastrand::Rng::with_seed(1);
    // Forth and Open Roonie change some tokens by their context.
    for language in ["bf", "tiny", "c", "lisp"] {
        let folder =
            if language == "bf" { root().into() } else { root().join("src/lang").join(language) };
        let rules = std::fs::read_to_string(folder.join("lexer.l")).unwrap();
        let rules = LRNonStreamingLexerDef::<DefaultLexerTypes<u16>>::from_str(&rules).unwrap();
        for _ in 0..300 {
            let text: String = (0..12).map(|_| *random.choice(&pieces).unwrap()).collect();
            let theirs: Vec<_> = rules
                .lexer(&text)
                .iter()
                .map(|lexeme| {
                    let lexeme = lexeme.unwrap();
                    let name = rules.get_rule_by_id(lexeme.tok_id()).name().unwrap();
                    (name, lexeme.span().start()..lexeme.span().end())
                })
                .collect();
            let source = Source::new(format!("p.{language}"), &text);
            let ours: Vec<_> = tokens(&source, &Options::new())
                .iter()
                .map(|token| (token.kind, token.span.range()))
                .collect();
            assert_eq!(ours, theirs, "{language}: {text:?}");
        }
    }
}
