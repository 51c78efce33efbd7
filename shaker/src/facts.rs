//! What may happen at run time, as far as is known yet, and so which branches can be taken.
//!
//! Nothing is taken to happen until code that does it has been reached, so facts are only ever added.

use rustc_hash::{FxHashMap, FxHashSet};
use wamgen_bytecode::Symbol;
use wamgen_compiler::generator::Generated;
use wamgen_ir::{BlockId, Body, Callee, Comparison, Entity, FuncId, Statement, Terminator};

use crate::index::Index;
use crate::reach::Node;

pub struct Facts<'a> {
    pub index: &'a Index<'a>,
    /// The symbols that code builds, calls or notes.
    pub mentioned: FxHashSet<&'a Symbol>,
    /// For each of their names, the first to have it.
    pub names: FxHashMap<&'a str, &'a Symbol>,
    pub named_by_program: FxHashSet<&'a Symbol>,
    /// Whether code makes symbols of any name.
    pub any_name: Verdict<'a>,
    pub makes_any_arity: bool,
    pub has_wide_names: bool,
    /// The functions that may return, other than by failing.
    pub succeeding: FxHashSet<FuncId>,
}

/// Whether a test may hold.
#[derive(Clone, Copy, PartialEq)]
pub enum Verdict<'a> {
    Never,
    Perhaps,
    /// It would not, but for this.
    Through(Node<'a>),
}

/// A block that control can get to.
pub struct Visit<'a> {
    pub block: BlockId,
    /// The latest thing without which it could not.
    pub through: Option<Node<'a>>,
    /// Where it must go, if it ends in a test that never holds.
    pub only_way: Option<BlockId>,
}

impl<'a> Facts<'a> {
    pub fn new(index: &'a Index<'a>) -> Self {
        let is_open = !index.accounts_for_symbols;
        Facts {
            index,
            mentioned: FxHashSet::default(),
            names: FxHashMap::default(),
            named_by_program: FxHashSet::default(),
            any_name: is_open.into(),
            makes_any_arity: is_open,
            has_wide_names: is_open,
            succeeding: FxHashSet::default(),
        }
    }

    /// It grows whenever a fact is added.
    pub fn count(&self) -> usize {
        let sets = self.mentioned.len() + self.named_by_program.len() + self.succeeding.len();
        sets + usize::from(self.any_name != Verdict::Never) + usize::from(self.makes_any_arity)
    }

    pub fn mention(&mut self, symbol: &'a Symbol) {
        if self.mentioned.insert(symbol) {
            self.names.entry(&symbol.name).or_insert(symbol);
            self.has_wide_names |= !symbol.name.is_ascii();
        }
    }

    /// Whether a term may hold the symbol. The name of any symbol can be had as an atom.
    pub fn occurrence(&self, symbol: &'a Symbol) -> Verdict<'a> {
        match self.names.get(&*symbol.name) {
            _ if self.mentioned.contains(symbol) => Verdict::Through(Node::Symbol(symbol)),
            _ if symbol.arity > 0 && !self.makes_any_arity => Verdict::Never,
            Some(namesake) => Verdict::Through(Node::Symbol(namesake)),
            None => self.any_name,
        }
    }

    pub fn can_occur(&self, symbol: &'a Symbol) -> bool {
        self.occurrence(symbol) != Verdict::Never
    }

    /// The blocks of a function that control can get to. `also` may rule out more tests.
    pub fn walk(&self, function: FuncId, also: impl Fn(&Statement) -> bool) -> Vec<Visit<'a>> {
        let Some(body) = &self.index.module.functions[function].body else { return Vec::new() };
        let (mut visits, mut seen) = (Vec::new(), vec![false; body.blocks.len()]);
        let mut pending = vec![(Body::ENTRY, None)];
        while let Some((block, through)) = pending.pop() {
            if std::mem::replace(&mut seen[block.index()], true) {
                continue;
            }
            let mut only_way = None;
            if let Some((test, then, otherwise)) = final_test(body, block) {
                match self.verdict(function, test, then) {
                    verdict if verdict == Verdict::Never || also(test) => {
                        only_way = Some(otherwise)
                    }
                    Verdict::Through(cause) => pending.push((then, Some(cause))),
                    _ => pending.push((then, through)),
                }
                pending.push((otherwise, through));
            } else {
                let successors = body.blocks[block].terminator.successors();
                pending.extend(successors.into_iter().map(|to| (to, through)));
            }
            visits.push(Visit { block, through, only_way });
        }
        visits
    }

    fn verdict(&self, function: FuncId, test: &Statement, then: BlockId) -> Verdict<'a> {
        let index = self.index;
        match test {
            Statement::Compare { op: Comparison::Equal, left, right, .. } => {
                match index.symbol(function, *right).or(index.symbol(function, *left)) {
                    // A board that lacks a function is refused only a program that asks for it.
                    Some(symbol)
                        if self.calls_missing(function, then)
                            && !self.named_by_program.contains(symbol) =>
                    {
                        Verdict::Never
                    }
                    Some(symbol) => self.occurrence(symbol),
                    None => Verdict::Perhaps,
                }
            }
            Statement::Call { callee: Callee::Direct(callee), args, .. } => {
                match index.generated(*callee) {
                    Some(Generated::IsMentioned) => match index.symbol(function, args[1]) {
                        Some(symbol) if self.mentioned.contains(symbol) => {
                            Verdict::Through(Node::Symbol(symbol))
                        }
                        symbol => Verdict::from(symbol.is_none()),
                    },
                    Some(Generated::MakesAnyName) => self.any_name,
                    Some(Generated::HasWideNames) if self.has_wide_names => Verdict::Perhaps,
                    Some(Generated::HasWideNames) => self.any_name,
                    _ if index.module.functions[*callee].body.is_none() => Verdict::Perhaps,
                    _ => self.succeeding.contains(callee).into(),
                }
            }
            _ => Verdict::Perhaps,
        }
    }

    /// Whether the code from a block on may call a function that nothing defines, before it tests
    /// another symbol.
    fn calls_missing(&self, function: FuncId, from: BlockId) -> bool {
        let index = self.index;
        let body = index.module.functions[function].body.as_ref();
        let Some(body) = body.filter(|_| index.lacks_functions()) else { return false };
        let (mut pending, mut seen) = (vec![from], FxHashSet::default());
        while let Some(id) = pending.pop() {
            let mut tests_symbol = false;
            for statement in &body.blocks[id].statements {
                match *statement {
                    Statement::Call { callee: Callee::Direct(id), .. } if index.is_missing(id) => {
                        return true;
                    }
                    Statement::Compare { right, .. } => {
                        tests_symbol |= index.symbol(function, right).is_some()
                    }
                    _ => {}
                }
            }
            let successors = body.blocks[id].terminator.successors().into_iter();
            pending.extend(successors.filter(|to| !tests_symbol && seen.insert(*to)));
        }
        false
    }
}

impl From<bool> for Verdict<'_> {
    fn from(may_hold: bool) -> Self {
        if may_hold { Verdict::Perhaps } else { Verdict::Never }
    }
}

/// The statement that a block ends by branching on, and where it goes if that holds and if not.
pub fn final_test(body: &Body, block: BlockId) -> Option<(&Statement, BlockId, BlockId)> {
    let block = &body.blocks[block];
    let Terminator::Branch { condition, then, otherwise, .. } = block.terminator else {
        return None;
    };
    let (test, mut decides) = (block.statements.last()?, false);
    test.for_each_def(|to| decides |= condition == to.into());
    decides.then_some((test, then, otherwise))
}
