//! What native code leaves to Rust. Nearly all of it is the interpreter's own code.

use super::memory::{Field, Memory, Table};
use crate::machine::handlers::memory::copy_order;
use crate::machine::handlers::{builtin, io};
use crate::machine::state::State;
use crate::process::{STEPS_BETWEEN_WRITES, pass_on, refill};
use crate::{Builtin, Fault, Input, Program, ReadMode, RunOptions, Stopped, Type};
use std::io::{Read, Write};

/// A job for Rust. It takes up to three words, `a`, `b` and `c`, and gives one.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Request {
    /// The fuel has run out.
    Refuel,
    Halt,
    /// A part ends, and the interpreter goes on at the position `a`.
    Exit,
    /// A part ends by returning `a` from its procedure.
    Return,
    Builtin(Builtin),
    /// A builtin that writes.
    Output(Builtin),
    Write(Type),
    WriteLine,
    Read(Type, ReadMode),
    OrderStrings,
    /// Makes room on the data stack, 0, or on the auxiliary stack.
    GrowStack(usize),
    /// Element `b` of the sparse array whose variable is the cell `a`.
    LoadSparse,
    /// Stores `c` there.
    StoreSparse {
        is_float: bool,
    },
    /// Copies `c` cells from `b` to `a`. Each end is a variable's, or else is by a pointer.
    Copy {
        to_pointer: bool,
        from_pointer: bool,
    },
    /// Sets `b` cells to `c`, from the cell `a`.
    Fill {
        by_pointer: bool,
    },
    /// Sets the marks of `b` cells to `c`, from the cell `a`.
    Mark,
}

/// How native code came to an end, if it did not give up.
#[derive(Clone, Copy)]
pub(super) struct Ending {
    /// `Halt`, `Exit` or `Return`.
    pub request: Request,
    pub word: u64,
    pub steps: u64,
}

/// Native code counts its fuel down, a unit for each step, and stops if it stays below 0.
pub(super) const STOPPED: i64 = i64::MIN / 2;

pub(super) struct Runtime<'r> {
    pub memory: Memory,
    /// Native code names a request by its place here.
    pub requests: Vec<Request>,
    pub state: State,
    pub input: &'r mut dyn Read,
    pub output: &'r mut dyn Write,
    /// The steps executed, plus the fuel left.
    granted: i64,
    ending: Result<Option<Ending>, Stopped>,
}

impl<'r> Runtime<'r> {
    pub fn new(
        program: &Program,
        memory: Memory,
        options: &RunOptions,
        input: &'r mut dyn Read,
        output: &'r mut dyn Write,
    ) -> Self {
        let state = State::new(program, options);
        Runtime {
            memory,
            requests: vec![Request::Refuel],
            state,
            input,
            output,
            granted: 0,
            ending: Ok(None),
        }
    }

    /// Tells native code where the run stands after this many steps, and gives it its first fuel.
    pub fn begin(&mut self, steps: u64) -> i64 {
        let Runtime { memory, state, .. } = self;
        let cells = memory.addresses().cells as u64;
        for (depth, &base) in state.display.iter().enumerate() {
            memory.set(Field::Display(depth), cells + 8 * u64::from(base));
        }
        for (which, stack) in state.stacks.iter().enumerate() {
            memory.set(Field::Depth(which), stack.depth as u64);
        }
        memory.publish(Table::Heap, state.heap.extent());
        self.on_tables(|_| ());
        self.grant(steps) as i64
    }

    /// `None` if native code gave up.
    pub fn end(&mut self) -> Result<Option<Ending>, Stopped> {
        self.on_tables(|_| ());
        std::mem::replace(&mut self.ending, Ok(None))
    }

    fn grant(&mut self, steps: u64) -> u64 {
        let fuel = (self.state.step_limit - steps).min(4 * STEPS_BETWEEN_WRITES);
        self.granted = (steps + fuel) as i64;
        fuel
    }

    /// Carries out a request. If it cannot, the run is stopped.
    #[inline]
    pub fn serve(&mut self, request: usize, fuel: i64, arguments: [u64; 3]) -> u64 {
        let is_running = fuel > STOPPED / 2;
        let steps = self.granted.wrapping_sub(fuel) as u64;
        // A run that comes to its limit, even on its last step, is for the interpreter to judge.
        let request =
            self.requests.get(request).filter(|_| is_running && steps < self.state.step_limit);
        let result = request.copied().and_then(|request| self.carry_out(request, steps, arguments));
        self.memory.set(Field::Stopped, result.is_none().into());
        result.unwrap_or(STOPPED as u64)
    }

