//! The views, `verify`, the trace and the debugger, through the library.

use crate::common::{emit, latin1, load, programs, root};
use bleeding_fox::tac::{self, Instruction, Program, RunOptions};
use bleeding_fox::verify::{VerifyOptions, verify};
use bleeding_fox::views::View;
use bleeding_fox::{Language, Options, Source, compile, debug, steps};

fn example(name: &str) -> Source {
    load(&root().join("examples").join(name))
}

fn compiled(source: &Source) -> Program {
    compile(source, &Options::new()).into_result().unwrap()
}

#[test]
fn each_view_of_an_example() {
    let views = [
        ("calendar.bf", &[View::Tac, View::Symbols][..]),
        ("countdown.bf", &[View::Tokens, View::Steps, View::Cfg, View::Passes]),
        ("roonie/pascal.roonie", &[View::Quads]),
        ("roonie/factorial.roonie", &[View::Tac, View::Quads, View::Symbols]),
        ("tiny/average.tiny", &[View::Tac, View::Pcode]),
        ("c/fibonacci.c", &[View::Tac, View::Lisp, View::Forth]),
        ("forth/factorial.fth", &[View::Tac, View::Ewvm]),
    ];
    for (name, view) in
        views.into_iter().flat_map(|(name, views)| views.iter().map(move |&view| (name, view)))
    {
        let text = String::from_utf8(emit(&example(name), view)).unwrap();
        insta::assert_snapshot!(format!("{}.{}", name.replace('/', "_"), view.name()), text, name);
    }
}

#[test]
fn replaying_the_steps_gives_the_listing() {
    let translated = Language::ALL.iter().filter(|&&language| View::Steps.suits(language));
    for path in translated.flat_map(|language| programs(language.extensions()[0])) {
        let translation = steps(&load(&path), &Options::new()).into_result().unwrap();
        let mut lines = Vec::new();
        for step in &translation.steps {
            lines.extend(
                step.emitted.iter().map(|emitted| format!("{}: {}", emitted.number, emitted.text)),
            );
            for (jump, target) in step
                .backpatches
                .iter()
                .flat_map(|patch| patch.jumps.iter().map(|jump| (jump, patch.target)))
            {
                lines[jump - 1] = format!("{}{target}", lines[jump - 1].strip_suffix('_').unwrap());
            }
        }
        assert_eq!(lines.join(";\n") + ";\n", translation.program.to_string(), "{path:?}");
    }
}

#[test]
fn a_string_stays_text_in_the_flow_graph() {
    let graph =
        latin1(&emit(&Source::new("p.c", r#"main() { puts("\"]; x -> y [a=\"\\"); }"#), View::Cfg));
    assert!(graph.contains(r#"write \"\\\"]; x -> y [a=\\\"\\\\\""#), "{graph}");
}

#[test]
fn the_trace_shows_each_instruction_that_runs() {
    let (program, mut trace) = (compiled(&example("countdown.bf")), Vec::new());
    let note = |executed: debug::Executed| {
        trace.push(executed.instruction + 1);
        Ok(())
    };
    debug::trace(&program, &mut &b"1"[..], &mut Vec::new(), &RunOptions::new(), note).unwrap();
    assert_eq!(trace, [3, 4, 6, 8, 9, 10, 11, 12, 4, 5, 13]);
}

#[test]
fn verify_accepts_the_optimised_listing_and_tries_every_branch() {
    for name in ["gcd.bf", "calendar.bf", "countdown.bf"] {
        let optimised = compile(&example(name), &Options::new().optimised()).into_result().unwrap();
        let report = verify(
            &compiled(&example(name)),
            &optimised,
            &VerifyOptions::new().tries(300).max_steps(5000),
        );
        assert!(report.difference.is_none(), "{name}: {report:?}");
        assert_eq!(report.reference_branches.followed, report.reference_branches.total, "{name}");
    }
}

#[test]
fn verify_catches_a_wrong_relation_swapped_lists_and_a_jump_off_by_one() {
    let text = "program p { var a, b : integer; read(a); read(b);
        if a * 2 <= 1234 && a + 50 >= b then { println(1); } else { println(2); }; println(a); }";
    let reference = compiled(&Source::new("p.bf", text));
    let listing = reference.to_string();
    let mut mutants = vec![listing.replace("<=", "<"), listing.replace(">=", ">")];
    for (index, instruction) in reference.instructions().iter().enumerate() {
        let retarget = |text: &str, index: usize, to: usize| {
            let line = text.lines().nth(index).unwrap();
            text.replace(line, &format!("{} {to};", line.rsplit_once(' ').unwrap().0))
        };
        mutants.extend(instruction.jump().map(|to| retarget(&listing, index, to.number() + 1)));
        if let (Instruction::If { to: yes, .. }, Some(Instruction::Goto { to: no })) =
            (instruction, reference.instructions().get(index + 1))
        {
            mutants.push(retarget(
                &retarget(&listing, index, no.number()),
                index + 1,
                yes.number(),
            ));
        }
    }
    assert_eq!(mutants.len(), 9);
    for mutant in mutants {
        let report =
            verify(&reference, &tac::load(&mutant).into_result().unwrap(), &VerifyOptions::new());
        assert!(report.difference.is_some(), "{mutant}");
    }
}

#[test]
fn a_variable_of_the_compilers_own_brings_no_warning() {
    let source = Source::new("p.fth", "pad 10 accept .");
    assert_eq!(compile(&source, &Options::new()).diagnostics(), []);
}
