//! What a machine description says about its bytecode, for one target and one set of options.

use std::collections::BTreeMap;
use std::fmt;
use std::ops::Deref;

use serde::{Deserialize, Serialize};

use crate::Symbol;

/// An index into [`InstructionSet::kinds`].
pub type KindId = usize;
/// An index into [`InstructionSet::basics`].
pub type BasicId = usize;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct InstructionSet {
    pub machine: Identity,
    pub big_endian: bool,
    pub symbol_encoding: SymbolEncoding,
    /// The symbols that the description mentions. They keep these numbers in every program.
    pub symbols: Vec<Symbol>,
    pub kinds: Vec<OperandKind>,
    pub basics: Vec<Basic>,
    /// One handler each. Every basic instruction has a plain entry of its own.
    pub entries: Vec<Entry>,
}

impl InstructionSet {
    /// The value of one of the description's integer constants.
    pub fn constant(&self, name: &str) -> Option<i64> {
        self.machine.constants.get(name).copied()
    }

    pub fn kind(&self, name: &str) -> Option<&OperandKind> {
        self.kinds.iter().find(|kind| kind.name == name)
    }
}

/// What a description says of itself. As text, it is the name.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Identity {
    /// Images carry it.
    pub name: String,
    /// Those that are integers, and the predefined ones such as `hosted`.
    pub constants: BTreeMap<String, i64>,
}

impl From<&str> for Identity {
    fn from(name: &str) -> Self {
        Identity { name: name.to_owned(), constants: BTreeMap::new() }
    }
}

impl Deref for Identity {
    type Target = str;

    fn deref(&self) -> &str {
        &self.name
    }
}

impl fmt::Display for Identity {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.name)
    }
}

/// Symbol number `n` has the value `n << shift | tag`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct SymbolEncoding {
    pub shift: u32,
    pub tag: u32,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct OperandKind {
    pub name: String,
    pub encoding: Encoding,
}

/// How an operand is stored. An instruction is a 16-bit opcode followed by its operands, in the
/// target's byte order and without padding; every size is a multiple of two bytes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Encoding {
    /// `value * scale`, in 2, 4 or 8 bytes. A `limit` bounds the value from above, exclusively.
    Integer { bytes: u32, signed: bool, scale: u32, limit: Option<u64> },
    /// 8 bytes.
    Float,
    /// 4 bytes: the value of a symbol.
    Symbol,
    /// 4 bytes, signed: the value of a symbol, or `integer << shift | tag`.
    SymbolOrInteger { shift: u32, tag: u32 },
    /// 4 bytes, signed: the distance from the operand to an instruction.
    Label,
    /// 4 bytes, signed: the distance to bytes that follow their own 32-bit length.
    Bytes,
    /// 4 bytes, signed: the distance to a hash table from operands of kind `key` to labels.
    Cases { key: KindId },
    /// 2 bytes: which of these imProlog predicates to call.
    Predicate { members: Vec<Member> },
}

/// A predicate that an operand can name.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Member {
    pub name: String,
}

/// An instruction that programs name: a definition together with the kinds of its operands.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Basic {
    pub name: String,
    pub operands: Vec<KindId>,
    /// Its definition can reach `next_ins`.
    pub falls_through: bool,
    /// Its definition takes `next_address`, so control may come back to the instruction after it.
    pub is_returned_to: bool,
}

/// An opcode, and the run of basic instructions that it stands for.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Entry {
    pub name: String,
    pub opcode: u16,
    /// The encoded operands are those of the parts, in order, less the fixed ones.
    pub parts: Vec<Part>,
    /// A 16-bit count follows the opcode, and then the operands of the one part that many times.
    pub repeated: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Part {
    pub basic: BasicId,
    /// For each operand, the encoded value that it must have, if the entry fixes it. Labels, bytes
    /// and cases are never fixed.
    pub fixed: Vec<Option<i64>>,
}
