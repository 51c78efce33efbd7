//! Hands predicates to the clause compiler.

use rustc_hash::{FxHashMap, FxHashSet};
use wamgen_bytecode::{InstructionSet, Program};
use wamgen_clause_compiler::{Options, Predicate};
use wamgen_syntax::{Diagnostic, Sentence, Span};

use crate::{Indicator, UnitFlags, hidden, terms};

/// Predicates in the order of their first mention.
#[derive(Default)]
pub(crate) struct Predicates {
    list: Vec<(Indicator, Vec<Sentence>)>,
    positions: FxHashMap<Indicator, usize>,
}

impl Predicates {
    /// Defines a predicate, which fails unless it gets clauses.
    pub fn declare(&mut self, indicator: &Indicator) -> &mut Vec<Sentence> {
        let position = self.positions.get(indicator).copied().unwrap_or_else(|| {
            self.positions.insert(indicator.clone(), self.list.len());
            self.list.push((indicator.clone(), Vec::new()));
            self.list.len() - 1
        });
        &mut self.list[position].1
    }

    pub fn add(&mut self, indicator: &Indicator, clause: Sentence) {
        self.declare(indicator).push(clause);
    }

    pub fn indicators(&self) -> impl Iterator<Item = &Indicator> {
        self.list.iter().map(|(indicator, _)| indicator)
    }

    /// The machine's built-ins get their flags too.
    pub fn compile_library(
        self,
        set: &InstructionSet,
        flags: impl Fn(&Indicator) -> u32,
    ) -> Result<Program, Vec<Diagnostic>> {
        let builtins = builtins(set).into_iter().map(|builtin| (builtin, Vec::new()));
        let predicates = self.definitions().chain(builtins);
        compile(predicates, flags, set, &Options { library: true, shadowed: Vec::new() })
    }

    /// Calls of the `shadowed` built-ins are not compiled inline.
    pub fn compile_program(
        self,
        set: &InstructionSet,
        shadowed: Vec<Indicator>,
    ) -> Result<Program, Vec<Diagnostic>> {
        let shadowed = shadowed.into_iter().map(|it| (it.name, it.arity)).collect();
        let visible = UnitFlags::of(set).visible;
        compile(self.definitions(), |_| visible, set, &Options { library: false, shadowed })
    }

    /// The predicates whose heads are written out in a call of `assertz/1` or the like.
    pub fn asserted(&self) -> FxHashSet<Indicator> {
        let clauses = self.list.iter().flat_map(|(_, clauses)| clauses);
        let (mut pending, mut found) =
            (Vec::from_iter(clauses.map(|it| &it.term)), FxHashSet::default());
        while let Some(term) = pending.pop() {
            match (term.functor(), term.arguments()) {
                (Some(("assert" | "asserta" | "assertz", 1)), [clause]) => {
                    found.extend(Indicator::of(terms::head(clause)));
                }
                (_, arguments) => pending.extend(arguments),
            }
        }
        found
    }

    fn definitions(self) -> impl Iterator<Item = (Indicator, Vec<Sentence>)> {
        self.list.into_iter().map(|(indicator, mut clauses)| {
            if clauses.is_empty() {
                clauses.push(indicator.failing_clause());
            }
            (indicator, clauses)
        })
    }
}

fn compile(
    definitions: impl Iterator<Item = (Indicator, Vec<Sentence>)>,
    flags: impl Fn(&Indicator) -> u32,
    set: &InstructionSet,
    options: &Options,
) -> Result<Program, Vec<Diagnostic>> {
    let predicate =
        |(it, clauses)| Predicate { flags: flags(&it), name: it.name, arity: it.arity, clauses };
    wamgen_clause_compiler::compile(&definitions.map(predicate).collect::<Vec<_>>(), set, options)
}

/// The predicates that the library calls and every linked program defines.
pub(crate) fn supplied_by_programs() -> [Indicator; 4] {
    [("step", 1), ("goal", 1), ("source", 2), ("start", 0)]
        .map(|(name, arity)| Indicator::new(&hidden::name(name), arity))
}

/// The goals that need no clauses: the compiler turns them into instructions, or the machine installs
/// their procedures itself.
pub(crate) fn intrinsics(set: &InstructionSet) -> Vec<Indicator> {
    let own = set.symbols.iter().filter(|symbol| hidden::is_hidden(&symbol.name));
    let own = own.map(|symbol| Indicator::new(&symbol.name, symbol.arity));
    own.chain([Indicator::new("$choice", 1), Indicator::new("$cut", 1)]).collect()
}

pub(crate) fn builtins(set: &InstructionSet) -> Vec<Indicator> {
    wamgen_clause_compiler::builtins(set)
        .into_iter()
        .map(|(name, arity)| Indicator::new(&name, arity))
        .collect()
}

pub(crate) fn called(rule: &Sentence) -> impl Iterator<Item = (Indicator, Span)> {
    wamgen_clause_compiler::called(rule)
        .into_iter()
        .map(|(name, arity, span)| (Indicator { name, arity }, span))
}
