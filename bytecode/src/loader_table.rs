//! The instruction set as a table for the loader inside an engine.
//!
//! The records are those that `compiler/prelude/image/table.ipl` declares. They are in the target's
//! byte order, and their offsets count from the start of the table.

use std::cmp::Reverse;

use crate::encoding::Block;
use crate::image::Tag;
use crate::{Basic, BasicId, Encoding, Entry, InstructionSet, Integers};

/// The bytes that the prelude's `instruction_table` points to. They need [`crate::ALIGNMENT`].
pub fn loader_table(set: &InstructionSet) -> Vec<u8> {
    let mut table = Table { set, block: Block::new(set.big_endian), kinds: Vec::new() };
    table.block.push_words(&[0; 4]);
    for kind in &set.kinds {
        let offset = table.kind(&kind.encoding, kind.encoding.integers());
        table.kinds.push(offset);
    }
    let basics: Vec<_> = set.basics.iter().enumerate().map(|(id, b)| table.basic(id, b)).collect();
    let [name, length] = table.text(&set.machine);
    let header = [name, length, table.words(basics.as_flattened()), basics.len() as u32];
    for (offset, word) in (0..).step_by(4).zip(header) {
        table.block.set_word(offset, word);
    }
    table.block.bytes
}

struct Table<'a> {
    set: &'a InstructionSet,
    block: Block,
    /// The offset of each kind's record.
    kinds: Vec<u32>,
}

impl Table<'_> {
    fn words(&mut self, words: &[u32]) -> u32 {
        self.block.align(4);
        let offset = self.block.here();
        self.block.push_words(words);
        offset
    }

    fn text(&mut self, text: &str) -> [u32; 2] {
        let offset = self.block.here();
        self.block.bytes.extend_from_slice(text.as_bytes());
        [offset, text.len() as u32]
    }

    fn kind(&mut self, encoding: &Encoding, integers: Option<Integers>) -> u32 {
        let (tags, detail, members): (&[Tag], _, _) = match encoding {
            Encoding::Integer { .. } => (&[Tag::Integer], 0, 0),
            Encoding::Float => (&[Tag::Float], 0, 0),
            Encoding::Symbol => (&[Tag::Symbol], 0, 0),
            Encoding::SymbolOrInteger { .. } => (&[Tag::Symbol, Tag::Integer], 0, 0),
            Encoding::Label => (&[Tag::Label, Tag::Unit], 0, 0),
            Encoding::Bytes => (&[Tag::Bytes], 0, 0),
            Encoding::Cases { key } => {
                let key = &self.set.kinds[*key].encoding;
                (&[Tag::Cases], self.kind(key, key.integers().as_ref().map(Integers::as_keys)), 0)
            }
            Encoding::Predicate { members } => {
                let names: Vec<_> = members.iter().map(|member| self.text(&member.name)).collect();
                (&[Tag::Predicate], self.words(names.as_flattened()), names.len() as u32)
            }
        };
        let accepted = tags.iter().fold(0, |bits, &tag| bits | 1 << tag as u32);
        let Integers { range, scale, tag } =
            integers.unwrap_or(Integers { range: 0..=0, scale: 1, tag: 0 });
        self.block.align(8);
        let offset = self.block.here();
        for number in [*range.start(), *range.end(), scale, tag] {
            self.block.push(number, 8);
        }
        self.block.push_words(&[accepted, encoding.bytes(), detail, members]);
        offset
    }

    fn basic(&mut self, id: BasicId, basic: &Basic) -> [u32; 7] {
        let set = self.set;
        let entries = set.entries.iter().filter(|e| e.parts[0].basic == id && set.is_usable(e));
        let mut entries: Vec<&Entry> = entries.collect();
        // Among the longest matches the loader takes the first.
        entries.sort_by_key(|entry| {
            let fixed = entry.parts.iter().flat_map(|part| part.fixed.iter().flatten());
            (entry.repeated, Reverse(fixed.count()))
        });
        let entries: Vec<_> = entries.into_iter().map(|entry| self.entry(entry)).collect();
        let kinds: Vec<_> = basic.operands.iter().map(|&kind| self.kinds[kind]).collect();
        let [name, length] = self.text(&basic.name);
        [
            name,
            length,
            self.words(&kinds),
            kinds.len() as u32,
            self.words(&entries),
            entries.len() as u32,
            u32::from(basic.falls_through || basic.is_returned_to),
        ]
    }

    /// An entry, then each part: its basic instruction and a count of its fixed operands, followed
    /// by the position and the value of each.
    fn entry(&mut self, entry: &Entry) -> u32 {
        let offset = self.words(&[]);
        for number in [entry.opcode, entry.repeated.into(), entry.parts.len() as u16] {
            self.block.push(number.into(), 2);
        }
        for part in &entry.parts {
            self.block.push(part.basic as i64, 2);
            let fixed = (0..).zip(&part.fixed).filter_map(|(at, value)| Some((at, (*value)?)));
            self.block.push(fixed.clone().count() as i64, 2);
            for (position, value) in fixed {
                self.block.push(position, 2);
                self.block.push(value, 8);
            }
        }
        offset
    }
}
