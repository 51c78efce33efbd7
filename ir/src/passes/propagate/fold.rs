//! Computes each operation in the simplest way that what is known allows.

use crate::passes::known::Known;
use crate::{Address, BinaryOp, Comparison, Conversion, Operand, Type, UnaryOp};

use super::values::{Expression, Values};

impl Values {
    pub fn unary(&mut self, op: UnaryOp, value: Operand) -> Operand {
        let ty = self.type_of(value);
        let known = match (op, value, self.expression(value)) {
            (_, Operand::Const(_, bits), _) => Known::exactly(op.evaluate(ty, bits)),
            (UnaryOp::Not, _, Some(Expression::Unary(UnaryOp::Not, inner))) => return inner,
            (UnaryOp::Not, ..) => self.known(value).not(ty),
            _ => Known::any(ty),
        };
        self.compute(Expression::Unary(op, value), ty, known)
    }

    pub fn binary(&mut self, op: BinaryOp, left: Operand, right: Operand) -> Operand {
        use BinaryOp::*;
        let ty = self.type_of(left);
        let (a, b) = (self.known(left), self.known(right));
        match (op, left, right) {
            (_, Operand::Const(_, a), Operand::Const(_, b)) => {
                let bits = op.evaluate(ty, a, b);
                // Which NaN an operation gives is up to the processor.
                if ty != Type::F64 || !f64::from_bits(bits).is_nan() {
                    return Operand::Const(ty, bits);
                }
            }
            (Add | Mul | And | Or | Xor, Operand::Const(..), _) => {
                return self.binary(op, right, left);
            }
            (Sub, _, Operand::Const(_, bits)) => {
                return self.binary(Add, left, Operand::Const(ty, ty.wrap(bits.wrapping_neg())));
            }
            (
                Add | Xor | ShiftLeft | SignedShiftRight | UnsignedShiftRight,
                _,
                Operand::Const(_, 0),
            )
            | (Mul | SignedDiv | UnsignedDiv, _, Operand::Const(_, 1)) => return left,
            (And, ..) if a.greatest() & !b.least() == 0 => return left,
            (Or, ..) if b.greatest() & !a.least() == 0 => return left,
            (And | Or, ..) if left == right => return left,
            (Sub | Xor, ..) if left == right => return Operand::Const(ty, 0),
            (Add, Operand::Symbol(symbol, offset), Operand::Const(_, bits)) => {
                if let Some(offset) = displaced(offset, ty.signed(bits)) {
                    return Operand::Symbol(symbol, offset);
                }
            }
            (And, _, Operand::Const(_, mask)) => {
                if let Some(Expression::Binary(And, value, other)) = self.expression(left) {
                    for (value, other) in [(value, other), (other, value)] {
                        if self.known(other).least() & mask == mask {
                            return self.binary(And, self.resolve(value), right);
                        }
                    }
                }
            }
            (Add, _, Operand::Const(..)) => {
                if let Some(Expression::Binary(Add, base, first @ Operand::Const(..))) =
                    self.expression(left)
                {
                    let sum = self.binary(Add, first, right);
                    let result = self.binary(Add, base, sum);
                    self.learn(result, Known::binary(Add, ty, a, b));
                    return result;
                }
            }
            _ => {}
        }
        self.compute(Expression::Binary(op, left, right), ty, Known::binary(op, ty, a, b))
    }

    pub fn compare(&mut self, op: Comparison, left: Operand, right: Operand) -> Operand {
        let ty = self.type_of(left);
        let outcome = match (op, left, right) {
            (_, Operand::Const(_, a), Operand::Const(_, b)) => Some(op.evaluate(ty, a, b)),
            _ if ty == Type::F64 => None,
            // One spelling for a test and its opposite lets either decide the other.
            (Comparison::NotEqual, ..) => {
                let equal = self.compare(Comparison::Equal, left, right);
                return self.unary(UnaryOp::Not, equal);
            }
            (Comparison::Equal, Operand::Const(..), _) => return self.compare(op, right, left),
            _ if left == right => Some(op.evaluate(ty, 0, 0)),
            (Comparison::Equal, Operand::Symbol(_, 0..), Operand::Const(_, 0)) => Some(false),
            (Comparison::Equal, Operand::Symbol(a, _), Operand::Symbol(b, _)) if a == b => {
                Some(false)
            }
            _ => Known::compare(op, ty, self.known(left), self.known(right)),
        };
        let known = outcome.map_or(Known::any(Type::Bool), |holds| Known::exactly(holds.into()));
        self.compute(Expression::Compare(op, left, right), Type::Bool, known)
    }

    pub fn convert(&mut self, op: Conversion, to: Type, value: Operand) -> Operand {
        let from = self.type_of(value);
        let known = match (value, self.expression(value)) {
            (Operand::Const(_, bits), _) => Known::exactly(op.evaluate(from, to, bits)),
            (
                _,
                Some(Expression::Convert(
                    Conversion::ZeroExtend | Conversion::SignExtend,
                    _,
                    inner,
                )),
            ) if op == Conversion::Truncate && self.type_of(inner) == to => {
                return inner;
            }
            _ => self.known(value).convert(op, from, to),
        };
        self.compute(Expression::Convert(op, to, value), to, known)
    }

    pub fn select(&mut self, condition: Operand, then: Operand, otherwise: Operand) -> Operand {
        match condition.as_const() {
            Some(0) => otherwise,
            None if then != otherwise => {
                let known = self.known(then).or(self.known(otherwise));
                let ty = self.type_of(then);
                self.compute(Expression::Select(condition, then, otherwise), ty, known)
            }
            _ => then,
        }
    }

    /// Moves a constant that is added to the base into the offset.
    pub fn address(&self, address: Address) -> Address {
        if let Some(Expression::Binary(BinaryOp::Add, base, Operand::Const(ty, bits))) =
            self.expression(address.base)
            && let Some(offset) = displaced(address.offset, ty.signed(bits))
        {
            return Address { base, offset, ..address };
        }
        address
    }
}

fn displaced(offset: i32, by: i64) -> Option<i32> {
    offset.checked_add(i32::try_from(by).ok()?)
}
