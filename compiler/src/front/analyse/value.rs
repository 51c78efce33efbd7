//! Abstract values, and how one gets the type that its place needs.

use wamgen_syntax::{Diagnostic, Span};

use super::{Analyser, Flow, Stop};
use crate::front::normal::Binary;
use crate::front::program::Name;
use crate::front::tree::{
    CellId, Deferred, Literal, Operand, Operation, Origin, TemporaryId, Untyped,
};
use crate::front::types::{Class, Ty, TypeKind};

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    /// An integer that no place has given a type yet.
    Literal(Literal),
    /// An atom, whose place will tell what it names.
    Name(Name, Span),
    Type(Ty),
    /// A pointer keeps a constant number of bytes apart, for a load or a store to add.
    Scalar {
        operand: Operand,
        ty: Ty,
        offset: i32,
    },
    /// A local mutable, whose identity is known.
    Cell(CellId),
    /// A pinned register: where it lies in the state, and what it holds.
    Pinned {
        offset: i32,
        content: Ty,
    },
}

impl Value {
    pub fn literal(value: impl Into<i128>) -> Self {
        Value::Literal(Literal { value: value.into(), is_mask: false })
    }

    pub fn of(operand: Operand, ty: Ty) -> Self {
        Value::Scalar { operand, ty, offset: 0 }
    }

    pub fn temporary(id: TemporaryId, ty: Ty) -> Self {
        Value::of(Operand::Temporary(id), ty)
    }

    pub fn integer(value: i128, ty: Ty) -> Self {
        Value::of(Operand::Integer(value, ty), ty)
    }

    pub fn float(value: f64) -> Self {
        Value::of(Operand::Float(value.to_bits()), Ty::FLOAT64)
    }

    pub fn as_float(&self) -> Option<f64> {
        match self {
            Value::Scalar { operand: Operand::Float(bits), .. } => Some(f64::from_bits(*bits)),
            _ => None,
        }
    }

    pub fn is_same(&self, other: &Value) -> bool {
        match (self, other) {
            (Value::Name(a, _), Value::Name(b, _)) => a == b,
            _ => self == other,
        }
    }
}

impl Literal {
    pub fn fits(self, (least, most): (i128, i128)) -> bool {
        let least = if self.is_mask && least == 0 { -most - 1 } else { least };
        (least..=most).contains(&self.value)
    }

    pub fn misfit(self, ty: &str, span: Span) -> Diagnostic {
        Diagnostic::error(span, format!("{} does not fit `{ty}`", self.value))
            .help(format!("use a wider type, or `cast({ty}, ...)` to keep the low bits"))
    }
}

