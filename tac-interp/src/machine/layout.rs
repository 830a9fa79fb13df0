//! Decides where each variable lives in its procedure's frame.
//!
//! A frame is: scratch cells, the saved display entry, scalar parameters, scalar variables,
//! temporaries, then arrays and records. Scalars come first so that they fall within the
//! [window](WINDOW) that ops address directly.

use crate::model::Role;
use crate::{Instruction, Procedure, Program, Storage, Symbol, Type, Variable};

/// How many cells of a frame an op can name. Any beyond go through a load or a store.
pub(super) const WINDOW: usize = 1 << 16;

/// Cells at the start of every frame, for operands on their way into an op.
pub(super) const SCRATCH: u32 = 3;

/// Offsets saturate here, which is more memory than any run may have.
const TOO_LARGE: u32 = 1 << 31;

#[derive(Clone, Default)]
pub(super) struct Frame {
    pub size: u32,
    /// How many cells from the frame's start must exist while the procedure runs.
    pub reach: usize,
    /// Where the outer display entry is kept, if nested procedures need to find this frame.
    pub display: Option<u32>,
    /// The cells to zero on entry, as starts and lengths.
    pub zeroed: Vec<(u32, u32)>,
    /// One past the last cell that a caller writes or reads.
    shared: u32,
}

pub(super) struct Layout {
    pub frames: Vec<Frame>,
    /// By symbol.
    offsets: Vec<u32>,
    uses: Vec<Uses>,
    /// By argument, where the caller keeps one that must wait out another call.
    parked: Vec<Option<u32>>,
}

/// How a variable is used in its own procedure.
#[derive(Clone, Copy, Default)]
struct Uses {
    reads: u32,
    /// The block of its first use; 0 if there is none.
    block: u32,
    last: u32,
    /// Whether its first use assigns it.
    assigned_first: bool,
    /// Whether it is used in more than one block.
    spread: bool,
}

impl Layout {
    /// With `reuse`, temporaries share cells, and none is zeroed needlessly. That is faster, but
    /// shows stale values to a debugger.
    pub fn new(program: &Program, reuse: bool) -> Self {
        let mut layout = Layout {
            frames: Vec::new(),
            offsets: vec![0; program.symbol_count()],
            uses: vec![Uses::default(); program.symbol_count()],
            parked: vec![None; program.arguments.len()],
        };
        let mut is_target = vec![false; program.instructions.len() + 1];
        for (index, instruction) in program.instructions.iter().enumerate() {
            let Some(to) = instruction.jump() else { continue };
            is_target[to.index()] = true;
            // The interpreter may take over where a loop ends.
            is_target[index + 1] |= to.index() <= index;
        }
        for procedure in 0..program.procedures.len() {
            if reuse {
                layout.find_uses(program, procedure, &is_target);
            }
            let frame = layout.frame(program, procedure);
            layout.frames.push(frame);
        }
        let shared = layout.frames.iter().map(|frame| frame.shared as usize).max().unwrap_or(0);
        for frame in &mut layout.frames {
            frame.reach = frame.size as usize + shared + WINDOW;
        }
        layout
    }

    pub fn offset(&self, variable: Symbol) -> u32 {
        self.offsets[variable.index()]
    }

    /// Where the caller keeps the argument with this position in [`Program::arguments`].
    pub fn parked(&self, argument: usize) -> Option<u32> {
        self.parked[argument]
    }

    /// Whether it is a temporary that one instruction alone reads, in the block that assigns it.
    pub fn is_read_once(&self, program: &Program, symbol: Symbol) -> bool {
        self.is_local(program, symbol) && self.uses[symbol.index()].reads == 1
    }

    /// Whether a variable that is no parameter must be zeroed on entry.
    #[cfg(feature = "native")]
    pub fn is_zeroed(&self, program: &Program, symbol: Symbol) -> bool {
        let variable = program.variable(symbol).filter(|_| !self.is_local(program, symbol));
        variable.is_some_and(|variable| self.may_be_read_first(symbol, variable))
    }

    /// A pointer can read a variable early, and `unset` leaves the second cell of a `number` alone.
    fn may_be_read_first(&self, symbol: Symbol, variable: &Variable) -> bool {
        let uses = self.uses[symbol.index()];
        variable.captured
            || variable.addressed
            || variable.ty == Type::Number
            || !(uses.block == 1 && uses.assigned_first)
    }

    /// Whether it is a temporary that is never live at a jump's target, and so may share its cell.
    pub fn is_local(&self, program: &Program, symbol: Symbol) -> bool {
        let uses = self.uses[symbol.index()];
        let plain = |v: &Variable| {
            v.storage == Storage::Temporary && !v.addressed && !v.kept && v.ty.cells() == 1
        };
        uses.assigned_first && !uses.spread && program.variable(symbol).is_some_and(plain)
    }

