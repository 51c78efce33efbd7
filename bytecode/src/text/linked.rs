//! Linked code as text: each opcode with the basic instructions that it stands for.

use super::{BytesText, FloatText, Name, SymbolText, cases_text, instruction_text, unit_heading};
use crate::{Decoded, Decoder, Encoded, Encoding, InstructionSet, Linked, LinkedUnit, Value};

/// Prints the units and the instructions of one linked program.
pub struct LinkedListing<'a> {
    set: &'a InstructionSet,
    linked: &'a Linked,
    decoder: Decoder<'a>,
    /// Those that have code, in order of their offsets.
    units: Vec<LinkedUnit>,
}

impl<'a> LinkedListing<'a> {
    pub fn new(set: &'a InstructionSet, linked: &'a Linked) -> Self {
        let units = linked.units().filter(|unit| !unit.code.is_empty()).collect();
        LinkedListing { set, linked, decoder: Decoder::new(set), units }
    }

    /// A unit, with offsets from its start. A `+` marks an instruction that takes no dispatch.
    pub fn unit(&self, unit: &LinkedUnit) -> String {
        let (name, arity) = self.symbol(unit.symbol);
        let mut text = unit_heading(name, arity, unit.flags);
        for encoded in self.decoder.unit(self.linked, unit) {
            let entry = &self.set.entries[encoded.entry];
            let mut parts = encoded.parts.iter().map(|part| self.part(unit, part));
            let first = parts.next().unwrap_or_default();
            let (offset, opcode) = (encoded.offset - unit.code.start, entry.opcode);
            text += &match entry.name == self.set.basics[entry.parts[0].basic].name {
                true => format!("{offset:>6}  {opcode:>4}    {first}\n"),
                false => format!("{offset:>6}  {opcode:>4}    {first:<39} % {}\n", entry.name),
            };
            parts.for_each(|part| text += &format!("{:14}+ {part}\n", ""));
        }
        text
    }

    /// The unit whose code holds `offset`.
    pub fn unit_at(&self, offset: u32) -> Option<&LinkedUnit> {
        let index = self.units.partition_point(|unit| unit.code.end <= offset);
        self.units.get(index).filter(|unit| unit.code.contains(&offset))
    }

    /// The name and arity of a unit, as in `append/3`.
    pub fn unit_name(&self, unit: &LinkedUnit) -> String {
        let (name, arity) = self.symbol(unit.symbol);
        format!("{}/{arity}", Name(name))
    }

    /// The instruction at `offset` on one line, after its place.
    pub fn line(&self, offset: u32) -> Option<String> {
        let unit = self.unit_at(offset)?;
        let Encoded { parts, .. } = self.decoder.at(self.linked, offset)?;
        let parts: Vec<_> = parts.iter().map(|part| self.part(unit, part)).collect();
        let place = format!("{}@{}", self.unit_name(unit), offset - unit.code.start);
        Some(format!("{place:<24} {}", parts.join(" + ")))
    }

    fn symbol(&self, number: u32) -> (&str, u32) {
        self.linked.symbol(number).unwrap_or(("?", 0))
    }

    fn part(&self, unit: &LinkedUnit, part: &Decoded) -> String {
        let basic = &self.set.basics[part.basic];
        let operands = basic.operands.iter().zip(&part.operands).map(|(&kind, operand)| {
            self.operand(unit, &self.set.kinds[kind].encoding, &operand.value)
        });
        instruction_text(&basic.name, operands)
    }

    fn operand(&self, unit: &LinkedUnit, encoding: &Encoding, value: &Value) -> String {
        match (value, encoding) {
            (Value::Integer(value), _) => value.to_string(),
            (Value::Float(value), _) => FloatText(*value).to_string(),
            (Value::Symbol(number), _) => {
                let (name, arity) = self.symbol(*number);
                SymbolText(name, arity).to_string()
            }
            (Value::Label(offset), _) => self.label(unit, *offset),
            (Value::Bytes(range), _) => {
                let bytes = &self.linked.bytes()[range.start as usize..range.end as usize];
                BytesText(bytes).to_string()
            }
            (Value::Cases(cases), _) => cases_text(cases.iter().map(|(key, target)| {
                (self.operand(unit, encoding, &key.value), self.label(unit, *target))
            })),
            (Value::Predicate(index), Encoding::Predicate { members }) => {
                Name(&members[*index].name).to_string()
            }
            (Value::Predicate(index), _) => index.to_string(),
        }
    }

    fn label(&self, from: &LinkedUnit, offset: u32) -> String {
        match self.unit_at(offset) {
            Some(unit) if unit.code.start == offset => self.unit_name(unit),
            _ => format!("@{}", i64::from(offset) - i64::from(from.code.start)),
        }
    }
}
