//! Finds all that is reached, in rounds. Each follows everything under the facts so far, and may add
//! to them. The round that adds nothing has seen it all.

mod functions;
mod units;

pub use units::read_from_labels;

use std::collections::VecDeque;

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};
use wamgen_bytecode::{BasicId, Symbol};
use wamgen_compiler::generator::Generated;
use wamgen_ir::{DataId, FuncId, Linkage};

use crate::facts::Facts;
use crate::index::Index;
use crate::library::{self, Predicate, Predicates};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Node<'a> {
    Function(FuncId),
    Data(DataId),
    Instruction(BasicId),
    /// Of one of [`Index::programs`].
    Unit(usize, usize),
    Symbol(&'a Symbol),
}

pub struct Reach<'a> {
    pub index: &'a Index<'a>,
    pub facts: Facts<'a>,
    /// All that is reached, each after what first led to it. Roots have no such cause.
    pub causes: IndexMap<Node<'a>, Option<Node<'a>>>,
    /// The library's predicates that may be called by name.
    pub wanted: FxHashSet<&'a Symbol>,
    /// For each unit of the library that is reached, which of its items are.
    pub items: FxHashMap<usize, Vec<bool>>,
    /// How many of the causes were found before the program was looked at.
    for_any_program: usize,
    predicates: Predicates<'a>,
    /// The ways out of instructions, as far as this round has needed them.
    exits: FxHashMap<(BasicId, u64), units::Exits>,
    pending: VecDeque<Node<'a>>,
}

impl<'a> Reach<'a> {
    pub fn of(index: &'a Index<'a>) -> Self {
        let mut reach = Reach {
            index,
            facts: Facts::new(index),
            causes: IndexMap::new(),
            wanted: FxHashSet::default(),
            items: FxHashMap::default(),
            for_any_program: 0,
            predicates: Predicates::new(index.whole.library.as_ref()),
            exits: FxHashMap::default(),
            pending: VecDeque::new(),
        };
        // What any program would need is not blamed on this one.
        reach.add_engine();
        reach.settle();
        reach.for_any_program = reach.causes.len();
        reach.add_programs();
        reach.settle();
        reach
    }

    pub fn has(&self, node: Node<'a>) -> bool {
        self.causes.contains_key(&node)
    }

    pub fn is_for_any_program(&self, node: Node<'a>) -> bool {
        self.causes.get_index_of(&node).is_some_and(|at| at < self.for_any_program)
    }

    pub fn loads_images(&self) -> bool {
        self.causes.keys().any(|node| {
            matches!(node, Node::Function(id)
                if self.index.generated(*id) == Some(Generated::InstructionTable))
        })
    }

    pub fn missing(&self) -> Vec<String> {
        let functions = self.index.module.functions.iter();
        let missing =
            functions.filter(|(id, _)| self.index.is_missing(*id) && self.has(Node::Function(*id)));
        missing.map(|(_, function)| function.name.clone()).collect()
    }

    fn add_engine(&mut self) {
        let index = self.index;
        let exports = index.module.functions.iter().filter(|(_, function)| {
            function.linkage == Linkage::Export && (index.whole.is_called)(&function.name)
        });
        for function in exports.map(|(id, _)| id).chain(index.machine.failure) {
            self.add(Node::Function(function), None);
        }
        index.failing.into_iter().for_each(|basic| self.add(Node::Instruction(basic), None));
        if index.whole.library.is_some() {
            self.add_program(index.programs.len() - 1);
        }
        if index.machine.symbol_locals.is_none() {
            index.machine.symbols.iter().for_each(|symbol| self.build(symbol, None));
        }
    }

    fn add_programs(&mut self) {
        let index = self.index;
        (0..index.programs.len()).for_each(|at| self.add_program(at));
        for library in index.whole.library.iter().filter(|library| library.is_all_wanted) {
            for predicate in library.predicates() {
                if !library::is_internal(predicate.name) && !library.extras.contains(predicate.name)
                {
                    self.want(predicate, None);
                }
            }
        }
    }

    fn add_program(&mut self, at: usize) {
        if !self.index.is_library(at) {
            let units = 0..self.index.programs[at].units.len();
            units.for_each(|unit| self.add(Node::Unit(at, unit), None));
        }
    }

    fn settle(&mut self) {
        loop {
            let before = self.facts.count() + self.wanted.len();
            self.exits.clear();
            // The newest go first, so that they get the blame for what older ones could now reach too.
            let mut known: Vec<_> = self.causes.keys().copied().collect();
            while let Some(node) = self.pending.pop_front().or_else(|| known.pop()) {
                match node {
                    Node::Function(id) => self.follow_function(id, node),
                    Node::Instruction(basic) => {
                        self.follow_function(self.index.machine.instructions[basic].template, node)
                    }
                    Node::Unit(program, unit) => self.follow_unit(program, unit),
                    Node::Data(_) | Node::Symbol(_) => {}
                }
            }
            if self.facts.count() + self.wanted.len() == before {
                return;
            }
        }
    }

    fn add(&mut self, node: Node<'a>, cause: Option<Node<'a>>) {
        if !self.has(node) {
            self.causes.insert(node, cause);
            self.pending.push_back(node);
        }
    }

    fn mention(&mut self, symbol: &'a Symbol, cause: Option<Node<'a>>) {
        self.facts.mention(symbol);
        self.add(Node::Symbol(symbol), cause);
    }

    /// A symbol that the library or the machine puts into a term.
    fn build(&mut self, symbol: &'a Symbol, cause: Option<Node<'a>>) {
        self.lead_to(symbol, cause, library::library_may_call);
    }

    fn lead_to(
        &mut self,
        symbol: &'a Symbol,
        cause: Option<Node<'a>>,
        may_call: fn(&Symbol, &Symbol) -> bool,
    ) {
        self.mention(symbol, cause);
        for predicate in self.predicates.named(&symbol.name) {
            if may_call(symbol, predicate.name) {
                self.want(predicate, cause);
            }
        }
    }

    fn want(&mut self, predicate: Predicate<'a>, cause: Option<Node<'a>>) {
        self.wanted.insert(predicate.name);
        predicate.unit.into_iter().for_each(|unit| self.add(Node::Unit(0, unit), cause));
    }
}
