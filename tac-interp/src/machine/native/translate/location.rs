//! Finds variables, elements and what pointers lead to; and loads and stores their cells.

use super::super::memory::{Field, Table};
use super::super::runtime::Request;
use super::emit::Region;
use super::{References, Translator};
use crate::machine::heap::{CELL_BYTES, GENERATION_OFFSET};
use crate::{Place, Scalar, Symbol, Type};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{F64, I64};
use cranelift_codegen::ir::{InstBuilder, MemFlagsData, Value};
use cranelift_frontend::Variable;

/// Up to this many cells are copied or filled in line.
const FEW: i64 = 8;

/// Where some cells are.
#[derive(Clone, Copy)]
pub(super) enum Location {
    /// In registers, which go by the cells of the frame that they stand for.
    Register { cell: i64, variable: Option<Symbol> },
    /// At a machine address that is sure to be good. `variable` is the one that they are part of.
    Memory { address: Value, region: Region, variable: Option<Symbol> },
    /// `index` cells past a pointer of the program's, which must be checked.
    Pointer { pointer: Value, index: Value },
}

impl Translator<'_, '_> {
    pub(super) fn register(&mut self, cell: i64, is_float: bool) -> Variable {
        let ty = if is_float { F64 } else { I64 };
        *self.registers.entry((cell, is_float)).or_insert_with(|| self.builder.declare_var(ty))
    }

    /// The memory of a cell of the frames, counted from the function's own.
    pub(super) fn in_frame(&mut self, cell: i64) -> Location {
        Location::Memory {
            address: self.plus(self.frame, 8 * cell),
            region: Region::Cells,
            variable: None,
        }
    }

    /// Where a value of this type is kept on its way into a procedure, or out of one.
    pub(super) fn in_transit(&mut self, cell: i64, ty: Type) -> Location {
        if ty.is_aggregate() {
            self.in_frame(cell)
        } else {
            Location::Register { cell, variable: None }
        }
    }

    /// Where a variable's own cells are. For a reference parameter, that is the address it holds.
    pub(super) fn home(&mut self, symbol: Symbol) -> Location {
        let offset = i64::from(self.unit.plan.layout().offset(symbol));
        let variable = self.program.variable(symbol).expect("the checker knows every variable");
        let (owner, known) = (variable.procedure(), &mut self.unit.known);
        let base = self.activations.iter().rfind(|it| it.procedure == owner).map(|it| it.base);
        if base.is_none() {
            known.in_memory.insert(symbol);
        }
        let is_small = variable.is_reference() || !variable.ty().is_aggregate();
        let is_private = owner == 0 && !variable.is_addressed();
        let address = match base {
            Some(base) if is_small && !known.in_memory.contains(&symbol) => {
                known.borrowed.extend((base == 0 && self.part.is_some()).then_some(symbol));
                return Location::Register { cell: base + offset, variable: Some(symbol) };
            }
            _ if owner == 0 => self.constant(self.unit.target.memory.cells + 8 * offset),
            Some(base) => self.plus(self.frame, 8 * (base + offset)),
            None => {
                known.displayed.insert(owner);
                let frame = self.field(Field::Display(self.program.procedures[owner].depth));
                self.plus(frame, 8 * offset)
            }
        };
        let region = if is_private { Region::Global(symbol.index()) } else { Region::Cells };
        Location::Memory { address, region, variable: Some(symbol) }
    }

    /// Where a variable's value is.
    pub(super) fn locate(&mut self, symbol: Symbol) -> Location {
        let Some(variable) = self.program.variable(symbol).filter(|it| it.is_reference()) else {
            return self.home(symbol);
        };
        let activation = self.activations.iter().rfind(|it| it.procedure == variable.procedure());
        if let Some(&(_, location)) =
            activation.and_then(|it| it.aliases.iter().find(|alias| alias.0 == symbol))
        {
            return location;
        }
        let home = self.home(symbol);
        let held = self.load(home, false);
        let address = match self.unit.references {
            References::Addresses => held,
            References::Cells => {
                let cells = self.constant(self.unit.target.memory.cells);
                self.indexed(cells, held, 8)
            }
            References::Pointers => {
                return Location::Pointer { pointer: held, index: self.constant(0) };
            }
        };
        Location::Memory { address, region: Region::Cells, variable: None }
    }

