//! Tests whether someone's listing behaves as a reference program does.
//!
//! Both run on the same inputs. Finding no difference is evidence, never a proof.
//! Two listings that print nothing are compared by their final variables, from made-up start values.
//!
//! ```
//! use bleeding_fox::tac::load;
//! use bleeding_fox::verify::{VerifyOptions, verify};
//!
//! let listing = |test| format!("1: integer x\n2: read x\n3: if {test} goto 5\n4: write 1\n5: halt");
//! let reference = load(&listing("x <= 70")).into_result().unwrap();
//! let theirs = load(&listing("x < 70")).into_result().unwrap();
//! let report = verify(&reference, &theirs, &VerifyOptions::new());
//! assert_eq!(report.difference.unwrap().input, "70\n");
//! ```

mod finals;
mod inputs;
mod observe;
mod wording;

#[cfg(feature = "cli")]
pub(crate) use wording::names;

use finals::Finals;
use inputs::{Inputs, Word};
use observe::{Observer, Run};
use std::collections::BTreeSet;
use std::time::{Duration, Instant};
use tac_interp::{Fault, Program, RunError, RunOptions};

/// What to try.
#[derive(Clone, Debug)]
#[must_use]
pub struct VerifyOptions {
    given: Vec<String>,
    tries: usize,
    steps: u64,
    time: Duration,
    memory: u64,
    seed: u64,
}

impl Default for VerifyOptions {
    fn default() -> Self {
        VerifyOptions {
            given: Vec::new(),
            tries: 2000,
            steps: 1_000_000,
            time: Duration::from_secs(60),
            memory: RunOptions::new().memory_limit(),
            seed: 0,
        }
    }
}

impl VerifyOptions {
    /// Up to 2,000 generated inputs, each for up to 1,000,000 steps.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds an input, to try before the generated ones.
    pub fn input(mut self, input: impl Into<String>) -> Self {
        self.given.push(input.into());
        self
    }

    /// Sets how many inputs to generate at most.
    pub fn tries(self, tries: usize) -> Self {
        VerifyOptions { tries, ..self }
    }

    /// Sets the reference's limit of steps on one input. The listing is allowed ten times what
    /// the reference took, and some to spare.
    pub fn max_steps(self, steps: u64) -> Self {
        VerifyOptions { steps, ..self }
    }

    /// Sets the time after which no more inputs are tried: a minute at first. On one input the
    /// listing is allowed a hundred times what the reference took, and two seconds to spare.
    pub fn max_time(self, time: Duration) -> Self {
        // Short enough to add to a clock.
        VerifyOptions { time: time.min(Duration::from_secs(1 << 30)), ..self }
    }

    /// Limits the memory of each run, as [`RunOptions::max_memory`] does.
    pub fn max_memory(self, memory: u64) -> Self {
        VerifyOptions { memory, ..self }
    }

    /// Chooses other inputs. The same seed gives the same ones.
    pub fn seed(self, seed: u64) -> Self {
        VerifyOptions { seed, ..self }
    }

    fn limits(&self) -> RunOptions {
        RunOptions::new().max_output(1 << 20).max_memory(self.memory).seed(self.seed)
    }
}

/// What was tried, and what was found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// How many different inputs were tried.
    pub inputs: usize,
    /// On how many of them the reference failed or ran out of steps, so that only the start of
    /// the output could be compared.
    pub unfinished: usize,
    /// The branches of the reference that were taken.
    pub reference_branches: Coverage,
    /// Those of the listing.
    pub listing_branches: Coverage,
    /// The procedures of the reference that no input led to, by index.
    pub reference_unrun: Vec<usize>,
    /// Those of the listing.
    pub listing_unrun: Vec<usize>,
    /// Whether the reference printed the same on every one of several inputs.
    pub is_constant: bool,
    /// The names whose final values were compared, as neither program has output.
    pub variables: Vec<String>,
    /// The difference, if one was found.
    pub difference: Option<Difference>,
}

/// Each conditional jump has two branches: taken, and not taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Coverage {
    /// How many were followed on some input.
    pub followed: usize,
    /// How many there are.
    pub total: usize,
}

/// An input on which the two differ.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Difference {
    /// The input: one that was given, or a generated one made as small as could be.
    pub input: String,
    /// The made-up start values that are not 0, as a [`StartValue`](crate::StartValue) reads them.
    pub start_values: Vec<String>,
    /// Whether the listing came to its end, where the reference goes on and on.
    pub ends_early: bool,
    /// What the reference did.
    pub expected: Behaviour,
    /// What the listing did.
    pub found: Behaviour,
}

