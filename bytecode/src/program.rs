//! Symbolic code: basic instructions by name, with no opcodes, addresses or merging.

use serde::{Deserialize, Serialize};
use smallvec::SmallVec;

/// A name and an arity.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Symbol {
    pub name: String,
    pub arity: u32,
}

/// An index into [`Program::symbols`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SymbolId(pub u32);

/// A place in the code of one [`Unit`]. Labels are numbered from zero in each.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Label(pub u32);

/// Code that does not depend on the target, the opcode numbers or the tuning.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Program {
    /// Instructions and predicate operands are named by symbols too, of arity zero.
    pub symbols: Vec<Symbol>,
    pub units: Vec<Unit>,
}

/// A named piece of code, entered at its first instruction.
#[derive(Clone, Debug, PartialEq)]
pub struct Unit {
    pub name: SymbolId,
    /// Bits that the machine gives a meaning to.
    pub flags: u32,
    pub code: Vec<Item>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Item {
    Label(Label),
    Instruction(Instruction),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Instruction {
    pub name: SymbolId,
    pub operands: SmallVec<[Operand; 3]>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Operand {
    Integer(i64),
    Float(f64),
    Symbol(SymbolId),
    Label(Label),
    /// The start of another unit of this program, by its index, where a label is expected.
    Unit(u32),
    Bytes(Box<[u8]>),
    /// Distinct integers or symbols, each with its label.
    Cases(Box<[(Operand, Label)]>),
    /// A member of the operand kind, by name.
    Predicate(SymbolId),
}

impl Symbol {
    pub fn new(name: impl Into<String>, arity: u32) -> Self {
        Symbol { name: name.into(), arity }
    }
}

impl Program {
    pub fn symbol(&self, id: SymbolId) -> &Symbol {
        &self.symbols[id.0 as usize]
    }
}

impl Unit {
    pub fn instructions(&self) -> impl Iterator<Item = &Instruction> {
        self.code.iter().filter_map(Item::instruction)
    }
}

impl Item {
    pub fn instruction(&self) -> Option<&Instruction> {
        match self {
            Item::Instruction(instruction) => Some(instruction),
            Item::Label(_) => None,
        }
    }
}

impl Operand {
    /// The labels of its own unit that it can lead to.
    pub fn labels(&self) -> impl Iterator<Item = Label> + '_ {
        let (single, cases) = match self {
            Operand::Label(label) => (Some(*label), &[][..]),
            Operand::Cases(cases) => (None, &cases[..]),
            _ => (None, &[][..]),
        };
        single.into_iter().chain(cases.iter().map(|&(_, label)| label))
    }

    /// What it is, for a message.
    pub(crate) fn description(&self) -> &'static str {
        match self {
            Operand::Integer(_) => "an integer",
            Operand::Float(_) => "a float",
            Operand::Symbol(_) => "a symbol",
            Operand::Label(_) => "a label",
            Operand::Unit(_) => "a unit",
            Operand::Bytes(_) => "a string of bytes",
            Operand::Cases(_) => "a table of cases",
            Operand::Predicate(_) => "a predicate",
        }
    }
}
