//! Gives each temporary, and each procedure's result, the type of what is stored in it.

use crate::{BinaryOp, Instruction, Operand, Place, Program, Storage, Symbol, Type, UnaryOp};
use rustc_hash::FxHashMap;

/// The type of `a + b`, `a - b`, `a * b` and `a / b`.
pub(crate) fn arithmetic_type(left: Type, right: Type) -> Type {
    let either = |ty| left == ty || right == ty;
    [Type::FLOAT, Type::Number].into_iter().find(|&ty| either(ty)).unwrap_or(Type::INTEGER)
}

/// The type of an operator's result, given those of its operands.
pub(crate) fn computed_type(
    instruction: &Instruction,
    mut type_of: impl FnMut(Operand) -> Option<Type>,
) -> Option<Type> {
    Some(match *instruction {
        Instruction::Unary { op: UnaryOp::Negate, value, .. } => {
            arithmetic_type(type_of(value)?, Type::INTEGER)
        }
        Instruction::Binary { left, op, right, .. } if op.takes_floats() => {
            let (left, right) = (type_of(left), type_of(right));
            arithmetic_type(left?, right?)
        }
        Instruction::Unary { op: UnaryOp::ToFloat, .. } => Type::FLOAT,
        Instruction::Unary { op: UnaryOp::Not, .. }
        | Instruction::Binary { op: BinaryOp::And | BinaryOp::Or, .. }
        | Instruction::Compare { .. } => Type::BOOL,
        Instruction::Unary { .. } | Instruction::Binary { .. } => Type::INTEGER,
        _ => return None,
    })
}

/// The type that holds both. Where there is none the first stays, and the type check objects.
fn join(old: Type, new: Type) -> Type {
    if old == new || !(old.is_numeric() && new.is_numeric()) {
        old
    } else if arithmetic_type(old, new) == Type::INTEGER {
        Type::INTEGER
    } else {
        Type::Number
    }
}

pub(super) fn type_temporaries(program: &mut Program) {
    let declared = |index| {
        let variable = program.variable(Symbol::from_index(index))?;
        (variable.storage != Storage::Temporary).then_some(variable.ty)
    };
    let types = (0..program.symbol_count()).map(declared).collect();
    let mut inference =
        Inference { program, types, seen: vec![false; program.symbol_count()], stale: Vec::new() };
    (0..program.instructions.len()).for_each(|index| inference.visit(index));
    inference.settle();

    let types = inference.types;
    for (index, ty) in types.iter().enumerate() {
        if let (Some(ty), Some(variable)) = (ty, program.variable_mut(Symbol::from_index(index))) {
            variable.ty = *ty;
        }
    }
    for procedure in &mut program.procedures {
        procedure.result = procedure.symbol.and_then(|symbol| *types.get(symbol.index())?);
    }
}

struct Inference<'a> {
    program: &'a Program,
    /// By symbol. A procedure's entry is the type of its result.
    types: Vec<Option<Type>>,
    /// Whether some instruction has relied on the symbol's type.
    seen: Vec<bool>,
    /// Symbols whose type changed after that. A compiler's output seldom has any.
    stale: Vec<Symbol>,
}

impl Inference<'_> {
    fn type_of(&mut self, operand: Operand) -> Option<Type> {
        let Operand::Name(symbol) = operand else { return Some(self.program.type_of(operand)) };
        *self.seen.get_mut(symbol.index())? = true;
        self.types[symbol.index()]
    }

    fn store(&mut self, symbol: Symbol, ty: Option<Type>) {
        let declared =
            self.program.variable(symbol).is_some_and(|v| v.storage != Storage::Temporary);
        if let (Some(new), Some(slot), false) = (ty, self.types.get_mut(symbol.index()), declared) {
            let joined = Some(slot.map_or(new, |old| join(old, new)));
            if std::mem::replace(slot, joined) != joined && self.seen[symbol.index()] {
                self.stale.push(symbol);
            }
        }
    }

    fn visit(&mut self, index: usize) {
        let program = self.program;
        let instruction = &program.instructions[index];
        if let Some(&target) = instruction.target() {
            let ty = self.assigned_type(instruction);
            self.store(target, ty);
        } else if let Instruction::Return { value: Some(value) } = *instruction
            && let Some(procedure) = program.procedures[program.owner(index)].symbol
        {
            let ty = self.type_of(value);
            self.store(procedure, ty);
        } else if let Instruction::ParamRef { place: Place::Variable(symbol) } = *instruction
            && let Some(parameter) = program.parameter_of(index)
        {
            self.store(symbol, Some(program.type_of(parameter.into())));
        }
    }

    fn assigned_type(&mut self, instruction: &Instruction) -> Option<Type> {
        Some(match *instruction {
            Instruction::Copy { value, .. } => self.type_of(value)?,
            Instruction::Load { place, ty, .. } => match self.type_of(place.base().into())? {
                Type::Array { element, .. } => element.into(),
                _ => ty.map_or(Type::INTEGER, Type::from),
            },
            Instruction::Address { .. } => Type::POINTER,
            Instruction::Call { procedure, .. } => self.type_of(procedure.into())?,
            Instruction::Builtin { function, .. } => function.result()?.into(),
            Instruction::Read { .. } => Type::Number,
            _ => computed_type(instruction, |operand| self.type_of(operand))?,
        })
    }

    /// Revisits the readers of stale symbols until no type changes.
    fn settle(&mut self) {
        let unknown = |this: &Self, index: usize| this.seen[index] && this.types[index].is_none();
        if self.stale.is_empty() && !(0..self.types.len()).any(|index| unknown(self, index)) {
            return;
        }
        let mut readers = FxHashMap::<Symbol, Vec<usize>>::default();
        for (index, instruction) in self.program.instructions.iter().enumerate() {
            instruction.for_each_variable(|name, _| readers.entry(name).or_default().push(index));
            if let Instruction::Call { procedure, .. } = instruction {
                readers.entry(*procedure).or_default().push(index);
            }
        }
        let drain = |this: &mut Self| {
            while let Some(symbol) = this.stale.pop() {
                readers.get(&symbol).into_iter().flatten().for_each(|&index| this.visit(index));
            }
        };
        drain(self);
        // What is read before anything of a known type reaches it holds the integer 0.
        for index in 0..self.types.len() {
            if unknown(self, index) {
                self.store(Symbol::from_index(index), Some(Type::INTEGER));
                drain(self);
            }
        }
    }
}