    #[inline]
    fn carry_out(&mut self, request: Request, steps: u64, [a, b, c]: [u64; 3]) -> Option<u64> {
        match request {
            Request::Write(ty) => self.write(|state| io::write_value(state, ty, a)),
            Request::WriteLine => self.write(|state| state.console.write(b"\n")),
            Request::Output(function) => {
                self.write(|state| io::write_builtin(state, function as u32, a, b))
            }
            // These two are common enough to skip the work on the other tables.
            Request::Builtin(Builtin::Free) => self.state.heap.free(a).ok().map(|()| 0),
            Request::Builtin(Builtin::Alloc) => {
                let pointer = self.state.heap.allocate(a as i64, &mut self.state.budget);
                self.memory.publish(Table::Heap, self.state.heap.extent());
                pointer.ok()
            }
            Request::Refuel => self.flush().map(|_| self.grant(steps)),
            Request::Halt | Request::Exit | Request::Return => {
                self.ending = Ok(Some(Ending { request, word: a, steps }));
                (request == Request::Halt).then(|| self.flush());
                None
            }
            Request::Builtin(Builtin::ReadByte) => loop {
                match self.state.console.byte() {
                    Input::Ready(byte) => break Some(byte.into()),
                    Input::End => break Some(u64::MAX),
                    Input::Pending => self.await_input()?,
                }
            },
            Request::Read(ty, mode) => loop {
                match io::read_value(&mut self.state, ty, mode).ok()? {
                    Some(value) => break self.tagged(value),
                    None => self.await_input()?,
                }
            },
            Request::Builtin(function) => self.on_tables(|state| {
                builtin::evaluate(state, function, a as i64, b as i64, c as i64)
                    .ok()
                    .map(|it| it as u64)
            }),
            Request::GrowStack(which) => self.on_tables(|state| {
                state.stacks[which].make_room(&mut state.budget).ok().map(|()| 0)
            }),
            Request::OrderStrings => Some(self.state.string(a).cmp(self.state.string(b)) as u64),
            Request::LoadSparse => {
                let array = self.sparse_array(a)?;
                self.tagged(self.state.sparse.get(array, b as i64))
            }
            Request::StoreSparse { is_float } => {
                let array = self.sparse_array(a)?;
                self.state.store_sparse(array, b as i64, (c, is_float)).ok().map(|()| 0)
            }
            Request::Copy { to_pointer, from_pointer } => {
                self.copy((a, to_pointer), (b, from_pointer), c)
            }
            Request::Fill { by_pointer: true } => (0..b)
                .try_for_each(|offset| self.store(a.wrapping_add(offset), true, c))
                .map(|()| 0),
            Request::Fill { by_pointer: false } => {
                let range = self.memory.range(a, b)?;
                self.memory.cells[range].fill(c);
                Some(0)
            }
            Request::Mark => {
                let range = self.memory.range(a, b)?;
                self.memory.marks()[range].fill(c as u8);
                Some(0)
            }
        }
    }

    fn write(&mut self, job: impl FnOnce(&mut State) -> Result<(), Fault>) -> Option<u64> {
        job(&mut self.state).ok()?;
        if self.state.console.is_full() { self.flush() } else { Some(0) }
    }

    fn tagged(&mut self, (value, is_float): (u64, bool)) -> Option<u64> {
        self.memory.set(Field::IsFloat, is_float.into());
        Some(value)
    }

    /// Runs something that may move any table but the heap, and tells native code where each now is.
    fn on_tables<T>(&mut self, job: impl FnOnce(&mut State) -> T) -> T {
        let Runtime { memory, state, .. } = self;
        for (which, stack) in state.stacks.iter_mut().enumerate() {
            stack.depth = memory.get(Field::Depth(which)) as usize;
        }
        let result = job(state);
        memory.publish(
            Table::Bytes,
            (state.bytes.as_mut_ptr().expose_provenance(), state.bytes.len()),
        );
        for (which, stack) in state.stacks.iter_mut().enumerate() {
            memory.publish(
                Table::Stack(which),
                (stack.storage.as_mut_ptr().expose_provenance(), stack.storage.len()),
            );
        }
        result
    }

    fn flush(&mut self) -> Option<u64> {
        let result = pass_on(&mut self.state.console, self.output);
        result.map(|()| 0).map_err(|stopped| self.ending = Err(stopped)).ok()
    }

    fn await_input(&mut self) -> Option<()> {
        self.flush()?;
        refill(&mut self.state.console, self.input)
            .map_err(|error| self.ending = Err(Stopped::Input(error)))
            .ok()
    }

    fn sparse_array(&mut self, cell: u64) -> Option<u64> {
        let held = self.load(cell, false)?;
        let array = self.state.sparse.number(held);
        self.store(cell, false, array).map(|()| array)
    }

    /// A cell of the frames; by a pointer, only a marked one.
    fn cell(&mut self, address: u64, by_pointer: bool) -> Option<&mut u64> {
        let index = self.memory.range(address, 1)?.start;
        (!by_pointer || self.memory.marks()[index] != 0).then(|| &mut self.memory.cells[index])
    }

    fn load(&mut self, address: u64, by_pointer: bool) -> Option<u64> {
        let cell = self.cell(address, by_pointer).copied();
        cell.or_else(|| self.state.heap.load(address).filter(|_| (address as i64) > 0))
    }

    fn store(&mut self, address: u64, by_pointer: bool, value: u64) -> Option<()> {
        let stored = self.cell(address, by_pointer).map(|cell| *cell = value);
        stored.or_else(|| self.state.heap.store(address, value).then_some(()))
    }

    /// Each end is an address, and whether it is a pointer's.
    fn copy(&mut self, to: (u64, bool), from: (u64, bool), count: u64) -> Option<u64> {
        if !to.1 && !from.1 {
            let (to, from) = (self.memory.range(to.0, count)?, self.memory.range(from.0, count)?);
            self.memory.cells.copy_within(from, to.start);
            return Some(0);
        }
        for offset in copy_order(to.0, from.0, count) {
            let value = self.load(from.0.wrapping_add(offset), from.1)?;
            self.store(to.0.wrapping_add(offset), to.1, value)?;
        }
        Some(0)
    }
}
