//! Checking a unit against the instruction set, and turning its names into numbers.

use rustc_hash::FxHashMap;

use super::symbols::SymbolTable;
use crate::error::UnitFault;
use crate::{
    BasicId, Encoding, Fault, Instruction, InstructionSet, Integers, Item, KindId, Label, Operand,
    Program, Step, SymbolId, Unit,
};

/// A unit that is known to be sound.
#[derive(Default)]
pub(super) struct Lowered<'a> {
    /// The value of the unit's symbol.
    pub name: u32,
    pub steps: Vec<Step>,
    /// For each operand its encoded value, or an index into `references` if it is a distance.
    pub values: Vec<i64>,
    pub references: Vec<Reference<'a>>,
    /// The step that each label stands for.
    places: Vec<Option<usize>>,
}

/// What a distance leads to.
pub(super) enum Reference<'a> {
    Label(Label),
    Unit(u32),
    Bytes(&'a [u8]),
    /// In order of their encoded keys.
    Cases(Vec<(u32, Label)>),
}

impl Lowered<'_> {
    pub fn step_at(&self, label: Label) -> Option<usize> {
        self.places.get(label.0 as usize).copied().flatten()
    }
}

/// Lowers the units of one program, looking each name up once.
pub(super) struct Lowering<'a, 't> {
    set: &'a InstructionSet,
    program: &'a Program,
    symbols: &'t mut SymbolTable<'a>,
    /// By kind.
    integers: Vec<Option<Integers>>,
    /// By symbol.
    basics: Vec<Option<u32>>,
    /// By symbol.
    symbol_values: Vec<Option<u32>>,
    members: FxHashMap<(KindId, SymbolId), i64>,
    lowered: Lowered<'a>,
}

impl<'a, 't> Lowering<'a, 't> {
    pub fn new(
        set: &'a InstructionSet,
        program: &'a Program,
        symbols: &'t mut SymbolTable<'a>,
    ) -> Self {
        Lowering {
            set,
            program,
            symbols,
            integers: set.kinds.iter().map(|kind| kind.encoding.integers()).collect(),
            basics: vec![None; program.symbols.len()],
            symbol_values: vec![None; program.symbols.len()],
            members: FxHashMap::default(),
            lowered: Lowered::default(),
        }
    }

    pub fn symbol_bytes(&self) -> usize {
        self.symbols.bytes()
    }

