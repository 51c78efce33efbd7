//! Lowers computations and tests. The type of the operands chooses among the IR's operations.

use wamgen_ir as ir;
use wamgen_ir::{BinaryOp, CheckedOp, Comparison, Conversion, Operand, Statement, Type, UnaryOp};

use super::blocks::Label;
use super::function::{Lowering, Storage};
use crate::front::normal::{Binary, Relation, Unary};
use crate::front::tree::{Computation, Operation, TemporaryId, Test};
use crate::front::types::Encoding;

impl Lowering<'_, '_> {
    pub(super) fn compute(&mut self, computation: &Computation) -> Operand {
        let encoding = self.encoding(computation.ty);
        let mut operand = |index: usize| self.operand(computation.operands[index]);
        match computation.operation {
            Operation::Unary(op) => {
                let value = operand(0);
                self.unary(op, encoding, value)
            }
            Operation::Binary(op) => {
                let (left, right) = (operand(0), operand(1));
                self.arithmetic(op, encoding, left, right)
            }
            Operation::Cast(from) => {
                let value = operand(0);
                self.cast(self.encoding(from), encoding, value)
            }
            Operation::Load { offset, aligned } => {
                let address = ir::Address { base: operand(0), offset, aligned };
                self.emit(encoding.scalar, |to| Statement::Load { to, address })
            }
            Operation::Read(cell) => self.read(self.cells[cell], encoding.scalar),
            Operation::AddressOf(cell) => self.address_of(self.cells[cell]),
            Operation::Buffer { bytes } => {
                let slot = self.body.slots.push(ir::Slot { bytes });
                self.address_of(Storage::Slot(slot))
            }
        }
    }

    fn unary(&mut self, op: Unary, encoding: Encoding, value: Operand) -> Operand {
        let ty = encoding.scalar;
        let zero = Operand::Const(ty, 0);
        let op = match op {
            Unary::Negate if ty == Type::F64 => UnaryOp::FloatNegate,
            Unary::Negate => return self.binary(BinaryOp::Sub, ty, zero, value),
            Unary::Absolute if ty == Type::F64 => {
                let bits = self.convert(Conversion::Reinterpret, Type::I64, value);
                let bits = self.binary(
                    BinaryOp::And,
                    Type::I64,
                    bits,
                    Operand::integer(Type::I64, i64::MAX),
                );
                return self.convert(Conversion::Reinterpret, ty, bits);
            }
            Unary::Absolute if encoding.signed => {
                let negated = self.binary(BinaryOp::Sub, ty, zero, value);
                let is_negative = self.compare(Comparison::SignedLess, value, zero);
                return self.select(ty, is_negative, negated, value);
            }
            Unary::Absolute => return value,
            Unary::FloatBits | Unary::BitsFloat => {
                return self.convert(Conversion::Reinterpret, ty, value);
            }
            Unary::Complement => UnaryOp::Not,
            Unary::LeadingZeros => UnaryOp::LeadingZeros,
            Unary::TrailingZeros => UnaryOp::TrailingZeros,
            Unary::CountOnes => UnaryOp::CountOnes,
        };
        self.emit(ty, |to| Statement::Unary { to, op, value })
    }

    fn arithmetic(
        &mut self,
        op: Binary,
        encoding: Encoding,
        left: Operand,
        right: Operand,
    ) -> Operand {
        let Encoding { scalar: ty, signed } = encoding;
        let op = match (op, signed) {
            (Binary::Minimum | Binary::Maximum, _) => {
                let (low, high) = if op == Binary::Minimum { (left, right) } else { (right, left) };
                let takes_left = self.compare(less(encoding, false), low, high);
                return self.select(ty, takes_left, left, right);
            }
            (Binary::Modulo, true) => return self.signed_modulo(ty, left, right),
            (Binary::Add, _) if ty == Type::F64 => BinaryOp::FloatAdd,
            (Binary::Subtract, _) if ty == Type::F64 => BinaryOp::FloatSub,
            (Binary::Multiply, _) if ty == Type::F64 => BinaryOp::FloatMul,
            (Binary::Divide, _) => BinaryOp::FloatDiv,
            (Binary::Add, _) => BinaryOp::Add,
            (Binary::Subtract, _) => BinaryOp::Sub,
            (Binary::Multiply, _) => BinaryOp::Mul,
            (Binary::HighProduct, _) => BinaryOp::UnsignedMulHigh,
            (Binary::Quotient, true) => BinaryOp::SignedDiv,
            (Binary::Quotient, false) => BinaryOp::UnsignedDiv,
            (Binary::Remainder, true) => BinaryOp::SignedRem,
            (Binary::Remainder | Binary::Modulo, false) => BinaryOp::UnsignedRem,
            (Binary::And, _) => BinaryOp::And,
            (Binary::Or, _) => BinaryOp::Or,
            (Binary::Xor, _) => BinaryOp::Xor,
            (Binary::ShiftLeft, _) => BinaryOp::ShiftLeft,
            (Binary::ShiftRight, true) => BinaryOp::SignedShiftRight,
            (Binary::ShiftRight, false) => BinaryOp::UnsignedShiftRight,
        };
        self.binary(op, ty, left, right)
    }

