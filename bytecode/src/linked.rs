//! A linked program: the bytes that an emulator runs.
//!
//! Apart from the code, it is made of 32-bit words in the target's byte order, and offsets count
//! from its start. `compiler/prelude/program.ipl` reads the same layout.
//!
//! | part   | words |
//! |--------|-------|
//! | header | size, symbol count, offset of the symbols, unit count, offset of the units |
//! | symbol | offset of the text, its length, arity |
//! | unit   | value of its symbol, flags, offsets of the start and the end of its code |

use std::ops::Range;

use crate::encoding::Block;
use crate::{InstructionSet, SymbolEncoding};

pub(crate) const HEADER_WORDS: usize = 5;

/// The alignment that the first byte of a linked program, or of a loader's table, must be given.
pub const ALIGNMENT: u32 = 8;

#[derive(Clone, Debug, PartialEq)]
pub struct Linked {
    pub(crate) block: Block,
    symbol_encoding: SymbolEncoding,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LinkedUnit {
    /// The number of the symbol that names it.
    pub symbol: u32,
    pub flags: u32,
    /// The offsets of its instructions: `0..0` if it has none.
    pub code: Range<u32>,
}

impl Linked {
    pub(crate) fn new(set: &InstructionSet, block: Block) -> Self {
        Linked { block, symbol_encoding: set.symbol_encoding }
    }

    /// Views bytes that were linked for `set` earlier, or by an engine's own loader.
    pub fn from_bytes(set: &InstructionSet, bytes: Vec<u8>) -> Self {
        Linked::new(set, Block { bytes, big_endian: set.big_endian })
    }

    pub fn bytes(&self) -> &[u8] {
        &self.block.bytes
    }

    pub fn into_bytes(self) -> Vec<u8> {
        self.block.bytes
    }

    fn header(&self) -> [u32; HEADER_WORDS] {
        self.block.words(0).unwrap_or_default()
    }

    /// The header and the code.
    pub(crate) fn before_tables(&self) -> &[u8] {
        let [.., unit_table] = self.header();
        self.block.slice(0, unit_table).unwrap_or_default()
    }

    pub fn symbol_count(&self) -> u32 {
        self.header()[1]
    }

    /// The name and the arity of the symbol with this number.
    pub fn symbol(&self, number: u32) -> Option<(&str, u32)> {
        let [_, count, table, ..] = self.header();
        let record = (number < count).then(|| table + 12 * number)?;
        let [text, length, arity] = self.block.words(record)?;
        Some((str::from_utf8(self.block.slice(text, length)?).ok()?, arity))
    }

    /// The record of each symbol, with the offset of its text counted from the first, and the texts.
    pub(crate) fn symbol_table(&self) -> (Vec<[u32; 3]>, &[u8]) {
        let [size, count, table, ..] = self.header();
        let texts = table + 12 * count;
        let records = (0..count).map_while(|number| self.block.words(table + 12 * number));
        let records = records.map(|[text, length, arity]| [text - texts, length, arity]);
        (records.collect(), self.block.slice(texts, size - texts).unwrap_or_default())
    }

    /// All of the units, in the order in which they were linked.
    pub fn units(&self) -> impl Iterator<Item = LinkedUnit> + '_ {
        let [.., count, table] = self.header();
        (0..count).map_while(move |index| {
            let [symbol, flags, start, end] = self.block.words(table + 16 * index)?;
            Some(LinkedUnit {
                symbol: self.symbol_encoding.number(symbol),
                flags,
                code: start..end,
            })
        })
    }

    /// The last unit that has this name.
    pub fn unit_named(&self, name: &str, arity: u32) -> Option<LinkedUnit> {
        self.units().filter(|unit| self.symbol(unit.symbol) == Some((name, arity))).last()
    }
}
