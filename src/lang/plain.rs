//! What the courses' own machines share: the limits, the console, and the loop over their steps.

use std::fmt::Debug;
use tac_interp::{Console, Diagnostic, Fault, Process, RunError, RunOptions, Span, Status};

/// A listing for one of those machines, read and checked.
pub(crate) trait Listing: Debug + Send + Sync {
    fn start(&self, options: &RunOptions) -> Box<dyn Process + '_>;
}

/// A machine that executes one instruction at a time.
pub(super) trait Plain {
    /// The index of the next instruction. Past the last one, the program has ended.
    fn next(&self) -> usize;

    /// The memory of stacks, which grow by little at each step, and so need no [`Meter`].
    fn stack_bytes(&self) -> usize;

    /// Gives a status if the run cannot simply go on.
    fn step(&mut self, console: &mut Console, meter: &mut Meter) -> Result<Option<Status>, Fault>;

    /// The calls under way, innermost first, by the index of their instructions.
    fn calls(&self) -> Vec<usize> {
        Vec::new()
    }

    fn warnings(&self) -> Vec<Diagnostic> {
        Vec::new()
    }
}

/// The memory in use.
pub(super) struct Meter {
    used: u64,
    limit: u64,
}

impl Meter {
    /// Fails unless there is room for that much more.
    pub fn check(&self, bytes: usize) -> Result<(), Fault> {
        let fits = self.used.saturating_add(bytes as u64) <= self.limit;
        if fits { Ok(()) } else { Err(Fault::MemoryLimit(self.limit)) }
    }

    pub fn take(&mut self, bytes: usize) -> Result<(), Fault> {
        self.check(bytes).map(|()| self.used += bytes as u64)
    }

    pub fn give_back(&mut self, bytes: usize) {
        self.used = self.used.saturating_sub(bytes as u64);
    }
}

pub(super) struct Runner<'a, M> {
    machine: M,
    /// By instruction.
    spans: &'a [Span],
    console: Console,
    meter: Meter,
    steps: u64,
    step_limit: u64,
    ending: Option<Result<Status, RunError>>,
}

impl<'a, M: Plain> Runner<'a, M> {
    pub fn new(machine: M, spans: &'a [Span], options: &RunOptions) -> Self {
        let (console, meter) =
            (Console::new(options), Meter { used: 0, limit: options.memory_limit() });
        Runner {
            machine,
            spans,
            console,
            meter,
            steps: 0,
            step_limit: options.step_limit(),
            ending: None,
        }
    }

    fn step(&mut self) -> Result<Option<Status>, Fault> {
        if self.steps == self.step_limit {
            return Err(Fault::StepLimit(self.step_limit));
        }
        let status = self.machine.step(&mut self.console, &mut self.meter)?;
        self.steps += u64::from(status != Some(Status::NeedsInput));
        self.meter.check(self.machine.stack_bytes())?;
        Ok(status.or(self.console.is_full().then_some(Status::Paused)))
    }
}

impl<M: Plain> Process for Runner<'_, M> {
    fn resume(&mut self, steps: u64) -> Result<Status, RunError> {
        for _ in 0..steps {
            let index = self.machine.next();
            if self.ending.is_some() {
                break;
            }
            match self.spans.get(index).map(|&span| (span, self.step())) {
                None | Some((_, Ok(Some(Status::Halted)))) => {
                    self.ending = Some(Ok(Status::Halted))
                }
                Some((span, Err(fault))) => {
                    let describe = |&call: &usize| ("CALL".into(), self.spans[call]);
                    let error = RunError::new(fault, index, span);
                    self.ending = Some(Err(error.with_calls(self.machine.calls(), describe)));
                }
                Some((_, Ok(Some(status)))) => return Ok(status),
                Some((_, Ok(None))) => {}
            }
        }
        self.ending.clone().unwrap_or(Ok(Status::Paused))
    }

    fn console(&mut self) -> &mut Console {
        &mut self.console
    }

    fn steps(&self) -> u64 {
        self.steps
    }

    fn memory(&self) -> u64 {
        self.meter.used + self.machine.stack_bytes() as u64
    }

    fn warnings(&self) -> Vec<Diagnostic> {
        self.machine.warnings()
    }
}
