//! Reading linked code back as basic instructions with resolved operands.

use std::ops::Range;

use crate::link::read_cases;
use crate::{
    BasicId, COUNT_BYTES, Encoding, InstructionSet, Linked, LinkedUnit, OPCODE_BYTES, Part,
};

/// What one opcode and its operands stand for.
#[derive(Clone, Debug, PartialEq)]
pub struct Encoded {
    pub offset: u32,
    /// The offset of the next instruction.
    pub end: u32,
    /// An index into [`InstructionSet::entries`].
    pub entry: usize,
    pub parts: Vec<Decoded>,
}

/// A basic instruction with all of its operands, those that the entry fixes too.
#[derive(Clone, Debug, PartialEq)]
pub struct Decoded {
    pub basic: BasicId,
    pub operands: Vec<Resolved>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Resolved {
    /// The number as it is stored or, for a distance, the offset that it leads to.
    pub stored: i64,
    pub value: Value,
}

/// An operand as a program gave it. Offsets count from the start of the linked program.
#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Integer(i64),
    Float(f64),
    /// The number of a symbol.
    Symbol(u32),
    Label(u32),
    Bytes(Range<u32>),
    /// Keys and the offsets of their targets, in order of the stored keys.
    Cases(Vec<(Resolved, u32)>),
    /// An index into the members of the operand's kind.
    Predicate(usize),
}

impl Decoded {
    /// The offsets that its label and case operands lead to.
    pub fn targets(&self) -> impl Iterator<Item = u32> + '_ {
        self.operands.iter().flat_map(|operand| {
            let (single, cases) = match &operand.value {
                Value::Label(offset) => (Some(*offset), &[][..]),
                Value::Cases(cases) => (None, &cases[..]),
                _ => (None, &[][..]),
            };
            single.into_iter().chain(cases.iter().map(|case| case.1))
        })
    }
}

impl Value {
    /// The operand that `stored` stands for, unless `encoding` is a distance.
    pub fn of_stored(set: &InstructionSet, encoding: &Encoding, stored: i64) -> Option<Value> {
        let integer = || Some(Value::Integer(encoding.integers()?.decode(stored)?));
        let symbol = Value::Symbol(set.symbol_encoding.number(stored as u32));
        match encoding {
            Encoding::Integer { .. } => integer(),
            Encoding::Float => Some(Value::Float(f64::from_bits(stored as u64))),
            Encoding::Symbol => Some(symbol),
            Encoding::SymbolOrInteger { .. } => integer().or(Some(symbol)),
            Encoding::Predicate { members } => {
                let member = stored as usize;
                (member < members.len()).then_some(Value::Predicate(member))
            }
            Encoding::Label | Encoding::Bytes | Encoding::Cases { .. } => None,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Decoder<'a> {
    set: &'a InstructionSet,
    entry_of_opcode: Vec<Option<usize>>,
}

impl<'a> Decoder<'a> {
    pub fn new(set: &'a InstructionSet) -> Self {
        let opcodes = set.entries.iter().map(|entry| usize::from(entry.opcode));
        let mut entry_of_opcode = vec![None; opcodes.clone().max().map_or(0, |last| last + 1)];
        for (index, opcode) in opcodes.enumerate() {
            entry_of_opcode[opcode] = Some(index);
        }
        Decoder { set, entry_of_opcode }
    }

    /// The instructions of a unit, in order.
    pub fn unit(&self, linked: &Linked, unit: &LinkedUnit) -> Vec<Encoded> {
        let within = |offset| unit.code.contains(&offset).then(|| self.at(linked, offset))?;
        std::iter::successors(within(unit.code.start), |last| within(last.end)).collect()
    }

    /// The instruction at `offset`, or `None` if the bytes there cannot be one.
    pub fn at(&self, linked: &Linked, offset: u32) -> Option<Encoded> {
        let mut cursor = Cursor { set: self.set, linked, offset };
        let opcode = cursor.take(OPCODE_BYTES, false)?;
        let index = (*self.entry_of_opcode.get(opcode as usize)?)?;
        let entry = &self.set.entries[index];
        let count = if entry.repeated { cursor.take(COUNT_BYTES, false)? } else { 1 };
        let parts = (0..count).flat_map(|_| &entry.parts).map(|part| cursor.part(part));
        let parts = parts.collect::<Option<_>>()?;
        Some(Encoded { offset, end: cursor.offset, entry: index, parts })
    }
}

struct Cursor<'a> {
    set: &'a InstructionSet,
    linked: &'a Linked,
    offset: u32,
}

impl Cursor<'_> {
    fn take(&mut self, bytes: u32, signed: bool) -> Option<i64> {
        let value = self.linked.block.read(self.offset, bytes, signed)?;
        self.offset += bytes;
        Some(value)
    }

    fn part(&mut self, part: &Part) -> Option<Decoded> {
        let operands = self.set.part_operands(part);
        let operands = operands.map(|(kind, fixed)| self.operand(&kind.encoding, fixed));
        Some(Decoded { basic: part.basic, operands: operands.collect::<Option<_>>()? })
    }

    fn operand(&mut self, encoding: &Encoding, fixed: Option<i64>) -> Option<Resolved> {
        let start = self.offset;
        let stored = fixed.or_else(|| self.take(encoding.bytes(), encoding.is_signed()))?;
        let target = start.wrapping_add(stored as u32);
        let value = match encoding {
            Encoding::Label => Value::Label(target),
            Encoding::Bytes => {
                let [length] = self.linked.block.words(target.checked_sub(4)?)?;
                self.linked.block.slice(target, length)?;
                Value::Bytes(target..target + length)
            }
            Encoding::Cases { key } => self.cases(&self.set.kinds[*key].encoding, target)?,
            _ => return self.scalar(encoding, stored),
        };
        Some(Resolved { stored: i64::from(target), value })
    }

    fn scalar(&self, encoding: &Encoding, stored: i64) -> Option<Resolved> {
        Some(Resolved { stored, value: Value::of_stored(self.set, encoding, stored)? })
    }

    fn cases(&self, encoding: &Encoding, table: u32) -> Option<Value> {
        let mut cases = Vec::new();
        for (key, target) in read_cases(&self.linked.block, table)? {
            let stored = if encoding.is_signed() { i64::from(key as i32) } else { i64::from(key) };
            cases.push((self.scalar(encoding, stored)?, target));
        }
        cases.sort_by_key(|(key, _)| key.stored);
        Some(Value::Cases(cases))
    }
}
