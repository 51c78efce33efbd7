//! The sizes, ranges and byte order of what is encoded.

use std::ops::RangeInclusive;

use crate::{Encoding, Entry, InstructionSet, OperandKind, Part, SymbolEncoding};

/// The standard size of an opcode.
pub const OPCODE_BYTES: u32 = 2;

impl Encoding {
    /// The size of the operand within an instruction.
    pub fn bytes(&self) -> u32 {
        match self {
            Encoding::Integer { bytes, .. } => *bytes,
            Encoding::Float => 8,
            Encoding::Predicate { .. } => 2,
            Encoding::Symbol
            | Encoding::SymbolOrInteger { .. }
            | Encoding::Label
            | Encoding::Bytes
            | Encoding::Cases { .. } => 4,
        }
    }

    /// The integers that it can hold, if it holds any. Each is stored as `n * scale + tag`.
    pub fn integers(&self) -> Option<Integers> {
        match *self {
            Encoding::Integer { bytes, signed, scale, limit } => {
                let bits = 8 * bytes - u32::from(signed);
                let scale = i64::from(scale.max(1));
                let largest = i64::MAX >> 63_u32.saturating_sub(bits);
                let smallest = if signed { -largest - 1 } else { 0 };
                let below_limit = limit.and_then(|limit| i64::try_from(limit).ok()).map(|n| n - 1);
                let max = (largest / scale).min(below_limit.unwrap_or(i64::MAX));
                Some(Integers { range: smallest / scale..=max, scale, tag: 0 })
            }
            Encoding::SymbolOrInteger { shift, tag } => {
                let range = i64::from(i32::MIN) >> shift..=i64::from(i32::MAX) >> shift;
                Some(Integers { range, scale: 1 << shift, tag: i64::from(tag) })
            }
            _ => None,
        }
    }

    pub fn is_signed(&self) -> bool {
        match self {
            Encoding::Integer { signed, .. } => *signed,
            Encoding::Symbol | Encoding::Predicate { .. } => false,
            _ => true,
        }
    }

    /// What a program writes for it, for a message.
    pub(crate) fn description(&self) -> &'static str {
        match self {
            Encoding::Integer { .. } => "an integer",
            Encoding::Float => "a float",
            Encoding::Symbol => "a symbol",
            Encoding::SymbolOrInteger { .. } => "a symbol or an integer",
            Encoding::Label => "a label or a unit",
            Encoding::Bytes => "a string of bytes",
            Encoding::Cases { .. } => "a table of cases",
            Encoding::Predicate { .. } => "a predicate",
        }
    }
}

/// How an [`Encoding`] holds integers.
#[derive(Clone, Debug, PartialEq)]
pub struct Integers {
    pub range: RangeInclusive<i64>,
    pub scale: i64,
    pub tag: i64,
}

impl Integers {
    pub fn encode(&self, integer: i64) -> Option<i64> {
        self.range.contains(&integer).then(|| integer * self.scale + self.tag)
    }

    pub fn decode(&self, stored: i64) -> Option<i64> {
        let scaled = stored.checked_sub(self.tag)?;
        (scaled % self.scale == 0).then(|| scaled / self.scale)
    }

    /// The same, less the integers that the 32-bit key of a case table could not tell apart.
    pub(crate) fn as_keys(&self) -> Integers {
        let (low, high) = match *self.range.start() < 0 {
            true => (i64::from(i32::MIN), i64::from(i32::MAX)),
            false => (0, i64::from(u32::MAX)),
        };
        let min = (low / self.scale).max(*self.range.start());
        let max = (high / self.scale).min(*self.range.end());
        Integers { range: min..=max, ..*self }
    }
}

impl SymbolEncoding {
    pub fn value(self, number: u32) -> u32 {
        number << self.shift | self.tag
    }

    pub fn number(self, value: u32) -> u32 {
        value >> self.shift
    }

