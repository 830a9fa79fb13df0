//! Holds the native engine to the interpreter.

use bleeding_fox::tac::{Engine, Program, RunOptions, Stopped};

/// Checks the output, the count of steps, and the error with its place and calls. If the run ends
/// well, gives its steps and whether native code took it there.
pub fn compare(program: &Program, input: &[u8], options: &RunOptions) -> Option<(u64, bool)> {
    let [(wanted, _), (found, was_native)] = [Engine::Interpreter, Engine::Native].map(|engine| {
        let mut output = Vec::new();
        let (ending, was_native) = match engine.run(program, input, &mut output, options) {
            Ok(finished) => (Ok(finished.steps), finished.was_native),
            Err(Stopped::Error(error)) => (Err(error), false),
            Err(other) => panic!("{other}"),
        };
        ((ending, String::from_utf8_lossy(&output).into_owned(), output), was_native)
    });
    assert_eq!(found, wanted, "under {options:?}, in\n{program}");
    Some((found.0.ok()?, was_native))
}

/// The same program, with so much dead code after it that it is compiled in parts.
pub fn padded(program: &Program) -> Program {
    let (text, length) = (program.to_string(), program.instructions().len());
    let padding: String = (1..=1000).map(|line| format!("{}: halt;\n", length + line)).collect();
    bleeding_fox::tac::load(&(text + &padding)).into_result().unwrap()
}
