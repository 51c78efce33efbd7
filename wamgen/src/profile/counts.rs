//! Counting instructions while a program runs, and naming them afterwards.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;
use wamgen_bytecode::{
    Decoded, Decoder, Encoded, Encoding, InstructionSet, Linked, OPCODE_BYTES, Value,
};

use super::file::{Constant, Executed, ProgramProfile, UnitProfile};
use crate::watch::Place;

/// How often each instruction of an emulator without merged entries has run.
pub struct Counts {
    /// Instructions start at even offsets.
    by_half_offset: Vec<u64>,
    /// For those outside the linked program.
    by_opcode: Vec<u64>,
}

impl Counts {
    pub fn new(linked: &Linked) -> Self {
        Counts {
            by_half_offset: vec![0; linked.bytes().len().div_ceil(OPCODE_BYTES as usize)],
            by_opcode: vec![0; 1 << u16::BITS],
        }
    }

    #[inline]
    pub fn add(&mut self, place: Place) {
        match place {
            Place::Linked(offset) => self.by_half_offset[(offset / OPCODE_BYTES) as usize] += 1,
            Place::Elsewhere { opcode } => self.by_opcode[usize::from(opcode)] += 1,
        }
    }

    fn at(&self, offset: u32) -> u64 {
        self.by_half_offset[(offset / OPCODE_BYTES) as usize]
    }

    pub fn profile(&self, name: &str, set: &InstructionSet, linked: &Linked) -> ProgramProfile {
        let decoder = Decoder::new(set);
        let mut units = Vec::new();
        for unit in linked.units() {
            if unit.code.clone().step_by(OPCODE_BYTES as usize).all(|offset| self.at(offset) == 0) {
                continue;
            }
            let (name, arity) = linked.symbol(unit.symbol).unwrap_or_default();
            let runs = self.runs(set, &decoder.unit(linked, &unit));
            units.push(UnitProfile {
                name: name.into(),
                arity,
                entered: self.at(unit.code.start),
                runs,
            });
        }
        let entries = set.entries.iter();
        let counts = entries.map(|e| (e.name.clone(), self.by_opcode[usize::from(e.opcode)]));
        let elsewhere: BTreeMap<_, _> = counts.filter(|(_, count)| *count > 0).collect();
        ProgramProfile { name: name.into(), units, elsewhere }
    }

    /// Splits code where rewriting must, and keeps the pieces that ran.
    fn runs(&self, set: &InstructionSet, code: &[Encoded]) -> Vec<Vec<Executed>> {
        let parts = code.iter().flat_map(|encoded| &encoded.parts);
        let targets: FxHashSet<u32> = parts.flat_map(Decoded::targets).collect();
        let runs = code.chunk_by(|this, next| {
            let basic = &set.basics[this.parts[0].basic];
            basic.falls_through && !basic.is_returned_to && !targets.contains(&next.offset)
        });
        let executed = |encoded: &Encoded| {
            let Decoded { basic, operands } = &encoded.parts[0];
            let basic = &set.basics[*basic];
            let operands = basic.operands.iter().zip(operands);
            let operands =
                operands.map(|(&kind, o)| constant(set, &set.kinds[kind].encoding, &o.value));
            Executed(self.at(encoded.offset), basic.name.clone(), operands.collect())
        };
        runs.filter(|run| run.iter().any(|encoded| self.at(encoded.offset) > 0))
            .map(|run| run.iter().map(executed).collect())
            .collect()
    }
}

/// The operand as a declaration would fix it, if one can.
pub fn constant(set: &InstructionSet, encoding: &Encoding, value: &Value) -> Option<Constant> {
    match (value, encoding) {
        (Value::Integer(integer), _) => Some(Constant::Integer(*integer)),
        (Value::Symbol(number), _) => {
            let symbol = set.symbols.get(*number as usize)?;
            Some(Constant::Symbol(symbol.name.clone(), symbol.arity))
        }
        (Value::Predicate(index), Encoding::Predicate { members }) => {
            Some(Constant::Predicate(members[*index].name.clone()))
        }
        _ => None,
    }
}
