//! Runs a program a step at a time, noting its branches and who wrote what.

use super::{Behaviour, Coverage, finals};
use std::collections::BTreeSet;
use std::time::{Duration, Instant};
use tac_interp::{
    Fault, Instruction, Machine, Operand, Process, Program, RunError, RunOptions, Status, Stopped,
    Test, Type,
};

/// One step can copy a whole array, so the clock is read often.
const STEPS_BETWEEN_CLOCKS: u64 = 16;

pub(super) struct Run {
    /// All that the program was given to read.
    pub input: String,
    pub output: Vec<u8>,
    pub error: Option<RunError>,
    pub steps: u64,
    pub time: Duration,
    /// Each instruction that wrote, with the length of the output after it.
    writes: Vec<(usize, usize)>,
    last: usize,
}

impl Run {
    /// `offset` is that of the first byte to differ.
    pub fn behaviour(self, offset: usize) -> Behaviour {
        let writer =
            self.writes.iter().find(|&&(_, end)| end > offset).map(|&(instruction, _)| instruction);
        Behaviour { output: self.output, error: self.error, writer, last: self.last }
    }
}

/// What has been seen of one conditional jump.
#[derive(Clone, Copy)]
struct Branch {
    followed: [bool; 2],
    /// The least distance between its operands.
    closest: f64,
}

pub(super) struct Observer<'p> {
    program: &'p Program,
    /// The names whose final values stand for the output, if there is none.
    finals: Option<&'p BTreeSet<String>>,
    options: RunOptions,
    branches: Vec<Branch>,
    /// The distances at tests that went a new way, or came closer to equality than before.
    news: Vec<f64>,
    /// By procedure, whether it has run.
    has_run: Vec<bool>,
    /// The work done in all runs, in steps.
    pub spent: u64,
}

/// Makes up the next word of input, for a variable of the given type.
type Supply<'a> = &'a mut dyn FnMut(Type) -> Option<String>;

impl<'p> Observer<'p> {
    pub fn new(
        program: &'p Program,
        finals: Option<&'p BTreeSet<String>>,
        options: RunOptions,
    ) -> Self {
        let branches = vec![
            Branch { followed: [false; 2], closest: f64::INFINITY };
            program.instructions().len()
        ];
        let has_run = vec![false; program.procedures().len()];
        Observer { program, finals, options, branches, news: Vec::new(), has_run, spent: 0 }
    }

    /// The run also ends once it has written `enough` bytes.
    pub fn run(
        &mut self,
        input: &str,
        mut supply: Option<Supply<'_>>,
        (steps, time): (u64, Duration),
        enough: usize,
    ) -> Run {
        /// Measuring distances is slow, and the early tests are those nearest to the input.
        const MEASURED: u64 = 1000;
        let code = self.program.instructions();
        let mut machine = Machine::stepping(self.program, &self.options.clone().max_steps(steps));
        let mut run = Run {
            input: input.into(),
            output: Vec::new(),
            error: None,
            steps: 0,
            time: Duration::ZERO,
            writes: Vec::new(),
            last: 0,
        };
        machine.console().feed(input.as_bytes());
        let start = Instant::now();
        // By symbol, the instruction that last stored into it.
        let mut setters = vec![None; self.finals.map_or(0, |_| self.program.symbol_count())];
        loop {
            let index = machine.next_instruction().unwrap_or(run.last);
            let test = test_of(&code[index]);
            let distance = test
                .filter(|_| machine.steps() < MEASURED)
                .and_then(|test| distance(&machine, test));
            let status = if run.output.len() >= enough {
                Ok(Status::Halted)
            } else if machine.steps().is_multiple_of(STEPS_BETWEEN_CLOCKS) && start.elapsed() > time
            {
                Err(RunError::new(Fault::TimeLimit, index, self.program.span(index)))
            } else {
                machine.resume(1)
            };
            let written = machine.console().take_output();
            if !written.is_empty() {
                run.output.extend(written);
                run.writes.push((index, run.output.len()));
            }
            run.last = index;
            self.has_run[self.program.owner(index)] = true;
            let stored = if let Instruction::Store { place, .. } = code[index] {
                Some(place.base())
            } else {
                None
            };
            if let Some(setter) =
                code[index].target().copied().or(stored).and_then(|it| setters.get_mut(it.index()))
            {
                *setter = Some(index);
            }
            match status {
                Ok(Status::NeedsInput) => {
                    let ty = code[index]
                        .target()
                        .map_or(Type::INTEGER, |&target| self.program.type_of(target.into()));
                    match supply.as_mut().and_then(|supply| supply(ty)).map(|word| word + "\n") {
                        Some(line) => {
                            machine.console().feed(line.as_bytes());
                            run.input += &line;
                        }
                        None => machine.console().close_input(),
                    }
                }
                Ok(Status::Paused) if test.is_some() => {
                    self.note(index, machine.next_instruction() != Some(index + 1), distance)
                }
                Ok(Status::Paused) => {}
                _ => {
                    if status.is_ok() {
                        self.list_finals(&machine, &setters, &mut run);
                    }
                    self.spent += machine.steps() + code.len() as u64;
                    return Run {
                        error: status.err(),
                        steps: machine.steps(),
                        time: start.elapsed(),
                        ..run
                    };
                }
            }
        }
    }

