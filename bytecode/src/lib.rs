//! Instruction sets as data, and the programs written in them.
//!
//! This crate is internal to wamgen and makes no promise of stability. It knows no particular
//! machine: everything that it does is driven by an [`InstructionSet`].

mod builder;
mod instruction_set;
mod program;

pub use builder::{Code, ProgramBuilder};
pub use instruction_set::{
    Basic, BasicId, Encoding, Entry, InstructionSet, KindId, Member, OperandKind, Part,
    SymbolEncoding,
};
pub use program::{Instruction, Item, Label, Operand, Program, Symbol, SymbolId, Unit};
