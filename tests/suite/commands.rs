//! The two commands, as a user runs them.

use crate::common::root;
use std::io::{Read, Write};
use std::process::{Command, Stdio};
use std::{fs, path::Path};

const GCD: &str = "program p {\n  var a, b : integer;\n  read(a); read(b); // año\n  while a /= b { if a > b then { a = a - b; } else { b = b - a; }; };\n  println(a);\n}\n";

pub struct Folder(tempfile::TempDir);

/// The exit status, standard output and standard error.
type Ended = (i32, String, String);

impl Folder {
    pub fn with(files: &[(&str, &str)]) -> Self {
        let folder = Folder(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| folder.write(name, text.as_bytes()));
        folder
    }

    pub fn write(&self, name: &str, bytes: &[u8]) {
        let path = self.0.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }

    #[cfg(unix)]
    pub fn make_executable(&self, name: &str) {
        let script = format!("#!/bin/sh\n{}", self.read(name));
        // Another process writes it, or a thread of ours that forks meanwhile would keep it busy.
        let write = r#"printf '%s' "$1" > "$0" && chmod +x "$0""#;
        assert!(
            Command::new("sh")
                .args(["-c", write, name, &script])
                .current_dir(self.path())
                .status()
                .unwrap()
                .success()
        );
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    /// Runs a line of `sh`.
    #[cfg(unix)]
    pub fn shell(&self, script: &str) -> Ended {
        let mut shell = Command::new("sh");
        shell.args(["-c", script]).current_dir(self.path()).env("PATH", with_our_commands());
        ended(shell.output().unwrap())
    }

    pub fn run(&self, line: &str, input: impl AsRef<[u8]>) -> Ended {
        let mut child = command(line, self.0.path()).spawn().unwrap();
        // A command that fails early reads none of it.
        let _ = child.stdin.take().unwrap().write_all(input.as_ref());
        ended(child.wait_with_output().unwrap())
    }
}

fn ended(done: std::process::Output) -> Ended {
    let [output, errors] =
        [done.stdout, done.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    (done.status.code().unwrap(), output, errors)
}

/// So that a script in an example finds them.
fn with_our_commands() -> std::ffi::OsString {
    let ours = Path::new(env!("CARGO_BIN_EXE_tac-run")).parent().unwrap().to_owned();
    let others = std::env::var_os("PATH").unwrap_or_default();
    std::env::join_paths([ours].into_iter().chain(std::env::split_paths(&others))).unwrap()
}

fn command(line: &str, folder: &Path) -> Command {
    let (name, arguments) = line.split_once(' ').unwrap();
    let mut command = Command::new(if name == "tac-run" {
        env!("CARGO_BIN_EXE_tac-run")
    } else {
        env!("CARGO_BIN_EXE_bleeding-fox")
    });
    command
        .args(arguments.split(' '))
        .current_dir(folder)
        .env("PATH", with_our_commands())
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    command
}

pub fn success(output: &str) -> Ended {
    (0, output.into(), String::new())
}

#[test]
fn a_listing_and_its_json_run() {
    let folder = Folder::with(&[("p.bf", GCD)]);
    for (compile, run) in [
        ("bleeding-fox p.bf -o p.tac", "tac-run p.tac"),
        ("bleeding-fox p.bf -O --emit json -o p.json", "tac-run p.json"),
    ] {
        assert_eq!(folder.run(compile, ""), success(""));
        assert_eq!(folder.run(run, "12 18"), success("6\n"));
    }
    assert_eq!(folder.run("bleeding-fox -", GCD), success(&folder.read("p.tac")));
}

#[test]
fn each_failure_has_its_status_and_says_why() {
    let files = [
        ("p.bf", GCD),
        ("bad.bf", "program p { x = 1; }"),
        ("empty.bf", ""),
        ("blob.bf", "\0\x01"),
        ("c.txt", "int main() {}"),
        ("d/x", ""),
    ];
    let cases = [
        ("bleeding-fox bad.bf", 1, "`x` is not declared"),
        ("bleeding-fox check p.bf bad.bf --message-format short", 1, "bad.bf:1:13: error[E0101]: "),
        ("bleeding-fox check bad.bf --message-format json", 1, r#""code":"E0101""#),
        ("bleeding-fox check p.bf --strict", 1, "the `else` of `if`"),
        ("bleeding-fox empty.bf", 1, "empty"),
        ("bleeding-fox blob.bf", 1, "binary"),
        ("bleeding-fox c.txt", 1, "--lang"),
        ("bleeding-fox d", 2, "folder"),
        ("bleeding-fox none.bf", 2, "cannot read none.bf"),
        ("bleeding-fox p.bf --emit quads", 2, "choose tac, json"),
        ("bleeding-fox p.bf -o ./p.bf", 2, "overwrite the input"),
        ("bleeding-fox explain E9", 2, "no code"),
        ("bleeding-fox run p.bf --max-steps 1000", 3, "the limit of 1000 steps"),
    ];
    let folder = Folder::with(&files);
    for (line, status, words) in cases {
        let ended = folder.run(line, "0 1");
        assert!(
            ended.0 == status && ended.1.is_empty() && ended.2.contains(words),
            "{line}: {ended:?}"
        );
    }
    assert_eq!(folder.read("p.bf"), GCD);
}

#[test]
fn a_failure_leaves_the_output_file_as_it_was() {
    let folder = Folder::with(&[("bad.bf", "program"), ("out.tac", "old")]);
    assert_eq!(folder.run("bleeding-fox bad.bf -o out.tac", "").0, 1);
    assert_eq!(folder.read("out.tac"), "old");
}

#[test]
fn files_and_input_may_be_saved_in_any_usual_way() {
    let encodings: [fn(&str) -> Vec<u8>; 8] = [
        |text| text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        |text| format!("{}\x1a", text.trim_end()).into(),
        |text| format!("\u{feff}{text}").replace('\n', "\r\n").into(),
        |text| text.replace('\n', "\r").into(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
        |text| text.chars().map(|character| character as u8).collect(),
    ];
    let folder = Folder::with(&[]);
    for encode in encodings {
        folder.write("P.BF", &encode(GCD));
        assert_eq!(folder.run("bleeding-fox run P.BF", encode("12\n18\n")), success("6\n"));
        folder.write("p.bf", &encode(&GCD.replace("println(a)", "println(c)")));
        assert!(
            folder.run("bleeding-fox p.bf --message-format short", "").2.starts_with("p.bf:5:11: ")
        );
    }
}

#[test]
fn only_a_hundred_diagnostics_are_shown() {
    let folder = Folder::with(&[(
        "p.bf",
        &format!(
            "program p {{ {} }}",
            (0..150).map(|n| format!("x{n} = 1;\n")).collect::<String>()
        ),
    )]);
    let (_, _, errors) = folder.run("bleeding-fox p.bf --message-format short", "");
    assert_eq!(
        (errors.lines().count(), errors.lines().last()),
        (101, Some("note: 50 more not shown"))
    );
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let folder = Folder::with(&[("p.fth", "begin 1 . again")]);
    let mut child = command("bleeding-fox run p.fth", folder.0.path()).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    let done = child.wait_with_output().unwrap();
    assert_eq!((done.status.code(), done.stderr), (Some(0), Vec::new()));
}

#[test]
fn a_seed_repeats_a_run() {
    let folder = Folder::with(&[("p.roonie", "program p; main { print(random(1, 1000000000)); }")]);
    let [a, b, c] =
        [1, 1, 2].map(|seed| folder.run(&format!("bleeding-fox run p.roonie --seed {seed}"), ""));
    // Teachers store these, so they hold for every release.
    assert_eq!([&a, &b], [&success("657039512"); 2]);
    assert_ne!(a, c);
}

#[test]
fn the_judge_gets_its_own_lines() {
    let cases = [
        ("a\n{ int n && read n; write n * 2 }\n$$ ignored\n21\n", 0, "42"),
        ("d\n{ write 1 $ }\n$$\n", 1, "ERROR_LEXICO\n"),
        ("{ write 2.50 ! }", 1, "ERROR_SINTACTICO\n"),
        (
            "{ int n; int n; int[-1] v && @ m }",
            1,
            "Errores_vinculacion fila:1 col:14\nErrores_vinculacion fila:1 col:32\n",
        ),
        (
            "{ int n; n[-1] v && @ v + 1 }",
            1,
            "Errores_pretipado fila:1 col:10\nErrores_pretipado fila:1 col:12\n",
        ),
        (
            "{ int n &&\n\tif n + 1 { @ (n.x) * true }; call n(not 1) }",
            1,
            "Errores_tipado fila:2 col:7\nErrores_tipado fila:2 col:18\nErrores_tipado fila:2 col:36\nErrores_tipado fila:2 col:38\n",
        ),
    ];
    for (text, status, lines) in cases {
        let ended = Folder::with(&[("p_a.in", text)])
            .run("bleeding-fox run --lang tiny --message-format judge p_a.in", "");
        assert_eq!(ended, (status, lines.into(), String::new()), "{text}");
    }
}

#[test]
fn one_bad_submission_never_stops_the_rest() {
    let folder = Folder::with(&[
        ("gcd.in", "12 18"),
        ("gcd.out", "6\n"),
        ("a/gcd.bf", GCD),
        ("b/gcd.tac", "1: write 7\n2: writeln"),
        ("b/gcd.out", "7\n"),
        ("c/gcd.tac", "1: goto ;"),
        ("d/gcd.tac", "1: goto 1"),
        ("e/gcd.tac", "1: x := 1 / 0"),
        ("f/other.bf", GCD),
    ]);
    let (status, report, _) = folder.run("bleeding-fox test . --max-steps 10000", "");
    assert_eq!(status, 1);
    insta::assert_snapshot!(report.replace('\\', "/"));
    let grades: serde_json::Value =
        serde_json::from_str(&folder.run("bleeding-fox test . --json --max-steps 10000", "").1)
            .unwrap();
    assert_eq!(
        (&grades["summary"]["passed"], &grades["results"][1]["verdict"]),
        (&1.into(), &"wrong".into())
    );
}

#[test]
fn verify_shows_a_small_input_and_the_line_at_fault() {
    let folder = Folder::with(&[("p.bf", GCD)]);
    folder.write(
        "mine.tac",
        folder.run("bleeding-fox p.bf", "").1.replace("write a", "write _t1").as_bytes(),
    );
    let (status, report, _) = folder.run("bleeding-fox verify p.bf mine.tac --max-steps 2000", "");
    assert_eq!(status, 1);
    insta::assert_snapshot!(report);
}

#[test]
fn the_debugger_follows_a_script_and_leaves_the_input_alone() {
    let script = "break move\ncontinue\nbacktrace\nnext\nstep\nprint n\ndelete\nwatch count\ncontinue\nfinish\nstepi\nlist\ndelete\ncontinue\n";
    let folder = Folder::with(&[
        ("script", script),
        ("hanoi.bf", &fs::read_to_string(root().join("examples/hanoi.bf")).unwrap()),
    ]);
    let (status, output, log) = folder.run("bleeding-fox run hanoi.bf --debug-script script", "2");
    assert_eq!((status, &*output), (0, "12\n13\n23\n3\n"));
    insta::assert_snapshot!(log);
}

#[test]
fn statistics_explanations_and_completions() {
    let folder =
        Folder::with(&[("p.bf", GCD), ("long.vm", "PUSHI 5000 a: PUSHI 1 SUB DUP 1 NOT JZ a")]);
    assert!(folder.run("bleeding-fox run p.bf --stats", "5 5").2.starts_with("instructions: 7\n"));
    assert!(folder.run("bleeding-fox run long.vm", "").2.contains("W0006"));
    assert!(folder.run("bleeding-fox explain e0104", "").1.contains("x = 2.0;"));
    assert!(folder.run("bleeding-fox completions bash", "").1.contains("tac-run"));
}

#[test]
fn verify_does_not_pass_what_it_could_not_compare() {
    let folder = Folder::with(&[("p.bf", "program p { println(1 / 0); }"), ("p.tac", "1: halt")]);
    let (status, report, _) = folder.run("bleeding-fox verify p.bf p.tac", "");
    assert_eq!((status, report.starts_with("Nothing is known")), (1, true), "{report}");
}

#[test]
fn the_debugger_shows_the_variable_in_scope_and_its_cells() {
    let c = "main() { int x = 1, v[30];\n v[29] = 4; { int x = 29;\n putchar(x); }\n putchar(x); }";
    let tiny = "{ struct { int a, real b } s; ^real p && @ s.b = 2.5; new p; @ p^ = 0.5;\n nl }";
    let list = "{ type struct { real[2] v, ^node next } node; ^node p && new p; new p^.next; @ p^.next^.v[1] = 0.5;\n nl }";
    let cases = [
        ("p.c", c, "b 3\nc\np x\np v[x]\nn\np x", "x$2 = 29|v[x] = 4|x = 1"),
        ("p.tiny", tiny, "b 2\nc\np s\np s[1]\np p^", "s = {a: unset, b: 2.5}|s[1] = 2.5|p^ = 0.5"),
        (
            "list.tiny",
            list,
            "b 2\nc\np p^.next^.v[1]\np p^.v\np p^.next^.next^",
            "p^.next^.v[1] = 0.5|p^.v = [unset, unset]|There is no `p^.next^.next^`: p = heap@1",
        ),
    ];
    for (name, text, script, wanted) in cases {
        let command = format!("bleeding-fox run {name} --debug-script -");
        let (_, _, log) = Folder::with(&[(name, text)]).run(&command, script);
        let printed = log.split("(fox) p ").skip(1).filter_map(|answer| answer.lines().nth(1));
        assert_eq!(printed.collect::<Vec<_>>().join("|"), wanted, "{log}");
    }
}

#[test]
fn a_stray_byte_or_a_unicode_line_end_spoils_nothing_else() {
    let folder = Folder::with(&[("p.lisp", "; one\u{2028}(princ \"a\u{2028}b\")\u{2029}")]);
    folder.write("p.roonie", b"program p; // caf\xE9\nmain { print(\"a\xC3\xB1o\", L'x'); }");
    assert_eq!(folder.run("bleeding-fox run p.roonie", ""), success("añox"));
    assert_eq!(folder.run("bleeding-fox run p.lisp", ""), success("a\u{2028}b\n"));
}

#[test]
fn input_that_does_not_fit_gets_advice() {
    let folder = Folder::with(&[("p.bf", "program p { var x : float; read(x); println(x); }")]);
    assert!(folder.run("bleeding-fox run p.bf", "-1,5").2.contains("write `-1.5`"));
    assert!(folder.run("tac-run -", "integer x\nread x\nwrite x").2.contains("`--input FILE`"));
}

#[test]
fn usage_errors_heed_the_choice_of_colour() {
    let is_coloured = |when| {
        Folder::with(&[]).run(&format!("tac-run --color {when} --nonsense"), "").2.contains('\x1b')
    };
    assert_eq!(["always", "never"].map(is_coloured), [true, false]);
}

#[test]
fn powershell_gets_its_using_lines_once() {
    let script = Folder::with(&[]).run("bleeding-fox completions powershell", "").1;
    let usings = script.trim().lines().enumerate().filter(|(_, line)| line.starts_with("using "));
    assert_eq!(usings.map(|(number, _)| number).collect::<Vec<_>>(), [0, 1]);
}

#[test]
fn verify_stops_a_listing_whose_steps_are_slow() {
    let slow = "array_integer a,1000000\narray_integer b,1000000\na := b\nb := a\ngoto 3";
    let folder = Folder::with(&[("p.fth", "20000 0 do loop 1 ."), ("slow.tac", slow)]);
    let (status, report, _) = folder.run("bleeding-fox verify p.fth slow.tac --max-time 0.5", "");
    assert!(status == 1 && report.contains("the time limit is spent"), "{report}");
}

#[test]
fn a_build_without_the_page_says_how_to_get_it() {
    let line = "bleeding-fox playground --host 0.0.0.0 --max-runs 40";
    let (status, output, errors) = Folder::with(&[]).run(line, "");
    assert_eq!((status, &*output), (2, ""));
    assert!(errors.contains("wheel") && errors.contains("playground/start"), "{errors}");
    assert!(!errors.contains('\\'), "{errors}");
}

#[test]
fn a_slip_on_the_command_line_is_named() {
    let folder = Folder::with(&[("p.bf", GCD)]);
    for (line, advice) in [
        ("bleeding-fox playgrond", "did you mean `playground`?"),
        ("bleeding-fox playground --strict", "no options of the compiler"),
        ("tac-run p.bf", "`bleeding-fox run` runs a source"),
    ] {
        assert!(folder.run(line, "").2.contains(advice), "{line}");
    }
    assert!(!folder.run("bleeding-fox playground --help", "").1.contains("--strict"));
}
