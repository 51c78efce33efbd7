//! Operators on numbers, folded where the operands are known.
//!
//! Literals are exact. An operation on typed constants gives what it would give at run time.

use wamgen_syntax::{Diagnostic, Span};

use super::expression::Located;
use super::value::Value;
use super::{Analyser, Flow};
use crate::front::normal::{Binary, Unary};
use crate::front::tree::{Literal, Operand, Operation};
use crate::front::types::{Class, Encoding, Ty};

impl Analyser<'_> {
    pub(super) fn binary(
        &mut self,
        op: Binary,
        left: Located,
        right: Located,
        span: Span,
    ) -> Flow<Value> {
        let mut left = (self.resolve_name(left.0, None)?, left.1);
        let mut right = (self.resolve_name(right.0, None)?, right.1);
        if op == Binary::Add && self.is_pointer(&right.0) && !self.is_pointer(&left.0) {
            std::mem::swap(&mut left, &mut right);
        }
        if matches!(op, Binary::Add | Binary::Subtract) && self.is_pointer(&left.0) {
            return self.pointer_arithmetic(op, left, right, span);
        }
        if matches!(op, Binary::ShiftLeft | Binary::ShiftRight) {
            return self.shift(op, left, right, span);
        }
        if let (Value::Literal(a), Value::Literal(b)) = (&left.0, &right.0) {
            return self.fold_literals(op, *a, *b, span);
        }
        if matches!(op, Binary::And | Binary::Or | Binary::Xor) {
            for side in [&mut left.0, &mut right.0] {
                if let Value::Literal(literal) = side {
                    literal.is_mask = true;
                }
            }
        }
        let (ty, [a, b]) = self.numbers(left, right)?;
        if self.types.is_float(ty) {
            return self.float_binary(op, a, b, span);
        }
        if op == Binary::Divide {
            return self.integer_slash(span);
        }
        Ok(self.integer_binary(op, ty, a, b))
    }

    /// Two numbers of one type.
    pub(super) fn numbers(&mut self, left: Located, right: Located) -> Flow<(Ty, [Operand; 2])> {
        for (value, span) in [&left, &right] {
            if let Some(ty) = self.type_of(value) {
                self.check_number(ty, *span)?;
            }
        }
        let ty = self.common_type(&[(&left.0, left.1), (&right.0, right.1)])?;
        let operands = [self.operand(left.0, ty, left.1)?, self.operand(right.0, ty, right.1)?];
        self.check_number(ty, left.1)?;
        Ok((self.types.resolve(ty), operands))
    }

    fn check_number(&mut self, ty: Ty, span: Span) -> Flow<()> {
        if self.types.is_float(ty) { Ok(()) } else { self.check_integer(ty, span) }
    }

    pub(super) fn check_integer(&mut self, ty: Ty, span: Span) -> Flow<()> {
        if self.types.class(ty) == Some(Class::Any) {
            return self.postpone(span);
        } else if self.types.is_in(ty, Class::Integer) {
            return Ok(());
        }
        let error = Diagnostic::error(
            span,
            format!("expected an integer, found {}", self.types.describe(ty)),
        );
        let is_place = self.types.is_mutable(ty) || self.types.pointee(ty).is_some();
        let read = if is_place { "put `@` after it to read its value, or " } else { "" };
        self.report(error.help(format!("{read}convert it with `cast`")))
    }

    pub(super) fn integer_binary(&mut self, op: Binary, ty: Ty, a: Operand, b: Operand) -> Value {
        let [x, y] = [a, b].map(|it| self.foldable(it));
        match (self.types.encoding(ty), x, y) {
            (Some(encoding), Some(x), Some(y)) => Value::integer(wrapped(op, x, y, encoding), ty),
            _ => Value::temporary(self.builder.compute(Operation::Binary(op), &[a, b], ty), ty),
        }
    }

    fn float_binary(&mut self, op: Binary, a: Operand, b: Operand, span: Span) -> Flow<Value> {
        let fold: fn(f64, f64) -> f64 = match op {
            Binary::Add => |x, y| x + y,
            Binary::Subtract => |x, y| x - y,
            Binary::Multiply => |x, y| x * y,
            Binary::Divide => |x, y| x / y,
            Binary::Minimum => |x, y| if x < y { x } else { y },
            Binary::Maximum => |x, y| if y < x { x } else { y },
            _ => return self.refuse(span, "this operator takes integers, not `float64`"),
        };
        let ty = Ty::FLOAT64;
        Ok(match (a, b) {
            (Operand::Float(x), Operand::Float(y)) => {
                let result = fold(f64::from_bits(x), f64::from_bits(y));
                // The bits of a computed NaN depend on the processor that runs the compiler.
                Value::float(if result.is_nan() { f64::NAN } else { result })
            }
            _ => Value::temporary(self.builder.compute(Operation::Binary(op), &[a, b], ty), ty),
        })
    }

    fn shift(&mut self, op: Binary, value: Located, count: Located, span: Span) -> Flow<Value> {
        // A count that has a type is taken modulo a width, which a literal does not have yet.
        let is_exact =
            |number: &i128| matches!(count.0, Value::Literal(_)) || (0..64).contains(number);
        if let (Value::Literal(literal), Some(count)) =
            (&value.0, self.constant(&count.0).filter(is_exact))
        {
            return self.fold_literals(
                op,
                *literal,
                Literal { value: count, is_mask: false },
                span,
            );
        }
        let (shifted, ty) = self.typed(value.0, value.1)?;
        self.check_integer(ty, value.1)?;
        let shifted = self.operand(shifted, ty, value.1)?;
        let count = match count.0 {
            Value::Literal(literal) => Operand::Integer(literal.value & 63, ty),
            _ => self.any_integer(count, ty)?,
        };
        Ok(self.integer_binary(op, ty, shifted, count))
    }

    fn fold_literals(&mut self, op: Binary, a: Literal, b: Literal, span: Span) -> Flow<Value> {
        if op == Binary::Divide {
            return self.integer_slash(span);
        }
        let is_mask = match op {
            Binary::And | Binary::Or | Binary::Xor => true,
            Binary::ShiftLeft => a.is_mask,
            _ => false,
        };
        match exact(op, a.value, b.value) {
            Some(value) => Ok(Value::Literal(Literal { value, is_mask })),
            None if b.value < 0 && matches!(op, Binary::ShiftLeft | Binary::ShiftRight) => {
                self.refuse(span, "a constant cannot be shifted by a negative count")
            }
            None if op == Binary::HighProduct => {
                self.refuse(span, "`high_product` needs a width: cast one of its operands")
            }
            None => self.too_large(span),
        }
    }

    pub(super) fn unary(&mut self, op: Unary, (value, at): Located, span: Span) -> Flow<Value> {
        let value = self.resolve_name(value, None)?;
        if let Value::Literal(Literal { value, .. }) = value {
            match op {
                Unary::Complement => {
                    return Ok(Value::Literal(Literal { value: !value, is_mask: true }));
                }
                Unary::Negate | Unary::Absolute => {
                    let result =
                        if op == Unary::Negate { value.checked_neg() } else { value.checked_abs() };
                    return result
                        .map_or_else(|| self.too_large(span), |it| Ok(Value::literal(it)));
                }
                _ => {}
            }
        }
        let (ty, result) = match op {
            Unary::FloatBits => (Ty::FLOAT64, Ty::UINT64),
            Unary::BitsFloat => (Ty::UINT64, Ty::FLOAT64),
            _ => {
                let (_, ty) = self.typed(value.clone(), at)?;
                match op {
                    Unary::Negate | Unary::Absolute => self.check_number(ty, at)?,
                    _ => self.check_integer(ty, at)?,
                }
                (ty, ty)
            }
        };
        let value = self.accept(value, ty, at)?;
        Ok(match (value.as_float(), self.constant(&value).zip(self.types.encoding(ty)), op) {
            (Some(x), _, Unary::Negate) => Value::float(-x),
            (Some(x), _, Unary::Absolute) => Value::float(x.abs()),
            (Some(x), ..) => Value::integer(x.to_bits().into(), result),
            (_, Some((x, _)), Unary::BitsFloat) => Value::of(Operand::Float(x as u64), result),
            (_, Some((x, encoding)), _) => Value::integer(wrapped_unary(op, x, encoding), result),
            _ => {
                let operand = self.operand(value, ty, at)?;
                Value::temporary(
                    self.builder.compute(Operation::Unary(op), &[operand], result),
                    result,
                )
            }
        })
    }

    fn integer_slash<T>(&mut self, span: Span) -> Flow<T> {
        self.report(Diagnostic::error(span, "`/` divides floats").help("use `//` for integers"))
    }

    fn too_large<T>(&mut self, span: Span) -> Flow<T> {
        self.refuse(span, "this constant is too large for any type")
    }
}

