//! The known traps. Each pass alone, and all together, must keep the output and the error.

use crate::common::{Ran, pick, run, run_with};
use bleeding_fox::optimise::{Pass, optimise};
use bleeding_fox::tac::{self, Machine, Process, Program, RunOptions};
use bleeding_fox::{Options, Source, compile};

fn check(name: &str, text: &str, output: &str, error: Option<&'static str>) {
    let (source, wanted) =
        (Source::new(name, text), Ran { output: output.replace(' ', "\n"), error });
    assert_eq!(run(&source, "5"), wanted, "unoptimised");
    for passes in Pass::ALL.chunks(1).chain([Pass::ALL]) {
        assert_eq!(run_with(&source, &Options::new().passes(passes), "5"), wanted, "{passes:?}");
    }
}

fn check_body(body: &str, output: &str, error: Option<&'static str>) {
    check(
        "p.bf",
        &format!("program p {{ var a, b, c : integer; var x, y : float; {body} }}"),
        output,
        error,
    );
}

#[test]
fn two_reference_parameters_alias() {
    let procedure = "procedure f(r, s : in out integer) { r = 1; b = r + s; s = 2; println(r); println(r + s); a = 3; println(r); };";
    check_body(&format!("{procedure} f(a, a);"), "2 4 3 ", None);
}

#[test]
fn a_call_reads_and_changes_an_outer_variable() {
    check_body(
        "procedure f { println(a); a = 7; }; a = 1; b = a + 1; f(); println(a + 1); a = 2;",
        "1 8 ",
        None,
    );
}

#[test]
fn the_source_of_a_copy_is_overwritten() {
    check_body(
        "read(a); b = a; a = a + 1; println(b); c = a * 2; a = 0; println(a * 2);",
        "5 0 ",
        None,
    );
}

#[test]
fn dead_code_still_fails() {
    check_body("println(1); a = 1 / 0; a = 2;", "1 ", Some("E0902"));
    check_body("read(b); a = 9223372036854775807 * b; a = 2;", "", Some("E0901"));
    check_body("read(a); read(a);", "", Some("E0903"));
}

#[test]
fn nan_fails_a_test_and_its_opposite() {
    let body = "read(y); x = (y - y) / (y - y); if x < y then { println(1); }; if !x >= y then { println(2); }; if x /= x then { println(3); };";
    check_body(body, "2 3 ", None);
    check_body("x = 0.0 / 0.0; while !x < 1.0 && a < 2 { a = a + 1; println(a); };", "1 2 ", None);
}

#[test]
fn negative_zero_keeps_its_sign() {
    check_body(
        "x = -0.0; y = 0.0; println(x + 0.0); println(x); println(1.0 / x); println(y * -1.0); println(0.0 - y);",
        "0.0 -0.0 -inf -0.0 0.0 ",
        None,
    );
    check_body("read(y); x = 0.0; if y > 1.0 then { x = -0.0; }; println(x);", "-0.0 ", None);
}

#[test]
fn unreachable_blocks_teach_nothing() {
    check(
        "p.tac",
        "1: x := 1\n2: goto 5\n3: x := 2\n4: goto 3\n5: write x\n6: writeln",
        "1 ",
        None,
    );
    check_body("if 1 > 2 then { println(1 / 0); }; println(3);", "3 ", None);
}

#[test]
fn an_empty_if_ends_a_loop() {
    check_body("while a < 3 { a = a + 1; if a == 2 then { }; }; println(a);", "3 ", None);
}

#[test]
fn a_loop_with_no_test_starts_with_a_break() {
    let text =
        r#"main() { int n = 0; for (;;) { if (n > 2) break; printf("%d\n", n++); } puts("9"); }"#;
    check("p.c", text, "0 1 2 9 ", None);
}

/// Jumps at random reach shapes that no translation scheme is known to make.
#[test]
fn any_tangle_of_jumps_keeps_its_course() {
    let mut random = fastrand::Rng::with_seed(1);
    let run = |program: &Program| {
        let (limits, mut output) = (RunOptions::new().max_steps(300), Vec::new());
        (tac::run(program, std::io::empty(), &mut output, &limits).is_ok(), output)
    };
    for _ in 0..3000 {
        let length = random.usize(4..14);
        let line = |number: usize| {
            let to =
                if random.bool() { (number + 2).min(length) } else { random.usize(1..=length) };
            match random.u8(..7) {
                0 | 1 => format!("goto {to}\n"),
                2 | 3 => format!(
                    "if n {} {} goto {to}\n",
                    pick(&mut random, "< > == != !="),
                    random.u8(..4)
                ),
                4 | 5 => "n := n + 1\n".into(),
                _ => "write n\n".into(),
            }
        };
        let text = (1..length).map(line).collect::<String>() + "write n\ninteger n";
        let program = tac::load(&text).into_result().unwrap();
        let (ended, wanted) = run(&program);
        let mut stepped = Machine::stepping(&program, &RunOptions::new().max_steps(300));
        let mut output = Vec::new();
        let result = stepped.run_for(u64::MAX, &mut std::io::empty(), &mut output);
        assert_eq!((result.is_ok(), &output), (ended, &wanted), "fusing, in\n{text}");
        for passes in [&[Pass::Jumps], Pass::ALL] {
            let (_, found) = run(&optimise(program.clone(), passes));
            assert!(if ended { found == wanted } else { found.starts_with(&wanted) }, "{text}");
        }
    }
}

#[test]
fn a_cycle_of_jumps_is_left_to_spin() {
    let source = Source::new("p.tac", "1: goto 2\n2: goto 1");
    let listing = compile(&source, &Options::new().optimised()).into_result().unwrap().to_string();
    assert!(listing.contains("goto"), "{listing}");
}

#[test]
fn the_passes_do_their_work() {
    let text = "program p { var a, b, c : integer; read(a); b = 2 * 3; c = a * b; if b < 0 then { println(0); }; c = a * b + 1; println(c); }";
    let listing = compile(&Source::new("p.bf", text), &Options::new().optimised())
        .into_result()
        .unwrap()
        .to_string();
    let counts = ["*", "goto", "write "].map(|part| listing.matches(part).count());
    assert_eq!(counts, [1, 0, 1], "{listing}");
}

/// The machine divides by a constant with a shift or a multiplication.
#[test]
fn division_by_a_constant_is_division() {
    let dividends = [i64::MIN, i64::MIN + 1, -65, -64, -7, -1, 0, 1, 7, 64, 1 << 40, i64::MAX];
    for divisor in [2_i64, 3, 4, 7, 10, 64, 65_537, 1 << 30, (1 << 31) - 1] {
        let operators = ["/", "%", "floordiv", "floormod"];
        let body = operators.map(|op| format!("q := n {op} {divisor}\nwrite q\nwriteln\n"));
        let source = Source::new("p.tac", format!("integer n\nread n\n{}", body.concat()));
        for n in dividends {
            let wanted = [n / divisor, n % divisor, n.div_euclid(divisor), n.rem_euclid(divisor)];
            let wanted = wanted.map(|value| format!("{value}\n")).concat();
            assert_eq!(run(&source, &n.to_string()).output, wanted, "{n} by {divisor}");
        }
    }
}