    /// Where a place is. An index into an array is checked here.
    pub(super) fn locate_place(&mut self, place: Place) -> Location {
        let (base, index) = match place {
            Place::Variable(variable) => return self.locate(variable),
            Place::Element(base, index) => (base, self.fetch(index, Scalar::Integer)),
            Place::Pointee(base) => (base, self.constant(0)),
        };
        let ty = self.program.type_of(base.into());
        if ty == Type::POINTER {
            return Location::Pointer { pointer: self.fetch(base.into(), Scalar::Pointer), index };
        }
        let length = self.constant(ty.cells().into());
        self.check_range(index, length);
        let start = self.locate(base);
        self.advance(start, index)
    }

    /// Gives up unless `0 <= index < length`.
    pub(super) fn check_range(&mut self, index: Value, length: Value) {
        let (shortest, longest) = self.ranges.of(length);
        if self.ranges.is_within(index, (0, shortest.saturating_sub(1))) {
            return;
        }
        if shortest < 0 {
            let zero = self.constant(0);
            self.require(length, IntCC::SignedGreaterThan, zero);
            self.ranges.learn(length, (1, i64::MAX));
        }
        // As an unsigned number, a negative index is huge.
        self.require(index, IntCC::UnsignedLessThan, length);
        self.ranges.learn(index, (0, longest.saturating_sub(1)));
    }

    fn advance(&mut self, start: Location, cells: Value) -> Location {
        match start {
            Location::Register { cell, variable } => Location::Register {
                cell: cell + self.ranges.constant(cells).unwrap_or(0),
                variable,
            },
            Location::Memory { address, region, variable } => {
                Location::Memory { address: self.indexed(address, cells, 8), region, variable }
            }
            Location::Pointer { pointer, index } => {
                Location::Pointer { pointer, index: self.builder.ins().iadd(index, cells) }
            }
        }
    }

    pub(super) fn after(&mut self, start: Location, cells: i64) -> Location {
        if cells == 0 {
            return start;
        }
        let cells = self.constant(cells);
        self.advance(start, cells)
    }

    /// The machine address of a live cell, `index` past a pointer. Any other gives up.
    fn follow(&mut self, pointer: Value, index: Value) -> Value {
        let (may_be_heap, may_be_frames) =
            (self.unit.plan.has_heap, !self.unit.known.addressed.is_empty());
        if !may_be_heap || !may_be_frames {
            return if may_be_heap {
                self.on_heap(pointer, index)
            } else {
                self.in_frames(pointer, index)
            };
        }
        let generation = self.builder.ins().ushr_imm_u(pointer, 32);
        let is_in_frames = self.compare_with(generation, IntCC::Equal, 0);
        // A program with a heap mostly points into it.
        self.choose(is_in_frames, true, &mut |this, is_in_frames| {
            if is_in_frames { this.in_frames(pointer, index) } else { this.on_heap(pointer, index) }
        })
    }

    fn in_frames(&mut self, pointer: Value, index: Value) -> Value {
        let memory = self.unit.target.memory;
        let [length, last, marks, cells, zero] =
            [memory.length, memory.length - 1, memory.marks, memory.cells, 0]
                .map(|it| self.constant(it));
        if !self.ranges.is_within(pointer, (1, memory.length - 1)) {
            let before = self.plus(pointer, -1);
            self.require(before, IntCC::UnsignedLessThan, last);
            self.ranges.learn(pointer, (1, memory.length - 1));
        }
        let cell = self.builder.ins().iadd(pointer, index);
        self.require(cell, IntCC::UnsignedLessThan, length);
        let (mark, flags) = (self.builder.ins().iadd(marks, cell), self.flags(Region::Marks));
        let mark = self.builder.ins().uload8(I64, flags, mark, 0);
        self.require(mark, IntCC::NotEqual, zero);
        self.indexed(cells, cell, 8)
    }

    fn on_heap(&mut self, pointer: Value, index: Value) -> Value {
        let first = self.builder.ins().band_imm_u(pointer, 0xFFFF_FFFF_i64);
        let (cell, length) =
            (self.builder.ins().iadd(first, index), self.field(Field::Length(Table::Heap)));
        self.require(cell, IntCC::UnsignedLessThan, length);
        let start = self.field(Field::Start(Table::Heap));
        let (address, flags) =
            (self.indexed(start, cell, CELL_BYTES), self.flags(Region::Generations));
        // Extended with its sign, the generation of a dead cell is no pointer's.
        let held = self.builder.ins().sload32(flags, address, GENERATION_OFFSET);
        let wanted = self.builder.ins().ushr_imm_u(pointer, 32);
        self.require(held, IntCC::Equal, wanted);
        address
    }

    /// The flags and the address for a cell that is in no register.
    fn access(&mut self, location: Location) -> (MemFlagsData, Value) {
        match location {
            Location::Pointer { pointer, index } => {
                (self.flags(Region::Cells), self.follow(pointer, index))
            }
            Location::Memory { address, region, .. } => (self.flags(region), address),
            Location::Register { .. } => unreachable!("a register has no address"),
        }
    }

