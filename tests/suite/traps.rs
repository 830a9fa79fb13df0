//! Run-time errors: what is printed first, the code, and the source line.

use crate::common::Ran;
use crate::routes::{agrees_on_ewvm, all_routes};
use bleeding_fox::tac::{RunOptions, Stopped};
use bleeding_fox::{Executable, Options, Source};

/// Each program must print `1`, and then fail on its last line.
fn check(extension: &str, cases: &[(&'static str, &str, &str)]) {
    for &(code, input, text) in cases {
        let source = Source::new(format!("p.{extension}"), text);
        let ran = all_routes(&source, input);
        assert_eq!((ran.output.trim(), ran.error), ("1", Some(code)), "{text}");
        for options in [Options::new(), Options::new().optimised()] {
            let executable = Executable::load(&source, &options).into_result().unwrap();
            let ended = executable.start(&RunOptions::new()).run_for(
                u64::MAX,
                &mut input.as_bytes(),
                &mut Vec::new(),
            );
            let Err(Stopped::Error(error)) = ended else { panic!("{text}") };
            assert_eq!(source.position(error.span().start()).line, text.lines().count(), "{text}");
        }
        if extension == "fth" {
            assert!(
                agrees_on_ewvm(&source, input, &Ran { output: ran.output, error: Some(code) }),
                "{text}"
            );
        }
    }
}

#[test]
fn bleeding_fox() {
    check(
        "bf",
        &[
            ("E0901", "", "program p { println(1);\n println(9223372036854775807 + 1); }"),
            (
                "E0901",
                "",
                "program p { var n : integer; n = -9223372036854775807 - 1; println(1);\n println(n / -1); }",
            ),
            ("E0902", "", "program p { var n : integer; println(1);\n n = 1 / 0; }"),
            (
                "E0903",
                "1 3,5",
                "program p { var x : float; var n : integer; read(n); println(n);\n read(x); }",
            ),
            ("E0903", "1", "program p { var n : integer; read(n); println(n);\n read(n); }"),
        ],
    );
}

#[test]
fn roonie() {
    check(
        "roonie",
        &[
            ("E0902", "", "program p; main { print(1);\n print(1.5 / 0); }"),
            (
                "E0904",
                "",
                "program p; var int m[2, 3]; main { m[0, 2] = 1; print(m[0, 2]);\n m[0, 3] = 1; }",
            ),
            (
                "E0904",
                "",
                "program p; var int v[2]; function int f() { print(2); return 0; } main { print(1);\n v[2] = f(); }",
            ),
            ("E0905", "", "program p; main { var int n; print(1); if (1 > 2) n = 1;\n print(n); }"),
            (
                "E0905",
                "",
                "program p; main { print(1); while (1 > 2) { var int n = 1; }\n var int m = n; }",
            ),
            (
                "E0905",
                "",
                "program p; var bool v[2]; main { v[0] = True; print(1);\n v[0] = v[1]; }",
            ),
            (
                "E0905",
                "",
                "program p;\nfunction void f(bool set) { var int n; if (set) n = 1; print(n); return; } main { f(True); f(False); }",
            ),
            ("E0908", "", "program p; main { print(random(1, 1));\n print(random(2, 1)); }"),
            ("E0903", "ab\n", "program p; main { var char c; print(1);\n read(c); }"),
            ("E0903", "true\n", "program p; main { var bool b; print(1);\n read(b); }"),
        ],
    );
}

#[test]
fn tiny() {
    check(
        "tiny",
        &[
            ("E0902", "", "{ write 1;\n write 1 % 0 }"),
            ("E0902", "", "{ write 1;\n write false and (1 / 0 == 1) }"),
            ("E0904", "", "{ int[2][3] m && write 1;\n @ m[0][2] = 1 }"),
            ("E0904", "", "{ int[2] v && write 1;\n @ v[-1] }"),
            ("E0904", "", "{ int[0] v && write 1;\n write v[0] }"),
            ("E0905", "", "{ int a; int b && @ a = 1; write a; @ a = b;\n write a }"),
            ("E0905", "", "{ int a; real x && @ x = a; write 1;\n write x }"),
            (
                "E0905",
                "",
                "{ int[2] v; real[2] w && @ v[0] = 1; @ w = v; if w[0] == 1 { write 1 };\n write w[1] }",
            ),
            (
                "E0905",
                "",
                "{ int a; int b; proc clear() { @ a = b } && @ a = 1; write a; call clear();\n write a }",
            ),
            (
                "E0905",
                "",
                "{ int a; int b; proc p(int & r) { write r; @ a = b;\n write r } && @ a = 1; call p(a) }",
            ),
            ("E0905", "", "{ int a; int b && @ a = 1;\n while true { write a; @ a = b } }"),
            (
                "E0905",
                "",
                "{ bool first && @ first = true;\n while true { int n && if first { @ n = 1 }; write n; @ first = false } }",
            ),
            ("E0905", "", "{ ^int p && new p; @ p^ = 1; write p^; delete p; new p;\n write p^ }"),
            ("E0906", "", "{ ^int p && @ p = null; write 1;\n @ p^ }"),
            ("E0906", "", "{ ^struct { int a, int b } p && @ p = null; write 1;\n write p^.b }"),
            (
                "E0906",
                "",
                "{ ^int p; ^int q && new p; delete p; new q; @ q^ = 1; write q^;\n write p^ }",
            ),
            ("E0906", "", "{ ^int p && new p; delete p; write 1;\n delete p }"),
            (
                "E0906",
                "",
                "{ ^int p; proc f(int & r) { write r; delete p;\n @ r = 2 } && new p; @ p^ = 1; call f(p^) }",
            ),
            (
                "E0906",
                "",
                "{ ^int p; proc f(int & r) { write 2 } && new p; delete p; write 1;\n call f(p^) }",
            ),
            ("E0903", "2147483648\n", "{ int n && write 1;\n read n }"),
            ("E0903", ".5\n", "{ real[1] v && write 1;\n read v[0] }"),
        ],
    );
}

#[test]
fn c_and_lisp() {
    check(
        "c",
        &[
            ("E0902", "", "main() { int z = 0; puts(\"1\");\n printf(\"never %d\", 1 % z); }"),
            ("E0904", "", "int v[2]; main() { puts(\"1\");\n v[2]++; }"),
        ],
    );
    check(
        "lisp",
        &[
            ("E0908", "", "(princ (/ 2 2))\n(princ (/ 1 2))"),
            ("E0901", "", "(princ 1)\n(princ (ash 1 70))"),
            ("E0904", "", "(setq v (make-array 2)) (princ 1)\n(princ (aref v 2))"),
        ],
    );
}

#[test]
fn forth() {
    check(
        "fth",
        &[
            ("E0907", "", "1 .\ndrop"),
            ("E0907", "", ": f 1 .\n+ ; 5 f"),
            ("E0907", "", ": maybe if swap then ; 0 maybe 1 .\n2 pick"),
            ("E0902", "", "1 .\n1 0 mod"),
            ("E0906", "", "variable v 1 .\n0 @"),
            ("E0908", "", "1 .\n2 -1 exp"),
            ("E0908", "", ": check 0 abort\" no\" 1 .\n-1 abort\" yes\" ; check"),
            ("E0908", "", "1 .\n-100000 allot"),
        ],
    );
}

#[test]
fn ewvm() {
    check(
        "vm",
        &[
            ("E0908", "", "PUSHI 1 WRITEI PUSHI 1 PUSHI 2 START\nADD"),
            ("E0908", "", "PUSHI 1 WRITEI PUSHF 0.5 PUSHI 2\nADD"),
            ("E0908", "", "PUSHI 1 WRITEI ALLOC 2 PUSHI 2\nPADD"),
            ("E0908", "", "PUSHI 1 WRITEI ALLOC 2 POPST\nLOAD 0"),
            ("E0908", "", "PUSHI 1 WRITEI PUSHI 1 PUSHI 0 MOD\nWRITEI"),
            ("E0910", "", "PUSHI 1 WRITEI\nPUSHN 99999999999"),
            ("E0903", "", "PUSHI 1 WRITEI\nREAD"),
        ],
    );
}
