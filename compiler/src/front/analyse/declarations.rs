//! Gives a meaning to declared types, constants, registers and symbols, each when it is first needed.

use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::FxHashMap;
use wamgen_bytecode::{Symbol, SymbolEncoding};
use wamgen_syntax::{Atom, Diagnostic, Kind, Span, Term};

use super::builder::Builder;
use super::expression::Located;
use super::value::Value;
use super::{Analyser, Flow, Stop};
use crate::description::Register;
use crate::front::limits;
use crate::front::normalise::{self, Clause};
use crate::front::program::{Name, PredicateId, Program, Scope, TypeDefinition, ValueDefinition};
use crate::front::tree::{Operand, Step};
use crate::front::types::{Class, NUMBER_TYPES, Ty, TypeKind};

const OTHER_BUILT_IN_TYPES: [&str; 4] = ["code", "cases", "symbol", "pred"];

/// The meaning of a declaration.
#[derive(Clone, Default)]
enum Lazy<T> {
    #[default]
    Unknown,
    Resolving,
    Resolved(Flow<T>),
}

#[derive(Default)]
pub struct Declarations {
    types: Vec<Lazy<Ty>>,
    values: Vec<Lazy<Value>>,
    signatures: Vec<Lazy<Rc<[Option<Ty>]>>>,
    layouts: FxHashMap<Ty, Lazy<Rc<StructLayout>>>,
    registers: Lazy<Rc<StructLayout>>,
    symbol_encoding: Lazy<(Ty, SymbolEncoding)>,
    pub symbols: IndexSet<Symbol>,
    /// The regtypes that have each atom, as indices into [`Program::types`].
    owners: FxHashMap<Name, Vec<usize>>,
    /// How many declarations are being resolved.
    resolving: usize,
}

#[derive(Clone, Copy)]
pub struct Extent {
    pub bytes: u64,
    alignment: u64,
}

pub struct StructLayout {
    pub fields: Vec<FieldLayout>,
    extent: Extent,
}

pub struct FieldLayout {
    pub name: Atom,
    pub ty: Ty,
    pub offset: u32,
    bytes: u32,
}

impl Declarations {
    pub fn new(program: &Program) -> Self {
        let mut owners: FxHashMap<Name, Vec<usize>> = FxHashMap::default();
        for (index, declared) in program.types.iter() {
            let TypeDefinition::Regtype { .. } = declared.definition else { continue };
            let regtype = program.types.name(index);
            for member in member_terms(program, regtype) {
                if let Kind::Atom(atom) = &member.kind {
                    owners
                        .entry(Name { atom: atom.clone(), scope: regtype.scope })
                        .or_default()
                        .push(index);
                }
            }
        }
        Self {
            types: vec![Lazy::Unknown; program.types.len()],
            values: vec![Lazy::Unknown; program.values.len()],
            signatures: vec![Lazy::Unknown; program.predicates.len()],
            owners,
            ..Self::default()
        }
    }

    pub fn is_busy(&self) -> bool {
        self.resolving > 0
    }
}

/// The solutions of a regtype's clauses: `name := a | b.` or `name(a).`
fn member_terms<'p>(program: &'p Program, regtype: &Name) -> Vec<&'p Term> {
    let clauses =
        program.predicates.find(regtype, 1).map_or(&[][..], |id| &program.predicates[id].clauses);
    let members = |term: &'p Term| match Clause::of(term) {
        Clause { body: Some(_), .. } => vec![term],
        Clause { result: Some(members), .. } => {
            members.operands("|").into_iter().flat_map(|it| it.operands(";")).collect()
        }
        Clause { head, .. } => vec![&head.arguments()[0]],
    };
    clauses.iter().flat_map(|clause| members(&clause.term)).collect()
}