    /// A block here ends only where a jump may enter, so its first instruction runs before the rest.
    fn find_uses(&mut self, program: &Program, procedure: usize, is_target: &[bool]) {
        let (mut block, mut straight) = (1, true);
        for index in program.body(procedure) {
            let instruction = &program.instructions[index];
            // Block 1 is the code that always runs first, and so has no jump out of it either.
            if is_target[index] || straight && instruction.jump().is_some() {
                (block, straight) = (block + 1, false);
            }
            instruction.for_each_variable(|symbol, role| {
                if program
                    .variable(symbol)
                    .is_some_and(|variable| variable.procedure() == procedure)
                {
                    let uses = &mut self.uses[symbol.index()];
                    if uses.block == 0 {
                        (uses.block, uses.assigned_first) = (block, role == Role::Write);
                    }
                    uses.spread |= uses.block != block;
                    uses.reads += u32::from(role != Role::Write);
                    uses.last = index as u32;
                }
            });
        }
    }

    fn frame(&mut self, program: &Program, number: usize) -> Frame {
        let procedure = &program.procedures[number];
        let mut frame = Frame { size: SCRATCH, ..Frame::default() };
        let variables =
            || procedure.variables.iter().filter_map(|&s| Some((s, program.variable(s)?)));
        if number != 0 && variables().any(|(_, variable)| variable.captured) {
            frame.display = Some(frame.take(1));
        }
        let rank = |variable: &Variable| match (variable.storage, cells(variable) > 2) {
            (Storage::Parameter(_), false) => 0,
            (_, false) => 1,
            (Storage::Parameter(_), true) => 2,
            (_, true) => 3,
        };
        for wanted in 0..4 {
            for (symbol, variable) in variables().filter(|(_, variable)| rank(variable) == wanted) {
                if !self.is_local(program, symbol) {
                    self.place(symbol, variable, &mut frame);
                }
            }
            if wanted == 0 {
                self.share_cells(program, number, &mut frame);
            }
        }
        self.park_arguments(program, number, &mut frame);
        frame.make_room_for_result(procedure);
        frame
    }

    fn place(&mut self, symbol: Symbol, variable: &Variable, frame: &mut Frame) {
        let offset = frame.take(cells(variable));
        self.offsets[symbol.index()] = offset;
        if let Storage::Parameter(_) = variable.storage {
            frame.shared = frame.size;
        } else if self.may_be_read_first(symbol, variable) {
            match frame.zeroed.last_mut() {
                Some((start, so_far)) if *start + *so_far == offset => {
                    *so_far = frame.size - *start
                }
                _ => frame.zeroed.push((offset, frame.size - offset)),
            }
        }
    }

    /// Gives each local temporary a cell from its assignment to its last use.
    fn share_cells(&mut self, program: &Program, procedure: usize, frame: &mut Frame) {
        let mut free = Vec::new();
        for index in program.body(procedure) {
            let mut ended = Vec::new();
            program.instructions[index].for_each_variable(|symbol, _| {
                if self.is_local(program, symbol) {
                    let offset = &mut self.offsets[symbol.index()];
                    if *offset == 0 {
                        *offset = free.pop().unwrap_or_else(|| frame.take(1));
                    }
                    if self.uses[symbol.index()].last as usize == index && !ended.contains(offset) {
                        ended.push(*offset);
                    }
                }
            });
            free.append(&mut ended);
        }
    }

    /// An argument goes straight into the callee's frame, unless another call would overwrite it.
    fn park_arguments(&mut self, program: &Program, procedure: usize, frame: &mut Frame) {
        let mut waiting: Vec<usize> = Vec::new();
        for index in program.body(procedure) {
            if let Instruction::Call { .. } = program.instructions[index] {
                for position in waiting.drain(..) {
                    let argument = program.arguments[position];
                    if argument.call != index {
                        let length = program.variable(argument.parameter).map_or(1, cells);
                        self.parked[position] = Some(frame.take(length));
                    }
                }
            } else if let Some(position) = program.argument_position(index) {
                waiting.push(position);
            }
        }
    }
}

/// A reference parameter holds only an address.
pub(super) fn cells(variable: &Variable) -> u32 {
    if variable.is_reference() { 1 } else { variable.ty.cells() }
}

impl Frame {
    fn take(&mut self, cells: u32) -> u32 {
        let offset = self.size;
        self.size = offset.saturating_add(cells).min(TOO_LARGE);
        offset
    }

    /// A result of several cells is left just after the callee's scratch cells.
    fn make_room_for_result(&mut self, procedure: &Procedure) {
        let end = procedure.result.map_or(0, |result| result.cells()).saturating_add(SCRATCH);
        self.shared = self.shared.max(end.min(TOO_LARGE));
    }
}
