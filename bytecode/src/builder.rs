//! Putting a [`Program`] together.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::{Instruction, Item, Label, Operand, Program, Symbol, SymbolId, Unit};

/// Interns symbols and collects units.
///
/// ```
/// use wamgen_bytecode::{Code, Operand, ProgramBuilder};
///
/// let mut builder = ProgramBuilder::new();
/// let mut code = Code::new();
/// let again = code.new_label();
/// code.place(again);
/// code.push(builder.instruction("add", [Operand::Integer(1)]));
/// code.push(builder.instruction("jump", [Operand::Label(again)]));
/// let name = builder.symbol("main", 0);
/// builder.add_unit(name, 0, code);
/// assert_eq!(builder.finish().units[0].code.len(), 3);
/// ```
#[derive(Clone, Debug, Default)]
pub struct ProgramBuilder {
    program: Program,
    by_name: FxHashMap<Box<str>, SmallVec<[SymbolId; 2]>>,
}

impl ProgramBuilder {
    pub fn new() -> Self {
        Self::default()
    }

    /// The one symbol with this name and arity.
    pub fn symbol(&mut self, name: &str, arity: u32) -> SymbolId {
        let symbols = &mut self.program.symbols;
        let namesakes = self.by_name.get(name).map_or(&[][..], |ids| ids);
        if let Some(&id) = namesakes.iter().find(|id| symbols[id.0 as usize].arity == arity) {
            return id;
        }
        let id = SymbolId(symbols.len() as u32);
        symbols.push(Symbol { name: name.to_owned(), arity });
        self.by_name.entry(name.into()).or_default().push(id);
        id
    }

    pub fn symbol_at(&self, id: SymbolId) -> &Symbol {
        &self.program.symbols[id.0 as usize]
    }

    pub fn instruction(
        &mut self,
        name: &str,
        operands: impl IntoIterator<Item = Operand>,
    ) -> Instruction {
        Instruction { name: self.symbol(name, 0), operands: operands.into_iter().collect() }
    }

    /// An operand that names a symbol.
    pub fn symbol_operand(&mut self, name: &str, arity: u32) -> Operand {
        Operand::Symbol(self.symbol(name, arity))
    }

    /// An operand that names a member of a family of predicates.
    pub fn predicate_operand(&mut self, name: &str) -> Operand {
        Operand::Predicate(self.symbol(name, 0))
    }

    /// Adds a unit that has no code yet, and returns its index for [`Operand::Unit`].
    pub fn declare_unit(&mut self, name: SymbolId, flags: u32) -> u32 {
        self.program.units.push(Unit { name, flags, code: Vec::new() });
        self.program.units.len() as u32 - 1
    }

    /// Gives a declared unit its code.
    pub fn define_unit(&mut self, unit: u32, code: Code) {
        self.program.units[unit as usize].code = code.items;
    }

    /// Declares and defines a unit.
    pub fn add_unit(&mut self, name: SymbolId, flags: u32, code: Code) -> u32 {
        let unit = self.declare_unit(name, flags);
        self.define_unit(unit, code);
        unit
    }

    pub fn finish(self) -> Program {
        self.program
    }
}

/// The code of one unit, while it is being written.
#[derive(Clone, Debug, Default)]
pub struct Code {
    items: Vec<Item>,
    labels: u32,
}

impl Code {
    pub fn new() -> Self {
        Self::default()
    }

    /// A label that may be used before it is placed. One that is never used costs nothing.
    pub fn new_label(&mut self) -> Label {
        self.labels += 1;
        Label(self.labels - 1)
    }

    /// Makes `label` stand for the next instruction.
    pub fn place(&mut self, label: Label) {
        self.items.push(Item::Label(label));
    }

    pub fn push(&mut self, instruction: Instruction) {
        self.items.push(Item::Instruction(instruction));
    }
}
