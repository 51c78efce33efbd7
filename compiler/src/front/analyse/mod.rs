//! Infers modes and types, unfolds calls and follows mutables, by running each predicate's normal
//! form over abstract values. The steps that cannot be done now make up its [tree](super::tree).
//!
//! Analysis goes top-down from exports, instructions and assertions. Constants fold as they are met,
//! so a branch that they rule out is never looked at.

mod arithmetic;
mod builder;
mod call;
mod choice;
mod conversion;
mod declarations;
mod entries;
mod exclusion;
mod expression;
mod goal;
mod layout;
mod machine;
mod memory;
mod named_types;
mod operands;
mod rivals;
mod specialise;
mod symbols;
mod unfold;
mod value;

use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::FxHashSet;
use wamgen_ir::Layout;
use wamgen_syntax::{Atom, Diagnostic, Span, Term};

use super::limits;
use super::normal::Definition;
use super::normalise;
use super::program::{Indicator, PredicateId, Program, Scope};
use super::tree::{Role, Specialisation, SpecialisationId};
use super::types::Types;
use crate::description::Register;
use builder::Builder;
use declarations::Declarations;
pub use machine::MachineAnalysis;
use specialise::Specialiser;

#[derive(Debug)]
pub struct Analysis {
    pub types: Types,
    pub specialisations: Vec<Specialisation>,
    pub texts: IndexSet<Atom>,
    pub exports: Vec<SpecialisationId>,
    /// Predicates with a full assertion, which are checked whether or not anything calls them.
    pub asserted: Vec<SpecialisationId>,
    pub registers: Vec<Register>,
    pub register_bytes: u32,
    pub machine: Option<MachineAnalysis>,
}

pub fn analyse(program: &Program, layout: Layout, errors: &mut Vec<Diagnostic>) -> Analysis {
    let mut analyser = Analyser::new(program, layout, errors);
    analyser.check_declarations();
    let exports = program.exports.iter().filter_map(|it| analyser.export(it).ok()).collect();
    let mut machine = program.machine.name.is_some().then(|| analyser.machine());
    let asserted = analyser.check_predicates();
    analyser.analyse_waiting();
    let (registers, register_bytes) = analyser.describe_registers();
    if let Some(machine) = &mut machine {
        machine.symbols = analyser.declarations.symbols.drain(..).collect();
        machine.can_renumber = !program.hosted && !analyser.declarations.numbering_is_fixed.get();
    }
    Analysis {
        types: analyser.types,
        specialisations: analyser.specialiser.finish(),
        texts: analyser.texts,
        exports,
        asserted,
        registers,
        register_bytes,
        machine,
    }
}

/// Decides the test of an `:- if` from what has been declared so far. A wrong test does not hold.
pub fn holds(
    program: &Program,
    layout: Layout,
    test: &Term,
    scope: Scope,
    errors: &mut Vec<Diagnostic>,
) -> bool {
    Analyser::new(program, layout, errors).constant_test(test, scope).unwrap_or(false)
}

/// Why the analysis of a path ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Stop {
    /// Control does not go on, and the last step says why.
    Left,
    /// An error was recorded, now or earlier.
    Error,
}

type Flow<T> = Result<T, Stop>;

struct Analyser<'a> {
    program: &'a Program,
    errors: &'a mut Vec<Diagnostic>,
    types: Types,
    declarations: Declarations,
    specialiser: Specialiser,
    /// The normal form of each predicate that has been needed.
    definitions: Vec<Option<Rc<Definition>>>,
    /// Whether each predicate's clauses have been analysed in some way.
    visited: Vec<bool>,
    /// The predicates that define instructions.
    instructions: FxHashSet<PredicateId>,
    kinds: Vec<Flow<operands::Kind>>,
    texts: IndexSet<Atom>,
    /// The body being made.
    builder: Builder,
    depth: usize,
    size: usize,
}

