//! Breakpoints, watchpoints and stepping, with no user interface.

use super::names;
use crate::Source;
use crate::lang::tiny;
use serde::Serialize;
use std::io::{Read, Write};
use tac_interp::{
    Activation, Machine, Process, Program, RunOptions, Status, Stopped, Storage, Symbol,
};

/// How far to go.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Motion {
    /// One instruction.
    Instruction,
    /// To another line of source, into calls.
    Step,
    /// To another line of source, over calls.
    Next,
    /// Until the current procedure returns.
    Finish,
    /// To the end, or to a breakpoint or watchpoint.
    Continue,
}

/// Why the program is standing still.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stop {
    /// The motion is complete.
    Arrived,
    /// It has come to the breakpoint with this number.
    Breakpoint(usize),
    /// A watched variable has changed.
    #[non_exhaustive]
    Changed {
        /// The watchpoint's number.
        number: usize,
        /// The variable, with its new value.
        variable: Binding,
        /// Its value before.
        old: String,
    },
    /// The steps given are spent. The motion goes on with the next [`Debugger::run_for`].
    Unfinished,
    /// The program has ended.
    Halted,
}

/// A variable and its value.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Binding {
    /// Its name in the listing.
    pub name: String,
    /// Its value, as text.
    pub value: String,
}

/// A breakpoint that has been set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Breakpoint {
    /// Breakpoints and watchpoints are numbered together, from 1.
    pub number: usize,
    /// The index of the first instruction that it stops at.
    pub instruction: usize,
}

#[derive(Debug)]
enum Point {
    Break(Vec<usize>),
    Watch { symbol: Symbol, activation: Activation, depth: usize, value: String },
    Deleted,
}

/// A paused program.
///
/// ```
/// use bleeding_fox::debug::{Debugger, Motion, Stop};
/// use bleeding_fox::{Source, tac};
///
/// let source = Source::new("p.tac", "integer x\nx := 5\nwrite x");
/// let program = tac::load(source.text()).into_result().unwrap();
/// let mut debugger = Debugger::new(&program, &source, &tac::RunOptions::new());
/// let number = debugger.break_at_line(3).unwrap().number;
/// debugger.begin(Motion::Continue);
/// let stop = debugger.run_for(u64::MAX, &mut std::io::empty(), &mut Vec::new()).unwrap();
/// assert_eq!(stop, Stop::Breakpoint(number));
/// assert_eq!(debugger.lookup(0, "x").unwrap().value, "5");
/// ```
#[derive(Debug)]
pub struct Debugger<'p> {
    program: &'p Program,
    source: Source,
    machine: Machine<'p>,
    /// By instruction, its line of source.
    lines: Vec<usize>,
    /// Point `n` is at index `n - 1`.
    points: Vec<Point>,
    motion: Motion,
    /// The instruction and the depth of calls where the motion began.
    origin: (usize, usize),
}

impl<'p> Debugger<'p> {
    /// Stands before the first instruction.
    pub fn new(program: &'p Program, source: &Source, options: &RunOptions) -> Self {
        let lines = (0..program.instructions().len())
            .map(|index| source.line_index(program.span(index).start()) + 1);
        let mut machine = Machine::stepping(program, options);
        // Start values are stored before the listing's own first line.
        let is_prologue = |index: usize| program.is_added(index) && program.number(index) == 0;
        while machine.next_instruction().is_some_and(is_prologue)
            && machine.resume(1) == Ok(Status::Paused)
        {}
        Debugger {
            program,
            source: source.clone(),
            machine,
            lines: lines.collect(),
            points: Vec::new(),
            motion: Motion::Continue,
            origin: (0, 0),
        }
    }