impl Analyser<'_> {
    /// Resolves the user's declarations, so that those which nothing uses are checked too.
    pub(super) fn check_declarations(&mut self) {
        let program = self.program;
        let _ = self.symbol_encoding(Span::default());
        for (index, declared) in
            program.types.iter().filter(|it| program.types.name(it.0).scope == Scope::User)
        {
            let _ = self
                .declared_type(index, declared.span)
                .and_then(|ty| self.extent(ty, declared.span));
        }
        for (index, declared) in
            program.values.iter().filter(|it| program.values.name(it.0).scope == Scope::User)
        {
            let _ = self.named_value(program.values.name(index), declared.span);
        }
        self.analyse_waiting();
    }

    /// Resolves a declaration once, outside the body being made, and refuses one that needs itself.
    fn lazily<T: Clone>(
        &mut self,
        slot: impl Fn(&mut Declarations) -> &mut Lazy<T>,
        span: Span,
        resolve: impl FnOnce(&mut Self) -> Flow<T>,
    ) -> Flow<T> {
        match slot(&mut self.declarations) {
            Lazy::Resolved(meaning) => return meaning.clone(),
            Lazy::Resolving => return self.refuse(span, "this is defined in terms of itself"),
            unknown => *unknown = Lazy::Resolving,
        }
        self.declarations.resolving += 1;
        let user = std::mem::take(&mut self.builder);
        let meaning = self.nested(span, resolve).map_err(|_| Stop::Error);
        self.builder = user;
        self.declarations.resolving -= 1;
        *slot(&mut self.declarations) = Lazy::Resolved(meaning.clone());
        meaning
    }

    /// Evaluates a term of a declaration, which must need no code.
    pub(super) fn static_value(&mut self, term: &Term, scope: Scope) -> Flow<Located> {
        let definition = normalise::value(self.program, term, scope, self.errors);
        let (outcome, builder) = self.apart(|this| this.run(&definition, vec![None], Vec::new()));
        match outcome {
            Ok(mut outputs) if builder.steps.is_empty() => Ok((outputs.remove(0).0, term.span)),
            _ => self.not_constant(&builder, term.span),
        }
    }

    pub(super) fn constant_test(&mut self, term: &Term, scope: Scope) -> Flow<bool> {
        let definition = normalise::test(self.program, term, scope, self.errors);
        let (_, builder) = self.apart(|this| this.run(&definition, Vec::new(), Vec::new()));
        match builder.steps[..] {
            [] => Ok(true),
            [Step::Fail(_)] => Ok(false),
            _ => self.not_constant(&builder, term.span),
        }
    }

    fn apart<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> (T, Builder) {
        let user = std::mem::take(&mut self.builder);
        let result = work(self);
        (result, std::mem::replace(&mut self.builder, user))
    }

    fn not_constant<T>(&mut self, builder: &Builder, span: Span) -> Flow<T> {
        if builder.abandoned > 0 && builder.postponed.is_none() {
            return Err(Stop::Error);
        }
        self.refuse(span, "this is not known when compiling")
    }

    pub(super) fn static_integer(&mut self, term: &Term) -> Flow<i128> {
        let value = self.static_value(term, Scope::User)?;
        self.known_integer(value)
    }

    /// The types that a predicate's assertion gives to its arguments.
    pub(super) fn declared_types(&mut self, id: PredicateId) -> Flow<Rc<[Option<Ty>]>> {
        let predicate = &self.program.predicates[id];
        self.lazily(
            |it| &mut it.signatures[id],
            predicate.span(),
            |this| {
                let mut resolve = |term| {
                    let written = this.static_value(term, predicate.name.scope)?;
                    this.scalar_type(written)
                };
                let types: Vec<_> = predicate
                    .arguments
                    .iter()
                    .map(|it| it.ty.as_ref().map(&mut resolve).transpose())
                    .collect();
                types.into_iter().collect()
            },
        )
    }

    pub(super) fn names_type(&self, name: &Name) -> bool {
        let atom = &*name.atom;
        NUMBER_TYPES.contains(&atom)
            || OTHER_BUILT_IN_TYPES.contains(&atom)
            || self.program.types.find(name, 0).is_some()
    }

    pub(super) fn is_regtype(&self, name: &Name) -> bool {
        let types = &self.program.types;
        types
            .find(name, 0)
            .is_some_and(|index| matches!(types[index].definition, TypeDefinition::Regtype { .. }))
    }

    pub(super) fn named_type(&mut self, name: &Name, span: Span) -> Flow<Ty> {
        if let Some(ty) = Ty::number(&name.atom) {
            return Ok(ty);
        } else if let Some(index) = self.program.types.find(name, 0) {
            return self.declared_type(index, span);
        }
        match &*name.atom {
            "code" => Ok(Ty::CODE),
            "cases" => Ok(Ty::CASES),
            "symbol" => Ok(self.symbol_encoding(span)?.0),
            "pred" => Ok(self.types.intern(TypeKind::Predicate(Rc::new([])))),
            "instruction" if name.scope == Scope::Prelude => Ok(Ty::INSTRUCTION),
            _ => {
                let known = self
                    .program
                    .types
                    .visible(name.scope)
                    .chain(NUMBER_TYPES)
                    .chain(OTHER_BUILT_IN_TYPES);
                let error = Diagnostic::error(span, format!("`{name}` is not a type"));
                self.report(error.suggest(&name.atom, known))
            }
        }
    }

    pub(super) fn declared_type(&mut self, index: usize, span: Span) -> Flow<Ty> {
        let (name, declared) = (self.program.types.name(index), &self.program.types[index]);
        self.lazily(
            |it| &mut it.types[index],
            span,
            |this| match &declared.definition {
                TypeDefinition::Struct(_) => Ok(this.types.intern(TypeKind::Struct(name.clone()))),
                TypeDefinition::Regtype { encoding } => {
                    this.regtype(name, encoding.as_ref(), declared.span)
                }
                TypeDefinition::Named(term) => {
                    let written = this.static_value(term, name.scope)?;
                    let ty = this.as_type(written)?;
                    let TypeKind::Integer { name: base, encoding, .. } = this.types.kind(ty) else {
                        return Ok(ty);
                    };
                    let parent = Ty::number(&base.atom).is_none().then_some(ty);
                    let kind =
                        TypeKind::Integer { name: name.clone(), encoding: *encoding, parent };
                    Ok(this.types.intern(kind))
                }
            },
        )
    }

    fn regtype(&mut self, name: &Name, low: Option<&Term>, span: Span) -> Flow<Ty> {
        let mut members = IndexSet::new();
        for term in member_terms(self.program, name) {
            let Kind::Atom(atom) = &term.kind else {
                return self.refuse(term.span, "the members of a regtype are atoms");
            };
            if !members.insert(atom.clone()) {
                return self.refuse(term.span, format!("`{atom}` is already a member of `{name}`"));
            }
        }
        if members.is_empty() {
            let error = Diagnostic::error(span, format!("the regtype `{name}` has no members"));
            return self.report(error.help(format!("list them: `{name} := first | second.`")));
        }
        let candidates = match low {
            Some(term) => vec![self.integer_type(term, name.scope)?],
            None => vec![Ty::UINT8, Ty::UINT16, Ty::UINT32],
        };
        let mut encodings = candidates.into_iter().filter_map(|ty| self.types.encoding(ty));
        let Some(encoding) = encodings.find(|it| it.range().1 + 1 >= members.len() as i128) else {
            return self.refuse(span, format!("`{name}` has too many members for its encoding"));
        };
        let members = members.into_iter().collect();
        Ok(self.types.intern(TypeKind::Regtype { name: name.clone(), encoding, members }))
    }

    fn integer_type(&mut self, term: &Term, scope: Scope) -> Flow<Ty> {
        let written = self.static_value(term, scope)?;
        let ty = self.as_type(written)?;
        if self.types.is_in(ty, Class::Integer) {
            Ok(ty)
        } else {
            self.refuse(term.span, "expected an integer type")
        }
    }

    pub(super) fn regtypes_with(&self, name: &Name) -> &[usize] {
        let owners = &self.declarations.owners;
        let in_prelude = || owners.get(&Name { atom: name.atom.clone(), scope: Scope::Prelude });
        owners.get(name).or_else(in_prelude).map_or(&[], Vec::as_slice)
    }

    /// The size and alignment of a type in memory.
    pub(super) fn extent(&mut self, ty: Ty, span: Span) -> Flow<Extent> {
        match (self.types.encoding(ty), self.types.kind(ty)) {
            (Some(encoding), _) => {
                let bytes = encoding.scalar.bytes().into();
                Ok(Extent { bytes, alignment: bytes })
            }
            (_, &TypeKind::Array(element, length)) => {
                let Extent { bytes, alignment } =
                    self.nested(span, |this| this.extent(element, span))?;
                self.bounded(bytes.saturating_mul(length.unwrap_or(0)), alignment, span)
            }
            _ => Ok(self.struct_layout(ty, span)?.extent),
        }
    }

    fn bounded(&mut self, bytes: u64, alignment: u64, span: Span) -> Flow<Extent> {
        if bytes > limits::OBJECT_BYTES {
            return self.refuse(span, "this takes more than the limit of 1 GB");
        }
        Ok(Extent { bytes, alignment })
    }

    pub(super) fn struct_layout(&mut self, ty: Ty, span: Span) -> Flow<Rc<StructLayout>> {
        let program = self.program;
        let TypeKind::Struct(name) = self.types.kind(ty) else {
            unreachable!("only a struct has fields")
        };
        let scope = name.scope;
        let definition = program.types.find(name, 0).map(|index| &program.types[index].definition);
        let Some(TypeDefinition::Struct(fields)) = definition else {
            unreachable!("a struct is declared")
        };
        self.lazily(
            |it| it.layouts.entry(ty).or_default(),
            span,
            |this| {
                this.lay_out(
                    fields.iter().map(|field| (&field.name, &field.ty, scope)).collect(),
                    true,
                )
            },
        )
    }

    fn register_layout(&mut self, span: Span) -> Flow<Rc<StructLayout>> {
        let registers = &self.program.registers;
        self.lazily(
            |it| &mut it.registers,
            span,
            |this| {
                let fields =
                    registers.iter().map(|it| (&it.name.atom, &it.ty, it.name.scope)).collect();
                let layout = this.lay_out(fields, false)?;
                for (register, field) in registers.iter().zip(&layout.fields) {
                    if register.pinned && this.types.encoding(field.ty).is_none() {
                        return this
                            .refuse(register.ty.span, "only a scalar register can be pinned");
                    }
                }
                Ok(layout)
            },
        )
    }

    /// Places fields as C would.
    fn lay_out(
        &mut self,
        written: Vec<(&Atom, &Term, Scope)>,
        may_end_open: bool,
    ) -> Flow<Rc<StructLayout>> {
        let mut resolve = |&(_, term, scope): &(&Atom, &Term, Scope)| {
            let written = self.static_value(term, scope)?;
            self.storable_type(written)
        };
        let types: Vec<Flow<Ty>> = written.iter().map(&mut resolve).collect();
        let mut fields = Vec::new();
        let mut whole = Extent { bytes: 0, alignment: 1 };
        for (&(name, term, _), ty) in written.iter().zip(types) {
            let ty = ty?;
            let is_last = may_end_open && fields.len() + 1 == written.len();
            if !is_last && matches!(self.types.kind(ty), TypeKind::Array(_, None)) {
                return self.refuse(term.span, "only the last field of a struct may lack a length");
            }
            let Extent { bytes, alignment } = self.extent(ty, term.span)?;
            let offset = whole.bytes.next_multiple_of(alignment);
            whole = self.bounded(offset + bytes, whole.alignment.max(alignment), term.span)?;
            fields.push(FieldLayout {
                name: name.clone(),
                ty,
                offset: offset as u32,
                bytes: bytes as u32,
            });
        }
        whole.bytes = whole.bytes.next_multiple_of(whole.alignment);
        Ok(Rc::new(StructLayout { fields, extent: whole }))
    }

    /// The registers, and their size together.
    pub(super) fn describe_registers(&mut self) -> (Vec<Register>, u32) {
        let Ok(layout) = self.register_layout(Span::default()) else { return (Vec::new(), 0) };
        let describe =
            |(field, declared): (&FieldLayout, &crate::front::program::Register)| Register {
                name: field.name.to_string(),
                offset: field.offset,
                bytes: field.bytes,
                scalar: self.types.encoding(field.ty).map(|encoding| encoding.scalar),
                pinned: declared.pinned,
            };
        (
            layout.fields.iter().zip(&self.program.registers).map(describe).collect(),
            layout.extent.bytes as u32,
        )
    }

    /// The index of a constant or a register, unless a member of the user's hides one of the prelude.
    fn find_value(&self, name: &Name) -> Option<usize> {
        let values = &self.program.values;
        let is_hidden = |index| {
            values.name(index).scope != name.scope && self.declarations.owners.contains_key(name)
        };
        values.find(name, 0).filter(|index| !is_hidden(*index))
    }

    pub(super) fn names_value(&self, name: &Name) -> bool {
        self.find_value(name).is_some() || matches!(&*name.atom, "machine_state" | "next_address")
    }

    /// The constant or the register of this name.
    pub(super) fn named_value(&mut self, name: &Name, span: Span) -> Flow<Option<Value>> {
        let Some(index) = self.find_value(name) else {
            return Ok(match &*name.atom {
                "machine_state" if self.program.has_state() => {
                    Some(Value::of(Operand::State, Ty::BYTES))
                }
                "next_address" => {
                    self.builder.body.needs_instruction.get_or_insert(span);
                    self.builder.body.uses_next_address.get_or_insert(span);
                    Some(Value::of(Operand::NextAddress, Ty::CODE))
                }
                _ => None,
            });
        };
        let program = self.program;
        let value = self.lazily(
            |it| &mut it.values[index],
            span,
            |this| match &program.values[index].definition {
                ValueDefinition::Predefined(value) => Ok(Value::literal(*value)),
                ValueDefinition::Constant(term) => {
                    this.constant_value(term, program.values.name(index).scope)
                }
                ValueDefinition::Register(register) => {
                    let layout = this.register_layout(span)?;
                    let (offset, content) =
                        (layout.fields[*register].offset as i32, layout.fields[*register].ty);
                    Ok(match program.registers[*register].pinned {
                        true => Value::Pinned { offset, content },
                        false => Value::Scalar {
                            operand: Operand::State,
                            ty: this.types.address_of(content),
                            offset,
                        },
                    })
                }
            },
        );
        value.map(Some)
    }

    fn constant_value(&mut self, term: &Term, scope: Scope) -> Flow<Value> {
        let (value, span) = self.static_value(term, scope)?;
        match self.resolve_name(value, None)? {
            Value::Name(name, _) if self.names_type(&name) => {
                Ok(Value::Type(self.named_type(&name, span)?))
            }
            Value::Name(name, _)
                if &*name.atom != "null" && self.regtypes_with(&name).is_empty() =>
            {
                self.unknown_name(&name, span)
            }
            Value::Scalar { operand: Operand::NextAddress | Operand::Member(_), .. } => {
                self.refuse(span, "this is not known when compiling")
            }
            value => Ok(value),
        }
    }

    pub(super) fn unknown_name<T>(&mut self, name: &Name, span: Span) -> Flow<T> {
        let message = format!("`{name}` is not a constant, a register or a member of a regtype");
        let error = Diagnostic::error(span, message);
        if self.program.predicates.find(name, 1).is_some() && !self.is_regtype(name) {
            return self.report(error.help(format!("write `~{name}` to call the predicate")));
        }
        let members = self.declarations.owners.keys().map(|member| &*member.atom);
        let known =
            self.program.values.visible(name.scope).chain(members).chain(["null", "next_address"]);
        self.report(error.suggest(&name.atom, known))
    }

    /// The type of symbols, and how they are numbered.
    pub(super) fn symbol_encoding(&mut self, span: Span) -> Flow<(Ty, SymbolEncoding)> {
        let Some([ty, shift, tag]) = &self.program.machine.symbols else {
            return Ok((Ty::UINT32, SymbolEncoding::default()));
        };
        self.lazily(
            |it| &mut it.symbol_encoding,
            span,
            |this| {
                let symbol = this.integer_type(ty, Scope::User)?;
                if this.extent(symbol, ty.span)?.bytes < 4 {
                    return this.refuse(ty.span, "a symbol needs a type of at least 32 bits");
                }
                let (shift, tag) = this.shift_and_tag(shift, tag)?;
                Ok((symbol, SymbolEncoding { shift, tag }))
            },
        )
    }

    pub(super) fn shift_and_tag(&mut self, shift: &Term, tag: &Term) -> Flow<(u32, u32)> {
        let (bits, value) = (self.static_integer(shift)?, self.static_integer(tag)?);
        if !(0..=24).contains(&bits) {
            return self.refuse(shift.span, "the shift must be from 0 to 24");
        } else if !(0..1 << bits).contains(&value) {
            return self.refuse(tag.span, format!("the tag {value} does not fit in {bits} bits"));
        }
        Ok((bits as u32, value as u32))
    }

    /// `#name/arity`. A symbol with an arity is numbered after the symbol of its name alone.
    pub(super) fn symbol(&mut self, name: &str, arity: u32, span: Span) -> Flow<Value> {
        let (ty, SymbolEncoding { shift, tag }) = self.symbol_encoding(span)?;
        let symbols = &mut self.declarations.symbols;
        let [_, number] =
            [0, arity].map(|arity| symbols.insert_full(Symbol { name: name.to_owned(), arity }).0);
        let value = (number as i128) << shift | i128::from(tag);
        if value > i32::MAX.into() {
            return self
                .refuse(span, "there are too many symbols for the shift that `symbols` gives");
        }
        Ok(Value::integer(value, ty))
    }
}
