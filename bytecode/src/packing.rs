//! How many bytes each opcode and each operand takes.
//!
//! An emulator for any program uses the standard sizes. One that is made for a single program can store
//! each operand of each instruction in as few bytes as that program's values need.

use crate::{BasicId, Encoding, InstructionSet, OPCODE_BYTES, Part};

/// The size of the count of a repeated entry.
pub const COUNT_BYTES: u32 = 2;

#[derive(Clone, Debug, PartialEq)]
pub struct Packing {
    pub opcode_bytes: u32,
    /// By basic instruction, and then by operand.
    operand_bytes: Vec<Vec<u32>>,
}

impl Packing {
    pub fn standard(set: &InstructionSet) -> Packing {
        Packing::new(set, OPCODE_BYTES, Encoding::bytes)
    }

    /// The least that any program could need. Bytes keep their size, since a machine may find them
    /// from the end of their instruction.
    pub(crate) fn least(set: &InstructionSet) -> Packing {
        let is_short = set.entries.iter().all(|entry| entry.opcode <= u8::MAX.into());
        Packing::new(set, if is_short { 1 } else { OPCODE_BYTES }, |encoding| match encoding {
            Encoding::Float | Encoding::Bytes => encoding.bytes(),
            _ => 1,
        })
    }

    fn new(set: &InstructionSet, opcode_bytes: u32, bytes: impl Fn(&Encoding) -> u32) -> Packing {
        let sizes =
            |kinds: &[usize]| kinds.iter().map(|it| bytes(&set.kinds[*it].encoding)).collect();
        let operand_bytes = set.basics.iter().map(|basic| sizes(&basic.operands)).collect();
        Packing { opcode_bytes, operand_bytes }
    }

    pub fn operand_bytes(&self, basic: BasicId, operand: usize) -> u32 {
        self.operand_bytes[basic][operand]
    }

    /// The size of the operands that a part does not fix.
    pub fn part_bytes(&self, part: &Part) -> u32 {
        let sizes = self.operand_bytes[part.basic].iter().enumerate();
        let is_stored = |at: usize| part.fixed.get(at).is_none_or(Option::is_none);
        sizes.filter(|(at, _)| is_stored(*at)).map(|(_, bytes)| bytes).sum()
    }

    /// Whether every instruction starts at an even address.
    pub fn is_aligned(&self) -> bool {
        let mut sizes = self.operand_bytes.iter().flatten().chain([&self.opcode_bytes]);
        sizes.all(|bytes| bytes % 2 == 0)
    }

    pub(crate) fn widen(&mut self, basic: BasicId, operand: usize) {
        self.operand_bytes[basic][operand] *= 2;
    }
}
