//! Each limit, just below it and far above; and long chains, which are not nesting.

use crate::common::{emit, run};
use bleeding_fox::tac::{self, Fault, MAX_NESTING, MAX_TEXT, RunOptions, Stopped};
use bleeding_fox::views::View;
use bleeding_fox::{Options, Source, compile};

/// A file name, and the text before, opening, inside, closing and after a nest. Each prints 1.
const NESTS: &[(&str, [&str; 5])] = &[
    ("p.bf", ["program p { println(", "(", "1", ")", "); }"]),
    ("p.bf", ["program p { println(", "- ", "1", "", "); }"]),
    ("p.bf", ["program p { ", "if 1 < 2 then { ", "println(1);", "};", "}"]),
    ("p.bf", ["program p { ", "procedure f { ", "println(1);", "}; f();", "}"]),
    ("p.roonie", ["program p; main { ", "if (True) { ", "print(1);", "}", "}"]),
    ("p.tiny", ["{ write ", "(", "1", ")", "}"]),
    ("p.tiny", ["{ ", "proc f() { ", "write 1", "} && call f()", "}"]),
    ("p.c", ["main() { ", "{", "puts(\"1\");", "}", "}"]),
    ("p.c", ["main() { printf(\"%d\", ", "!", "1", "", "); }"]),
    ("p.lisp", ["(princ ", "(- ", "1", ")", ")"]),
    ("p.fth", [": f ", "1 if ", "1 . ", "then ", "; f"]),
    ("p.tac", ["", "proc f\n", "write 1\n", "endproc\ncall f\n", ""]),
];

fn nest((name, [before, open, inside, close, after]): (&str, [&str; 5]), depth: usize) -> Source {
    Source::new(name, [before, &open.repeat(depth), inside, &close.repeat(depth), after].concat())
}

#[test]
fn nesting() {
    for &shape in NESTS {
        assert_eq!(run(&nest(shape, MAX_NESTING - 2), "").output.trim(), "1", "{shape:?}");
        let errors =
            compile(&nest(shape, 50 * MAX_NESTING), &Options::new()).into_result().unwrap_err();
        assert_eq!(
            errors.iter().map(|error| error.code()).collect::<Vec<_>>(),
            ["E0005"],
            "{shape:?}"
        );
    }
}

#[test]
fn a_chain_of_100_000_terms_overflows_no_stack() {
    let chains = [
        ("p.bf", "program p { println(0", " + 1", "); }", None),
        ("p.bf", "program p { if 0 < 1", " && 0 < 1", " then { println(100000); }; }", None),
        ("p.roonie", "program p; main { print(0", " + 1", "); }", None),
        ("p.tiny", "{ write 0", " + 1", " }", Some(View::Pcode)),
        ("p.tiny", "{ int n && write ", "n = ", "100000 }", None),
        ("p.c", "main() { printf(\"%d\", 0", " + 1", "); }", Some(View::Forth)),
        (
            "p.c",
            "main() { int n = 0; ",
            "if (n) n = 1; else ",
            "puts(\"100000\"); }",
            Some(View::Lisp),
        ),
        ("p.lisp", "(princ (+", " 1", "))", None),
        ("p.fth", "0", " 1 +", " .", None),
    ];
    for (name, start, link, end, view) in chains {
        let source = Source::new(name, [start, &link.repeat(100_000), end].concat());
        assert_eq!(run(&source, "").output.trim(), "100000", "{name}: {link}");
        view.into_iter().for_each(|view| assert!(emit(&source, view).len() > 100_000));
    }
}

#[test]
fn length() {
    assert!(Source::decode("p.bf", vec![b' '; MAX_TEXT]).is_ok());
    assert_eq!(Source::decode("p.bf", vec![b' '; MAX_TEXT + 1]).unwrap_err().code(), "E0001");
}

fn fault(text: &str, options: &RunOptions) -> Option<Fault> {
    let program = compile(&Source::new("p.bf", text), &Options::new()).into_result().unwrap();
    match tac::run(&program, std::io::empty(), std::io::sink(), options) {
        Err(Stopped::Error(error)) => Some(error.fault().clone()),
        ended => ended.map(|_| None).unwrap(),
    }
}

#[test]
fn memory() {
    let recursion = |depth| {
        format!(
            "program p {{ procedure f(n : in integer) {{ if n /= 0 then {{ f(n - 1); }}; }}; f({depth}); }}"
        )
    };
    assert_eq!(fault(&recursion(1_000_000), &RunOptions::new()), None);
    assert_eq!(
        fault(&recursion(-1), &RunOptions::new().max_memory(8 << 20)),
        Some(Fault::MemoryLimit(8 << 20))
    );
}

#[test]
fn steps_and_output() {
    // Four rounds of six instructions, a last test of two, and `halt`.
    let text = "program p { var n : integer; while n < 4 { n = n + 1; println(n); }; }";
    assert_eq!(fault(text, &RunOptions::new().max_steps(27)), None);
    assert_eq!(fault(text, &RunOptions::new().max_steps(26)), Some(Fault::StepLimit(26)));
    assert_eq!(fault(text, &RunOptions::new().max_output(8)), None);
    assert_eq!(fault(text, &RunOptions::new().max_output(7)), Some(Fault::OutputLimit(7)));
}

#[test]
fn the_courses_machines_keep_the_same_limits() {
    let cases = [
        ("p.pcode", "0:ir_a(0)", "E0909"),
        ("p.pcode", "0:alloc(1000)\n1:ir_a(0)", "E0910"),
        ("p.vm", "a: JUMP a", "E0909"),
        ("p.vm", "a: PUSHA a CALL", "E0910"),
    ];
    for (name, text, code) in cases {
        let executable = bleeding_fox::Executable::load(&Source::new(name, text), &Options::new())
            .into_result()
            .unwrap();
        let error = executable
            .start(&RunOptions::new().max_steps(500_000).max_memory(1 << 20))
            .resume(u64::MAX)
            .unwrap_err();
        assert_eq!(error.fault().code(), code, "{text}");
    }
}
