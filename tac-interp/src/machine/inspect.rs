//! Looks into a paused machine.

use super::Machine;
use super::handlers::io::character;
use super::state::UNSET;
use crate::text::escape::escape;
use crate::{Operand, Scalar, Symbol, Type};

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
        let start = if variable.is_reference() { self.cell(own)? } else { own };
        let show = |offset: u32, ty| match self.cell(start.wrapping_add(offset.into())) {
            Some(bits) => self.show(bits, ty),
            None => "freed".into(),
        };
        let (element, length) = match variable.ty {
            Type::Scalar(ty) => return Some(show(0, ty)),
            Type::Number if self.cell(start + 1)? == 0 => return Some(show(0, Scalar::Integer)),
            Type::Number => return Some(show(0, Scalar::Float)),
            Type::Array { element, length } => (element, length),
            Type::Record { cells } => (Scalar::Integer, cells),
        };
        let items: Vec<_> = (0..length.min(SHOWN)).map(|offset| show(offset, element)).collect();
        Some(format!("[{}{}]", items.join(", "), if length > SHOWN { ", ..." } else { "" }))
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
