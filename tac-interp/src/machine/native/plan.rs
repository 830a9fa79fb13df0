//! What is known of the whole program before any of it is translated.

use crate::machine::layout::Layout;
use crate::{Builtin, Instruction, Place, Program, Type};
use rustc_hash::FxHashSet;
use std::cell::OnceCell;

/// A procedure this short is copied into each of its callers.
const SHORT: usize = 60;

/// One with a single call is moved there, up to this length.
const LONGEST_MOVED: usize = 600;

pub(super) struct Plan<'p> {
    pub program: &'p Program,
    layout: OnceCell<Layout>,
    /// By procedure.
    pub procedures: Vec<Outline>,
    /// By instruction, the position in its body where control goes on from there.
    pub positions: Vec<u32>,
    /// Whether every reference surely names cells of a live variable, and so needs no check.
    pub references_are_sound: bool,
    /// Whether anything follows a pointer, or a reference that is not sound.
    pub follows_pointers: bool,
    pub has_heap: bool,
    pub has_bytes: bool,
    /// The length that byte memory gets before anything uses it. It never shrinks.
    pub least_bytes: i64,
}

#[derive(Clone, Default)]
pub(super) struct Outline {
    /// The indexes of its executable instructions.
    pub body: Vec<usize>,
    calls: usize,
    calls_itself: bool,
}

impl<'p> Plan<'p> {
    pub fn new(program: &'p Program) -> Self {
        let mut plan = Plan {
            program,
            layout: OnceCell::new(),
            procedures: vec![Outline::default(); program.procedures.len()],
            positions: vec![0; program.instructions.len()],
            references_are_sound: true,
            follows_pointers: false,
            has_heap: false,
            has_bytes: false,
            least_bytes: 0,
        };
        for procedure in 0..program.procedures.len() {
            program.body(procedure).for_each(|index| plan.note(procedure, index));
        }
        plan.follows_pointers |= !plan.references_are_sound;
        let mut start = plan.procedures[0].body.iter().map(|&index| &program.instructions[index]);
        if let Some(Instruction::Builtin { function: Builtin::ReserveBytes, arguments, .. }) =
            start.find(|it| !matches!(it, Instruction::Copy { .. }))
        {
            plan.least_bytes = arguments[0].integer().unwrap_or(0).max(0);
        }
        plan
    }

    pub fn layout(&self) -> &Layout {
        self.layout.get_or_init(|| Layout::new(self.program, true))
    }

    /// Where control can go from a position: by its jump, and then by falling through.
    pub fn successors(&self, procedure: usize, position: usize) -> [Option<usize>; 2] {
        let Some(&index) = self.procedures[procedure].body.get(position) else { return [None; 2] };
        let instruction = &self.program.instructions[index];
        let jump = instruction.jump().map(|to| self.positions[to.index()] as usize);
        [jump, instruction.falls_through().then_some(position + 1)]
    }

    /// How many instructions these are, with those of all the procedures that they may come to call.
    pub fn weight(&self, instructions: &[usize]) -> u64 {
        let (mut waiting, mut seen, mut weight) = (vec![instructions], FxHashSet::default(), 0);
        while let Some(instructions) = waiting.pop() {
            weight += instructions.len() as u64;
            for &index in instructions {
                if let Instruction::Call { procedure, .. } = self.program.instructions[index]
                    && let Some(callee) =
                        self.program.callee(procedure).filter(|&it| seen.insert(it))
                {
                    waiting.push(&self.procedures[callee].body);
                }
            }
        }
        weight
    }

    /// Whether the jump of this conditional is the way to lay out next. That is the way which comes
    /// first in the listing, once a `goto` is followed: a loop's body, or the `then` of an `if`.
    pub fn jumps_first(&self, procedure: usize, index: usize) -> bool {
        let here = self.positions[index] as usize;
        let [jump, next] = self.successors(procedure, here).map(|way| {
            let way = way?;
            Some(match self.successors(procedure, way) {
                [Some(to), None] => to,
                _ => way,
            })
        });
        jump < next
    }

    fn note(&mut self, procedure: usize, index: usize) {
        let (program, body) = (self.program, &mut self.procedures[procedure].body);
        let instruction = &program.instructions[index];
        self.positions[index] = body.len() as u32;
        body.extend(instruction.is_executable().then_some(index));
        let type_of_base = |place: Place| program.type_of(place.base().into());
        let is_by_pointer =
            |place| !matches!(place, Place::Variable(_)) && type_of_base(place) == Type::POINTER;
        self.follows_pointers |= instruction.place().is_some_and(|&place| is_by_pointer(place));
        match *instruction {
            Instruction::Call { procedure: name, .. } => {
                let callee = program.callee(name).unwrap_or_default();
                self.procedures[callee].calls += 1;
                self.procedures[callee].calls_itself |= callee == procedure;
            }
            // A record parameter can take any place, and reach past its end.
            Instruction::ParamRef { place } => {
                let given =
                    if let Place::Variable(_) = place { type_of_base(place).cells() } else { 1 };
                let wanted = program
                    .parameter_of(index)
                    .map_or(u32::MAX, |it| program.type_of(it.into()).cells());
                self.references_are_sound &= !is_by_pointer(place) && wanted <= given;
            }
            Instruction::Builtin { function, .. } => {
                self.has_bytes |= function == Builtin::ReserveBytes;
                self.has_heap |= function == Builtin::Alloc;
                self.follows_pointers |= function == Builtin::CopyCells;
            }
            _ => {}
        }
    }

    /// Whether a call is worth replacing by its procedure's body. `open` are the procedures whose
    /// bodies it stands in, outermost first.
    pub fn is_worth_inlining(
        &self,
        callee: usize,
        mut open: impl ExactSizeIterator<Item = usize>,
    ) -> bool {
        const DEEPEST: usize = 8;
        let Outline { body, calls, calls_itself, .. } = &self.procedures[callee];
        match open.len() {
            DEEPEST.. => false,
            // One copy of a recursion in itself saves half of its calls, or more.
            depth if *calls_itself => {
                depth == 1 && open.next() == Some(callee) && body.len() <= SHORT
            }
            _ => {
                open.all(|it| it != callee)
                    && body.len() <= if *calls == 1 { LONGEST_MOVED } else { SHORT }
            }
        }
    }
}