/// The result with no wrapping, unless it needs more than 128 bits.
pub fn exact(op: Binary, a: i128, b: i128) -> Option<i128> {
    match op {
        Binary::Add => a.checked_add(b),
        Binary::Subtract => a.checked_sub(b),
        Binary::Multiply => a.checked_mul(b),
        Binary::Divide | Binary::Quotient if b == 0 => Some(0),
        Binary::Remainder | Binary::Modulo if b == 0 => Some(a),
        Binary::Divide | Binary::Quotient => a.checked_div(b),
        Binary::Remainder => a.checked_rem(b),
        Binary::Modulo => {
            a.checked_rem(b).map(|it| if it != 0 && (it ^ b) < 0 { it + b } else { it })
        }
        Binary::And => Some(a & b),
        Binary::Or => Some(a | b),
        Binary::Xor => Some(a ^ b),
        Binary::ShiftLeft => a.checked_mul(2i128.checked_pow(b.try_into().ok()?)?),
        Binary::ShiftRight => (b >= 0).then(|| a >> b.min(127)),
        // It depends on a width.
        Binary::HighProduct => None,
        Binary::Minimum => Some(a.min(b)),
        Binary::Maximum => Some(a.max(b)),
    }
}

fn wrapped(op: Binary, a: i128, b: i128, encoding: Encoding) -> i128 {
    let count = b & i128::from(encoding.scalar.bits() - 1);
    encoding.wrap(match op {
        Binary::Multiply => a.wrapping_mul(b),
        Binary::HighProduct => {
            let [a, b] = [a, b].map(|it| u128::from(encoding.scalar.wrap(it as u64)));
            ((a * b) >> encoding.scalar.bits()) as i128
        }
        Binary::ShiftLeft => a << count,
        Binary::ShiftRight => a >> count,
        _ => exact(op, a, b).expect("operands of 64 bits leave room"),
    })
}

fn wrapped_unary(op: Unary, value: i128, encoding: Encoding) -> i128 {
    let (bits, width) = (encoding.scalar.wrap(value as u64), encoding.scalar.bits());
    encoding.wrap(match op {
        Unary::Negate => -value,
        Unary::Complement => !value,
        Unary::Absolute => value.abs(),
        Unary::LeadingZeros => (bits.leading_zeros() - (64 - width)).into(),
        Unary::TrailingZeros => bits.trailing_zeros().min(width).into(),
        Unary::CountOnes => bits.count_ones().into(),
        Unary::FloatBits | Unary::BitsFloat => value,
    })
}