impl<'a> Analyser<'a> {
    fn new(program: &'a Program, layout: Layout, errors: &'a mut Vec<Diagnostic>) -> Self {
        Self {
            program,
            errors,
            types: Types::new(layout),
            declarations: Declarations::new(program),
            specialiser: Specialiser::default(),
            definitions: vec![None; program.predicates.len()],
            visited: vec![false; program.predicates.len()],
            instructions: FxHashSet::default(),
            kinds: Vec::new(),
            texts: IndexSet::new(),
            builder: Builder::default(),
            depth: 0,
            size: 0,
        }
    }

    fn export(&mut self, export: &Indicator) -> Flow<SpecialisationId> {
        let id = self.fully_asserted(export, "to be exported")?;
        let predicate = &self.program.predicates[id];
        if predicate.is_imported() {
            return self
                .refuse(export.span, format!("`{predicate}` is foreign, so C already has it"));
        }
        self.as_asserted(id, Role::Function)
    }

    /// Analyses the predicates that have a full assertion, and normalises all the others.
    fn check_predicates(&mut self) -> Vec<SpecialisationId> {
        let mut asserted = Vec::new();
        // Those that are unfolded come last, since they only need a look if no other has used them.
        for unfolded in [false, true] {
            for (id, predicate) in self.program.predicates.iter() {
                if predicate.name.scope == Scope::Prelude || predicate.properties.unfold != unfolded
                {
                    continue;
                }
                let is_regtype = predicate.arguments.len() == 1 && self.is_regtype(&predicate.name);
                if predicate.is_imported() {
                    let _ = self.declared_types(id);
                } else if predicate.assertion.is_some() && predicate.is_fully_asserted() {
                    if !(unfolded && self.visited[id] || self.instructions.contains(&id)) {
                        let role = if unfolded { Role::Unused } else { Role::Function };
                        asserted.extend(self.as_asserted(id, role));
                    }
                } else if !is_regtype && !predicate.clauses.is_empty() {
                    let _ = self.definition(id, predicate.span());
                }
            }
        }
        asserted
    }

    fn definition(&mut self, id: PredicateId, needed_at: Span) -> Flow<Rc<Definition>> {
        let predicate = &self.program.predicates[id];
        if predicate.clauses.is_empty() {
            let message = format!("`{predicate}` has an assertion but no clauses");
            let error = Diagnostic::error(needed_at, message);
            return self.report(error.help("define it, or mark it `+ foreign` if it is in C"));
        }
        let normalise = || Rc::new(normalise::predicate(self.program, predicate, self.errors));
        Ok(self.definitions[id].get_or_insert_with(normalise).clone())
    }

    /// Records an error, with the calls that led to it.
    fn report<T>(&mut self, error: Diagnostic) -> Flow<T> {
        self.errors.push(self.builder.with_callers(error));
        Err(Stop::Error)
    }

    fn refuse<T>(&mut self, span: Span, message: impl Into<String>) -> Flow<T> {
        self.report(Diagnostic::error(span, message))
    }

    /// Does the work of one goal or operator, within the limits on depth and size.
    fn nested<T>(&mut self, span: Span, work: impl FnOnce(&mut Self) -> Flow<T>) -> Flow<T> {
        if self.errors.len() >= limits::ERRORS {
            return Err(Stop::Error);
        }
        self.size += 1;
        self.builder.size += 1;
        for (size, limit, what) in [
            (self.builder.size, limits::PREDICATE_SIZE, "a predicate"),
            (self.size, limits::PROGRAM_SIZE, "the program"),
        ] {
            if size == limit + 1 {
                let message =
                    format!("unfolding makes {what} larger than {limit} goals and operators");
                let error = Diagnostic::error(span, message);
                return self
                    .report(error.help("drop `unfold` from a predicate that is used often"));
            } else if size > limit {
                return Err(Stop::Error);
            }
        }
        if self.depth == limits::ANALYSIS_DEPTH {
            let message = format!("calls and declarations nest more than {} deep here", self.depth);
            return self.refuse(span, message);
        }
        self.depth += 1;
        let result = work(self);
        self.depth -= 1;
        result
    }
}
