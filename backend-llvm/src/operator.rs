//! Translates operators. Where LLVM leaves a result undefined, a guard supplies the IR's.

use inkwell::intrinsics::Intrinsic;
use inkwell::types::BasicTypeEnum;
use inkwell::values::{BasicMetadataValueEnum, BasicValueEnum as Value, IntValue};
use inkwell::{FloatPredicate, IntPredicate};
use wamgen_ir::{BinaryOp, CheckedOp, Comparison, Conversion, Hint, Type, UnaryOp};

use crate::function::{Built, Translator};

impl<'ctx> Translator<'_, 'ctx> {
    fn intrinsic(
        &self,
        name: &str,
        types: &[BasicTypeEnum],
        args: &[BasicMetadataValueEnum<'ctx>],
    ) -> Built<Value<'ctx>> {
        let function =
            Intrinsic::find(name).and_then(|f| f.get_declaration(&self.unit.code, types));
        let call = self.builder.build_call(function.expect("LLVM has the intrinsic"), args, "")?;
        Ok(call.try_as_basic_value().unwrap_basic())
    }

    pub fn unary(&self, op: UnaryOp, value: Value<'ctx>) -> Built<Value<'ctx>> {
        let types = &[value.get_type()];
        let zero_is_poison = self.unit.integer(Type::Bool).const_zero().into();
        match op {
            UnaryOp::Not => self.builder.build_not(value.into_int_value(), "").map(Into::into),
            UnaryOp::LeadingZeros => {
                self.intrinsic("llvm.ctlz", types, &[value.into(), zero_is_poison])
            }
            UnaryOp::TrailingZeros => {
                self.intrinsic("llvm.cttz", types, &[value.into(), zero_is_poison])
            }
            UnaryOp::CountOnes => self.intrinsic("llvm.ctpop", types, &[value.into()]),
            UnaryOp::FloatNegate => {
                self.builder.build_float_neg(value.into_float_value(), "").map(Into::into)
            }
        }
    }

    pub fn binary(
        &self,
        op: BinaryOp,
        left: Value<'ctx>,
        right: Value<'ctx>,
    ) -> Built<Value<'ctx>> {
        let builder = &self.builder;
        if let (Value::FloatValue(left), Value::FloatValue(right)) = (left, right) {
            let result = match op {
                BinaryOp::FloatAdd => builder.build_float_add(left, right, ""),
                BinaryOp::FloatSub => builder.build_float_sub(left, right, ""),
                BinaryOp::FloatMul => builder.build_float_mul(left, right, ""),
                _ => builder.build_float_div(left, right, ""),
            };
            return result.map(Into::into);
        }
        let (left, right) = (left.into_int_value(), right.into_int_value());
        let ty = left.get_type();
        let count =
            || builder.build_and(right, ty.const_int(u64::from(ty.get_bit_width()) - 1, false), "");
        let result = match op {
            BinaryOp::Add => builder.build_int_add(left, right, ""),
            BinaryOp::Sub => builder.build_int_sub(left, right, ""),
            BinaryOp::Mul => builder.build_int_mul(left, right, ""),
            BinaryOp::UnsignedMulHigh => self.high_product(left, right),
            BinaryOp::And => builder.build_and(left, right, ""),
            BinaryOp::Or => builder.build_or(left, right, ""),
            BinaryOp::Xor => builder.build_xor(left, right, ""),
            BinaryOp::ShiftLeft => builder.build_left_shift(left, count()?, ""),
            BinaryOp::SignedShiftRight => builder.build_right_shift(left, count()?, true, ""),
            BinaryOp::UnsignedShiftRight => builder.build_right_shift(left, count()?, false, ""),
            _ => self.divide(op, left, right),
        };
        result.map(Into::into)
    }

    /// LLVM finds the processor's widening multiplication in this pattern.
    fn high_product(&self, left: IntValue<'ctx>, right: IntValue<'ctx>) -> Built<IntValue<'ctx>> {
        let (builder, ty) = (&self.builder, left.get_type());
        let wide = match ty.get_bit_width() {
            64 => self.unit.context.i128_type(),
            _ => self.unit.context.i64_type(),
        };
        let widen = |value| builder.build_int_z_extend(value, wide, "");
        let product = builder.build_int_mul(widen(left)?, widen(right)?, "")?;
        let width = wide.const_int(ty.get_bit_width().into(), false);
        builder.build_int_truncate(builder.build_right_shift(product, width, false, "")?, ty, "")
    }

    /// The guard is a branch, which LLVM removes where an earlier test or a constant decides it.
    fn divide(
        &self,
        op: BinaryOp,
        left: IntValue<'ctx>,
        right: IntValue<'ctx>,
    ) -> Built<IntValue<'ctx>> {
        let (builder, ty) = (&self.builder, left.get_type());
        let is = |value| builder.build_int_compare(IntPredicate::EQ, right, value, "");
        let mut is_special = is(ty.const_zero())?;
        if matches!(op, BinaryOp::SignedDiv | BinaryOp::SignedRem) {
            is_special = builder.build_or(is_special, is(ty.const_all_ones())?, "")?;
        }
        // With a divisor of 0 or -1, these two are the quotient and the remainder.
        let special = match op {
            BinaryOp::SignedDiv | BinaryOp::UnsignedDiv => {
                builder.build_int_mul(left, right, "")?
            }
            _ => builder.build_and(left, builder.build_not(right, "")?, "")?,
        };
        let before = builder.get_insert_block().expect("the builder is in a block");
        let division = self.unit.context.insert_basic_block_after(before, "");
        let guard = self.unit.context.insert_basic_block_after(division, "");
        let after = self.unit.context.insert_basic_block_after(guard, "");
        self.branch(is_special, guard, division, Hint::Unlikely)?;
        builder.position_at_end(guard);
        builder.build_unconditional_branch(after)?;
        builder.position_at_end(division);
        let ordinary = match op {
            BinaryOp::SignedDiv => builder.build_int_signed_div(left, right, ""),
            BinaryOp::UnsignedDiv => builder.build_int_unsigned_div(left, right, ""),
            BinaryOp::SignedRem => builder.build_int_signed_rem(left, right, ""),
            _ => builder.build_int_unsigned_rem(left, right, ""),
        }?;
        builder.build_unconditional_branch(after)?;
        builder.position_at_end(after);
        let result = builder.build_phi(ty, "")?;
        result.add_incoming(&[(&special, guard), (&ordinary, division)]);
        Ok(result.as_basic_value().into_int_value())
    }

    pub fn checked(
        &self,
        op: CheckedOp,
        left: Value<'ctx>,
        right: Value<'ctx>,
    ) -> Built<(Value<'ctx>, Value<'ctx>)> {
        let sign = if op.is_signed() { 's' } else { 'u' };
        let name = format!("llvm.{sign}{}.with.overflow", op.wrapping());
        let pair = self.intrinsic(&name, &[left.get_type()], &[left.into(), right.into()])?;
        let part = |index| self.builder.build_extract_value(pair.into_struct_value(), index, "");
        Ok((part(0)?, part(1)?))
    }

    pub fn compare(
        &self,
        op: Comparison,
        left: Value<'ctx>,
        right: Value<'ctx>,
    ) -> Built<IntValue<'ctx>> {
        let builder = &self.builder;
        let integers =
            |op| builder.build_int_compare(op, left.into_int_value(), right.into_int_value(), "");
        let floats = |op| {
            builder.build_float_compare(op, left.into_float_value(), right.into_float_value(), "")
        };
        match op {
            Comparison::Equal => integers(IntPredicate::EQ),
            Comparison::NotEqual => integers(IntPredicate::NE),
            Comparison::SignedLess => integers(IntPredicate::SLT),
            Comparison::SignedLessOrEqual => integers(IntPredicate::SLE),
            Comparison::UnsignedLess => integers(IntPredicate::ULT),
            Comparison::UnsignedLessOrEqual => integers(IntPredicate::ULE),
            Comparison::FloatEqual => floats(FloatPredicate::OEQ),
            Comparison::FloatNotEqual => floats(FloatPredicate::UNE),
            Comparison::FloatLess => floats(FloatPredicate::OLT),
            Comparison::FloatLessOrEqual => floats(FloatPredicate::OLE),
        }
    }

    pub fn convert(&self, op: Conversion, value: Value<'ctx>, to: Type) -> Built<Value<'ctx>> {
        use inkwell::values::InstructionOpcode::{BitCast, SExt, SIToFP, Trunc, UIToFP, ZExt};
        let to = self.unit.ty(to);
        let cast = |opcode| self.builder.build_cast(opcode, value, to, "");
        let saturate = |name| self.intrinsic(name, &[to, value.get_type()], &[value.into()]);
        match op {
            Conversion::ZeroExtend => cast(ZExt),
            Conversion::SignExtend => cast(SExt),
            Conversion::Truncate => cast(Trunc),
            Conversion::SignedToFloat => cast(SIToFP),
            Conversion::UnsignedToFloat => cast(UIToFP),
            Conversion::FloatToSigned => saturate("llvm.fptosi.sat"),
            Conversion::FloatToUnsigned => saturate("llvm.fptoui.sat"),
            Conversion::Reinterpret => cast(BitCast),
        }
    }
}