/// What one program did on one input.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Behaviour {
    /// Its output, or else its final variables.
    pub output: Vec<u8>,
    /// The error that ended it, if one did.
    pub error: Option<RunError>,
    /// The instruction that wrote the first byte to differ; `None` if the output ends before it.
    pub writer: Option<usize>,
    /// The instruction that ran last.
    pub last: usize,
}

/// Runs both programs on the given inputs and on generated ones, until they differ.
pub fn verify(reference: &Program, listing: &Program, options: &VerifyOptions) -> Report {
    let Some(finals) = Finals::new([reference, listing]) else {
        return search(reference, listing, None, options);
    };
    let zeros = "0\n".repeat(finals.starts.len());
    let given = options.given.iter().map(|input| zeros.clone() + input).collect();
    let [reference, listing] = &finals.programs;
    let mut report =
        search(reference, listing, Some(&finals.compared), &VerifyOptions { given, ..*options });
    if let Some(difference) = &mut report.difference {
        (difference.start_values, difference.input) = finals.split(&difference.input);
        for behaviour in [&mut difference.expected, &mut difference.found] {
            behaviour.writer = behaviour.writer.and_then(|index| index.checked_sub(finals.shift));
            behaviour.last = behaviour.last.saturating_sub(finals.shift);
        }
    }
    Report { variables: finals.compared.into_iter().collect(), ..report }
}

fn search(
    reference: &Program,
    listing: &Program,
    finals: Option<&BTreeSet<String>>,
    options: &VerifyOptions,
) -> Report {
    let mut search = Search::new(reference, listing, finals, options);
    let given = options.given.iter().find_map(|input| {
        let expected = search.reference.run(input, None, (options.steps, options.time), usize::MAX);
        search.compare(expected)
    });
    let difference = given.or_else(|| search.explore(options));
    Report {
        inputs: search.tried.len(),
        unfinished: search.unfinished,
        reference_branches: search.reference.coverage(),
        listing_branches: search.listing.coverage(),
        reference_unrun: search.reference.unrun(),
        listing_unrun: search.listing.unrun(),
        is_constant: search.outputs.len() == 1 && search.tried.len() - search.unfinished > 1,
        variables: Vec::new(),
        difference,
    }
}

/// A reference that has taken this many steps, where the listing has ended, is taken not to end.
const ENDLESS: u64 = 50_000_000;

struct Search<'p> {
    reference: Observer<'p>,
    listing: Observer<'p>,
    inputs: Inputs,
    tried: rustc_hash::FxHashSet<String>,
    unfinished: usize,
    /// Two of the different outputs that the reference has had, if it has had so many.
    outputs: BTreeSet<Vec<u8>>,
    /// Each input on which the reference ended, and whether it led somewhere new.
    ended: Vec<(String, bool)>,
    /// How many steps the reference may still take to show that it does not end.
    patience: u64,
    deadline: Instant,
}

/// Inputs that between them take the branches of a program, shortest first, each with its output
/// and its steps. Many listings can then be tried on them at full speed.
#[cfg(feature = "cli")]
pub(crate) fn probes(program: &Program, options: &VerifyOptions) -> Vec<(String, Vec<u8>, u64)> {
    const MOST: usize = 64;
    let quick = VerifyOptions { given: Vec::new(), tries: 400, steps: 100_000, ..*options };
    let mut search = Search::new(program, program, None, &quick);
    search.explore(&quick);
    // The latest news are the nearest to the boundaries of its tests.
    search.ended.reverse();
    search.ended.sort_by_key(|(_, is_news)| !is_news);
    let mut inputs: Vec<_> = search.ended.into_iter().map(|it| it.0).take(MOST).collect();
    inputs.sort_by_key(String::len);
    let run = |input: String| {
        let (mut output, limits) = (Vec::new(), options.limits().max_steps(options.steps));
        let steps = tac_interp::run(program, input.as_bytes(), &mut output, &limits).ok()?;
        Some((input, output, steps))
    };
    let none = inputs.is_empty().then(String::new);
    options.given.iter().cloned().chain(inputs).chain(none).filter_map(run).collect()
}

impl<'p> Search<'p> {
    fn new(
        reference: &'p Program,
        listing: &'p Program,
        finals: Option<&'p BTreeSet<String>>,
        options: &VerifyOptions,
    ) -> Self {
        Search {
            reference: Observer::new(reference, finals, options.limits()),
            listing: Observer::new(listing, finals, options.limits()),
            inputs: Inputs::new([reference, listing], options.seed),
            tried: rustc_hash::FxHashSet::default(),
            unfinished: 0,
            outputs: BTreeSet::new(),
            ended: Vec::new(),
            patience: 20 * ENDLESS,
            deadline: Instant::now() + options.time,
        }
    }

