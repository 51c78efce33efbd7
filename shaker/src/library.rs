//! Which predicates of the Prolog library a symbol may lead to.

use rustc_hash::FxHashMap;
use wamgen_bytecode::{Instruction, Item, Operand, Program, Symbol, Unit};

/// Its clauses declare the library's dynamic predicates, and give them their first clauses.
const DECLARATIONS: &str = "library_step";

#[derive(Clone, Copy)]
pub struct Library<'a> {
    pub program: &'a Program,
    pub dynamic: &'a [Symbol],
    /// The flag of a unit that can be called by its name.
    pub visible_flag: u32,
    /// Whether to keep all that a user could call, for a top level, apart from the extras.
    pub is_all_wanted: bool,
    pub extras: &'a [Symbol],
}

/// A predicate that can be called by its name. A dynamic one has no unit.
#[derive(Clone, Copy)]
pub struct Predicate<'a> {
    pub name: &'a Symbol,
    pub unit: Option<usize>,
}

#[derive(Default)]
pub struct Predicates<'a>(FxHashMap<&'a str, Vec<Predicate<'a>>>);

impl<'a> Library<'a> {
    pub(crate) fn is_visible(&self, unit: &Unit) -> bool {
        unit.flags & self.visible_flag != 0
    }

    pub(crate) fn predicates(&self) -> impl Iterator<Item = Predicate<'a>> {
        let program = self.program;
        let units = program.units.iter().enumerate().filter(|(_, unit)| self.is_visible(unit));
        let compiled =
            units.map(|(at, unit)| Predicate { name: program.symbol(unit.name), unit: Some(at) });
        compiled.chain(self.dynamic.iter().map(|name| Predicate { name, unit: None }))
    }

    /// The dynamic predicate that the code from this item on declares or fills, if it does. That is the
    /// first to be named in a clause of [`DECLARATIONS`], whose code starts by naming its step.
    pub(crate) fn declared_at(&self, unit: &Unit, item: usize) -> Option<&'a str> {
        if self.program.symbol(unit.name).name != DECLARATIONS {
            return None;
        }
        let symbols = |instruction: &'_ Instruction| -> Vec<&'a Symbol> {
            let symbol = |operand: &Operand| match operand {
                Operand::Symbol(id) => Some(self.program.symbol(*id)),
                _ => None,
            };
            instruction.operands.iter().filter_map(symbol).collect()
        };
        let is_straight =
            |it: &&Instruction| it.operands.iter().all(|operand| operand.labels().count() == 0);
        let mut run = unit.code[item..]
            .iter()
            .map_while(Item::instruction)
            .take_while(is_straight)
            .peekable();
        symbols(run.peek()?).first()?;
        let mut names = run.flat_map(symbols).map(|symbol| &*symbol.name);
        names.find(|name| self.dynamic.iter().any(|predicate| predicate.name == *name))
    }
}

impl<'a> Predicates<'a> {
    pub fn new(library: Option<&Library<'a>>) -> Self {
        let mut this = Self::default();
        for predicate in library.into_iter().flat_map(Library::predicates) {
            this.0.entry(&predicate.name.name).or_default().push(predicate);
        }
        this
    }

    pub fn named(&self, name: &str) -> impl Iterator<Item = Predicate<'a>> + use<'a> {
        self.0.get(name).cloned().unwrap_or_default().into_iter()
    }
}

/// A program's data may be called with more arguments.
pub fn program_may_call(data: &Symbol, predicate: &Symbol) -> bool {
    // Every program's steps are such terms, and nobody makes closures of them.
    let is_step = data.arity == 1 && matches!(&*data.name, "dynamic" | "assertz");
    data.arity == predicate.arity || (data.arity < predicate.arity && !is_step)
}

/// The functor of `Name/Arity` and of a quotient also names a predicate, which calls a lambda.
pub fn is_slash(symbol: &Symbol) -> bool {
    symbol.name == "/" && symbol.arity == 2
}

/// The library and the machine build whole goals, and closures only of internal predicates. Their other
/// atoms are words of messages and options, and their lists and indicators are never goals.
pub fn library_may_call(data: &Symbol, predicate: &Symbol) -> bool {
    let is_goal = match &*data.name {
        "." | "/" => false,
        name => data.arity > 0 || matches!(name, "true" | "fail" | "false" | "!"),
    };
    let is_closure = is_internal(data) && data.arity < predicate.arity;
    is_closure || (data.arity == predicate.arity && (is_goal || is_internal(data)))
}

/// No message shows such a name.
pub fn is_internal(symbol: &Symbol) -> bool {
    symbol.name.starts_with('$')
}
