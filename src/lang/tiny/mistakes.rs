//! Bad tokens, and the places where Tiny's grammar surprises people, each with its fix.

use crate::diagnostics::{habit, quoted};
use crate::syntax::lexical::{check_common, number_too_large};
use crate::syntax::{Advice, BadToken, Stuck, Token};

pub(super) fn check_token(name: &str, text: &str, token: Token) -> Option<BadToken> {
    if name == "INT" {
        let limit = "an `int` lies from -2147483648 to 2147483647";
        return text
            .parse::<i32>()
            .is_err()
            .then(|| (number_too_large(text, token.span, limit), Some("INT")));
    }
    let (error, instead) = check_common(name, text, token)?;
    let help = match text {
        "#" => "a comment starts with `##`",
        "!" => "write `not`",
        "|" => "write `or`",
        "'" => "a string goes in double quotes",
        "$" => "`$$` may only follow the program's last `}`; is one missing?",
        _ => return Some((error, instead)),
    };
    Some((error.with_help(help), instead))
}

/// Only the first error is reported, so no advice needs a repair.
pub(super) fn advise(stuck: &Stuck<'_>) -> Option<Advice> {
    let (found, previous) = (stuck.text(0), stuck.text(-1));
    let after_operand = stuck.expects("*");
    let (message, help) = match stuck.name(0) {
        "INT" | "REAL" if after_operand && found.starts_with(['+', '-']) => {
            let (sign, digits) = found.split_at(1);
            let fixed = quoted(&format!("{previous} {sign} {digits}"));
            (
                format!("the sign is part of the number {}", quoted(found)),
                format!("put a blank after it: {fixed}"),
            )
        }
        "INT" | "REAL" if matches!(stuck.name(-1), "INT" | "REAL") && touches(stuck, 0) => {
            let more = (0..)
                .take_while(|&at| matches!(stuck.name(at), "INT" | "REAL") && touches(stuck, at));
            let number: String = (-1..more.count() as isize).map(|at| stuck.text(at)).collect();
            let value = number.parse::<f64>().unwrap_or_default();
            let is_real = number.contains(['.', 'e', 'E']);
            let fixed = if is_real { format!("{value:?}") } else { value.to_string() };
            (
                format!("{} has a needless zero", quoted(&number)),
                format!("write {}", quoted(&fixed)),
            )
        }
        name => {
            let (message, help) = fixed_advice(stuck, name, after_operand)?;
            (message.into(), help.into())
        }
    };
    Some(Advice::new(habit(&message, stuck.span(0), &help)).last())
}

fn touches(stuck: &Stuck<'_>, offset: isize) -> bool {
    stuck.span(offset - 1).end() == stuck.span(offset).start()
}

fn fixed_advice(
    stuck: &Stuck<'_>,
    name: &str,
    after_operand: bool,
) -> Option<(&'static str, &'static str)> {
    let after_semicolon = stuck.name(-1) == ";";
    Some(match name {
        "-" if after_operand => (
            "`-` cannot follow another `+` or `-` without parentheses",
            "write `(a + b) - c`, or `(a - b) - c`",
        ),
        "and" | "or" if after_operand => (
            "`or` cannot be followed by `and` or `or` without parentheses",
            "write `(a or b) or c`, or `a or (b and c)`",
        ),
        "+" if stuck.expects("not") => ("Tiny has no unary `+`", "remove it"),
        "}" | "&&" if after_semicolon && stuck.expects(if name == "}" { "@" } else { "proc" }) => {
            ("`;` only separates, so none may stand before this", "remove the last `;`")
        }
        "if" if stuck.name(-1) == "else" => ("Tiny has no `else if`", "write `else { if ... }`"),
        "&&" if after_operand => ("`&&` only ends the declarations", "write `(a < b) and (c < d)`"),
        "@" | "if" | "while" | "read" | "write" | "nl" | "new" | "delete" | "call"
            if stuck.expects("&&") || after_semicolon && stuck.expects("proc") =>
        {
            (
                "the declarations must end in `&&`",
                "put `&&`, with no `;`, before the first statement",
            )
        }
        "ID" if stuck.expects("@") && stuck.name(1) == "(" => {
            ("a call starts with `call`", "write `call p(...)`")
        }
        "ID" if stuck.expects("@") && matches!(stuck.name(1), "=" | "[" | "." | "^") => {
            ("an assignment starts with `@`", "write `@ x = ...`")
        }
        _ => return None,
    })
}
