//! The native engine, and the handing over between it and the interpreter.

use crate::both_engines::{compare, padded};
use crate::commands::{Folder, success};
use crate::made_up::{LOOPS, SIMPLE, TAME, WILD};
use bleeding_fox::tac::{Engine, Machine, Process, Program, RunOptions, Stopped, load};
use std::cell::RefCell;
use std::io::{self, Read, Write};

fn program(text: &str) -> Program {
    load(text).into_result().unwrap()
}

#[test]
fn made_up_listings_run_alike() {
    let (mut random, mut native) = (fastrand::Rng::with_seed(4), [0; 3]);
    for round in 0..600 {
        let bytes: Vec<_> = (0..random.usize(20..70)).map(|_| random.u8(..)).collect();
        let Ok(program) = load(&[SIMPLE, TAME, WILD][round % 3].listing(&bytes)).into_result()
        else {
            continue;
        };
        let steps = if round % 5 == 0 { random.u64(..40) } else { 5000 };
        let ended =
            compare(&program, b"3\n-1\n", &RunOptions::new().max_steps(steps).max_memory(1 << 20));
        native[round % 3] += usize::from(matches!(ended, Some((_, true))));
    }
    assert!(native.iter().all(|&count| count > 15), "{native:?}");
}

#[test]
fn made_up_listings_run_alike_in_parts() {
    let (mut random, mut native) = (fastrand::Rng::with_seed(5), 0);
    for round in 0..300 {
        let bytes: Vec<_> = (0..random.usize(40..120)).map(|_| random.u8(..)).collect();
        let Ok(program) = load(&LOOPS.listing(&bytes)).into_result() else { continue };
        let steps = if round % 5 == 0 { random.u64(..200) } else { 5000 };
        let options = RunOptions::new().max_steps(steps).max_memory(1 << 20);
        native +=
            usize::from(matches!(compare(&padded(&program), b"3\n", &options), Some((_, true))));
    }
    assert!(native > 20, "{native}");
}

#[test]
fn ranges_that_a_loop_breaks_late_are_still_checked() {
    // Each variable passes its value on, so the last one leaves its range only after many rounds.
    for chain in [1, 3, 12] {
        for start in [1, -1, 1_i64 << 62] {
            let copies: String = (0..chain).map(|n| format!("x{n} := x{}\n", n + 1)).collect();
            let text = format!(
                "array_integer v,8\nv[x0] := 1\n{copies}x{chain} := x{chain} + {start}\ngoto 2"
            );
            assert_eq!(compare(&program(&text), b"", &RunOptions::new()), None);
        }
    }
}

#[test]
fn every_operator_agrees_on_edge_values() {
    let values = [0, 1, -1, 2, -7, 8, 64, i32::MAX.into(), i32::MIN.into(), i64::MAX, i64::MIN];
    for header in ["prog p", "prog p, wrap 32", "prog p, wrap 64"] {
        for operator in "+ - * / % floordiv floormod & | ^ << >> >>>".split(' ') {
            let overflows = |a: i64, b: i64| match operator {
                "+" => a.checked_add(b).is_none(),
                "-" => a.checked_sub(b).is_none(),
                "*" => a.checked_mul(b).is_none(),
                _ => false,
            };
            let mut text = format!("{header}\narray_integer v,2\n");
            text += &format!(
                "proc f\nval_integer a\nval_integer b\n_t := a {operator} b\nwrite _t\nwriteln\nendproc\n"
            );
            for (a, b) in values.into_iter().flat_map(|a| values.map(|b| (a, b))) {
                let divides = operator.contains(['/', '%', 'f']);
                if !(header == "prog p" && overflows(a, b) || divides && a.checked_div(b).is_none())
                {
                    text += &format!("param_val {a}\nparam_val {b}\ncall f\n");
                }
            }
            assert!(matches!(compare(&program(&text), b"", &RunOptions::new()), Some((_, true))));
        }
    }
}

#[test]
fn calls_go_a_million_deep_and_no_further_than_memory() {
    let text = "proc f\nval_integer n\nif n == 0 goto 6\n_t1 := n - 1\ngoto 7\nreturn 0\nparam_val _t1\n_t2 := call f\n_t3 := _t2 + 1\nreturn _t3\nendproc\n\
        integer n\nread n\nparam_val n\n_t4 := call f\nwrite _t4";
    assert!(matches!(compare(&program(text), b"1000000", &RunOptions::new()), Some((_, true))));
    assert_eq!(compare(&program(text), b"-1", &RunOptions::new().max_memory(8 << 20)), None);
    // Between the two lie the depths that only the interpreter can judge.
    for depth in (2000..40_000).step_by(2000) {
        compare(
            &program(text),
            depth.to_string().as_bytes(),
            &RunOptions::new().max_memory(1 << 20),
        );
    }
}

