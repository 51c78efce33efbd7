//! Kinds of operand: how each is stored, and how its stored value becomes an instruction's argument.

use wamgen_bytecode::{Encoding, Member, OperandKind};
use wamgen_syntax::{Diagnostic, Span, Term};

use super::call::Actuals;
use super::value::Value;
use super::{Analyser, Flow, Stop};
use crate::front::limits;
use crate::front::program::{self, Mode, PredicateId, Scope};
use crate::front::types::{Class, Ty, TypeKind};

const ENCODINGS: [&str; 13] = [
    "int16",
    "uint16",
    "int32",
    "uint32",
    "int64",
    "float64",
    "index",
    "symbol",
    "symbol_or_integer",
    "label",
    "bytes",
    "cases",
    "one_of",
];

#[derive(Clone)]
pub struct Kind {
    pub operand: OperandKind,
    /// The type in which a template gets it.
    pub stored: Ty,
    /// Its type where nothing declares a wider one.
    value: Ty,
    decoder: Option<PredicateId>,
    pub members: Vec<PredicateId>,
}

impl Analyser<'_> {
    pub(super) fn resolve_kinds(&mut self) {
        let operands = &self.program.machine.operands;
        self.kinds = operands.iter().map(|(name, declared)| self.kind(name, declared)).collect();
        if self.kinds.iter().all(Result::is_ok) {
            self.check_members();
            self.check_keys();
        }
    }

    fn kind(&mut self, name: &str, declared: &program::OperandKind) -> Flow<Kind> {
        let term = &declared.encoding;
        let integer = |bytes, signed| Encoding::Integer { bytes, signed, scale: 1, limit: None };
        let mut members = Vec::new();
        let (encoding, stored, value) =
            match (term.functor().map_or("", |it| it.0), term.arguments()) {
                ("int16", []) => (integer(2, true), Ty::INT16, None),
                ("uint16", []) => (integer(2, false), Ty::UINT16, None),
                ("int32", []) => (integer(4, true), Ty::INT32, None),
                ("uint32", []) => (integer(4, false), Ty::UINT32, None),
                ("int64", []) => (integer(8, true), Ty::INT64, None),
                ("float64", []) => (Encoding::Float, Ty::FLOAT64, None),
                ("index", [limit, scale]) => {
                    (self.index_encoding(limit, scale)?, Ty::UINT16, Some(Ty::UINTPTR))
                }
                ("symbol", []) => {
                    (Encoding::Symbol, Ty::UINT32, Some(self.symbol_encoding(term.span)?.0))
                }
                ("symbol_or_integer", [shift, tag]) => {
                    let symbol = self.symbol_encoding(term.span)?.0;
                    (self.shared_encoding(shift, tag, term.span)?, Ty::INT32, Some(symbol))
                }
                ("label", []) => (Encoding::Label, Ty::CODE, None),
                ("bytes", []) => (Encoding::Bytes, Ty::BYTES, None),
                ("cases", [key]) => {
                    (Encoding::Cases { key: self.find_kind(key)? }, Ty::CASES, None)
                }
                ("one_of", [family, ty]) => {
                    let written = self.static_value(ty, Scope::User)?;
                    let reference = self.as_type(written)?;
                    let named;
                    (members, named) =
                        self.family_members(family, reference, ty.span)?.into_iter().unzip();
                    (Encoding::Predicate { members: named }, reference, None)
                }
                (found, _) => {
                    let error = Diagnostic::error(term.span, "this is not an encoding")
                        .note(format!("the encodings are {}", ENCODINGS.join(", ")));
                    return self
                        .report(error.suggest(found, ENCODINGS.iter().filter(|it| **it != found)));
                }
            };
        let decoder = declared.decoder.as_ref().map(|it| self.find_predicate(it)).transpose()?;
        let operand = OperandKind { name: name.to_owned(), encoding };
        Ok(Kind { operand, stored, value: value.unwrap_or(stored), decoder, members })
    }

    fn index_encoding(&mut self, limit: &Term, scale: &Term) -> Flow<Encoding> {
        let (count, step) = (self.static_integer(limit)?, self.static_integer(scale)?);
        let most = i128::from(u16::MAX);
        if !(1..=most).contains(&step) || count < 1 || (count - 1).saturating_mul(step) > most {
            let message = format!("{count} indices in steps of {step} do not fit in two bytes");
            return self.refuse(limit.span.to(scale.span), message);
        }
        Ok(Encoding::Integer {
            bytes: 2,
            signed: false,
            scale: step as u32,
            limit: Some(count as u64),
        })
    }

    /// `symbol_or_integer`, where no integer may have the value of a symbol.
    fn shared_encoding(&mut self, shift: &Term, tag: &Term, span: Span) -> Flow<Encoding> {
        let (shift, tag) = self.shift_and_tag(shift, tag)?;
        let symbols = self.symbol_encoding(span)?.1;
        if (tag ^ symbols.tag).trailing_zeros() >= shift.min(symbols.shift) {
            let error = Diagnostic::error(span, "these integers cannot be told from symbols");
            return self.report(error.help("give symbols another tag with `:- symbols(...).`"));
        }
        Ok(Encoding::SymbolOrInteger { shift, tag })
    }

    /// The predicates of a family that have the type `reference`, under each of their names.
    fn family_members(
        &mut self,
        family: &Term,
        reference: Ty,
        span: Span,
    ) -> Flow<Vec<(PredicateId, Member)>> {
        let program = self.program;
        let name = family.as_atom().unwrap_or_default();
        if !program.machine.families.iter().any(|it| **it == *name) {
            let error = Diagnostic::error(family.span, "this is not a family")
                .help("declare it with `:- family(Name).`");
            return self.report(error.suggest(name, &program.machine.families));
        }
        let TypeKind::Predicate(wanted) = self.types.kind(reference).clone() else {
            return self.refuse(span, "expected a type such as `pred(+Type, -Type)`");
        };
        let mut members = indexmap::IndexMap::new();
        for (id, predicate) in program.predicates.iter() {
            for membership in predicate.properties.families.iter().filter(|it| *it.family == *name)
            {
                if self.asserted_parameters(id)?[..] == wanted[..]
                    && let Some((_, first)) =
                        members.insert(&membership.name, (id, membership.span))
                {
                    let message =
                        format!("`{name}` has two members of one type named `{}`", membership.name);
                    return self.report(
                        Diagnostic::error(membership.span, message).also(first, "the other"),
                    );
                }
            }
        }
        if members.len() > limits::KIND_MEMBERS {
            let message =
                format!("an operand can name at most {} predicates", limits::KIND_MEMBERS);
            return self.refuse(family.span, message);
        }
        Ok(members
            .into_iter()
            .map(|(name, (id, _))| (id, Member { name: name.to_string() }))
            .collect())
    }

    /// A member that no operand can name is a slip in its assertion.
    fn check_members(&mut self) {
        let program = self.program;
        for (id, predicate) in program.predicates.iter() {
            for membership in &predicate.properties.families {
                let is_its_family = |it: &program::OperandKind| {
                    it.encoding
                        .matching("one_of")
                        .is_some_and(|[family, _]| family.as_atom() == Some(&membership.family))
                };
                let kinds = program.machine.operands.values().zip(self.kinds.iter().flatten());
                let kinds: Vec<&Kind> =
                    kinds.filter(|(it, _)| is_its_family(it)).map(|(_, kind)| kind).collect();
                if !kinds.is_empty() && kinds.iter().all(|kind| !kind.members.contains(&id)) {
                    let types: Vec<String> =
                        kinds.iter().map(|kind| self.types.describe(kind.stored)).collect();
                    let message = format!(
                        "no operand of `{}` has the type of `{predicate}`",
                        membership.family
                    );
                    let note = format!("their types are {}", types.join(", "));
                    self.errors.push(Diagnostic::error(membership.span, message).note(note));
                }
            }
        }
    }

    fn check_keys(&mut self) {
        let encodings: Vec<&Encoding> =
            self.kinds.iter().flatten().map(|it| &it.operand.encoding).collect();
        for (encoding, declared) in encodings.iter().zip(self.program.machine.operands.values()) {
            if let Encoding::Cases { key } = encoding
                && !matches!(
                    encodings[*key],
                    Encoding::Integer { .. } | Encoding::Symbol | Encoding::SymbolOrInteger { .. }
                )
            {
                self.errors.push(Diagnostic::error(
                    declared.encoding.span,
                    "the keys of cases must be integers or symbols",
                ));
            }
        }
    }

    /// Turns the stored operands of an alias into the arguments of its predicate.
    pub(super) fn decode_operands(
        &mut self,
        alias: usize,
        id: PredicateId,
        stored: Actuals,
    ) -> Flow<Actuals> {
        let alias = &self.program.machine.aliases[alias];
        let declared = self.declared_types(id)?;
        let kinds = self.operand_kinds(alias)?;
        let mut arguments = Actuals::new();
        for (index, (value, _)) in stored.into_iter().flatten().enumerate() {
            let (kind, span) = (self.kinds[kinds[index]].clone()?, alias.kinds[index].span);
            let value = match kind.decoder {
                None => self.widen(value, &kind, declared[index], span)?,
                Some(decoder) => self.decode(value, &kind, decoder, span)?,
            };
            arguments.push(Some((value, span)));
        }
        self.accept_all(arguments, &declared)
    }

    fn decode(
        &mut self,
        stored: Value,
        kind: &Kind,
        decoder: PredicateId,
        span: Span,
    ) -> Flow<Value> {
        let predicate = &self.program.predicates[decoder];
        let modes = [Mode::In, Mode::Out];
        if predicate
            .arguments
            .iter()
            .zip(modes)
            .any(|(argument, mode)| argument.mode.is_some_and(|it| it != mode))
        {
            return self.refuse(
                predicate.span(),
                format!("the decoder `{predicate}` must have an input and an output"),
            );
        }
        self.instructions.insert(decoder);
        let declared = self.declared_types(decoder)?;
        let value = self.widen(stored, kind, declared[0], span)?;
        let actuals = self.accept_all(vec![Some((value, span)), None], &declared)?;
        let mut outputs = match predicate.is_imported() {
            true => self.invoke(decoder, actuals, span)?,
            false => self.unfold(decoder, actuals, Some(span))?,
        };
        outputs.pop().map(|(value, _)| value).ok_or(Stop::Error)
    }

    /// Gives a stored operand the type that is declared for it, which must hold all of its values.
    fn widen(
        &mut self,
        stored: Value,
        kind: &Kind,
        declared: Option<Ty>,
        span: Span,
    ) -> Flow<Value> {
        let (types, OperandKind { name, encoding }) = (&self.types, &kind.operand);
        let ty = declared.unwrap_or(kind.value);
        let misfit = || {
            let message = format!("an operand of kind `{name}` does not fit `{}`", types.show(ty));
            Diagnostic::error(span, message)
        };
        let bits = |ty| types.encoding(ty).map(|it| it.scalar.bits());
        let ty = match (types.kind(ty), encoding, encoding.integers()) {
            (TypeKind::Regtype { members, .. }, Encoding::Integer { .. }, Some(integers)) => {
                let (range, count) = (integers.range, members.len());
                if *range.start() < 0 || range.end() * integers.scale >= count as i64 {
                    let error = misfit().help(format!("store it as `index({count}, 1)`"));
                    return self.report(error);
                }
                ty
            }
            (TypeKind::Integer { .. }, ..) if types.is_in(kind.stored, Class::Integer) => {
                if bits(ty) < bits(kind.stored) {
                    return self.report(misfit());
                }
                ty
            }
            _ => kind.value,
        };
        self.cast(ty, (stored, span), span)
    }
}