    /// The machine, for its place and its activations.
    pub fn machine(&self) -> &Machine<'p> {
        &self.machine
    }

    /// The line of source that an instruction comes from.
    pub fn line_of(&self, instruction: usize) -> usize {
        self.lines.get(instruction).copied().unwrap_or(0)
    }

    fn executable_from(&self, start: usize) -> impl Iterator<Item = usize> {
        (start..self.lines.len())
            .filter(|&index| self.program.instructions()[index].is_executable())
    }

    fn add(&mut self, point: Point) -> usize {
        self.points.push(point);
        self.points.len()
    }

    fn break_at(&mut self, instructions: Vec<usize>) -> Option<Breakpoint> {
        let instruction = *instructions.first()?;
        Some(Breakpoint { number: self.add(Point::Break(instructions)), instruction })
    }

    /// Breaks at a line of source, or at the next that has code.
    pub fn break_at_line(&mut self, line: usize) -> Option<Breakpoint> {
        let first = self
            .executable_from(0)
            .filter(|&index| self.lines[index] >= line)
            .min_by_key(|&index| self.lines[index])?;
        self.break_at(vec![first])
    }

    /// Breaks at the instruction with this [number](Program::number), or at the next that runs.
    pub fn break_at_instruction(&mut self, number: u64) -> Option<Breakpoint> {
        let numbered = (0..self.lines.len()).find(|&index| self.program.number(index) == number)?;
        let first = self.executable_from(numbered).next()?;
        self.break_at(vec![first])
    }

    /// Breaks at a label of a listing.
    pub fn break_at_label(&mut self, name: &str) -> Option<Breakpoint> {
        let first = self.executable_from(self.program.label(name)?).next()?;
        self.break_at(vec![first])
    }

    /// Breaks on entry to every procedure of this name.
    pub fn break_at_procedure(&mut self, name: &str) -> Option<Breakpoint> {
        let program = self.program;
        let named = (0..program.procedures().len())
            .rev()
            .filter(|&each| program.procedure_name(each) == name);
        let entries: Vec<_> = named
            .filter_map(|each| {
                program.body(each).find(|&index| program.instructions()[index].is_executable())
            })
            .collect();
        self.break_at(entries)
    }

    /// Stops whenever a variable changes, until its activation ends. Gives the point's number.
    pub fn watch(&mut self, frame: usize, name: &str) -> Option<usize> {
        let symbol = self.find(frame, name)?;
        let owner = self.program.variable(symbol)?.procedure();
        let (frame, activation) = self
            .machine
            .activations()
            .enumerate()
            .skip(frame)
            .find(|(_, each)| each.procedure() == owner)?;
        let (depth, value) =
            (self.machine.depth() - frame, self.machine.value(activation, symbol)?);
        Some(self.add(Point::Watch { symbol, activation, depth, value }))
    }

    /// Removes a breakpoint or a watchpoint. False if there is none of that number.
    pub fn delete(&mut self, number: usize) -> bool {
        let point = self.points.get_mut(number.wrapping_sub(1));
        point.is_some_and(|point| {
            !matches!(std::mem::replace(point, Point::Deleted), Point::Deleted)
        })
    }

    /// Removes them all.
    pub fn delete_all(&mut self) {
        self.points.fill_with(|| Point::Deleted);
    }

    fn find(&self, frame: usize, name: &str) -> Option<Symbol> {
        names::find(self.program, self.machine.activations().nth(frame)?, name)
    }

    fn binding(&self, activation: Activation, symbol: Symbol) -> Option<Binding> {
        Some(Binding {
            name: self.program.name(symbol).into_owned(),
            value: self.machine.value(activation, symbol)?,
        })
    }

    /// A number, or a variable that holds one.
    fn index(&self, frame: usize, text: &str) -> Option<u32> {
        let activation = self.machine.activations().nth(frame)?;
        text.parse()
            .ok()
            .or_else(|| self.machine.value(activation, self.find(frame, text)?)?.parse().ok())
    }

    /// A struct of Tiny, or a part of one.
    fn by_fields(&self, frame: usize, name: &str) -> Option<String> {
        let (base, path) = name.split_at(name.find(['.', '[', '^']).unwrap_or(name.len()));
        let (activation, symbol) =
            (self.machine.activations().nth(frame)?, self.find(frame, base)?);
        if path.is_empty() && self.program.type_of(symbol.into()).scalar().is_some() {
            return None;
        }
        let memory = tiny::Memory {
            index: &|text| self.index(frame, text),
            cell: &|offsets, ty| self.machine.cell_at(activation, symbol, offsets, ty),
        };
        let declared = self.program.span(self.program.variable(symbol)?.origin());
        tiny::show(&self.source, declared, path, memory)
    }

    /// What a name means in a frame, 0 being the innermost. `v[2]`, `v[i]`, `*p` and `p^.next` work too.
    pub fn lookup(&self, frame: usize, name: &str) -> Option<Binding> {
        let activation = self.machine.activations().nth(frame)?;
        if let Some(value) = self.by_fields(frame, name) {
            return Some(Binding { name: name.into(), value });
        }
        let pointee = name.strip_prefix('*').or(name.strip_suffix('^')).map(|base| (base, "0"));
        let element = name.strip_suffix(']').and_then(|rest| rest.split_once('['));
        let Some((base, index)) = element.or(pointee) else {
            return self.binding(activation, self.find(frame, name)?);
        };
        let index = self.index(frame, index)?;
        let value = self.machine.element(activation, self.find(frame, base)?, index)?;
        Some(Binding { name: name.into(), value })
    }

    /// The [elements](Machine::elements) of the array that a name means in a frame.
    pub fn elements(
        &self,
        frame: usize,
        name: &str,
        first: i64,
    ) -> impl Iterator<Item = (i64, String)> {
        let array = self.machine.activations().nth(frame).zip(self.find(frame, name));
        array
            .into_iter()
            .flat_map(move |(activation, symbol)| self.machine.elements(activation, symbol, first))
    }

    /// The named variables and parameters that a frame can see, its own first.
    pub fn variables(&self, frame: usize) -> Vec<Binding> {
        let Some(activation) = self.machine.activations().nth(frame) else { return Vec::new() };
        let mut seen = rustc_hash::FxHashSet::default();
        let is_in_sight = |symbol| {
            self.program.variable(symbol).is_some_and(|it| {
                it.storage() != Storage::Temporary || it.procedure() == activation.procedure()
            })
        };
        let visible = names::in_scope(self.program, activation)
            .filter(|&symbol| is_in_sight(symbol) && self.program.is_named(symbol))
            .filter(|&symbol| seen.insert(self.program.name(symbol)));
        visible.filter_map(|symbol| self.binding(activation, symbol)).collect()
    }

    /// Sets the motion that [`run_for`](Self::run_for) carries out, from where the program stands.
    pub fn begin(&mut self, motion: Motion) {
        (self.motion, self.origin) =
            (motion, (self.machine.next_instruction().unwrap_or(0), self.machine.depth()));
    }

    /// Goes on with the motion, for `steps` instructions at most.
    ///
    /// # Errors
    /// As for [`run`](tac_interp::run). The variables can still be looked at.
    pub fn run_for(
        &mut self,
        steps: u64,
        input: &mut dyn Read,
        output: &mut dyn Write,
    ) -> Result<Stop, Stopped> {
        for _ in 0..steps {
            self.machine.run_for(1, input, output)?;
            let Some(next) = self.machine.next_instruction() else { return Ok(Stop::Halted) };
            if let Some(stop) = self.check_points(next) {
                return Ok(stop);
            }
            if self.has_arrived(next) {
                return Ok(Stop::Arrived);
            }
        }
        Ok(Stop::Unfinished)
    }

    fn has_arrived(&self, next: usize) -> bool {
        let ((start, start_depth), depth) = (self.origin, self.machine.depth());
        // Coming round to the same instruction counts, or a loop on one line could not be stepped.
        let new_line = self.line_of(next) != self.line_of(start) || next <= start;
        match self.motion {
            Motion::Instruction => !self.program.is_added(next),
            Motion::Step => new_line || depth != start_depth,
            Motion::Next => depth < start_depth || depth == start_depth && new_line,
            Motion::Finish => depth < start_depth,
            Motion::Continue => false,
        }
    }

    fn check_points(&mut self, next: usize) -> Option<Stop> {
        let mut stop = None;
        for (number, point) in (1..).zip(&mut self.points) {
            match point {
                Point::Break(instructions) if instructions.contains(&next) => {
                    stop = stop.or(Some(Stop::Breakpoint(number)))
                }
                Point::Watch { depth, .. } if self.machine.depth() < *depth => {
                    *point = Point::Deleted
                }
                Point::Watch { symbol, activation, value, .. } => {
                    if let Some(new) =
                        self.machine.value(*activation, *symbol).filter(|new| new != value)
                    {
                        let variable = Binding {
                            name: self.program.name(*symbol).into_owned(),
                            value: new.clone(),
                        };
                        stop = Some(Stop::Changed {
                            number,
                            variable,
                            old: std::mem::replace(value, new),
                        });
                    }
                }
                _ => {}
            }
        }
        stop
    }
}
