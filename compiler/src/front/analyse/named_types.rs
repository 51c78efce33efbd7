//! The types that have names: built-in ones, regtypes, structs and those of `:- type`.

use std::rc::Rc;

use indexmap::IndexSet;
use wamgen_syntax::{Diagnostic, Kind, Span, Term};

use super::{Analyser, Flow};
use crate::front::normalise::Clause;
use crate::front::program::{Name, Program, Scope, TypeDefinition};
use crate::front::types::{Class, NUMBER_TYPES, Ty, TypeKind};

const OTHER_BUILT_IN_TYPES: [&str; 4] = ["code", "cases", "symbol", "pred"];

/// The solutions of a regtype's clauses: `name := a | b.` or `name(a).`
pub fn member_terms<'p>(program: &'p Program, regtype: &Name) -> Vec<&'p Term> {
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

    pub(super) fn integer_type(&mut self, term: &Term, scope: Scope) -> Flow<Ty> {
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
}
