//! Translates operators. Where Cranelift would trap, a guard supplies the IR's result.

use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::{InstBuilder, MemFlagsData, Value, types};
use cranelift_frontend::FunctionBuilder;
use wamgen_ir::{BinaryOp, CheckedOp, Comparison, Conversion, Type, UnaryOp};

use crate::function::machine_type;

pub fn unary(builder: &mut FunctionBuilder, op: UnaryOp, ty: Type, value: Value) -> Value {
    match op {
        UnaryOp::Not if ty == Type::Bool => builder.ins().icmp_imm_u(IntCC::Equal, value, 0),
        UnaryOp::Not => builder.ins().bnot(value),
        UnaryOp::LeadingZeros => builder.ins().clz(value),
        UnaryOp::TrailingZeros => builder.ins().ctz(value),
        UnaryOp::CountOnes => builder.ins().popcnt(value),
        UnaryOp::FloatNegate => builder.ins().fneg(value),
    }
}

/// `known` is the right operand, if it is a constant.
pub fn binary(
    builder: &mut FunctionBuilder,
    op: BinaryOp,
    left: Value,
    right: Value,
    known: Option<i64>,
) -> Value {
    use BinaryOp::*;
    if matches!(op, SignedDiv | UnsignedDiv | SignedRem | UnsignedRem)
        && matches!(known, None | Some(0 | -1))
    {
        return guarded_division(builder, op, left, right);
    }
    let ins = builder.ins();
    match op {
        Add => ins.iadd(left, right),
        Sub => ins.isub(left, right),
        Mul => ins.imul(left, right),
        UnsignedMulHigh => ins.umulhi(left, right),
        SignedDiv => ins.sdiv(left, right),
        UnsignedDiv => ins.udiv(left, right),
        SignedRem => ins.srem(left, right),
        UnsignedRem => ins.urem(left, right),
        And => ins.band(left, right),
        Or => ins.bor(left, right),
        Xor => ins.bxor(left, right),
        ShiftLeft => ins.ishl(left, right),
        SignedShiftRight => ins.sshr(left, right),
        UnsignedShiftRight => ins.ushr(left, right),
        FloatAdd => ins.fadd(left, right),
        FloatSub => ins.fsub(left, right),
        FloatMul => ins.fmul(left, right),
        FloatDiv => ins.fdiv(left, right),
    }
}

fn guarded_division(
    builder: &mut FunctionBuilder,
    op: BinaryOp,
    left: Value,
    right: Value,
) -> Value {
    let is_special = if matches!(op, BinaryOp::SignedDiv | BinaryOp::SignedRem) {
        let next = builder.ins().iadd_imm_u(right, 1);
        builder.ins().icmp_imm_u(IntCC::UnsignedLessThanOrEqual, next, 1)
    } else {
        builder.ins().icmp_imm_u(IntCC::Equal, right, 0)
    };
    let [guard, division, after] = [(); 3].map(|()| builder.create_block());
    let result = builder.append_block_param(after, builder.func.dfg.value_type(left));
    builder.ins().brif(is_special, guard, &[], division, &[]);
    builder.switch_to_block(division);
    let ordinary = binary(builder, op, left, right, Some(1));
    builder.ins().jump(after, &[ordinary.into()]);
    builder.switch_to_block(guard);
    builder.set_cold_block(guard);
    // With a divisor of 0 or -1, these two are the quotient and the remainder.
    let special = match op {
        BinaryOp::SignedDiv | BinaryOp::UnsignedDiv => builder.ins().imul(left, right),
        _ => builder.ins().band_not(left, right),
    };
    builder.ins().jump(after, &[special.into()]);
    builder.switch_to_block(after);
    result
}

pub fn checked(
    builder: &mut FunctionBuilder,
    op: CheckedOp,
    left: Value,
    right: Value,
) -> (Value, Value) {
    let ins = builder.ins();
    match op {
        CheckedOp::SignedAdd => ins.sadd_overflow(left, right),
        CheckedOp::SignedSub => ins.ssub_overflow(left, right),
        CheckedOp::SignedMul => ins.smul_overflow(left, right),
        CheckedOp::UnsignedAdd => ins.uadd_overflow(left, right),
        CheckedOp::UnsignedSub => ins.usub_overflow(left, right),
        CheckedOp::UnsignedMul => ins.umul_overflow(left, right),
    }
}

pub fn compare(builder: &mut FunctionBuilder, op: Comparison, left: Value, right: Value) -> Value {
    let ins = builder.ins();
    match op {
        Comparison::Equal => ins.icmp(IntCC::Equal, left, right),
        Comparison::NotEqual => ins.icmp(IntCC::NotEqual, left, right),
        Comparison::SignedLess => ins.icmp(IntCC::SignedLessThan, left, right),
        Comparison::SignedLessOrEqual => ins.icmp(IntCC::SignedLessThanOrEqual, left, right),
        Comparison::UnsignedLess => ins.icmp(IntCC::UnsignedLessThan, left, right),
        Comparison::UnsignedLessOrEqual => ins.icmp(IntCC::UnsignedLessThanOrEqual, left, right),
        Comparison::FloatEqual => ins.fcmp(FloatCC::Equal, left, right),
        Comparison::FloatNotEqual => ins.fcmp(FloatCC::NotEqual, left, right),
        Comparison::FloatLess => ins.fcmp(FloatCC::LessThan, left, right),
        Comparison::FloatLessOrEqual => ins.fcmp(FloatCC::LessThanOrEqual, left, right),
    }
}

pub fn convert(builder: &mut FunctionBuilder, op: Conversion, value: Value, to: Type) -> Value {
    let (from, ty) = (builder.func.dfg.value_type(value), machine_type(to));
    match op {
        Conversion::ZeroExtend if from == ty => value,
        Conversion::ZeroExtend => builder.ins().uextend(ty, value),
        Conversion::SignExtend => builder.ins().sextend(ty, value),
        Conversion::Truncate => {
            let low = if from == ty { value } else { builder.ins().ireduce(ty, value) };
            if to == Type::Bool { builder.ins().band_imm_u(low, 1) } else { low }
        }
        Conversion::SignedToFloat => builder.ins().fcvt_from_sint(ty, value),
        Conversion::UnsignedToFloat => builder.ins().fcvt_from_uint(ty, value),
        Conversion::FloatToSigned if to.bits() >= 32 => builder.ins().fcvt_to_sint_sat(ty, value),
        Conversion::FloatToUnsigned if to.bits() >= 32 => builder.ins().fcvt_to_uint_sat(ty, value),
        // Cranelift saturates only to 32 or 64 bits.
        Conversion::FloatToSigned | Conversion::FloatToUnsigned => {
            let span = 1 << to.bits();
            let least = if op == Conversion::FloatToSigned { -span / 2 } else { 0 };
            let wide = builder.ins().fcvt_to_sint_sat(types::I64, value);
            let [least, most] =
                [least, least + span - 1].map(|n| builder.ins().iconst(types::I64, n));
            let raised = builder.ins().smax(wide, least);
            let clamped = builder.ins().smin(raised, most);
            builder.ins().ireduce(ty, clamped)
        }
        Conversion::Reinterpret => builder.ins().bitcast(ty, MemFlagsData::new(), value),
    }
}
