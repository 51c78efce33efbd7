//! Translates operators into expressions that are defined for all operands.
//!
//! Arithmetic is unsigned. C would promote narrow operands to a signed `int`, so their results are
//! cast back, and their products and shifts are made in 32 unsigned bits.

use wamgen_ir::{BinaryOp, Comparison, Conversion, Type, UnaryOp};

use crate::expression::Expression;
use crate::helper::Helpers;

impl Helpers {
    pub fn constant(&mut self, ty: Type, bits: u64) -> Expression {
        match f64::from_bits(bits) {
            _ if ty != Type::F64 => Expression::literal(ty, bits),
            value if value.is_finite() => Expression::tight(ty, format!("{value:?}")),
            _ => self.convert(Conversion::Reinterpret, &Expression::literal(Type::I64, bits), ty),
        }
    }

    pub fn unary(&mut self, op: UnaryOp, value: &Expression) -> Expression {
        let ty = value.ty;
        match op {
            UnaryOp::Not if ty == Type::Bool => value.negated(),
            // Compilers warn of comparisons with a narrow `~`, even when it is cast back.
            UnaryOp::Not if ty.bits() < 32 => {
                self.binary(BinaryOp::Sub, &Expression::literal(ty, ty.wrap(u64::MAX)), value)
            }
            UnaryOp::Not => Expression::tight(ty, format!("~{}", value.typed().operand())),
            UnaryOp::FloatNegate => Expression::tight(ty, format!("-{}", value.operand())),
            _ => self.call(op.name(), ty, &[value], ty),
        }
    }

    pub fn binary(&mut self, op: BinaryOp, left: &Expression, right: &Expression) -> Expression {
        use BinaryOp::*;
        let ty = left.ty;
        if let (Some(left), Some(right)) = (left.bits(), right.bits()) {
            return Expression::literal(ty, op.evaluate(ty, left, right));
        }
        let infix = |left, operator, right| Expression::infix(ty, left, operator, right);
        let is_narrow = ty.bits() < 32;
        let wrapped = |result: Expression| if is_narrow { result.cast(ty) } else { result };
        let widened = &if is_narrow { left.cast(Type::I32) } else { left.typed() };
        let known = right.bits().map(|bits| ty.signed(bits));
        let count = &shift_count(right);
        match (op, known) {
            (Add, Some(number @ -0xffff..0)) => {
                let amount = Expression::literal(ty, ty.wrap(number.unsigned_abs()));
                wrapped(Expression::infix(ty, left, "-", &amount))
            }
            (Add, _) => wrapped(infix(left, "+", right)),
            (Sub, _) => wrapped(infix(left, "-", right)),
            (Mul, _) => wrapped(infix(widened, "*", right)),
            (UnsignedMulHigh, _) => self.call(op.name(), ty, &[left, right], ty),
            (SignedDiv | SignedRem | UnsignedDiv | UnsignedRem, None | Some(0 | -1)) => {
                self.call(op.name(), ty, &[left, right], ty)
            }
            (SignedDiv, _) => Expression::infix(ty, &left.signed(), "/", &right.signed()).cast(ty),
            (SignedRem, _) => Expression::infix(ty, &left.signed(), "%", &right.signed()).cast(ty),
            (UnsignedDiv, _) => infix(left, "/", right),
            (UnsignedRem, _) => infix(left, "%", right),
            (And, _) if ty == Type::Bool => infix(left, "&&", right),
            (Or, _) if ty == Type::Bool => infix(left, "||", right),
            (Xor, _) if ty == Type::Bool => infix(left, "!=", right),
            (And, _) => infix(left, "&", right),
            (Or, _) => infix(left, "|", right),
            (Xor, _) => infix(left, "^", right),
            (ShiftLeft, _) => wrapped(infix(widened, "<<", count)),
            (UnsignedShiftRight, _) => Expression::infix(ty, &left.typed(), ">>", count),
            (SignedShiftRight, _) => {
                Expression::infix(ty, &left.typed().signed(), ">>", count).cast(ty)
            }
            (FloatAdd, _) => infix(left, "+", right),
            (FloatSub, _) => infix(left, "-", right),
            (FloatMul, _) => infix(left, "*", right),
            (FloatDiv, _) => infix(left, "/", right),
        }
    }

    pub fn convert(&mut self, op: Conversion, value: &Expression, to: Type) -> Expression {
        if let Some(bits) = value.bits().filter(|_| to != Type::F64) {
            return Expression::literal(to, op.evaluate(value.ty, to, bits));
        }
        match op {
            Conversion::Truncate if to == Type::Bool => {
                let lowest = self.binary(BinaryOp::And, value, &Expression::literal(value.ty, 1));
                compare(Comparison::NotEqual, &lowest, &Expression::literal(value.ty, 0))
            }
            Conversion::ZeroExtend | Conversion::Truncate | Conversion::UnsignedToFloat => {
                value.cast(to)
            }
            Conversion::SignExtend | Conversion::SignedToFloat => value.signed().cast(to),
            Conversion::FloatToSigned | Conversion::FloatToUnsigned => {
                self.call(op.name(), to, &[value], to)
            }
            Conversion::Reinterpret => {
                let name = if to == Type::F64 { "float_from_bits" } else { "float_to_bits" };
                self.call(name, Type::I64, &[value], to)
            }
        }
    }
}

fn shift_count(count: &Expression) -> Expression {
    let mask = u64::from(count.ty.bits() - 1);
    match count.bits() {
        Some(bits) => Expression::literal(count.ty, bits & mask),
        None => Expression::infix(count.ty, count, "&", &Expression::literal(count.ty, mask)),
    }
}

pub fn compare(op: Comparison, left: &Expression, right: &Expression) -> Expression {
    use Comparison::*;
    let (operator, opposite) = match op {
        Equal | FloatEqual => ("==", Some("!=")),
        NotEqual | FloatNotEqual => ("!=", Some("==")),
        SignedLess | UnsignedLess => ("<", Some(">=")),
        SignedLessOrEqual | UnsignedLessOrEqual => ("<=", Some(">")),
        FloatLess => ("<", None),
        FloatLessOrEqual => ("<=", None),
    };
    let is_signed = matches!(op, SignedLess | SignedLessOrEqual);
    let [left, right] =
        [left, right].map(|side| if is_signed { side.signed() } else { side.clone() });
    let with = |operator| Expression::infix(Type::Bool, &left, operator, &right);
    opposite.map_or(with(operator), |opposite| with(operator).with_opposite(with(opposite)))
}
