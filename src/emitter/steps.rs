//! A record of the translation as it happened.

use super::{Emitter, JumpList, jumps::jumps};
use serde::Serialize;
use tac_interp::{Instruction, Outcome, Program, Span, Target};

/// A program, with the steps that made it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Translation {
    /// The finished program.
    pub program: Program,
    /// The steps, in order.
    pub steps: Vec<Step>,
}

/// One reduction: what it emitted, what it backpatched, and the lists that it hands on.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Step {
    /// The rule of the grammar.
    pub rule: &'static str,
    /// The source text that the rule matched.
    pub span: Span,
    /// The instructions emitted since the step before.
    pub emitted: Vec<Emitted>,
    /// The holes filled since the step before.
    pub backpatches: Vec<Backpatch>,
    /// The jumps that the rule leaves open.
    pub lists: Vec<StepList>,
}

/// An instruction as it was emitted.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Emitted {
    /// Its number in the listing.
    pub number: usize,
    /// Its text, with `_` for a hole.
    pub text: String,
}

/// One call of `backpatch`.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Backpatch {
    /// The numbers of the jumps.
    pub jumps: Vec<usize>,
    /// The number of their target.
    pub target: usize,
}

/// A list of open jumps.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct StepList {
    /// What the list is for: `true`, `false`, `skip` ...
    pub name: &'static str,
    /// The numbers of its first jumps, 50 at most.
    pub jumps: Vec<usize>,
    /// Whether it has more than those.
    pub is_cut: bool,
}

#[derive(Debug, Default)]
pub(super) struct Recorder {
    /// Each with the number of instructions emitted by its end. Texts must wait for final names.
    steps: Vec<(Step, usize)>,
    instructions: Vec<Instruction>,
    backpatches: Vec<Backpatch>,
}

impl Recorder {
    pub fn emitted(&mut self, instruction: &Instruction) {
        self.instructions.push(instruction.clone());
    }

    pub fn backpatched(&mut self, jumps: impl Iterator<Item = usize>, target: Target) {
        let jumps = jumps.map(|index| index + 1).collect();
        self.backpatches.push(Backpatch { jumps, target: target.number() });
    }
}

impl Emitter {
    /// An emitter that records its [steps](Self::step).
    pub fn recording() -> Self {
        Emitter { recorder: Some(Recorder::default()), ..Self::default() }
    }

    /// Ends a step: all that was emitted and backpatched since the last one belongs to `rule`.
    /// It does nothing unless the emitter is [recording](Self::recording).
    #[inline]
    pub fn step(&mut self, rule: &'static str, span: Span, lists: &[(&'static str, &JumpList)]) {
        if self.recorder.is_some() {
            self.record(rule, span, lists);
        }
    }

    #[cold]
    fn record(&mut self, rule: &'static str, span: Span, lists: &[(&'static str, &JumpList)]) {
        const LONGEST: usize = 50;
        let Some(recorder) = &mut self.recorder else { return };
        let lists = lists.iter().filter(|(_, list)| !list.is_empty()).map(|(name, list)| {
            let mut numbers = jumps(&self.links, list).map(|index| index + 1);
            StepList {
                name,
                jumps: numbers.by_ref().take(LONGEST).collect(),
                is_cut: numbers.next().is_some(),
            }
        });
        let backpatches = std::mem::take(&mut recorder.backpatches);
        let step = Step { rule, span, emitted: Vec::new(), backpatches, lists: lists.collect() };
        let emitted =
            recorder.instructions.len() > recorder.steps.last().map_or(0, |(_, end)| *end);
        if emitted || !step.backpatches.is_empty() || !step.lists.is_empty() {
            recorder.steps.push((step, recorder.instructions.len()));
        }
    }

    /// Like [`finish`](Self::finish), with the steps recorded.
    pub fn finish_with_steps(mut self) -> Outcome<Translation> {
        self.step("the end of the program", Span::default(), &[]);
        let recorder = self.recorder.take().unwrap_or_default();
        self.finish().map(|program| {
            let mut start = 0;
            let steps = recorder.steps.into_iter().map(|(step, end)| {
                let emitted = (std::mem::replace(&mut start, end)..end).map(|index| Emitted {
                    number: index + 1,
                    text: program.instruction_text(&recorder.instructions[index]),
                });
                Step { emitted: emitted.collect(), ..step }
            });
            Translation { steps: steps.collect(), program }
        })
    }
}