#[test]
fn the_heap_ends_where_the_interpreter_ends_it() {
    let text = "integer n\nread n\n_p := alloc(10)\nn := n - 1\nif n > 0 goto 3\nwrite 1";
    let ends = |count: u32| {
        compare(
            &program(text),
            count.to_string().as_bytes(),
            &RunOptions::new().max_memory(1 << 20),
        )
    };
    assert_eq!(
        [100, 5000, 9000].map(|count| ends(count).map(|it| it.1)),
        [Some(true), Some(false), None]
    );
}

/// Both streams, in the order that they are used.
struct Terminal<'a>(&'a RefCell<String>, &'a [&'a str]);

impl Read for Terminal<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let line = self.1.split_off_first().expect("nothing reads past the end");
        *self.0.borrow_mut() += line;
        line.as_bytes().read(buffer)
    }
}

impl Write for Terminal<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        *self.0.borrow_mut() += std::str::from_utf8(bytes).unwrap();
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[test]
fn a_dialogue_goes_on_through_both_changes_of_engine() {
    let text = "integer n\nwrite \"n? \"\nread n\ni := 0\ni := i + 1\nif i < n goto 5\nwrite i\nwriteln\nif n > 1 goto 2";
    let (program, wanted) = (program(text), "n? 5\n5\nn? 4000000\n4000000\nn? ");
    for (last, was_native) in [("1\n", Some(true)), ("", None)] {
        let screen = RefCell::default();
        let typed = Terminal(&screen, &["5\n", "4000000\n", last]);
        let ended = Engine::Auto.run(&program, typed, Terminal(&screen, &[]), &RunOptions::new());
        assert_eq!(ended.ok().map(|it| it.was_native), was_native);
        assert_eq!(*screen.borrow(), format!("{wanted}{last}{last}"));
    }
}

#[test]
fn a_step_limit_strikes_at_one_place_however_the_run_is_sliced() {
    let program =
        program(&format!("a := a + 1\nif a > 0 goto 4\nb := 1\n{}goto 1", "b := a\n".repeat(60)));
    for limit in 1000..1100 {
        let [whole, sliced] = [u64::MAX, 0].map(|slice| {
            let mut machine = Machine::new(&program, &RunOptions::new().max_steps(limit));
            std::iter::repeat_with(|| machine.resume(slice)).find_map(Result::err)
        });
        assert_eq!(whole, sliced);
    }
}

#[test]
fn a_step_limit_strikes_at_one_place_where_a_part_ends() {
    let text = "i := 0\ni := i + 1\nif i < 9 goto 2\ngoto 6\nhalt\nj := i + 1\nif j > 0 goto 1";
    let program = padded(&program(text));
    for limit in 400..450 {
        assert_eq!(compare(&program, b"", &RunOptions::new().max_steps(limit)), None);
    }
}

#[test]
fn a_short_run_is_not_compiled() {
    let finished =
        Engine::Auto.run(&program("write 1"), io::empty(), io::sink(), &RunOptions::new());
    assert!(!finished.unwrap().was_native);
}

#[test]
fn more_input_than_can_be_kept_goes_back_to_the_interpreter() {
    let text = "integer n\n_b := read_byte()\nn := n + _b\nif _b >= 0 goto 2\nwrite n";
    let ended = compare(&program(text), &[1; 200_000], &RunOptions::new().max_memory(1 << 20));
    assert!(matches!(ended, Some((_, false))));
}

#[test]
fn an_output_that_fails_ends_the_run() {
    let ended = Engine::Native.run(
        &program("write 1\ngoto 1"),
        io::empty(),
        &mut [0; 10][..],
        &RunOptions::new(),
    );
    assert!(matches!(ended, Err(Stopped::Output(_))));
}

#[test]
fn the_commands_take_each_engine() {
    let folder = Folder::with(&[("p.tac", "write 6")]);
    for engine in Engine::ALL {
        assert_eq!(
            folder.run(&format!("tac-run p.tac --engine {}", engine.name()), ""),
            success("6")
        );
    }
}

#[test]
fn a_huge_program_compiles_only_its_hot_loop() {
    let cold = "n := n * n\n".repeat(25_000);
    let text =
        format!("integer n\nread n\n{cold}i := i + n\nif i < 10000000 goto 25003\n{cold}write i");
    let (program, mut output) = (program(&text), Vec::new());
    let finished = Engine::Auto.run(&program, &b"1"[..], &mut output, &RunOptions::new()).unwrap();
    assert_eq!(
        (&output[..], finished.steps, finished.was_native),
        (&b"10000000"[..], 20_050_002, true)
    );
}

#[test]
fn a_procedure_too_long_to_compile_is_interpreted() {
    let text = format!(
        "integer n\nread n\n_p := &n\n{}write n",
        "n := n * n\n".repeat(25_000) + "*_p := 2\n"
    );
    assert!(matches!(compare(&program(&text), b"1", &RunOptions::new()), Some((_, false))));
}
