//! Resolves each declaration when it is first needed, so that they may come in any order. Constants
//! and the types in assertions are evaluated here, like any expression that needs no code.

use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::FxHashMap;
use wamgen_bytecode::{Symbol, SymbolEncoding};
use wamgen_syntax::{Diagnostic, Kind, Span, Term};

use super::builder::Builder;
use super::expression::Located;
use super::layout::StructLayout;
use super::named_types::member_terms;
use super::value::Value;
use super::{Analyser, Flow, Stop};
use crate::front::normalise;
use crate::front::program::{Name, PredicateId, Program, Scope, TypeDefinition, ValueDefinition};
use crate::front::tree::{Operand, Step};
use crate::front::types::Ty;

/// The meaning of a declaration.
#[derive(Clone, Default)]
pub enum Lazy<T> {
    #[default]
    Unknown,
    Resolving,
    Resolved(Flow<T>),
}

#[derive(Default)]
pub struct Declarations {
    pub types: Vec<Lazy<Ty>>,
    values: Vec<Lazy<Value>>,
    signatures: Vec<Lazy<Rc<[Option<Ty>]>>>,
    pub layouts: FxHashMap<Ty, Lazy<Rc<StructLayout>>>,
    pub registers: Lazy<Rc<StructLayout>>,
    pub symbol_encoding: Lazy<(Ty, SymbolEncoding)>,
    pub symbols: IndexSet<Symbol>,
    pub numbering_is_fixed: std::cell::Cell<bool>,
    /// The regtypes that have each atom, as indices into [`Program::types`].
    pub owners: FxHashMap<Name, Vec<usize>>,
    /// How many declarations are being resolved.
    resolving: usize,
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
    pub(super) fn lazily<T: Clone>(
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
            Value::Type(ty) => self.type_as_value(&self.types.show(ty), span),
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
}