    /// How many symbols there can be. Their values fit 31 bits, so that signs do not matter.
    pub(crate) fn capacity(self) -> u64 {
        (1 << 31) >> self.shift
    }
}

impl InstructionSet {
    /// The kinds of a part's operands, each with its value if the part fixes it.
    pub fn part_operands<'a>(
        &'a self,
        part: &'a Part,
    ) -> impl Iterator<Item = (&'a OperandKind, Option<i64>)> {
        let kinds = self.basics[part.basic].operands.iter().map(|&kind| &self.kinds[kind]);
        kinds.enumerate().map(|(index, kind)| (kind, part.fixed.get(index).copied().flatten()))
    }

    /// Whether programs may be rewritten to use `entry`.
    ///
    /// An instruction that is returned to must end its run, and its last operand must be there to
    /// be read from the return address.
    pub fn is_usable(&self, entry: &Entry) -> bool {
        entry.parts.iter().enumerate().all(|(index, part)| {
            let ends_run = index + 1 == entry.parts.len() && !entry.repeated;
            let keeps_last = self.part_operands(part).last().is_none_or(|last| last.1.is_none());
            !self.basics[part.basic].is_returned_to || (ends_run && keeps_last)
        })
    }
}

/// Bytes that hold numbers in a target's byte order.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Block {
    pub bytes: Vec<u8>,
    pub big_endian: bool,
}

impl Block {
    pub fn new(big_endian: bool) -> Self {
        Block { bytes: Vec::new(), big_endian }
    }

    /// The offset of the next byte to be pushed. The linker bounds the size of a block.
    pub fn here(&self) -> u32 {
        self.bytes.len() as u32
    }

    /// Appends the low `size` bytes of `value`.
    #[inline]
    pub fn push(&mut self, value: i64, size: u32) {
        let end = self.bytes.len() + size as usize;
        // Copying eight bytes is one store, where copying `size` of them is a call.
        let padded = match self.big_endian {
            true => (value << (64 - 8 * size)).to_be_bytes(),
            false => value.to_le_bytes(),
        };
        self.bytes.extend_from_slice(&padded);
        self.bytes.truncate(end);
    }

    pub fn push_words(&mut self, words: &[u32]) {
        words.iter().for_each(|&word| self.push(i64::from(word), 4));
    }

    /// Overwrites `size` bytes with the low ones of `value`.
    pub fn set(&mut self, offset: u32, value: i64, size: u32) {
        let place = &mut self.bytes[offset as usize..][..size as usize];
        place.copy_from_slice(&value.to_le_bytes()[..size as usize]);
        if self.big_endian {
            place.reverse();
        }
    }

    pub fn set_word(&mut self, offset: u32, word: u32) {
        let bytes = if self.big_endian { word.to_be_bytes() } else { word.to_le_bytes() };
        self.bytes[offset as usize..][..4].copy_from_slice(&bytes);
    }

    pub fn align(&mut self, alignment: usize) {
        self.bytes.resize(self.bytes.len().next_multiple_of(alignment), 0);
    }

    pub fn slice(&self, offset: u32, length: u32) -> Option<&[u8]> {
        self.bytes.get(offset as usize..)?.get(..length as usize)
    }

    pub fn read(&self, offset: u32, size: u32, signed: bool) -> Option<i64> {
        let bytes = self.slice(offset, size)?.iter();
        let append = |value: u64, &byte: &u8| value << 8 | u64::from(byte);
        let value = match self.big_endian {
            true => bytes.fold(0, append),
            false => bytes.rev().fold(0, append),
        } as i64;
        let spare = 64 - 8 * size;
        Some(if signed { value << spare >> spare } else { value })
    }

    pub fn words<const N: usize>(&self, offset: u32) -> Option<[u32; N]> {
        let mut words = [0; N];
        for (index, word) in (0..).zip(&mut words) {
            *word = self.read(offset.checked_add(4 * index)?, 4, false)? as u32;
        }
        Some(words)
    }
}
