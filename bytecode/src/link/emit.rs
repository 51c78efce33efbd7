//! Rewriting lowered units and writing them out.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::cases::write_cases;
use super::lower::{Lowered, Reference};
use crate::encoding::Block;
use crate::{BasicId, COUNT_BYTES, Encoding, InstructionSet, Label, Packing, Rewriter};

/// The operands of instructions that have had a value too large for their size.
pub(super) type Misfits = FxHashSet<(BasicId, usize)>;

/// An operand that an entry encodes.
#[derive(Clone, Copy)]
struct Field {
    /// Its position among the values of the entry's parts.
    position: usize,
    bytes: u32,
    is_distance: bool,
    /// If it is shorter than is standard: which operand it is, and whether it is signed.
    packed: Option<((BasicId, usize), bool)>,
}

impl Field {
    fn check(&self, value: i64, misfits: &mut Misfits) {
        let Some((operand, is_signed)) = self.packed else { return };
        let rest = value >> (8 * self.bytes - u32::from(is_signed));
        if rest != 0 && (rest != -1 || !is_signed) {
            misfits.insert(operand);
        }
    }
}

pub(super) struct Emitter<'a> {
    set: &'a InstructionSet,
    packing: &'a Packing,
    pub misfits: Misfits,
    rewriter: Rewriter,
    pub block: Block,
    /// By entry, once it has been used.
    fields: Vec<Option<Box<[Field]>>>,
    pooled: FxHashMap<&'a [u8], u32>,
    /// The offsets of operands that lead to units of the current program, and those units.
    unit_uses: Vec<(u32, Field, u32)>,
    /// The offsets of the current unit's distances, each with the index of its reference.
    pending: Vec<(u32, Field, usize)>,
    /// The offset of each step of the current unit that starts an encoded instruction.
    offsets: Vec<u32>,
}

impl<'a> Emitter<'a> {
    pub fn new(set: &'a InstructionSet, packing: &'a Packing, block: Block) -> Self {
        Emitter {
            set,
            packing,
            misfits: Misfits::default(),
            rewriter: Rewriter::new(set),
            block,
            fields: vec![None; set.entries.len()],
            pooled: FxHashMap::default(),
            unit_uses: Vec::new(),
            pending: Vec::new(),
            offsets: Vec::new(),
        }
    }

    /// Writes a unit and its data, and returns the offsets of its code.
    pub fn unit(&mut self, unit: &Lowered<'a>) -> Range<u32> {
        if unit.steps.is_empty() {
            return 0..0;
        }
        self.block.align(self.packing.opcode_bytes as usize);
        let start = self.block.here();
        self.instructions(unit);
        let end = self.block.here();
        self.references(unit);
        start..end
    }

    fn instructions(&mut self, unit: &Lowered<'a>) {
        self.offsets.clear();
        self.pending.clear();
        for tile in self.rewriter.tile(&unit.steps, &unit.values) {
            let entry = &self.set.entries[tile.entry];
            let steps = &unit.steps[self.offsets.len()..][..tile.steps];
            self.offsets.resize(self.offsets.len() + tile.steps, self.block.here());
            self.block.push(i64::from(entry.opcode), self.packing.opcode_bytes);
            if entry.repeated {
                self.block.push(tile.steps as i64, COUNT_BYTES);
            }
            let fields = self.fields[tile.entry]
                .get_or_insert_with(|| fields(self.set, self.packing, tile.entry));
            for step in if entry.repeated { steps } else { &steps[..1] } {
                for field in fields.iter() {
                    let value = unit.values[step.values + field.position];
                    if field.is_distance {
                        self.pending.push((self.block.here(), *field, value as usize));
                    } else {
                        field.check(value, &mut self.misfits);
                    }
                    self.block.push(value, field.bytes);
                }
            }
        }
    }

    fn references(&mut self, unit: &Lowered<'a>) {
        let offset = |label: Label| self.offsets[unit.step_at(label).expect("labels are checked")];
        for &(operand, field, reference) in &self.pending {
            let target = match &unit.references[reference] {
                Reference::Label(label) => offset(*label),
                Reference::Unit(index) => {
                    self.unit_uses.push((operand, field, *index));
                    continue;
                }
                Reference::Bytes(bytes) => {
                    *self.pooled.entry(bytes).or_insert_with(|| write_bytes(&mut self.block, bytes))
                }
                Reference::Cases(cases) => {
                    let cases = cases.iter().map(|&(key, label)| (key, offset(label)));
                    write_cases(&mut self.block, &cases.collect::<Vec<_>>())
                }
            };
            let distance = i64::from(target) - i64::from(operand);
            field.check(distance, &mut self.misfits);
            self.block.set(operand, distance, field.bytes);
        }
    }

    /// Fills in the operands that lead to units, once all of a program's units are written.
    pub fn resolve_units(&mut self, start_of: impl Fn(u32) -> u32) {
        for (operand, field, unit) in self.unit_uses.drain(..) {
            let distance = i64::from(start_of(unit)) - i64::from(operand);
            field.check(distance, &mut self.misfits);
            self.block.set(operand, distance, field.bytes);
        }
    }
}

fn fields(set: &InstructionSet, packing: &Packing, entry: usize) -> Box<[Field]> {
    let operands = set.entries[entry].parts.iter().flat_map(|part| {
        set.part_operands(part).enumerate().map(|(at, operand)| ((part.basic, at), operand))
    });
    let encoded = operands.enumerate().filter(|(_, (_, (_, fixed)))| fixed.is_none());
    encoded
        .map(|(position, ((basic, at), (kind, _)))| {
            let (encoding, bytes) = (&kind.encoding, packing.operand_bytes(basic, at));
            Field {
                position,
                bytes,
                is_distance: matches!(
                    encoding,
                    Encoding::Label | Encoding::Bytes | Encoding::Cases { .. }
                ),
                packed: (bytes < encoding.bytes()).then(|| ((basic, at), encoding.is_signed())),
            }
        })
        .collect()
}

fn write_bytes(block: &mut Block, bytes: &[u8]) -> u32 {
    block.align(4);
    block.push_words(&[bytes.len() as u32]);
    let start = block.here();
    block.bytes.extend_from_slice(bytes);
    start
}
