//! Symbolic code as text that the assembler reads back.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{BytesText, FloatText, Name, SymbolText, cases_text, instruction_text, unit_heading};
use crate::{Item, Label, Operand, Program, Symbol};

/// All of `program`, for the machine of that name.
pub fn listing(program: &Program, machine: &str) -> String {
    let units = unit_listing(program, |_| true);
    format!(".machine {}\n{}{units}", Name(machine), if units.is_empty() { "" } else { "\n" })
}

/// The units of `program` whose names are `wanted`.
pub fn unit_listing(program: &Program, wanted: impl Fn(&Symbol) -> bool) -> String {
    let mut seen: FxHashMap<&Symbol, usize> = FxHashMap::default();
    let names = program.units.iter().map(|unit| program.symbol(unit.name));
    let ordinals = names.map(|name| *seen.entry(name).and_modify(|n| *n += 1).or_insert(1));
    let lister = Lister { program, ordinals: ordinals.collect() };
    let units = (0..program.units.len()).filter(|&i| wanted(program.symbol(program.units[i].name)));
    units.map(|index| lister.unit(index)).collect::<Vec<_>>().join("\n")
}

struct Lister<'a> {
    program: &'a Program,
    /// For each unit, how many up to it have its name.
    ordinals: Vec<usize>,
}

impl Lister<'_> {
    fn unit(&self, index: usize) -> String {
        let unit = &self.program.units[index];
        let operands = unit.instructions().flat_map(|instruction| &instruction.operands);
        let used: FxHashSet<Label> = operands.flat_map(Operand::labels).collect();
        let name = self.program.symbol(unit.name);
        let mut text = unit_heading(&name.name, name.arity, unit.flags);
        for item in &unit.code {
            match item {
                Item::Label(label) if used.contains(label) => text += &format!("L{}:\n", label.0),
                Item::Label(_) => {}
                Item::Instruction(instruction) => {
                    let name = &self.program.symbol(instruction.name).name;
                    let operands = instruction.operands.iter().map(|o| self.operand(o));
                    text += &format!("    {}\n", instruction_text(name, operands));
                }
            }
        }
        text
    }

    fn operand(&self, operand: &Operand) -> String {
        match operand {
            Operand::Integer(value) => value.to_string(),
            Operand::Float(value) => FloatText(*value).to_string(),
            Operand::Symbol(id) | Operand::Predicate(id) => {
                let symbol = self.program.symbol(*id);
                SymbolText(&symbol.name, symbol.arity).to_string()
            }
            Operand::Label(label) => format!("L{}", label.0),
            Operand::Unit(index) => {
                let symbol = self.program.symbol(self.program.units[*index as usize].name);
                match self.ordinals[*index as usize] {
                    1 => format!("{}/{}", Name(&symbol.name), symbol.arity),
                    ordinal => format!("{}/{}#{ordinal}", Name(&symbol.name), symbol.arity),
                }
            }
            Operand::Bytes(bytes) => BytesText(bytes).to_string(),
            Operand::Cases(cases) => cases_text(
                cases.iter().map(|(key, label)| (self.operand(key), format!("L{}", label.0))),
            ),
        }
    }
}
