//! Evaluates expressions, from left to right.

use wamgen_syntax::{Diagnostic, Span};

use super::builder::Binding;
use super::value::Value;
use super::{Analyser, Flow, Stop};
use crate::front::normal::{Expression, ExpressionKind, Operator, Variable};
use crate::front::program::Mode;
use crate::front::tree::Operand;
use crate::front::types::{Ty, TypeKind};

/// A value, with the text that gave it.
pub type Located = (Value, Span);

impl Analyser<'_> {
    pub(super) fn evaluate(&mut self, expression: &Expression) -> Flow<Value> {
        let span = expression.span;
        match &expression.kind {
            ExpressionKind::Variable(variable) => self.variable(variable, span),
            ExpressionKind::Integer(value) => Ok(Value::literal(*value)),
            ExpressionKind::Float(value) => Ok(Value::float(*value)),
            ExpressionKind::Text(text) => {
                Ok(Value::of(Operand::Text(self.texts.insert_full(text.clone()).0), Ty::BYTES))
            }
            ExpressionKind::Name(name) => Ok(Value::Name(name.clone(), span)),
            ExpressionKind::Symbol(name, arity) => self.symbol(name, *arity, span),
            ExpressionKind::Reference(predicate) => self.nested(span, |it| it.reference(predicate)),
            ExpressionKind::Apply(operator, operands) => {
                self.nested(span, |this| this.apply(*operator, operands, span))
            }
            ExpressionKind::PredicateType(parameters) => {
                self.nested(span, |this| this.predicate_type(parameters))
            }
            ExpressionKind::After(goals, result) => {
                self.goals(goals)?;
                self.variable(result, span)
            }
            ExpressionKind::Invalid => Err(Stop::Error),
        }
    }

    pub(super) fn located(&mut self, expression: &Expression) -> Flow<Located> {
        Ok((self.evaluate(expression)?, expression.span))
    }

    fn variable(&mut self, variable: &Variable, span: Span) -> Flow<Value> {
        let name = variable.name.as_deref().unwrap_or("this");
        let error = match &self.builder.frame.bindings[variable.index] {
            Binding::Bound(value, _) => return Ok(value.clone()),
            Binding::Free => Diagnostic::error(span, format!("`{name}` has no value yet"))
                .help("goals run from left to right: give it a value before this"),
            Binding::Partial(branch) => {
                Diagnostic::error(span, format!("`{name}` has a value on only some paths"))
                    .also(*branch, "this alternative gives it none")
                    .help("give it a value in every alternative, or use another variable here")
            }
        };
        self.report(error)
    }

    fn apply(&mut self, operator: Operator, operands: &[Expression], span: Span) -> Flow<Value> {
        let first = self.located(&operands[0])?;
        let Some(second) = operands.get(1) else { return self.apply_to_one(operator, first, span) };
        let mark = self.types.mark();
        let second = self.located(second)?;
        match operator {
            Operator::Binary(op) => self.binary(op, first, second, span),
            Operator::Select => self.select(first, second),
            Operator::Cast => {
                let ty = self.scalar_type(first)?;
                self.widen_open_operand(&second.0, ty, mark);
                self.cast(ty, second, span)
            }
            Operator::InitMut => {
                let content = self.storable_scalar(first)?;
                self.new_cell(content, second, span)
            }
            Operator::Buffer => self.buffer(first, second, span),
            _ => {
                let element = self.storable_type(first)?;
                let length = self.count(second)?;
                Ok(Value::Type(self.types.intern(TypeKind::Array(element, Some(length)))))
            }
        }
    }

    fn apply_to_one(&mut self, operator: Operator, operand: Located, span: Span) -> Flow<Value> {
        let kind = match operator {
            Operator::Unary(op) => return self.unary(op, operand, span),
            Operator::Read { aligned } => return self.read(operand, aligned),
            Operator::SizeOf => {
                let ty = self.as_type(operand)?;
                return Ok(Value::literal(self.extent(ty, span)?.bytes));
            }
            Operator::PointerType => TypeKind::Pointer(self.storable_type(operand)?),
            Operator::MutableType => TypeKind::Mutable(self.storable_scalar(operand)?),
            _ => TypeKind::Array(self.storable_type(operand)?, None),
        };
        Ok(Value::Type(self.types.intern(kind)))
    }

    fn predicate_type(&mut self, parameters: &[(Mode, Expression)]) -> Flow<Value> {
        let mut types = Vec::new();
        for (mode, ty) in parameters {
            let ty = self.located(ty)?;
            types.push((*mode, self.scalar_type(ty)?));
        }
        Ok(Value::Type(self.types.intern(TypeKind::Predicate(types.into()))))
    }

    pub(super) fn as_type(&mut self, (value, span): Located) -> Flow<Ty> {
        match value {
            Value::Type(ty) => Ok(ty),
            Value::Name(name, span) => self.named_type(&name, span),
            _ => self.refuse(span, "expected a type"),
        }
    }

    /// A type that a variable can have.
    pub(super) fn scalar_type(&mut self, written: Located) -> Flow<Ty> {
        let span = written.1;
        let ty = self.as_type(written)?;
        if self.types.encoding(ty).is_none() {
            let name = self.types.show(ty);
            let error = Diagnostic::error(span, format!("a `{name}` lives only in memory"));
            return self.report(error.help("use a pointer to it"));
        }
        Ok(ty)
    }

    /// A type that memory can hold.
    pub(super) fn storable_type(&mut self, written: Located) -> Flow<Ty> {
        let span = written.1;
        let ty = self.as_type(written)?;
        if self.types.is_mutable(ty) {
            let error = Diagnostic::error(span, "a mutable cannot be stored");
            return self.report(error.help("it could outlive its predicate: use `ptr(...)`"));
        }
        Ok(ty)
    }

    fn storable_scalar(&mut self, written: Located) -> Flow<Ty> {
        let span = written.1;
        let ty = self.storable_type(written)?;
        self.scalar_type((Value::Type(ty), span))
    }

    /// An integer that has to be known now.
    pub(super) fn known_integer(&mut self, (value, span): Located) -> Flow<i128> {
        let value = self.resolve_name(value, None)?;
        match (self.known(&value), value) {
            (Some(number), _) => Ok(number),
            (_, Value::Name(name, span)) => self.unknown_name(&name, span),
            _ => self.refuse(span, "expected an integer that is known when compiling"),
        }
    }

    pub(super) fn count(&mut self, written: Located) -> Flow<u64> {
        let span = written.1;
        let number = self.known_integer(written)?;
        u64::try_from(number).or_else(|_| self.refuse(span, format!("{number} is not a count")))
    }
}
