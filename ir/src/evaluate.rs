//! The meaning of each operator, on the bits of its operands. Operands and results are
//! zero-extended, and `ty` is the type of the operands.

use crate::{BinaryOp, CheckedOp, Comparison, Conversion, Type, UnaryOp};

impl UnaryOp {
    pub fn evaluate(self, ty: Type, value: u64) -> u64 {
        ty.wrap(match self {
            UnaryOp::Not => !value,
            UnaryOp::LeadingZeros => u64::from(value.leading_zeros() - (64 - ty.bits())),
            UnaryOp::TrailingZeros => u64::from(value.trailing_zeros().min(ty.bits())),
            UnaryOp::CountOnes => u64::from(value.count_ones()),
            UnaryOp::FloatNegate => value ^ (1 << 63),
        })
    }
}

impl BinaryOp {
    pub fn evaluate(self, ty: Type, left: u64, right: u64) -> u64 {
        let (signed_left, signed_right) = (ty.signed(left), ty.signed(right));
        let (float_left, float_right) = (f64::from_bits(left), f64::from_bits(right));
        let count = right % u64::from(ty.bits());
        ty.wrap(match self {
            BinaryOp::Add => left.wrapping_add(right),
            BinaryOp::Sub => left.wrapping_sub(right),
            BinaryOp::Mul => left.wrapping_mul(right),
            BinaryOp::UnsignedMulHigh => {
                ((u128::from(left) * u128::from(right)) >> ty.bits()) as u64
            }
            BinaryOp::SignedDiv | BinaryOp::UnsignedDiv if right == 0 => 0,
            BinaryOp::SignedRem | BinaryOp::UnsignedRem if right == 0 => left,
            BinaryOp::SignedDiv => signed_left.wrapping_div(signed_right) as u64,
            BinaryOp::SignedRem => signed_left.wrapping_rem(signed_right) as u64,
            BinaryOp::UnsignedDiv => left / right,
            BinaryOp::UnsignedRem => left % right,
            BinaryOp::And => left & right,
            BinaryOp::Or => left | right,
            BinaryOp::Xor => left ^ right,
            BinaryOp::ShiftLeft => left << count,
            BinaryOp::SignedShiftRight => (signed_left >> count) as u64,
            BinaryOp::UnsignedShiftRight => left >> count,
            BinaryOp::FloatAdd => (float_left + float_right).to_bits(),
            BinaryOp::FloatSub => (float_left - float_right).to_bits(),
            BinaryOp::FloatMul => (float_left * float_right).to_bits(),
            BinaryOp::FloatDiv => (float_left / float_right).to_bits(),
        })
    }
}

impl CheckedOp {
    pub fn is_signed(self) -> bool {
        matches!(self, CheckedOp::SignedAdd | CheckedOp::SignedSub | CheckedOp::SignedMul)
    }

    /// The operator that gives the wrapped result.
    pub fn wrapping(self) -> BinaryOp {
        match self {
            CheckedOp::SignedAdd | CheckedOp::UnsignedAdd => BinaryOp::Add,
            CheckedOp::SignedSub | CheckedOp::UnsignedSub => BinaryOp::Sub,
            CheckedOp::SignedMul | CheckedOp::UnsignedMul => BinaryOp::Mul,
        }
    }

    /// The wrapped result, and whether it overflowed.
    pub fn evaluate(self, ty: Type, left: u64, right: u64) -> (u64, bool) {
        let widen = |bits| if self.is_signed() { ty.signed(bits).into() } else { i128::from(bits) };
        let exact = match self.wrapping() {
            BinaryOp::Add => widen(left).checked_add(widen(right)),
            BinaryOp::Sub => widen(left).checked_sub(widen(right)),
            _ => widen(left).checked_mul(widen(right)),
        };
        let wrapped = self.wrapping().evaluate(ty, left, right);
        (wrapped, exact != Some(widen(wrapped)))
    }
}

impl Comparison {
    pub fn evaluate(self, ty: Type, left: u64, right: u64) -> bool {
        let (float_left, float_right) = (f64::from_bits(left), f64::from_bits(right));
        match self {
            Comparison::Equal => left == right,
            Comparison::NotEqual => left != right,
            Comparison::SignedLess => ty.signed(left) < ty.signed(right),
            Comparison::SignedLessOrEqual => ty.signed(left) <= ty.signed(right),
            Comparison::UnsignedLess => left < right,
            Comparison::UnsignedLessOrEqual => left <= right,
            Comparison::FloatEqual => float_left == float_right,
            Comparison::FloatNotEqual => float_left != float_right,
            Comparison::FloatLess => float_left < float_right,
            Comparison::FloatLessOrEqual => float_left <= float_right,
        }
    }
}

impl Conversion {
    pub fn evaluate(self, from: Type, to: Type, value: u64) -> u64 {
        let float = f64::from_bits(value);
        let unused = 64 - to.bits();
        to.wrap(match self {
            Conversion::ZeroExtend | Conversion::Truncate | Conversion::Reinterpret => value,
            Conversion::SignExtend => from.signed(value) as u64,
            Conversion::SignedToFloat => (from.signed(value) as f64).to_bits(),
            Conversion::UnsignedToFloat => (value as f64).to_bits(),
            Conversion::FloatToSigned => {
                (float as i64).clamp(i64::MIN >> unused, i64::MAX >> unused) as u64
            }
            Conversion::FloatToUnsigned => (float as u64).min(u64::MAX >> unused),
        })
    }
}
