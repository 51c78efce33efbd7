//! Dropping the units that a program can never reach, for targets with little memory.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Item, Operand, Program, Symbol, Unit};

/// Keeps the units that can be reached from the roots, in their order.
///
/// `is_root` is given the index of a program, the name of one of its units and that unit's flags.
/// A unit reaches those that its [`Operand::Unit`]s refer to. For each of its symbol operands it also
/// reaches the units, in any of the programs, that have one of the names that `reaches` returns,
/// given the name of the instruction and the symbol.
///
/// Symbols need no dropping: neither a linked program nor an image holds one that it does not use.
pub fn keep_reachable(
    programs: &mut [Program],
    is_root: impl Fn(usize, &Symbol, u32) -> bool,
    reaches: impl Fn(&str, &Symbol) -> Vec<Symbol>,
) {
    let mut by_name: FxHashMap<&Symbol, Vec<(usize, usize)>> = FxHashMap::default();
    let mut pending = Vec::new();
    for (owner, program) in programs.iter().enumerate() {
        for (index, unit) in program.units.iter().enumerate() {
            by_name.entry(program.symbol(unit.name)).or_default().push((owner, index));
            if is_root(owner, program.symbol(unit.name), unit.flags) {
                pending.push((owner, index));
            }
        }
    }
    let mut reached = FxHashSet::default();
    while let Some((owner, index)) = pending.pop() {
        let program = &programs[owner];
        let Some(unit) = program.units.get(index).filter(|_| reached.insert((owner, index))) else {
            continue;
        };
        for instruction in unit.instructions() {
            for operand in &instruction.operands {
                match operand {
                    Operand::Unit(unit) => pending.push((owner, *unit as usize)),
                    Operand::Symbol(symbol) => {
                        let name = &program.symbol(instruction.name).name;
                        for name in reaches(name, program.symbol(*symbol)) {
                            pending.extend(by_name.remove(&name).unwrap_or_default());
                        }
                    }
                    _ => {}
                }
            }
        }
    }
    for (owner, program) in programs.iter_mut().enumerate() {
        retain_units(program, |index| reached.contains(&(owner, index)));
    }
}

/// Keeps the units with these indexes, which must refer to no others.
pub fn retain_units(program: &mut Program, keep: impl Fn(usize) -> bool) {
    let kept: Vec<usize> = (0..program.units.len()).filter(|&index| keep(index)).collect();
    let units = std::mem::take(&mut program.units).into_iter().enumerate();
    program.units = units.filter(|(index, _)| keep(*index)).map(|(_, unit)| unit).collect();
    for Unit { code, .. } in &mut program.units {
        for item in code {
            let Item::Instruction(instruction) = item else { continue };
            for operand in &mut instruction.operands {
                if let Operand::Unit(unit) = operand {
                    *unit = kept.partition_point(|&index| index < *unit as usize) as u32;
                }
            }
        }
    }
}
