//! Operators and their spellings. [`crate::arithmetic`] gives their meaning.

use serde::{Deserialize, Serialize};

/// Defines operators with the one spelling that listings and JSON share.
macro_rules! operators {
    ($(#[$doc:meta])* $name:ident { $($(#[$about:meta])* $variant:ident = $text:literal,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
        pub enum $name {
            $($(#[$about])* #[serde(rename = $text)] $variant,)*
        }

        impl $name {
            /// Every operator, indexed by its discriminant.
            pub(crate) const ALL: &[$name] = &[$($name::$variant),*];

            /// The operator as a listing spells it.
            pub fn spelling(self) -> &'static str {
                match self {
                    $($name::$variant => $text,)*
                }
            }
        }
    };
}

operators! {
    /// The operator of `x := a op b`.
    #[non_exhaustive]
    BinaryOp {
        /// Sum.
        Add = "+",
        /// Difference.
        Subtract = "-",
        /// Product.
        Multiply = "*",
        /// Quotient; for integers, rounded toward zero.
        Divide = "/",
        /// Remainder, with the sign of the dividend.
        Remainder = "%",
        /// Quotient rounded down. It never wraps.
        FloorDivide = "floordiv",
        /// Remainder, with the sign of the divisor.
        FloorModulo = "floormod",
        /// Bitwise and.
        BitAnd = "&",
        /// Bitwise or.
        BitOr = "|",
        /// Bitwise exclusive or.
        BitXor = "^",
        /// Shift left. Every shift takes its count modulo the width of an integer.
        ShiftLeft = "<<",
        /// Shift right, copying the sign.
        ShiftRight = ">>",
        /// Shift right, bringing in zeros.
        ShiftRightLogical = ">>>",
        /// Both are true.
        And = "and",
        /// Either is true.
        Or = "or",
    }
}

impl BinaryOp {
    /// Whether floats have this operator too.
    pub(crate) fn takes_floats(self) -> bool {
        matches!(self, Self::Add | Self::Subtract | Self::Multiply | Self::Divide)
    }
}

operators! {
    /// The operator of `x := op a`.
    #[non_exhaustive]
    UnaryOp {
        /// Negation.
        Negate = "-",
        /// Logical not.
        Not = "not",
        /// Bitwise not.
        Complement = "~",
        /// The low 32 bits, as a signed integer.
        Low32 = "int32",
        /// The nearest float.
        ToFloat = "int2real",
        /// The integer part.
        ToInteger = "real2int",
    }
}

operators! {
    /// A comparison.
    Relation {
        /// Equal.
        Equal = "==",
        /// Not equal: the only relation that holds for NaN.
        NotEqual = "!=",
        /// Less.
        Less = "<",
        /// Less or equal.
        LessEqual = "<=",
        /// Greater.
        Greater = ">",
        /// Greater or equal.
        GreaterEqual = ">=",
    }
}

impl Relation {
    /// Whether `left` stands in this relation to `right`.
    #[inline(always)]
    pub fn holds<T: PartialOrd>(self, left: T, right: T) -> bool {
        match self {
            Relation::Equal => left == right,
            Relation::NotEqual => left != right,
            Relation::Less => left < right,
            Relation::LessEqual => left <= right,
            Relation::Greater => left > right,
            Relation::GreaterEqual => left >= right,
        }
    }

    /// The relation that holds when this one does not, provided that neither operand is NaN.
    #[must_use]
    pub fn opposite(self) -> Relation {
        match self {
            Relation::Equal => Relation::NotEqual,
            Relation::NotEqual => Relation::Equal,
            Relation::Less => Relation::GreaterEqual,
            Relation::LessEqual => Relation::Greater,
            Relation::Greater => Relation::LessEqual,
            Relation::GreaterEqual => Relation::Less,
        }
    }

    /// Whether this is `==` or `!=`.
    pub fn is_equality(self) -> bool {
        matches!(self, Relation::Equal | Relation::NotEqual)
    }
}

/// What integer arithmetic does with a result that does not fit. The header chooses it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Arithmetic {
    /// 64 bits; overflow is a run-time error.
    #[default]
    Checked,
    /// `prog p, wrap 32`
    Wrap32,
    /// `prog p, wrap 64`
    Wrap64,
}

impl Arithmetic {
    /// Every kind, indexed by its discriminant.
    pub(crate) const ALL: &[Arithmetic] = &[Self::Checked, Self::Wrap32, Self::Wrap64];
}
