//! When native code takes over from the interpreter, and gives back.

use super::Finished;
use super::replay::{Input, Output};
use crate::machine::native::{Native, Patience};
use crate::{Machine, Process, Program, RunOptions, Status, Stopped};
use std::cell::LazyCell;
use std::io::{Read, Write};

/// With fewer steps than this for each byte read or written, the time goes to Rust on both engines.
const STEPS_FOR_A_BYTE: u64 = 8;

pub(super) fn run(
    program: &Program,
    input: &mut dyn Read,
    output: &mut dyn Write,
    options: &RunOptions,
    waits: bool,
) -> Result<Finished, Stopped> {
    let (mut input, mut output) =
        (Input::new(input, options.memory_limit() / 8), Output::new(output));
    let native = Native::new(program, if waits { Patience::USUAL } else { Patience::NONE });
    let mut machine = LazyCell::new(|| Machine::new(program, options));
    let interpreted =
        |machine: &Machine<'_>| Finished { steps: machine.steps(), was_native: false };
    let mut steps = native.wait();
    while steps > 0 && machine.steps() < steps {
        let more = steps - machine.steps();
        if machine.run_for(more, &mut input, &mut output)? == Status::Halted {
            return Ok(interpreted(&machine));
        }
        // A run that is about to meet its limit would only come back.
        let is_near_limit = options.step_limit() / 4 < steps;
        if is_near_limit || (input.position + output.position) * STEPS_FOR_A_BYTE > steps {
            steps = steps.saturating_mul(2);
        }
    }

    let positions = (input.position, output.position);
    if input.rewind() {
        output.position = 0;
        match native.run(&mut input, &mut output, options) {
            Ok(Some((steps, was_native))) => return Ok(Finished { steps, was_native }),
            Err(stopped) if !input.is_full() => return Err(stopped),
            _ => (input.position, output.position) = positions,
        }
    }
    input.stop_recording();
    machine.run_for(u64::MAX, &mut input, &mut output)?;
    Ok(interpreted(&machine))
}
