//! A compiled description: what the front end hands to the emulator generator.

use std::collections::BTreeMap;

use wamgen_bytecode::{BasicId, KindId, OperandKind, Packing, Symbol, SymbolEncoding};
use wamgen_ir::{FuncId, LocalId, Module, Type};
use wamgen_syntax::Span;

#[derive(Clone, Debug)]
pub struct Description {
    pub module: Module,
    /// `None` for a program that only exports predicates.
    pub machine: Option<Machine>,
}

/// Every function of a machine, foreign ones aside, takes the address of the state first, and
/// reaches a register by loading or storing at a constant offset from it.
#[derive(Clone, Debug)]
pub struct Machine {
    pub name: String,
    /// The constants that are integers.
    pub constants: BTreeMap<String, i64>,
    pub registers: Vec<Register>,
    /// The size of the registers together. The generator may put its own fields after them.
    pub register_bytes: u32,
    pub symbol_encoding: SymbolEncoding,
    pub symbols: Vec<Symbol>,
    /// The locals into which the value of a symbol is copied, if all code takes symbols from such
    /// locals, so that they can be followed and renumbered. That is so only on bare metal.
    pub symbol_locals: Option<Vec<(FuncId, LocalId)>>,
    pub kinds: Vec<Kind>,
    pub instructions: Vec<Instruction>,
    /// A template that takes only the state.
    pub failure: Option<FuncId>,
    pub mode: Option<Mode>,
    pub requests: Vec<EntryRequest>,
    /// The sizes in the bytecode of the one program that it is to run, if they are not the standard ones.
    pub packing: Option<Packing>,
    /// Predicates of the prelude that are marked `generated`: imported functions, by name, that
    /// the generator gives a body.
    pub generated: Vec<(String, FuncId)>,
}

#[derive(Clone, Debug)]
pub struct Register {
    pub name: String,
    pub offset: u32,
    pub bytes: u32,
    /// `None` for a struct or an array.
    pub scalar: Option<Type>,
    pub pinned: bool,
}

#[derive(Clone, Debug)]
pub struct Kind {
    pub operand: OperandKind,
    /// The code of each member of a predicate operand, in the order of the encoding.
    pub members: Vec<MemberCode>,
}

#[derive(Clone, Copy, Debug)]
pub struct MemberCode {
    /// Returns `Bool` even when the predicate is det.
    pub function: FuncId,
    /// A handler that knows which member it calls should inline it.
    pub unfold: bool,
}

/// An alias. Its position is its [`BasicId`].
#[derive(Clone, Debug)]
pub struct Instruction {
    pub name: String,
    pub operands: Vec<KindId>,
    /// Takes the state, the address of the next instruction, and then one value for each operand:
    /// a number or a symbol as it is stored, in its stored width, and for any other encoding the
    /// address that it stands for.
    pub template: FuncId,
    pub span: Span,
}

/// The register named by `ins_mode`.
#[derive(Clone, Debug)]
pub struct Mode {
    /// An index into [`Machine::registers`].
    pub register: usize,
    pub members: Vec<String>,
}

/// An `ins_entry` declaration.
#[derive(Clone, Debug)]
pub struct EntryRequest {
    pub parts: Vec<PartRequest>,
    /// `many(Part)`.
    pub repeated: bool,
    /// How many parts to unfold before jumping to the rest; `None` for all.
    pub unfold: Option<usize>,
    pub opcode: Option<u16>,
    pub placement: Placement,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct PartRequest {
    pub basic: BasicId,
    /// For each operand, the encoded value that the declaration fixes, if any.
    pub fixed: Vec<Option<i64>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Placement {
    Hot,
    Normal,
    Cold,
}
