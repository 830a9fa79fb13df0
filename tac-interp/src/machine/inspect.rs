//! Looks into a paused machine.

use super::Machine;
use super::handlers::io::character;
use super::heap::UNSET;
use crate::model::notes::Kept;
use crate::text::escape::escape;
use crate::{Instruction, Operand, Place, Scalar, Symbol, Type};
use rustc_hash::FxHashSet;

/// The main program or one call of a procedure, as it stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Activation {
    procedure: usize,
    instruction: usize,
    base: usize,
}

impl Activation {
    /// The index of its procedure in [`Program::procedures`](crate::Program::procedures).
    pub fn procedure(&self) -> usize {
        self.procedure
    }

    /// The index of its next instruction, or of the call that it waits in.
    pub fn instruction(&self) -> usize {
        self.instruction
    }
}

impl Machine<'_> {
    /// How many calls are under way.
    pub fn depth(&self) -> usize {
        self.calls.depth
    }

    /// The activations, innermost first. The last is the main program's.
    pub fn activations(&self) -> impl Iterator<Item = Activation> {
        let callers =
            self.calls.items().iter().rev().map(|back| (back.call as usize, back.base as usize));
        std::iter::once((self.pc, self.base as usize)).chain(callers).map(|(pc, base)| {
            let instruction = self.code.sites[pc].instruction as usize;
            Activation { procedure: self.program.owner(instruction), instruction, base }
        })
    }

    /// The data stack, its top last.
    pub fn data_stack(&self) -> impl ExactSizeIterator<Item = i64> + DoubleEndedIterator {
        self.state.stacks[0].items().iter().map(|&item| item as i64)
    }

    /// The value of a variable as seen from an activation, as text; long arrays are cut short.
    /// `None` if no activation of the variable's procedure is there.
    ///
    /// Only a [`stepping`](Self::stepping) machine keeps every variable up to date.
    pub fn value(&self, activation: Activation, symbol: Symbol) -> Option<String> {
        const SHOWN: u32 = 24;
        let (start, ty) = (self.address(activation, symbol)?, self.program.type_of(symbol.into()));
        let length = match ty {
            Type::Scalar(ty) => return Some(self.show_cell(start, Some(ty))),
            Type::Number => {
                let ty = if self.cell(start + 1)? == 0 { Scalar::Integer } else { Scalar::Float };
                return Some(self.show_cell(start, Some(ty)));
            }
            Type::Sparse { .. } => {
                let mut elements =
                    self.stored(start, ty, i64::MIN).map(|(at, value)| format!("{at}: {value}"));
                let items: Vec<_> = elements.by_ref().take(SHOWN as usize).collect();
                let more = if elements.next().is_some() { ", ..." } else { "" };
                return Some(format!("{{{}{more}}}", items.join(", ")));
            }
            _ => ty.cells(),
        };
        let items: Vec<_> = (0..length.min(SHOWN))
            .filter_map(|index| self.element(activation, symbol, index))
            .collect();
        Some(format!("[{}{}]", items.join(", "), if length > SHOWN { ", ..." } else { "" }))
    }

    /// The same for `symbol[index]`, of an array, a record or a pointer. `None` if it is out of range.
    pub fn element(&self, activation: Activation, symbol: Symbol, index: u32) -> Option<String> {
        let own = self.address(activation, symbol)?;
        let (start, ty) = match self.program.type_of(symbol.into()) {
            Type::Array { element, length } if index < length => (own, Some(element)),
            Type::Record { cells } if index < cells => (own, self.cell_type(symbol, index)),
            ty @ Type::Sparse { .. } => {
                let stored = self.state.sparse.elements.get(&(self.cell(own)?, index.into()));
                return Some(self.show_stored(stored.copied().unwrap_or_default(), ty));
            }
            Type::POINTER => (
                self.cell(own).filter(|&it| it != 0 && it != UNSET)?,
                self.cell_type(symbol, index),
            ),
            _ => return None,
        };
        Some(self.show_cell(start.wrapping_add(index.into()), ty))
    }

    /// The indexes and values of an array or a record, from the index `first` on.
    /// Of a sparse array, those that were stored. Any other variable has none.
    pub fn elements(
        &self,
        activation: Activation,
        symbol: Symbol,
        first: i64,
    ) -> impl Iterator<Item = (i64, String)> {
        let ty = self.program.type_of(symbol.into());
        let sparse = self.address(activation, symbol).filter(|_| ty.is_sparse());
        let length = if ty.is_aggregate() && !ty.is_sparse() { ty.cells() } else { 0 };
        let dense = (first.clamp(0, length.into()) as u32..length).filter_map(move |index| {
            Some((index.into(), self.element(activation, symbol, index)?))
        });
        sparse.into_iter().flat_map(move |at| self.stored(at, ty, first)).chain(dense)
    }

    /// A cell of a record, or of what it leads to, as a value of the given type.
    ///
    /// The first offset is within the variable. Each further one is within the object that the
    /// cell before it points at. `None` if that pointer is null or unset.
    pub fn cell_at(
        &self,
        activation: Activation,
        symbol: Symbol,
        offsets: &[u32],
        ty: Scalar,
    ) -> Option<String> {
        let (&first, others) = offsets.split_first()?;
        let mut address = self.address(activation, symbol)?.wrapping_add(first.into());
        for &offset in others {
            address = self
                .cell(address)
                .filter(|&it| it != 0 && it != UNSET)?
                .wrapping_add(offset.into());
        }
        Some(self.show_cell(address, Some(ty)))
    }

    /// The names and values of the [final variables](crate::Program::final_variables), in order
    /// of name. An array gives each element that was stored, as `a[8]`. Any machine keeps these.
    ///
    /// ```
    /// use tac_interp::{Machine, Process, RunOptions};
    ///
    /// let program = tac_interp::load("t1 = 2 * 4\ni = t1\na[t1] = 0.5").into_result().unwrap();
    /// let mut machine = Machine::new(&program, &RunOptions::new());
    /// machine.resume(100).unwrap();
    /// assert_eq!(machine.final_values(), [("a[8]".into(), "0.5".into()), ("i".into(), "8".into())]);
    /// ```
    pub fn final_values(&self) -> Vec<(String, String)> {
        let main = Activation { procedure: 0, instruction: 0, base: 0 };
        let stored = |array| self.elements(main, array, i64::MIN);
        let mut kept: Vec<_> = self.program.kept.iter().collect();
        kept.sort_by_key(|kept| &kept.name);
        let mut values = Vec::new();
        for Kept { name, symbol, stored: marks } in kept {
            let element = |(index, value)| (format!("{name}[{index}]"), value);
            match self.program.type_of((*symbol).into()) {
                Type::Sparse { .. } => values.extend(stored(*symbol).map(element)),
                Type::Array { length, .. } => {
                    let marks = marks.iter().flat_map(|&marks| stored(marks));
                    let marked: FxHashSet<_> = marks.map(|(index, _)| index).collect();
                    // A store through a reference leaves no mark, but shows by its value.
                    let start = self.address(main, *symbol).unwrap_or(0);
                    let was_stored = |&index: &u32| {
                        marked.contains(&index.into())
                            || self.cell(start + u64::from(index)).is_some_and(|bits| bits != 0)
                    };
                    let value =
                        |index: u32| Some((index.into(), self.element(main, *symbol, index)?));
                    values.extend((0..length).filter(was_stored).filter_map(value).map(element));
                }
                _ => values.extend(self.value(main, *symbol).map(|value| (name.clone(), value))),
            }
        }
        values
    }

    /// The elements that have been stored in the sparse array at this address, by index.
    fn stored(&self, address: u64, ty: Type, first: i64) -> impl Iterator<Item = (i64, String)> {
        let array = self.cell(address).unwrap_or(0);
        let elements = self.state.sparse.elements.range((array, first)..=(array, i64::MAX));
        elements.map(move |(&(_, index), &element)| (index, self.show_stored(element, ty)))
    }

    fn show_stored(&self, (bits, is_float): (u64, bool), array: Type) -> String {
        let by_tag = if is_float { Scalar::Float } else { Scalar::Integer };
        self.show(bits, array.element().and_then(Type::scalar).unwrap_or(by_tag))
    }

    fn address(&self, activation: Activation, symbol: Symbol) -> Option<u64> {
        let variable = self.program.variable(symbol)?;
        let owner = |each: &Activation| {
            each.base <= activation.base && each.procedure == variable.procedure()
        };
        let base = match variable.procedure() {
            0 => 0,
            same if same == activation.procedure => activation.base,
            _ => self.activations().find(owner)?.base,
        };
        let own = base as u64 + u64::from(self.layout.offset(symbol));
        if variable.is_reference() { self.cell(own) } else { Some(own) }
    }

    /// Such a cell has no declared type, so this goes by an instruction that loads or stores it.
    fn cell_type(&self, base: Symbol, index: u32) -> Option<Scalar> {
        let is_it = |place| {
            place == Place::Element(base, i64::from(index).into())
                || index == 0 && place == Place::Pointee(base)
        };
        self.program.instructions.iter().find_map(|instruction| match *instruction {
            Instruction::Load { place, ty, .. } if is_it(place) => ty.or(Some(Scalar::Integer)),
            Instruction::Store { place, value } if is_it(place) => {
                self.program.type_of(value).scalar()
            }
            _ => None,
        })
    }

    fn show_cell(&self, address: u64, ty: Option<Scalar>) -> String {
        match (self.cell(address), ty) {
            (None, _) => "freed".into(),
            (Some(bits), None) if bits != UNSET && i32::try_from(bits as i64).is_err() => {
                format!("{bits:#x}")
            }
            (Some(bits), _) => self.show(bits, ty.unwrap_or(Scalar::Integer)),
        }
    }

    fn cell(&self, address: u64) -> Option<u64> {
        let on_stack = usize::try_from(address).ok().and_then(|address| self.stack.get(address));
        on_stack.copied().or_else(|| self.state.heap.load(address))
    }

    fn show(&self, bits: u64, ty: Scalar) -> String {
        match ty {
            _ if bits == UNSET => "unset".into(),
            Scalar::Integer => (bits as i64).to_string(),
            Scalar::Float => format!("{:?}", f64::from_bits(bits)),
            Scalar::Bool => (bits != 0).to_string(),
            Scalar::Char => self.program.operand_text(Operand::Char(character(bits))),
            Scalar::String => format!("\"{}\"", escape(self.state.string(bits), '"')),
            Scalar::Pointer if bits == 0 => "null".into(),
            Scalar::Pointer if bits >> 32 == 0 => format!("stack@{bits}"),
            Scalar::Pointer => format!("heap@{}", bits as u32),
        }
    }
}