    fn explore(&mut self, options: &VerifyOptions) -> Option<Difference> {
        // Inputs that make a program loop must not use up the time, so most runs are short.
        let (budget, short) = (options.steps.saturating_mul(20), options.steps.min(20_000));
        let spent_before = self.reference.spent + self.listing.spent;
        for attempt in 0..options.tries {
            let mut words = self.inputs.propose();
            let steps = if attempt < 3 && self.unfinished == self.tried.len() {
                options.steps
            } else {
                short
            };
            let known = self.ended.len();
            if let Some(difference) = self.try_words(&mut words, steps) {
                return Some(self.shrink(words, steps, difference));
            }
            let gaps = [self.reference.take_news(), self.listing.take_news()].concat();
            self.inputs.learn(&words, &gaps);
            self.ended[known..].iter_mut().for_each(|input| input.1 = !gaps.is_empty());
            let spent = self.reference.spent + self.listing.spent - spent_before;
            if words.is_empty() || spent > budget || self.time_left().is_zero() {
                break;
            }
        }
        None
    }

    fn time_left(&self) -> Duration {
        self.deadline.saturating_duration_since(Instant::now())
    }

    /// `words` is lengthened or cut to just what the reference reads.
    fn try_words(&mut self, words: &mut Vec<Word>, steps: u64) -> Option<Difference> {
        let (mut read, time) = (Vec::new(), self.time_left());
        let mut supply = |ty| {
            let word = self.inputs.word(ty, words.get(read.len()), &read)?;
            read.push(word.clone());
            Some(word.to_string())
        };
        let expected = self.reference.run("", Some(&mut supply), (steps, time), usize::MAX);
        *words = read;
        self.compare(expected)
    }

    fn compare(&mut self, expected: Run) -> Option<Difference> {
        if self.tried.insert(expected.input.clone()) {
            self.unfinished += usize::from(expected.error.is_some());
            self.ended.extend(expected.error.is_none().then(|| (expected.input.clone(), false)));
            self.outputs.extend(
                (expected.error.is_none() && self.outputs.len() < 2)
                    .then(|| expected.output.clone()),
            );
        }
        let is_running =
            matches!(expected.error.as_ref().map(RunError::fault), Some(Fault::StepLimit(_)));
        // Where the reference fails, the listing need only get as far.
        let enough = if expected.error.is_some() && !is_running {
            expected.output.len()
        } else {
            usize::MAX
        };
        let steps = if is_running {
            expected.steps
        } else {
            expected.steps.saturating_mul(10).saturating_add(10_000)
        };
        let time =
            (expected.time * 100).min(expected.time + self.time_left()) + Duration::from_secs(2);
        let found = self.listing.run(&expected.input, None, (steps, time), enough);
        let ends_early = is_running && found.error.is_none() && self.is_endless(&expected.input);
        let common = expected.output.iter().zip(&found.output).take_while(|(a, b)| a == b).count();
        let differs = match expected.error.as_ref().map(RunError::fault) {
            _ if ends_early => true,
            None => found.error.is_some() || found.output != expected.output,
            // The listing may handle an error in its own way, but must get that far.
            Some(fault) if fault.is_limit() && found.error.is_some() => {
                common < expected.output.len().min(found.output.len())
            }
            Some(_) => common < expected.output.len(),
        };
        differs.then(|| Difference {
            input: expected.input.clone(),
            start_values: Vec::new(),
            ends_early,
            expected: expected.behaviour(common),
            found: found.behaviour(common),
        })
    }

    /// A listing may be far quicker than the reference, so this gives the reference a long run.
    fn is_endless(&mut self, input: &str) -> bool {
        let Some(left) = self.patience.checked_sub(ENDLESS) else { return false };
        let (steps, ended) = self.reference.run_quickly(input, ENDLESS, self.deadline);
        self.patience = left + ENDLESS - steps;
        matches!(ended, Some(Fault::StepLimit(_)))
    }

    /// Makes one word simpler at a time, for as long as the difference stays.
    fn shrink(
        &mut self,
        mut words: Vec<Word>,
        steps: u64,
        mut difference: Difference,
    ) -> Difference {
        const MOST_TRIES: usize = 500;
        let size = |words: &[Word]| (words.len(), words.iter().map(Word::size).sum::<f64>());
        let mut candidates = inputs::simpler(&words);
        for _ in 0..MOST_TRIES {
            let Some(mut candidate) = candidates.pop() else { break };
            let fault = difference.found.error.as_ref().map(RunError::fault);
            if fault == Some(&Fault::TimeLimit) || self.time_left().is_zero() {
                break;
            }
            if let Some(smaller) =
                self.try_words(&mut candidate, steps).filter(|_| size(&candidate) < size(&words))
            {
                (candidates, words, difference) = (inputs::simpler(&candidate), candidate, smaller);
            }
        }
        difference
    }
}