    /// Each final variable counts as written by the instruction that last set it.
    fn list_finals(&self, machine: &Machine<'_>, setters: &[Option<usize>], run: &mut Run) {
        let Some(compared) = self.finals else { return };
        let symbols: rustc_hash::FxHashMap<_, _> = self.program.final_variables().collect();
        for (name, line) in finals::lines(machine, compared) {
            run.output.extend(line.bytes());
            let setter = symbols.get(&*name).and_then(|symbol| setters[symbol.index()]);
            // Instruction 0 is of the prologue, and so stands for none.
            run.writes.push((setter.unwrap_or(0), run.output.len()));
        }
    }

    fn note(&mut self, index: usize, taken: bool, distance: Option<f64>) {
        let branch = &mut self.branches[index];
        let is_new = !std::mem::replace(&mut branch.followed[usize::from(taken)], true);
        let closer = distance.filter(|&distance| distance < branch.closest);
        branch.closest = closer.unwrap_or(branch.closest);
        if is_new || closer.is_some() {
            self.news.push(distance.unwrap_or(1.0));
        }
    }

    /// A run that is not watched: its steps, and the fault that stopped it.
    pub fn run_quickly(&self, input: &str, steps: u64, deadline: Instant) -> (u64, Option<Fault>) {
        let mut machine =
            Machine::new(self.program, &self.options.clone().max_steps(steps).max_output(u64::MAX));
        let mut input = input.as_bytes();
        let fault = loop {
            match machine.run_for(16 * STEPS_BETWEEN_CLOCKS, &mut input, &mut std::io::sink()) {
                Ok(Status::Paused) if Instant::now() > deadline => break Some(Fault::TimeLimit),
                Ok(Status::Paused) => {}
                Err(Stopped::Error(error)) => break Some(error.fault().clone()),
                _ => break None,
            }
        };
        (machine.steps(), fault)
    }

    /// The procedures that have never run.
    pub fn unrun(&self) -> Vec<usize> {
        (1..self.has_run.len()).filter(|&procedure| !self.has_run[procedure]).collect()
    }

    pub fn take_news(&mut self) -> Vec<f64> {
        std::mem::take(&mut self.news)
    }

    pub fn coverage(&self) -> Coverage {
        let followed = self
            .branches
            .iter()
            .flat_map(|branch| branch.followed)
            .filter(|&followed| followed)
            .count();
        Coverage {
            followed,
            total: 2 * self.program.instructions().iter().filter_map(test_of).count(),
        }
    }
}

fn test_of(instruction: &Instruction) -> Option<Test> {
    match *instruction {
        Instruction::If { test, .. } | Instruction::IfFalse { test, .. } => Some(test),
        _ => None,
    }
}

fn distance(machine: &Machine<'_>, test: Test) -> Option<f64> {
    let activation = machine.activations().next()?;
    let number = |operand| match operand {
        Operand::Name(name) => machine.value(activation, name)?.parse().ok(),
        Operand::Integer(value) => Some(value as f64),
        Operand::Float(value) => Some(value),
        _ => None,
    };
    Some((number(test.left)? - number(test.right)?).abs())
        .filter(|distance: &f64| distance.is_finite())
}
