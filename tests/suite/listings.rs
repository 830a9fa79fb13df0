//! Other people's spellings of three-address code, and listings damaged at random.

use crate::common::{emit, load, programs, run};
use bleeding_fox::tac::{self, RunOptions};
use bleeding_fox::views::View;
use bleeding_fox::{Executable, Language, Options, Source};

#[test]
fn each_spelling_runs() {
    let cases = [
        (
            "ha comenzado...\n0: proc main\n1: ent x\n2: x=7\n3: write x\n4: halt\nha finalizado BIEN...",
            "7",
        ),
        ("\x1b[32m1: prog: p ;\n  2: int x ;\n 03: goto 005 ;\n4: x := 1\n5: write x", "0"),
        ("1 prog p\n2 %T1:=7 div 2\n4 if %T1/=3 goto9\n6 write %T1\n9 halt", "3"),
        (
            "1: real r\n2: int i\n3: r := 7\n4: i := r / 2\n5: _t1 := ent2real i\n6: write _t1",
            "3.0",
        ),
        ("1: array_int a,3\n2: read a[2]\n3: if a[2] = 5 goto 5\n4: halt\n5: write a[2]", "5"),
        ("1: real a[2][3]\n2: a[1][2] := 1.5\n3: write a[1][2]", "1.5"),
        (
            "1: func f\n2: bal_int n\n3: _t1 := n * n\n4: ret _t1\n5: finfunc\n6: param 4\n7: call f\n8: store_function_ret x\n9: write x",
            "16",
        ),
        (
            "1: procedure f\n2: resul_ float x\n3: x := 17.00\n4: end f\n5: real y\n6: param_ref y\n7: call f\n8: write y",
            "17.0",
        ),
        (
            "1: _t1:=1==0\n2: _t2:=not_t1\n3: _t3:=_t1or_t2\n4: _t4:=_t3and_t1\n5: write _t3\n6: write _t4",
            "truefalse",
        ),
        ("1: int g\n2: call main\n3: proc main\n4: write \"hi\"\n5: halt", "hi"),
        (
            "integer read\nread read # no word is reserved\nwrite := read + 1\nwrite write // nor this one",
            "6",
        ),
    ];
    for (listing, output) in cases {
        assert_eq!(run(&Source::new("p.tac", listing), "5").output, output, "{listing}");
    }
}

/// Deletes, repeats or swaps a few words.
fn damage(text: &str, random: &mut fastrand::Rng) -> String {
    let mut words: Vec<_> = text.split_inclusive(|it: char| !it.is_alphanumeric()).collect();
    for _ in 0..random.u8(1..4) {
        let (a, b) = (random.usize(..words.len()), random.usize(..words.len()));
        match random.u8(..3) {
            0 => words[a] = "",
            1 => words[a] = words[b],
            _ => words.swap(a, b),
        }
    }
    words.concat()
}

#[test]
fn a_damaged_program_is_refused_or_runs_within_its_limits() {
    let (mut random, mut refused, mut ran) = (fastrand::Rng::with_seed(1), 0, 0);
    for path in Language::ALL.iter().flat_map(|language| programs(language.extensions()[0])) {
        let source = load(&path);
        let listing = View::Tac
            .suits(Options::new().language_of(&source))
            .then(|| Source::decode("p.tac", emit(&source, View::Tac)).unwrap());
        for whole in [Some(source), listing].iter().flatten().flat_map(|whole| [whole; 8]) {
            let damaged = Source::new(whole.name(), damage(whole.text(), &mut random));
            let Ok(executable) =
                Executable::load(&damaged, &Options::new().optimised()).into_result()
            else {
                refused += 1;
                continue;
            };
            let mut process =
                executable.start(&RunOptions::new().max_steps(5000).max_memory(32 << 20));
            let ended = process.run_for(u64::MAX, &mut &b"1 2\n3\n"[..], &mut Vec::new());
            assert!(
                matches!(ended, Ok(tac::Status::Halted) | Err(tac::Stopped::Error(_)))
                    && process.steps() <= 5000,
                "{}",
                damaged.text()
            );
            ran += 1;
        }
    }
    assert!(refused > 50 && ran > 50, "{refused} refused, {ran} ran");
}