    pub(super) fn load(&mut self, location: Location, is_float: bool) -> Value {
        if let Location::Register { cell, .. } = location {
            let register = self.register(cell, is_float);
            let value = self.builder.use_var(register);
            if !is_float {
                self.ranges.note_read(cell, value);
            }
            return value;
        }
        let (flags, address) = self.access(location);
        self.builder.ins().load(if is_float { F64 } else { I64 }, flags, address, 0)
    }

    pub(super) fn store(&mut self, location: Location, value: Value) {
        if let Location::Register { cell, .. } = location {
            let register = self.register(cell, self.is_float(value));
            if !self.is_float(value) {
                self.ranges.note_write(cell, value);
            }
            return self.builder.def_var(register, value);
        }
        let (flags, address) = self.access(location);
        self.builder.ins().store(flags, value, address, 0);
    }

    /// The machine address of a variable's cells, which must then live in memory.
    pub(super) fn machine_address(&mut self, location: Location) -> Value {
        let (address, variable) = match location {
            Location::Memory { address, variable, .. } => (address, variable),
            // This translation will be thrown away.
            Location::Register { variable, .. } => (self.frame, variable),
            Location::Pointer { .. } => {
                unreachable!("a sound reference never comes from a pointer")
            }
        };
        self.unit.known.in_memory.extend(variable);
        self.unit.known.addressed.extend(variable);
        address
    }

    /// The number of the cell at a machine address.
    pub(super) fn cell_number(&mut self, address: Value) -> Value {
        let offset = self.plus(address, -self.unit.target.memory.cells);
        self.builder.ins().ushr_imm_u(offset, 3)
    }

    /// The program's own pointer to a location. Through another pointer, that one must be live.
    pub(super) fn pointer_to(&mut self, location: Location) -> Value {
        let Location::Pointer { pointer, index } = location else {
            let address = self.machine_address(location);
            return self.cell_number(address);
        };
        let zero = self.constant(0);
        self.follow(pointer, zero);
        let sum = self.builder.ins().iadd(pointer, index);
        let [old, new] = [pointer, sum].map(|it| self.builder.ins().ushr_imm_u(it, 32));
        self.require(old, IntCC::Equal, new);
        sum
    }

    /// An aggregate's first cell as Rust takes it, and whether that is by a pointer.
    pub(super) fn for_rust(&mut self, location: Location) -> (Value, bool) {
        match location {
            Location::Memory { address, .. } => (self.cell_number(address), false),
            _ => (self.pointer_to(location), true),
        }
    }

    /// Safe on overlap.
    pub(super) fn copy_cells(&mut self, to: Location, from: Location, count: i64) {
        if count > FEW {
            let ((to, to_pointer), (from, from_pointer)) = (self.for_rust(to), self.for_rust(from));
            let count = self.constant(count);
            self.ask(Request::Copy { to_pointer, from_pointer }, &[to, from, count]);
            return;
        }
        let mut values = Vec::new();
        for offset in 0..count {
            let cell = self.after(from, offset);
            values.push(self.load(cell, false));
        }
        for (offset, value) in (0..).zip(values) {
            let cell = self.after(to, offset);
            self.store(cell, value);
        }
    }

    /// Sets `count` cells of a variable of this type to the same bits.
    pub(super) fn fill(&mut self, start: Location, ty: Type, count: i64, bits: u64) {
        if count > FEW {
            let (start, by_pointer) = self.for_rust(start);
            let (count, bits) = (self.constant(count), self.constant(bits as i64));
            self.ask(Request::Fill { by_pointer }, &[start, count, bits]);
            return;
        }
        let value =
            if ty == Type::FLOAT { self.float_constant(bits) } else { self.constant(bits as i64) };
        for offset in 0..count {
            let cell = self.after(start, offset);
            self.store(cell, value);
        }
    }

    /// Opens a variable's cells to pointers, or closes them.
    pub(super) fn mark(&mut self, variable: Symbol, is_open: bool) {
        let (home, count) =
            (self.home(variable), self.program.type_of(variable.into()).cells().into());
        let ((cell, _), mark) = (self.for_rust(home), self.constant(is_open.into()));
        if count > FEW {
            let count = self.constant(count);
            self.ask(Request::Mark, &[cell, count, mark]);
            return;
        }
        let (marks, flags) =
            (self.plus(cell, self.unit.target.memory.marks), self.flags(Region::Marks));
        (0..count as i32)
            .for_each(|offset| _ = self.builder.ins().istore8(flags, mark, marks, offset));
    }
}
