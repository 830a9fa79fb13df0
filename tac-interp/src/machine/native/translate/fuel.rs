//! Counting steps.
//!
//! The fuel is a register that goes down by one for each step. But along any path the count is
//! known here, as `unpaid`, so the register changes only where paths meet that owe different
//! amounts. It is tested on each edge that closes a loop, and after each call.

use super::super::memory::Field;
use super::Translator;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{Block, InstBuilder, Value};

impl Translator<'_, '_> {
    /// The fuel, less the steps that are not yet paid for.
    pub(super) fn fuel_left(&mut self) -> Value {
        let fuel = self.builder.use_var(self.fuel);
        self.plus(fuel, -self.unpaid)
    }

    /// Pays until this many steps are owed.
    pub(super) fn pay_down_to(&mut self, owed: i64) {
        let fuel = self.builder.use_var(self.fuel);
        let fuel = self.plus(fuel, owed - self.unpaid);
        self.builder.def_var(self.fuel, fuel);
        self.unpaid = owed;
    }

    /// Goes to `next`, through Rust if the fuel is out. Rust passes on the output, and minds the limit.
    pub(super) fn check_fuel(&mut self, next: Block, closes_loop: bool) {
        let [test, refill] = [(); 2].map(|()| self.builder.create_block());
        self.builder.ins().jump(test, &[]);
        self.builder.switch_to_block(test);
        let fuel = self.builder.use_var(self.fuel);
        let has_fuel = self.compare_with(fuel, IntCC::SignedGreaterThanOrEqual, 0);
        self.builder.ins().brif(has_fuel, next, &[], refill, &[]);
        // With the refill just after a loop, one branch both tests the fuel and goes round.
        self.is_rare = !closes_loop;
        self.enter(refill);
        let (stub, left) = (self.declare(self.unit.refuel), self.fuel_left());
        self.builder.ins().call(stub, &[left]);
        let left = self.field(Field::Fuel);
        let is_stopped = self.compare_with(left, IntCC::SignedLessThan, 0);
        self.give_up_if(is_stopped);
        let fuel = self.plus(left, self.unpaid);
        self.builder.def_var(self.fuel, fuel);
        // Going straight to `next` would keep the values from before the jump alive, at a cost in moves.
        self.builder.ins().jump(test, &[]);
        self.builder.seal_block(test);
        self.is_rare = false;
    }
}
