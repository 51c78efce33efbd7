//! The text form of a module, which prints and reads back. docs/ir.md describes it.

mod lex;
mod parse;
mod parse_body;
mod print;

pub use parse::parse;
pub(crate) use print::Printer;

use crate::{BinaryOp, CheckedOp, Comparison, Convention, Conversion, Linkage, Type, UnaryOp};

/// Why a text is not a module.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}: {message}")]
pub struct ParseError {
    pub line: usize,
    pub message: String,
}

/// Gives an enumeration its list of members, and their spelling in both directions.
macro_rules! spell {
    ($type:ident { $($member:ident $name:literal),+ $(,)? }) => {
        impl $type {
            pub const ALL: &[$type] = &[$($type::$member),+];

            /// How the text form spells it.
            pub fn name(self) -> &'static str {
                match self {
                    $($type::$member => $name),+
                }
            }

            fn from_name(name: &str) -> Option<Self> {
                Self::ALL.iter().copied().find(|member| member.name() == name)
            }
        }

        impl std::fmt::Display for $type {
            fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
                f.write_str(self.name())
            }
        }
    };
}

spell!(Type { Bool "bool", I8 "i8", I16 "i16", I32 "i32", I64 "i64", F64 "f64" });
spell!(Linkage { Private "private", Export "export", Import "import" });
spell!(Convention { C "function", Handler "handler", Template "template" });
spell!(UnaryOp {
    Not "not", LeadingZeros "clz", TrailingZeros "ctz", CountOnes "popcount", FloatNegate "fneg",
});
spell!(BinaryOp {
    Add "add", Sub "sub", Mul "mul", UnsignedMulHigh "umulh",
    SignedDiv "sdiv", UnsignedDiv "udiv", SignedRem "srem", UnsignedRem "urem",
    And "and", Or "or", Xor "xor",
    ShiftLeft "shl", SignedShiftRight "sshr", UnsignedShiftRight "ushr",
    FloatAdd "fadd", FloatSub "fsub", FloatMul "fmul", FloatDiv "fdiv",
});
spell!(CheckedOp {
    SignedAdd "checked_sadd", SignedSub "checked_ssub", SignedMul "checked_smul",
    UnsignedAdd "checked_uadd", UnsignedSub "checked_usub", UnsignedMul "checked_umul",
});
spell!(Comparison {
    Equal "eq", NotEqual "ne",
    SignedLess "slt", SignedLessOrEqual "sle", UnsignedLess "ult", UnsignedLessOrEqual "ule",
    FloatEqual "feq", FloatNotEqual "fne", FloatLess "flt", FloatLessOrEqual "fle",
});
spell!(Conversion {
    ZeroExtend "zext", SignExtend "sext", Truncate "trunc",
    SignedToFloat "stof", UnsignedToFloat "utof", FloatToSigned "ftos", FloatToUnsigned "ftou",
    Reinterpret "reinterpret",
});

/// Whether `name` is ASCII letters, digits and underscores, with no digit first.
pub fn is_identifier(name: &str) -> bool {
    name.starts_with(|first: char| !first.is_ascii_digit())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
}
