//! Writing a program as an image. Symbols and labels that nothing uses are left out.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::{HEADER_BYTES, IMAGE_VERSION, LABEL_MARK, MAGIC, Tag};
use crate::error::UnitFault;
use crate::{CodeError, Fault, Instruction, Item, Label, Operand, Program, SymbolId, Unit};

/// The name of an instruction, and how its operands are written.
type Form = (u64, SmallVec<[Tag; 8]>);

/// The image of `program`, for the machine of that name.
pub fn write_image(program: &Program, machine: &str) -> Result<Vec<u8>, CodeError> {
    let mut writer = Writer { numbers: vec![None; program.symbols.len()], ..Writer::default() };
    for (index, unit) in program.units.iter().enumerate() {
        writer.unit(unit).map_err(|fault| fault.of(program, index))?;
    }

    let mut body = Output::default();
    body.text(machine.as_bytes());
    let Totals { labels, instructions, operands, cases } = writer.totals;
    let (symbols, forms) = (writer.symbols.len(), writer.forms.len());
    for count in [symbols, forms, program.units.len(), labels, instructions, operands, cases] {
        body.number(count as u64);
    }
    for &id in &writer.symbols {
        body.text(program.symbol(id).name.as_bytes());
        body.number(u64::from(program.symbol(id).arity));
    }
    for (name, tags) in &writer.forms {
        body.number(*name);
        body.text(&tags.iter().map(|&tag| tag as u8).collect::<Vec<_>>());
    }
    body.0.append(&mut writer.code.0);

    let Ok(size) = i32::try_from(HEADER_BYTES + body.0.len()) else {
        return Err(Fault::TooLarge.in_unit().of(program, program.units.len() - 1));
    };
    let header = [IMAGE_VERSION, size as u32, crc32fast::hash(&body.0)].map(u32::to_le_bytes);
    Ok([&MAGIC, header.as_flattened(), &body.0].concat())
}

#[derive(Default)]
struct Output(Vec<u8>);

impl Output {
    /// Seven bits a byte, the lowest first, with the top bit set in all bytes but the last.
    fn number(&mut self, mut value: u64) {
        while value >= 0x80 {
            self.0.push(value as u8 | 0x80);
            value >>= 7;
        }
        self.0.push(value as u8);
    }

    fn text(&mut self, bytes: &[u8]) {
        self.number(bytes.len() as u64);
        self.0.extend_from_slice(bytes);
    }
}

/// Lets a loader get its memory before it reads the code.
#[derive(Clone, Copy, Default)]
struct Totals {
    labels: usize,
    instructions: usize,
    operands: usize,
    cases: usize,
}

#[derive(Default)]
struct Writer {
    code: Output,
    totals: Totals,
    /// The number in the image of each of the program's symbols.
    numbers: Vec<Option<u64>>,
    symbols: Vec<SymbolId>,
    form_numbers: FxHashMap<Form, u64>,
    forms: Vec<Form>,
    /// The labels that the current unit uses, numbered in the order of their places.
    labels: FxHashMap<Label, u64>,
}

impl Writer {
    fn symbol(&mut self, id: SymbolId) -> u64 {
        *self.numbers[id.0 as usize].get_or_insert_with(|| {
            self.symbols.push(id);
            self.symbols.len() as u64 - 1
        })
    }

    fn unit(&mut self, unit: &Unit) -> Result<(), UnitFault> {
        self.number_labels(unit).map_err(Fault::in_unit)?;
        let instructions = unit.instructions().count();
        self.totals.labels += self.labels.len();
        self.totals.instructions += instructions;
        let name = self.symbol(unit.name);
        for number in [name, unit.flags.into(), self.labels.len() as u64, instructions as u64] {
            self.code.number(number);
        }
        let mut position = 0;
        for item in &unit.code {
            match item {
                Item::Label(label) if self.labels.contains_key(label) => {
                    self.code.number(LABEL_MARK);
                }
                Item::Label(_) => {}
                Item::Instruction(instruction) => {
                    self.instruction(instruction, position)?;
                    position += 1;
                }
            }
        }
        Ok(())
    }

    fn number_labels(&mut self, unit: &Unit) -> Result<(), Fault> {
        let operands = unit.instructions().flat_map(|instruction| &instruction.operands);
        let used: FxHashSet<Label> = operands.flat_map(Operand::labels).collect();
        let last = unit.code.iter().rposition(|item| item.instruction().is_some());
        self.labels = FxHashMap::default();
        for (index, item) in unit.code.iter().enumerate() {
            match item {
                Item::Label(label) if self.labels.contains_key(label) => {
                    return Err(Fault::RepeatedLabel);
                }
                Item::Label(label) if used.contains(label) && Some(index) < last => {
                    self.labels.insert(*label, self.labels.len() as u64);
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn instruction(&mut self, instruction: &Instruction, position: usize) -> Result<(), UnitFault> {
        let tags = instruction.operands.iter().map(Tag::of).collect();
        let form = (self.symbol(instruction.name), tags);
        let number = *self.form_numbers.entry(form).or_insert_with_key(|form| {
            self.forms.push(form.clone());
            self.forms.len() as u64
        });
        self.code.number(number);
        self.totals.operands += instruction.operands.len();
        for (index, operand) in instruction.operands.iter().enumerate() {
            self.operand(operand).map_err(|fault| fault.in_operand(position, index))?;
        }
        Ok(())
    }

    fn operand(&mut self, operand: &Operand) -> Result<(), Fault> {
        match operand {
            Operand::Integer(value) => self.code.number((value << 1 ^ value >> 63) as u64),
            Operand::Float(value) => self.code.0.extend(value.to_le_bytes()),
            Operand::Symbol(id) | Operand::Predicate(id) => {
                let number = self.symbol(*id);
                self.code.number(number);
            }
            Operand::Label(label) => {
                self.code.number(*self.labels.get(label).ok_or(Fault::DanglingLabel)?);
            }
            Operand::Unit(unit) => self.code.number(u64::from(*unit)),
            Operand::Bytes(bytes) => self.code.text(bytes),
            Operand::Cases(cases) => {
                self.totals.cases += cases.len();
                self.code.number(cases.len() as u64);
                for (key, label) in cases {
                    if !matches!(key, Operand::Integer(_) | Operand::Symbol(_)) {
                        return Err(Fault::KeyKind(key.description()));
                    }
                    self.code.number(Tag::of(key) as u64);
                    self.operand(key)?;
                    self.operand(&Operand::Label(*label))?;
                }
            }
        }
        Ok(())
    }
}
