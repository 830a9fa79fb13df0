//! Ways to reach the parts of any instruction, so that a pass need not list every kind.

use super::instruction::{Instruction, Operand, Place, Target, Test};

/// What a name is doing in an instruction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Header,
    Declaration,
    Definition,
    Callee,
    Read,
    Write,
    /// A variable that is indexed or dereferenced, or whose address is taken.
    Base,
    String,
}

/// One definition for the shared and the mutable form of each accessor.
macro_rules! accessors {
    ($jump:ident, $target:ident, $place:ident, $operands:ident $(, $mut:tt)?) => {
        /// Where it jumps to, if it is a jump.
        #[inline]
        pub fn $jump(&$($mut)? self) -> Option<&$($mut)? Target> {
            match self {
                Self::Goto { to } | Self::If { to, .. } | Self::IfFalse { to, .. } => Some(to),
                _ => None,
            }
        }

        /// The variable that it assigns.
        #[inline]
        pub fn $target(&$($mut)? self) -> Option<&$($mut)? S> {
            match self {
                Self::Copy { target, .. }
                | Self::Unary { target, .. }
                | Self::Binary { target, .. }
                | Self::Compare { target, .. }
                | Self::Load { target, .. }
                | Self::Address { target, .. }
                | Self::Unset { variable: target }
                | Self::Read { target, .. }
                | Self::Call { target: Some(target), .. }
                | Self::Builtin { target: Some(target), .. } => Some(target),
                _ => None,
            }
        }

        /// The place that it loads from, stores to, or takes the address of.
        #[inline]
        pub fn $place(&$($mut)? self) -> Option<&$($mut)? Place<S>> {
            match self {
                Self::Load { place, .. }
                | Self::Store { place, .. }
                | Self::Address { place, .. }
                | Self::ParamRef { place } => Some(place),
                _ => None,
            }
        }

        /// Visits the operands that it reads, indexes included.
        #[inline]
        pub fn $operands(&$($mut)? self, mut visit: impl FnMut(&$($mut)? Operand<S>)) {
            if let Some(Place::Element(_, index)) = self.$place() {
                visit(index);
            }
            match self {
                Self::Copy { value, .. }
                | Self::Unary { value, .. }
                | Self::Store { value, .. }
                | Self::ParamVal { value }
                | Self::Return { value: Some(value) }
                | Self::Write { value } => visit(value),
                Self::Binary { left, right, .. }
                | Self::Compare { test: Test { left, right, .. }, .. }
                | Self::If { test: Test { left, right, .. }, .. }
                | Self::IfFalse { test: Test { left, right, .. }, .. } => {
                    visit(left);
                    visit(right);
                }
                Self::Builtin { arguments, .. } => arguments.into_iter().for_each(visit),
                _ => {}
            }
        }
    };
}

impl<S> Instruction<S> {
    accessors!(jump, target, place, for_each_operand);
    accessors!(jump_mut, target_mut, place_mut, for_each_operand_mut, mut);

    /// The same instruction with every name changed. Names read come before the name written.
    pub(crate) fn map<'a, T>(&'a self, mut f: impl FnMut(&'a S, Role) -> T) -> Instruction<T> {
        use Instruction as I;
        use Role::{Callee, Declaration, Definition, Header, Write};
        let f = &mut f;
        match self {
            I::Prog { name, arithmetic } => {
                I::Prog { name: f(name, Header), arithmetic: *arithmetic }
            }
            I::Declare { variable, ty } => {
                I::Declare { variable: f(variable, Declaration), ty: *ty }
            }
            I::Proc { name } => I::Proc { name: f(name, Definition) },
            I::Parameter { variable, mode, ty } => {
                I::Parameter { variable: f(variable, Declaration), mode: *mode, ty: *ty }
            }
            I::EndProc => I::EndProc,
            I::Copy { target, value } => I::Copy { value: value.map(f), target: f(target, Write) },
            I::Unary { target, op, value } => {
                I::Unary { op: *op, value: value.map(f), target: f(target, Write) }
            }
            I::Binary { target, left, op, right } => {
                let (left, right) = (left.map(f), right.map(f));
                I::Binary { target: f(target, Write), left, op: *op, right }
            }
            I::Compare { target, test } => {
                I::Compare { test: test.map(f), target: f(target, Write) }
            }
            I::Load { target, place, ty } => {
                I::Load { place: place.map(f), ty: *ty, target: f(target, Write) }
            }
            I::Store { place, value } => I::Store { place: place.map(f), value: value.map(f) },
            I::Address { target, place } => {
                I::Address { place: place.map(f), target: f(target, Write) }
            }
            I::Unset { variable } => I::Unset { variable: f(variable, Write) },
            I::Goto { to } => I::Goto { to: *to },
            I::If { test, to } => I::If { test: test.map(f), to: *to },
            I::IfFalse { test, to } => I::IfFalse { test: test.map(f), to: *to },
            I::ParamVal { value } => I::ParamVal { value: value.map(f) },
            I::ParamRef { place } => I::ParamRef { place: place.map(f) },
            I::Call { target, procedure } => I::Call {
                procedure: f(procedure, Callee),
                target: target.as_ref().map(|target| f(target, Write)),
            },
            I::Return { value } => I::Return { value: value.as_ref().map(|value| value.map(f)) },
            I::Builtin { target, function, arguments } => I::Builtin {
                function: *function,
                arguments: arguments.iter().map(|argument| argument.map(f)).collect(),
                target: target.as_ref().map(|target| f(target, Write)),
            },
            I::Read { target, mode } => I::Read { target: f(target, Write), mode: *mode },
            I::Write { value } => I::Write { value: value.map(f) },
            I::WriteLine => I::WriteLine,
            I::Halt => I::Halt,
        }
    }
}

impl<S: Copy> Instruction<S> {
    /// Visits every variable that it reads, writes or locates. The one written comes last.
    #[inline]
    pub(crate) fn for_each_variable(&self, mut visit: impl FnMut(S, Role)) {
        self.for_each_operand(|operand| {
            if let Operand::Name(name) = operand {
                visit(*name, Role::Read);
            }
        });
        if let Some(place) = self.place() {
            visit(place.base(), Role::Base);
        }
        if let Some(target) = self.target() {
            visit(*target, Role::Write);
        }
    }
}

impl<S> Operand<S> {
    pub(crate) fn map<'a, T>(&'a self, f: &mut impl FnMut(&'a S, Role) -> T) -> Operand<T> {
        match self {
            Operand::Name(name) => Operand::Name(f(name, Role::Read)),
            Operand::String(text) => Operand::String(f(text, Role::String)),
            Operand::Integer(value) => Operand::Integer(*value),
            Operand::Float(value) => Operand::Float(*value),
            Operand::Bool(value) => Operand::Bool(*value),
            Operand::Char(value) => Operand::Char(*value),
            Operand::Null => Operand::Null,
        }
    }
}

impl<S> Place<S> {
    pub(crate) fn map<'a, T>(&'a self, f: &mut impl FnMut(&'a S, Role) -> T) -> Place<T> {
        match self {
            Place::Variable(base) => Place::Variable(f(base, Role::Base)),
            Place::Element(base, index) => Place::Element(f(base, Role::Base), index.map(f)),
            Place::Pointee(base) => Place::Pointee(f(base, Role::Base)),
        }
    }
}

impl<S> Test<S> {
    pub(crate) fn map<'a, T>(&'a self, f: &mut impl FnMut(&'a S, Role) -> T) -> Test<T> {
        Test { left: self.left.map(f), relation: self.relation, right: self.right.map(f) }
    }
}
