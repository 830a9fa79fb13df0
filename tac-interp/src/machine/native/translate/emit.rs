//! Small pieces of code that every part of the translation uses.

use super::super::memory::{Field, Table};
use super::super::runtime::Request;
use super::Translator;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{AliasRegionData, Block, FuncRef, InstBuilder, MemFlagsData, Value};
use cranelift_module::FuncId;

/// Memory that no other region overlaps. A store to one does not spoil what was loaded from another.
#[derive(Clone, Copy)]
pub(super) enum Region {
    /// The extents of the tables, which only a call changes.
    Extents,
    /// The other fields.
    Fields,
    Marks,
    Generations,
    Bytes,
    Stacks,
    /// The cells of the frames and of the heap.
    Cells,
    /// But a global whose address is never taken has its cells to itself. This is its symbol's index.
    Global(usize),
}

impl Translator<'_, '_> {
    pub(super) fn constant(&mut self, value: i64) -> Value {
        let constant = self.builder.ins().iconst(I64, value);
        self.ranges.note_constant(constant, value);
        constant
    }

    pub(super) fn plus(&mut self, value: Value, addend: i64) -> Value {
        if addend == 0 { value } else { self.builder.ins().iadd_imm_s(value, addend) }
    }

    pub(super) fn compare_with(&mut self, value: Value, condition: IntCC, constant: i64) -> Value {
        self.builder.ins().icmp_imm_s(condition, value, constant)
    }

    /// `start + index * size`
    pub(super) fn indexed(&mut self, start: Value, index: Value, size: i64) -> Value {
        let size = self.builder.ins().iconst(I64, size);
        let offset = self.builder.ins().imul(index, size);
        self.builder.ins().iadd(start, offset)
    }

    pub(super) fn flags(&mut self, region: Region) -> MemFlagsData {
        // Cranelift's work grows with the number of regions, so globals share a few.
        let user_id = match region {
            Region::Extents => 0,
            Region::Fields => 1,
            Region::Marks => 2,
            Region::Generations => 3,
            Region::Bytes => 4,
            Region::Stacks => 5,
            Region::Cells => 6,
            Region::Global(index) => 7 + index as u32 % 8,
        };
        let region = self
            .builder
            .func
            .dfg
            .alias_regions
            .insert(AliasRegionData { user_id, description: "".into() });
        MemFlagsData::new().with_notrap().with_alias_region(Some(region))
    }

    fn field_place(&mut self, field: Field) -> (MemFlagsData, Value, i32) {
        let is_extent = matches!(field, Field::Start(_) | Field::Length(_));
        let (fields, offset) = self.unit.target.memory.of(field);
        (
            self.flags(if is_extent { Region::Extents } else { Region::Fields }),
            self.constant(fields),
            offset,
        )
    }

    pub(super) fn field(&mut self, field: Field) -> Value {
        let (flags, fields, offset) = self.field_place(field);
        self.builder.ins().load(I64, flags, fields, offset)
    }

    pub(super) fn set_field(&mut self, field: Field, value: Value) {
        let (flags, fields, offset) = self.field_place(field);
        self.builder.ins().store(flags, value, fields, offset);
    }

    /// Any call may move the tables. Byte memory is used enough to keep its start in a register.
    pub(super) fn note_tables_moved(&mut self) {
        if self.unit.plan.has_bytes {
            let start = self.field(Field::Start(Table::Bytes));
            self.builder.def_var(self.bytes, start);
        }
    }

    /// Goes on in a block that no more jumps will come to.
    pub(super) fn enter(&mut self, block: Block) {
        self.builder.seal_block(block);
        self.builder.switch_to_block(block);
        if self.is_rare {
            self.builder.set_cold_block(block);
        }
    }

    /// Leaves for `block` if the condition holds, and else goes on.
    pub(super) fn branch_if(&mut self, condition: Value, block: Block) {
        let next = self.builder.create_block();
        self.builder.ins().brif(condition, block, &[], next, &[]);
        self.enter(next);
    }

    pub(super) fn give_up_if(&mut self, condition: Value) {
        self.branch_if(condition, self.give_up);
    }

    /// Gives up unless `left condition right`.
    pub(super) fn require(&mut self, left: Value, condition: IntCC, right: Value) {
        let (holds, next) =
            (self.builder.ins().icmp(condition, left, right), self.builder.create_block());
        self.builder.ins().brif(holds, next, &[], self.give_up, &[]);
        self.enter(next);
    }

    /// `if condition { arm(true) } else { arm(false) }`. With `is_rare`, the first is laid out of line.
    pub(super) fn either(
        &mut self,
        condition: Value,
        is_rare: bool,
        arm: &mut dyn FnMut(&mut Self, bool),
    ) {
        let [yes, no, end] = [(); 3].map(|()| self.builder.create_block());
        self.builder.ins().brif(condition, yes, &[], no, &[]);
        let (mut other, unpaid, was_rare) = (self.ranges.facts.clone(), self.unpaid, self.is_rare);
        for (block, holds) in [(no, false), (yes, true)] {
            self.is_rare = was_rare || is_rare && holds;
            self.enter(block);
            arm(self, holds);
            self.builder.ins().jump(end, &[]);
            std::mem::swap(&mut self.ranges.facts, &mut other);
            debug_assert_eq!(self.unpaid, unpaid, "both arms must owe the same steps");
        }
        self.ranges.facts.meet(&other);
        self.is_rare = was_rare;
        self.enter(end);
    }

    /// Like [`either`](Self::either), where each arm gives a word.
    pub(super) fn choose(
        &mut self,
        condition: Value,
        is_rare: bool,
        arm: &mut dyn FnMut(&mut Self, bool) -> Value,
    ) -> Value {
        // No variable has a negative cell.
        let result = self.register(-1, false);
        self.either(condition, is_rare, &mut |this, holds| {
            let value = arm(this, holds);
            this.builder.def_var(result, value);
        });
        self.builder.use_var(result)
    }

    /// Makes a function known to this one. All lie near enough for a direct call.
    pub(super) fn declare(&mut self, id: FuncId) -> FuncRef {
        let function = self.unit.module.declare_func_in_func(id, self.builder.func);
        self.builder.func.dfg.ext_funcs[function].colocated = true;
        function
    }

    /// Has Rust carry out a request, and gives up if it could not.
    pub(super) fn ask(&mut self, request: Request, arguments: &[Value]) -> Value {
        let requests = &mut *self.unit.requests;
        let number = requests.iter().position(|&each| each == request).unwrap_or_else(|| {
            requests.push(request);
            requests.len() - 1
        });
        let (target, fuel) = (self.unit.target, self.fuel_left());
        let [serve, runtime, number, zero] =
            [target.serve, target.runtime, number as i64, 0].map(|it| self.constant(it));
        let mut all = [runtime, number, fuel, zero, zero, zero];
        all[3..3 + arguments.len()].copy_from_slice(arguments);
        let call = self.builder.ins().call_indirect(self.serve, serve, &all);
        let (result, stopped) = (self.builder.inst_results(call)[0], self.field(Field::Stopped));
        self.give_up_if(stopped);
        self.note_tables_moved();
        result
    }
}
