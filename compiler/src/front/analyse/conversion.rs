//! Casts and comparisons.

use wamgen_syntax::{Diagnostic, Span};

use super::expression::Located;
use super::value::Value;
use super::{Analyser, Flow};
use crate::front::normal::Relation;
use crate::front::tree::{Operand, Operation, Step, Test};
use crate::front::types::{Class, Ty, TypeKind};

impl Analyser<'_> {
    pub(super) fn cast(&mut self, to: Ty, (value, at): Located, span: Span) -> Flow<Value> {
        // What an address leads to is memory, so it is never backtrackable.
        let to = match *self.types.kind(to) {
            TypeKind::Mutable(content) => self.types.address_of(content),
            _ => to,
        };
        let is_member =
            matches!(&value, Value::Name(name, _) if self.types.member(to, &name.atom).is_some());
        let value = self.resolve_name(value, is_member.then_some(to))?;
        if let Value::Literal(literal) = value {
            return Ok(self.cast_constant(literal.value, to));
        }
        let (value, from) = self.typed(value, at)?;
        let types = &self.types;
        if types.is_mutable(from) {
            let error = Diagnostic::error(at, "a mutable cannot be cast");
            return self
                .report(error.help("read it with `@`; memory that needs an address is a `ptr`"));
        } else if types.class(from) == Some(Class::Any) {
            return self.postpone(at);
        }
        let is_number = |ty| types.is_float(ty) || types.is_in(ty, Class::Integer);
        if (types.is_float(from) || types.is_float(to)) && !(is_number(from) && is_number(to)) {
            let message =
                format!("{} cannot be cast to {}", types.describe(from), types.describe(to));
            return self.refuse(span, message);
        }
        let both_are_addresses =
            types.is_in(from, Class::Address) && types.is_in(to, Class::Address);
        match (self.constant(&value), value.as_float(), &value) {
            (Some(number), ..) => Ok(self.cast_constant(number, to)),
            _ if from == to => Ok(value),
            (_, Some(float), _) => {
                let (least, most) = types.encoding(to).map_or((0, 0), |encoding| encoding.range());
                Ok(Value::integer((float as i128).clamp(least, most), to))
            }
            (.., &Value::Scalar { operand: Operand::Integer(0, _), .. }) if !types.is_float(to) => {
                Ok(Value::integer(0, to))
            }
            (.., &Value::Scalar { operand, offset, .. }) if both_are_addresses => {
                Ok(Value::Scalar { operand, ty: to, offset })
            }
            _ => {
                let operand = self.operand(value, from, at)?;
                Ok(Value::temporary(
                    self.builder.compute(Operation::Cast(from), &[operand], to),
                    to,
                ))
            }
        }
    }

    /// Lets a cast be the place of a literal, as in `cast(uint64, 1 << N)`, if that loses nothing. Open
    /// types from `mark` on belong to its operand alone.
    pub(super) fn widen_open_operand(&mut self, value: &Value, to: Ty, mark: Ty) {
        let word_bits = self.types.layout.word.bits();
        if let Some(from) = self.type_of(value).filter(|from| *from >= mark)
            && self.types.class(from) == Some(Class::Integer)
            && self.types.encoding(to).is_some_and(|it| it.scalar.bits() >= word_bits)
        {
            self.types.unify(from, to);
        }
    }

    fn cast_constant(&self, number: i128, to: Ty) -> Value {
        match self.types.encoding(to) {
            Some(encoding) if !self.types.is_float(to) => Value::integer(encoding.wrap(number), to),
            _ => Value::float(number as f64),
        }
    }

    /// An integer of any type, as a shift count or an index is, converted to `to`.
    pub(super) fn any_integer(&mut self, (value, span): Located, to: Ty) -> Flow<Operand> {
        let (value, from) = self.typed(value, span)?;
        if !self.types.is_in(from, Class::Member) {
            self.check_integer(from, span)?;
        }
        let operand = self.operand(value, from, span)?;
        if from == self.types.resolve(to) {
            return Ok(operand);
        }
        let known = self.foldable(operand);
        Ok(match known.zip(self.types.encoding(to)) {
            Some((number, encoding)) => Operand::Integer(encoding.wrap(number), to),
            None => Operand::Temporary(self.builder.compute(Operation::Cast(from), &[operand], to)),
        })
    }

    pub(super) fn compare(
        &mut self,
        relation: Relation,
        left: Located,
        right: Located,
        span: Span,
    ) -> Flow<()> {
        if let Some(same) = self.same_without_types(&left.0, &right.0)?
            && matches!(relation, Relation::Equal | Relation::NotEqual)
        {
            return self.require(same == (relation == Relation::Equal), span);
        }
        let ty = self.common_type(&[(&left.0, left.1), (&right.0, right.1)])?;
        let (a, b) = (self.resolve_name(left.0, Some(ty))?, self.resolve_name(right.0, Some(ty))?);
        if let (Value::Literal(a), Value::Literal(b)) = (&a, &b) {
            return self.require(relation.holds(a.value, b.value), span);
        }
        let (a, b) = (self.accept(a, ty, left.1)?, self.accept(b, ty, right.1)?);
        if let Some((x, y)) = self.known(&a).zip(self.known(&b)) {
            return self.require(relation.holds(x, y), span);
        } else if let Some((x, y)) = a.as_float().zip(b.as_float()) {
            return self.require(relation.holds(x, y), span);
        }
        let (a, b) = (self.operand(a, ty, left.1)?, self.operand(b, ty, right.1)?);
        let (relation, left, right) = match a {
            Operand::Integer(..) | Operand::Symbol(..) | Operand::Float(_) | Operand::Member(_) => {
                (relation.mirrored(), b, a)
            }
            _ => (relation, a, b),
        };
        let id = self.builder.test();
        self.builder.steps.push(Step::Test(Test { id, relation, left, right, ty, span }));
        Ok(())
    }

    /// Whether two types, or two atoms that name no constant, are the same. That is how an unfolded
    /// predicate chooses among its clauses by a type or a flag.
    fn same_without_types(&mut self, a: &Value, b: &Value) -> Flow<Option<bool>> {
        Ok(match (a, b) {
            (Value::Type(ty), other) | (other, Value::Type(ty)) => match other {
                Value::Type(other) => Some(ty == other),
                Value::Name(name, span) => Some(*ty == self.named_type(name, *span)?),
                _ => None,
            },
            (Value::Name(a, _), Value::Name(b, _)) if a == b && !self.names_value(a) => Some(true),
            (Value::Name(a, at), Value::Name(b, bt))
                if !self.names_value(a) && !self.names_value(b) =>
            {
                let are_types = self.names_type(a) && self.names_type(b);
                Some(
                    a.atom == b.atom
                        || are_types && self.named_type(a, *at)? == self.named_type(b, *bt)?,
                )
            }
            _ => None,
        })
    }
}
