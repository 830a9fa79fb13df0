//! Lowers a program to ops. Names, types, constants and chains of jumps are settled here, once.
//!
//! **Counting steps.** No op counts itself. Along straight code the number of instructions since
//! the last jump is known here, as `unpaid`, and a taken jump pays that, less what its target
//! takes to be unpaid. So the count is exact, whatever is fused, and costs one subtraction a jump.

mod call;
mod cases;
mod control;
mod data;
mod operand;
mod sparse;
mod switch;

use super::Style;
use super::handlers::control as handlers;
use super::handlers::memory::Region;
use super::layout::Layout;
use super::op::{Handler, Op, Site};
use crate::{Instruction, Program, Scalar, Symbol};
use rustc_hash::FxHashMap;
use switch::Switch;

/// Straight code is cut this often, so that a jump comes to check the fuel.
const LONGEST_RUN: u32 = 48;

pub(super) struct Code {
    pub ops: Vec<Op>,
    pub sites: Vec<Site>,
    /// In the order of their ops.
    pub doors: Vec<Door>,
}

/// A label where no argument waits and no op is fused across, so another engine can take over.
#[derive(Clone, Copy)]
#[cfg_attr(not(feature = "native"), expect(dead_code))]
pub(super) struct Door {
    pub op: u32,
    pub unpaid: u32,
    pub procedure: u32,
    /// In the procedure's body.
    pub position: u32,
}

/// An op that a jump may reach, and the steps that the code there takes to be unpaid.
#[derive(Clone, Copy, Default)]
struct Label {
    op: u32,
    unpaid: u32,
}

/// Where a jump goes, while that is not yet lowered.
#[derive(Clone, Copy)]
enum Goal {
    /// A position in the current body.
    Position(usize),
    Procedure(usize),
}

/// An op that can do the work of the next one too.
#[derive(Clone, Copy, PartialEq)]
enum Fusable {
    /// It adds a constant to a slot, before a branch on the sum.
    Addition,
    /// It compares, before a negation makes -1 of true.
    Comparison,
    /// It loads from this region, with an index in this mode, before a check that the value is set.
    Load(Region, u8),
}

struct Lowering<'a> {
    program: &'a Program,
    layout: &'a Layout,
    style: Style,
    code: Code,
    procedure: usize,
    /// The indexes of the current procedure's executable instructions.
    body: Vec<usize>,
    /// By instruction, the position in its body where control goes on from there.
    positions: Vec<u32>,
    /// By position, whether a jump lands there.
    is_target: Vec<bool>,
    /// By the position of their first test.
    switches: FxHashMap<usize, Switch>,
    /// Jumps whose target and cost are still to be set.
    open_jumps: Vec<(usize, Goal)>,
    site: Site,
    /// The slot whose value is still in a register, and whether that is the float register.
    last: Option<(u16, bool)>,
    /// What the latest op is, if it can fuse with the next and nothing jumps between them.
    fusable: Option<Fusable>,
    /// What each temporary of changing type holds, in the case being lowered.
    assumed: Vec<(Symbol, Scalar)>,
    /// Positions in [`Program::arguments`] of those that await their call.
    waiting: Vec<usize>,
}

pub(super) fn lower(program: &Program, layout: &Layout, style: Style) -> Code {
    let mut lowering = Lowering {
        program,
        layout,
        style,
        code: Code { ops: Vec::new(), sites: Vec::new(), doors: Vec::new() },
        procedure: 0,
        body: Vec::new(),
        positions: vec![0; program.instructions.len()],
        is_target: Vec::new(),
        switches: FxHashMap::default(),
        open_jumps: Vec::new(),
        site: Site { instruction: 0, unpaid: 0 },
        last: None,
        fusable: None,
        assumed: Vec::new(),
        waiting: Vec::new(),
    };
    let entries: Vec<_> =
        (0..program.procedures.len()).map(|each| lowering.procedure(each)).collect();
    for (op, goal) in std::mem::take(&mut lowering.open_jumps) {
        if let Goal::Procedure(procedure) = goal {
            lowering.aim(op, entries[procedure]);
        }
    }
    // Every handler looks one op ahead.
    lowering.emit(Op::new(handlers::halt()));
    lowering.code
}

impl Lowering<'_> {
    fn procedure(&mut self, procedure: usize) -> Label {
        self.procedure = procedure;
        self.body.clear();
        for index in self.program.body(procedure) {
            self.positions[index] = self.body.len() as u32;
            if self.program.instructions[index].is_executable() {
                self.body.push(index);
            }
        }
        self.mark_targets();
        let first_jump = self.open_jumps.len();
        let entry = self.entry();
        let mut labels = vec![Label::default(); self.body.len() + 1];
        let mut position = 0;
        while position < self.body.len() {
            if self.is_target[position] || position == 0 {
                labels[position] = self.label();
                let Label { op, unpaid } = labels[position];
                let door =
                    Door { op, unpaid, procedure: procedure as u32, position: position as u32 };
                self.code.doors.extend(self.waiting.is_empty().then_some(door));
            }
            position += self.step(position);
        }
        // Running off the end of the main program.
        labels[position] = self.label();
        self.site.instruction = self.program.instructions.len() as u32;
        self.emit(Op::new(handlers::halt()));

        for (op, goal) in self.open_jumps.split_off(first_jump) {
            match goal {
                Goal::Position(position) => self.aim(op, labels[position]),
                Goal::Procedure(_) => self.open_jumps.push((op, goal)),
            }
        }
        entry
    }

    /// Lowers the instruction at `position`, with any that fuse with it. Gives their number.
    fn step(&mut self, position: usize) -> usize {
        let index = self.body[position];
        self.site.instruction = index as u32;
        if self.style == Style::Counting {
            self.emit(Op { x: index as u32, ..Op::new(handlers::count()) });
        }
        let count = match self.program.instructions[index] {
            Instruction::Goto { to } => self.goto(position, to),
            Instruction::If { test, to } => self.conditional(position, test, true, to),
            Instruction::IfFalse { test, to } => self.conditional(position, test, false, to),
            Instruction::Call { target, procedure } => self.call(target, procedure),
            Instruction::Return { value } => self.leave(value),
            Instruction::EndProc => self.leave(None),
            _ => self.plain(position),
        };
        if self.style == Style::Stepping || self.site.unpaid > LONGEST_RUN {
            self.settle();
        }
        count
    }

    fn emit(&mut self, op: Op) {
        (self.last, self.fusable) = (None, None);
        self.code.ops.push(op);
        self.code.sites.push(self.site);
    }

    fn replace_latest_handler(&mut self, handler: Handler) {
        if let Some(op) = self.code.ops.last_mut() {
            op.handler = handler;
        }
    }

    /// The place of the next op, for jumps to come to.
    fn label(&mut self) -> Label {
        (self.last, self.fusable) = (None, None);
        Label { op: self.code.ops.len() as u32, unpaid: self.site.unpaid }
    }

    /// Completes a jump whose `y` holds the steps unpaid when it is taken.
    fn aim(&mut self, jump: usize, label: Label) {
        let op = &mut self.code.ops[jump];
        (op.x, op.y) = (label.op, op.y.wrapping_sub(label.unpaid));
    }

    /// Pays for the steps so far, with a jump to the next op.
    fn settle(&mut self) {
        let next = self.code.ops.len() as u32 + 1;
        self.emit(Op { x: next, y: self.site.unpaid, ..Op::new(handlers::jump()) });
        self.site.unpaid = 0;
    }
}