impl Analyser<'_> {
    /// `None` for a value that has no type yet, or that never has one.
    pub(super) fn type_of(&mut self, value: &Value) -> Option<Ty> {
        match *value {
            Value::Scalar { ty, .. } => Some(self.types.resolve(ty)),
            Value::Cell(id) => {
                Some(self.types.intern(TypeKind::Mutable(self.builder.body.cells[id].content)))
            }
            Value::Pinned { content, .. } => Some(self.types.address_of(content)),
            Value::Literal(_) | Value::Name(..) | Value::Type(_) => None,
        }
    }

    /// The number that a value is, if that is known.
    pub(super) fn constant(&self, value: &Value) -> Option<i128> {
        match *value {
            Value::Literal(literal) => Some(literal.value),
            Value::Scalar { operand, ty, offset: 0 } if self.types.class(ty).is_none() => {
                self.foldable(operand)
            }
            _ => None,
        }
    }

    /// The type that a value takes in a place that asks for none.
    pub(super) fn natural_type(&mut self, value: &Value) -> Ty {
        self.type_of(value).unwrap_or_else(|| self.types.open(Class::Any))
    }

    /// Gives a value its natural type.
    pub(super) fn typed(&mut self, value: Value, span: Span) -> Flow<(Value, Ty)> {
        let ty = self.natural_type(&value);
        Ok((self.accept(value, ty, span)?, self.types.resolve(ty)))
    }

    /// Checks that a value may stand where a `wanted` is expected, and gives it that type if it has none.
    pub(super) fn accept(&mut self, value: Value, wanted: Ty, span: Span) -> Flow<Value> {
        match self.resolve_name(value, Some(wanted))? {
            Value::Literal(literal) => self.accept_literal(literal, wanted, span),
            Value::Name(name, span) => self.accept_name(&name, wanted, span),
            Value::Type(ty) => self.type_as_value(&self.types.show(ty), span),
            value => {
                let found = self.natural_type(&value);
                if !self.types.accepts(wanted, found) {
                    return self.mismatch(wanted, found, span);
                }
                Ok(match value {
                    Value::Scalar { operand, offset, .. } if !self.types.is_mutable(wanted) => {
                        Value::Scalar { operand, ty: self.types.resolve(wanted), offset }
                    }
                    place => place,
                })
            }
        }
    }

    fn accept_literal(&mut self, literal: Literal, wanted: Ty, span: Span) -> Flow<Value> {
        if self.types.is_float(wanted) {
            return Ok(Value::float(literal.value as f64));
        }
        if !self.types.restrict(wanted, Class::Integer) {
            let found = self.types.open(Class::Integer);
            return self.mismatch(wanted, found, span);
        }
        let ty = self.types.resolve(wanted);
        match self.types.encoding(ty) {
            Some(encoding) if literal.fits(encoding.range()) => {
                Ok(Value::integer(encoding.wrap(literal.value), ty))
            }
            None if literal.fits((i64::MIN.into(), u64::MAX.into())) => {
                self.builder.body.deferred.push(Deferred {
                    literal: Untyped::Integer(literal),
                    ty,
                    span,
                });
                Ok(Value::integer(literal.value, ty))
            }
            Some(_) => self.report(literal.misfit(&self.types.show(ty), span)),
            None => self.refuse(span, format!("{} is too large for any type", literal.value)),
        }
    }

    /// An atom that is not a constant, a register or a member of the wanted type.
    fn accept_name(&mut self, name: &Name, wanted: Ty, span: Span) -> Flow<Value> {
        if wanted == Ty::INSTRUCTION {
            return Ok(Value::integer(self.lone_instruction(&name.atom, span)? as i128, wanted));
        }
        if let TypeKind::Regtype { name: regtype, members, .. } = self.types.kind(wanted) {
            let error = Diagnostic::error(span, format!("`{name}` is not a member of `{regtype}`"));
            let shown = members.iter().take(12).map(|it| format!("`{it}`")).collect::<Vec<_>>();
            let more = if members.len() > shown.len() { " and more" } else { "" };
            let error = error.help(format!("its members are {}{more}", shown.join(", ")));
            return self.report(error.suggest(&name.atom, members.iter()));
        }
        let class = match &*name.atom {
            "null" => Class::Address,
            _ if !self.regtypes_with(name).is_empty() => Class::Member,
            _ if self.names_type(name) => return self.type_as_value(&name.atom, span),
            _ => return self.unknown_name(name, span),
        };
        if !self.types.restrict(wanted, class) {
            let found = self.types.open(class);
            return self.mismatch(wanted, found, span);
        }
        let ty = self.types.resolve(wanted);
        if class == Class::Address {
            return Ok(Value::integer(0, ty));
        }
        let deferred = &mut self.builder.body.deferred;
        deferred.push(Deferred { literal: Untyped::Member(name.atom.clone()), ty, span });
        Ok(Value::of(Operand::Member(deferred.len() - 1), ty))
    }

    /// Looks an atom up, if it names a value. Any other value stays as it is.
    pub(super) fn resolve_name(&mut self, value: Value, wanted: Option<Ty>) -> Flow<Value> {
        let Value::Name(name, span) = &value else { return Ok(value) };
        if let Some(ty) = wanted.map(|ty| self.types.resolve(ty)) {
            if let Some(number) = self.types.member(ty, &name.atom) {
                return Ok(Value::integer(number, ty));
            } else if ty == Ty::INSTRUCTION {
                return Ok(value);
            }
        }
        let is_wanted_member = wanted.is_some_and(|ty| self.types.class(ty) == Some(Class::Member))
            && !self.regtypes_with(name).is_empty();
        if !is_wanted_member && let Some(declared) = self.named_value(name, *span)? {
            return self.resolve_name(declared, wanted);
        }
        let wants_regtype =
            wanted.is_some_and(|ty| matches!(self.types.kind(ty), TypeKind::Regtype { .. }));
        match self.regtypes_with(name)[..] {
            [only] if !wants_regtype => {
                let ty = self.declared_type(only, *span)?;
                Ok(self.types.member(ty, &name.atom).map_or(value, |it| Value::integer(it, ty)))
            }
            _ => Ok(value),
        }
    }

    /// Brings the values to one type, which the typed ones among them decide.
    pub(super) fn common_type(&mut self, values: &[(&Value, Span)]) -> Flow<Ty> {
        let mut common = self.shared_regtype(values)?;
        for resolving_names in [false, true] {
            for &(value, span) in values {
                if matches!(value, Value::Name(..)) != resolving_names {
                    continue;
                }
                let value = self.resolve_name(value.clone(), common)?;
                let Some(ty) = self.type_of(&value) else { continue };
                let so_far = common.unwrap_or(ty);
                common = self.types.common(so_far, ty);
                if common.is_none() {
                    return self.mismatch(so_far, ty, span);
                }
            }
        }
        Ok(common.unwrap_or_else(|| self.types.open(Class::Any)))
    }

    /// The regtype that has all the values as members, if they are all atoms. It is open if several do.
    fn shared_regtype(&mut self, values: &[(&Value, Span)]) -> Flow<Option<Ty>> {
        let mut candidates: Option<Vec<usize>> = None;
        for (value, _) in values {
            let Value::Name(name, _) = value else { return Ok(None) };
            let owners = self.regtypes_with(name);
            candidates.get_or_insert_with(|| owners.to_vec()).retain(|it| owners.contains(it));
        }
        match candidates.as_deref() {
            Some(&[only]) => self.declared_type(only, values[0].1).map(Some),
            Some([_, _, ..]) => Ok(Some(self.types.open(Class::Member))),
            _ => Ok(None),
        }
    }

    /// What holds a value of type `wanted` at run time.
    pub(super) fn operand(&mut self, value: Value, wanted: Ty, span: Span) -> Flow<Operand> {
        match self.accept(value, wanted, span)? {
            Value::Scalar { operand, offset: 0, .. } => Ok(operand),
            Value::Scalar { operand, ty, offset } => {
                let offset = Operand::Integer(offset.into(), Ty::INTPTR);
                Ok(self.add_bytes(operand, offset, ty))
            }
            Value::Cell(id) => {
                let address = self.builder.compute(Operation::AddressOf(id), &[], wanted);
                let body = &mut self.builder.body;
                body.cells[id].addressed = true;
                body.temporaries[address].local_origin = Some(Origin::Cell(id));
                Ok(Operand::Temporary(address))
            }
            _ => self.pinned_has_no_address(span),
        }
    }

    pub(super) fn add_bytes(&mut self, base: Operand, bytes: Operand, ty: Ty) -> Operand {
        self.offset_address(Binary::Add, base, bytes, ty)
    }

    pub(super) fn offset_address(
        &mut self,
        op: Binary,
        base: Operand,
        bytes: Operand,
        ty: Ty,
    ) -> Operand {
        let address = self.builder.compute(Operation::Binary(op), &[base, bytes], ty);
        self.builder.body.temporaries[address].local_origin = self.builder.body.local_origin(base);
        Operand::Temporary(address)
    }

    /// Ends a path that needs to know more of a type than recursion has shown so far.
    pub(super) fn postpone<T>(&mut self, span: Span) -> Flow<T> {
        let error = Diagnostic::error(span, "the type of this cannot be inferred")
            .help("give the predicate an assertion, or use `cast`");
        self.builder.postponed = Some(self.builder.with_callers(error));
        Err(Stop::Error)
    }

    pub(super) fn mismatch<T>(&mut self, wanted: Ty, found: Ty, span: Span) -> Flow<T> {
        let types = &self.types;
        let message =
            format!("expected {}, found {}", types.describe(wanted), types.describe(found));
        let help = if types.is_mutable(found) && types.pointee(wanted).is_some() {
            "a local mutable cannot be stored or kept: declare the argument as `mut(...)`"
                .to_owned()
        } else if types.is_mutable(found) || types.pointee(found) == Some(types.resolve(wanted)) {
            "put `@` after it to read its value".to_owned()
        } else if types.class(wanted).is_none() && !types.is_mutable(wanted) {
            format!("nothing converts by itself: use `cast({}, ...)`", types.show(wanted))
        } else {
            return self.refuse(span, message);
        };
        self.report(Diagnostic::error(span, message).help(help))
    }

    pub(super) fn pinned_has_no_address<T>(&mut self, span: Span) -> Flow<T> {
        let error = Diagnostic::error(span, "a pinned register has no address");
        self.report(error.help("read it with `@`, or pass it only to unfolded predicates"))
    }

    pub(super) fn type_as_value<T>(&mut self, ty: &str, span: Span) -> Flow<T> {
        let error = Diagnostic::error(span, format!("`{ty}` is a type, not a value"));
        self.report(error.help("only an unfolded predicate can take a type as an argument"))
    }
}