    /// The remainder, plus the divisor if it is not zero and their signs differ.
    fn signed_modulo(&mut self, ty: Type, dividend: Operand, divisor: Operand) -> Operand {
        let zero = Operand::Const(ty, 0);
        let remainder = self.binary(BinaryOp::SignedRem, ty, dividend, divisor);
        let signs = self.binary(BinaryOp::Xor, ty, remainder, divisor);
        let differ = self.compare(Comparison::SignedLess, signs, zero);
        let correction = self.select(ty, differ, divisor, zero);
        let corrected = self.binary(BinaryOp::Add, ty, remainder, correction);
        let is_exact = self.compare(Comparison::Equal, remainder, zero);
        self.select(ty, is_exact, zero, corrected)
    }

    fn cast(&mut self, from: Encoding, to: Encoding, value: Operand) -> Operand {
        let op = match (from.scalar, to.scalar) {
            (a, b) if a == b => return value,
            (Type::F64, _) if to.signed => Conversion::FloatToSigned,
            (Type::F64, _) => Conversion::FloatToUnsigned,
            (_, Type::F64) if from.signed => Conversion::SignedToFloat,
            (_, Type::F64) => Conversion::UnsignedToFloat,
            (a, b) if a.bits() > b.bits() => Conversion::Truncate,
            _ if from.signed => Conversion::SignExtend,
            _ => Conversion::ZeroExtend,
        };
        self.convert(op, to.scalar, value)
    }

    pub(super) fn test(&mut self, test: &Test, failure: Label) {
        let encoding = self.encoding(test.ty);
        let (left, right) = (self.operand(test.left), self.operand(test.right));
        let equal =
            if encoding.scalar == Type::F64 { Comparison::FloatEqual } else { Comparison::Equal };
        let condition = match test.relation {
            Relation::Equal | Relation::NotEqual => self.compare(equal, left, right),
            Relation::Less => self.compare(less(encoding, false), left, right),
            Relation::LessOrEqual => self.compare(less(encoding, true), left, right),
            Relation::Greater => self.compare(less(encoding, false), right, left),
            Relation::GreaterOrEqual => self.compare(less(encoding, true), right, left),
        };
        self.blocks.require(condition, test.relation != Relation::NotEqual, failure);
    }

    pub(super) fn checked(&mut self, id: TemporaryId, computation: &Computation, failure: Label) {
        let op = match (computation.operation, self.encoding(computation.ty).signed) {
            (Operation::Binary(Binary::Add), true) => CheckedOp::SignedAdd,
            (Operation::Binary(Binary::Add), false) => CheckedOp::UnsignedAdd,
            (Operation::Binary(Binary::Subtract), true) => CheckedOp::SignedSub,
            (Operation::Binary(Binary::Subtract), false) => CheckedOp::UnsignedSub,
            (_, true) => CheckedOp::SignedMul,
            (_, false) => CheckedOp::UnsignedMul,
        };
        let [left, right] = [0, 1].map(|index| self.operand(computation.operands[index]));
        let (to, overflow) = (self.variable(id), self.local(Type::Bool, None));
        self.blocks.push(Statement::Checked { to, overflow, op, left, right });
        self.blocks.require(Operand::Local(overflow), false, failure);
    }

    fn binary(&mut self, op: BinaryOp, ty: Type, left: Operand, right: Operand) -> Operand {
        self.emit(ty, |to| Statement::Binary { to, op, left, right })
    }

    fn compare(&mut self, op: Comparison, left: Operand, right: Operand) -> Operand {
        self.emit(Type::Bool, |to| Statement::Compare { to, op, left, right })
    }

    fn select(
        &mut self,
        ty: Type,
        condition: Operand,
        then: Operand,
        otherwise: Operand,
    ) -> Operand {
        self.emit(ty, |to| Statement::Select { to, condition, then, otherwise })
    }

    fn convert(&mut self, op: Conversion, ty: Type, value: Operand) -> Operand {
        self.emit(ty, |to| Statement::Convert { to, op, value })
    }
}

fn less(encoding: Encoding, or_equal: bool) -> Comparison {
    match (encoding.scalar, encoding.signed, or_equal) {
        (Type::F64, _, false) => Comparison::FloatLess,
        (Type::F64, _, true) => Comparison::FloatLessOrEqual,
        (_, true, false) => Comparison::SignedLess,
        (_, true, true) => Comparison::SignedLessOrEqual,
        (_, false, false) => Comparison::UnsignedLess,
        (_, false, true) => Comparison::UnsignedLessOrEqual,
    }
}