    pub fn unit(&mut self, unit: &'a Unit) -> Result<&Lowered<'a>, UnitFault> {
        self.lowered.name = self.symbol(unit.name).map_err(Fault::in_unit)?;
        self.lowered.steps.clear();
        self.lowered.values.clear();
        self.lowered.references.clear();
        self.lowered.places.clear();
        for item in &unit.code {
            match item {
                Item::Label(label) => self.place(*label).map_err(Fault::in_unit)?,
                Item::Instruction(instruction) => self.instruction(instruction)?,
            }
        }
        if !self.lowered.references.is_empty() {
            self.mark_targets(unit)?;
        }
        let steps = &self.lowered.steps;
        match steps.last().map(|step| &self.set.basics[step.basic]) {
            Some(last) if last.falls_through || last.is_returned_to => {
                Err(Fault::FallsOffTheEnd.in_instruction(steps.len() - 1))
            }
            _ => Ok(&self.lowered),
        }
    }

    fn place(&mut self, label: Label) -> Result<(), Fault> {
        let Lowered { places, steps, .. } = &mut self.lowered;
        places.resize(places.len().max(label.0 as usize + 1), None);
        match places[label.0 as usize].replace(steps.len()) {
            None => Ok(()),
            Some(_) => Err(Fault::RepeatedLabel),
        }
    }

    fn mark_targets(&mut self, unit: &Unit) -> Result<(), UnitFault> {
        for (position, instruction) in unit.instructions().enumerate() {
            for (index, operand) in instruction.operands.iter().enumerate() {
                for label in operand.labels() {
                    let step = self.lowered.step_at(label);
                    match step.and_then(|step| self.lowered.steps.get_mut(step)) {
                        Some(step) => step.is_target = true,
                        None => return Err(Fault::DanglingLabel.in_operand(position, index)),
                    }
                }
            }
        }
        Ok(())
    }

    fn instruction(&mut self, instruction: &'a Instruction) -> Result<(), UnitFault> {
        let position = self.lowered.steps.len();
        let Some(basic) = self.basic(instruction.name) else {
            return Err(Fault::UnknownInstruction.in_instruction(position));
        };
        let kinds = &self.set.basics[basic].operands;
        if kinds.len() != instruction.operands.len() {
            let (expected, found) = (kinds.len(), instruction.operands.len());
            return Err(Fault::OperandCount { expected, found }.in_instruction(position));
        }
        let values = self.lowered.values.len();
        self.lowered.steps.push(Step { basic, values, is_target: false });
        for (index, (&kind, operand)) in kinds.iter().zip(&instruction.operands).enumerate() {
            let value = self.operand(kind, operand).map_err(|f| f.in_operand(position, index))?;
            self.lowered.values.push(value);
        }
        Ok(())
    }

    fn basic(&mut self, name: SymbolId) -> Option<BasicId> {
        let known = &mut self.basics[name.0 as usize];
        if known.is_none() {
            let name = &self.program.symbol(name).name;
            *known = Some(self.set.basics.iter().position(|basic| basic.name == *name)? as u32);
        }
        known.map(|basic| basic as BasicId)
    }

    fn symbol(&mut self, id: SymbolId) -> Result<u32, Fault> {
        match &mut self.symbol_values[id.0 as usize] {
            Some(value) => Ok(*value),
            unknown => Ok(*unknown.insert(self.symbols.value(self.program.symbol(id))?)),
        }
    }

    fn operand(&mut self, kind: KindId, operand: &'a Operand) -> Result<i64, Fault> {
        if let (Operand::Integer(value), Some(integers)) = (operand, &self.integers[kind]) {
            return self.integer(kind, integers, *value);
        }
        let reference = match (&self.set.kinds[kind].encoding, operand) {
            (Encoding::Float, Operand::Float(value)) => return Ok(value.to_bits() as i64),
            (Encoding::Symbol | Encoding::SymbolOrInteger { .. }, Operand::Symbol(id)) => {
                return self.symbol(*id).map(i64::from);
            }
            (Encoding::Predicate { members }, Operand::Predicate(id)) => {
                if let Some(&member) = self.members.get(&(kind, *id)) {
                    return Ok(member);
                }
                let name = &self.program.symbol(*id).name;
                let Some(member) = members.iter().position(|member| member.name == *name) else {
                    let kind = self.set.kinds[kind].name.clone();
                    return Err(Fault::UnknownPredicate { kind, name: name.clone() });
                };
                self.members.insert((kind, *id), member as i64);
                return Ok(member as i64);
            }
            (Encoding::Label, Operand::Label(label)) => Reference::Label(*label),
            (Encoding::Label, Operand::Unit(index)) => {
                let unit = self.program.units.get(*index as usize);
                unit.and_then(|unit| unit.instructions().next()).ok_or(Fault::DanglingUnit)?;
                Reference::Unit(*index)
            }
            (Encoding::Bytes, Operand::Bytes(bytes)) => Reference::Bytes(bytes),
            (Encoding::Cases { key }, Operand::Cases(cases)) => self.cases(*key, cases)?,
            (encoding, _) => {
                return Err(Fault::OperandKind {
                    kind: self.set.kinds[kind].name.clone(),
                    expected: encoding.description(),
                    found: operand.description(),
                });
            }
        };
        self.lowered.references.push(reference);
        Ok(self.lowered.references.len() as i64 - 1)
    }

    fn integer(&self, kind: KindId, integers: &Integers, value: i64) -> Result<i64, Fault> {
        integers.encode(value).ok_or_else(|| Fault::OutOfRange {
            kind: self.set.kinds[kind].name.clone(),
            value,
            min: *integers.range.start(),
            max: *integers.range.end(),
        })
    }

    fn cases(
        &mut self,
        kind: KindId,
        cases: &'a [(Operand, Label)],
    ) -> Result<Reference<'a>, Fault> {
        let integers = self.integers[kind].as_ref().map(Integers::as_keys);
        let mut encoded = Vec::with_capacity(cases.len());
        for (key, label) in cases {
            let key = match (key, &integers) {
                (Operand::Integer(value), Some(integers)) => {
                    self.integer(kind, integers, *value)?
                }
                (Operand::Integer(_) | Operand::Symbol(_), _) => self.operand(kind, key)?,
                _ => return Err(Fault::KeyKind(key.description())),
            };
            encoded.push((key as u32, *label));
        }
        encoded.sort_unstable();
        match encoded.windows(2).any(|pair| pair[0].0 == pair[1].0) {
            true => Err(Fault::RepeatedKey),
            false => Ok(Reference::Cases(encoded)),
        }
    }
}
