//! Gives the few large integers instructions of their own, so that the usual ones can be packed tighter.

use rustc_hash::FxHashMap;
use wamgen_bytecode::{Encoding, Instruction, Item, Operand, Program, Symbol, SymbolId};
use wamgen_compiler::description::Machine;

/// Another handler takes about as much flash as this many operands save by being two bytes shorter.
const LEAST_USUAL: usize = 100;

pub fn set_apart(machine: &mut Machine, programs: &mut [Program]) {
    let basics: FxHashMap<String, usize> =
        machine.instructions.iter().map(|it| it.name.clone()).zip(0..).collect();
    let original = machine.clone();
    let sort = |symbols: &[Symbol], instruction: &Instruction| {
        let basic = *basics.get(&symbols[instruction.name.0 as usize].name)?;
        let mut operands = instruction.operands.iter().zip(&original.instructions[basic].operands);
        Some((
            basic,
            operands.any(|(it, kind)| is_wide(it, &original.kinds[*kind].operand.encoding)),
        ))
    };
    let mut usual = vec![0; machine.instructions.len()];
    for program in &*programs {
        let code = program.units.iter().flat_map(|unit| unit.instructions());
        for (basic, is_wide) in code.filter_map(|it| sort(&program.symbols, it)) {
            usual[basic] += usize::from(!is_wide);
        }
    }
    for Program { symbols, units } in programs {
        let mut names = FxHashMap::default();
        for item in units.iter_mut().flat_map(|unit| &mut unit.code) {
            if let Item::Instruction(instruction) = item
                && let Some((basic, true)) = sort(symbols, instruction)
                && usual[basic] >= LEAST_USUAL
            {
                instruction.name = *names.entry(basic).or_insert_with(|| {
                    symbols.push(Symbol::new(wide_twin(machine, basic), 0));
                    SymbolId(symbols.len() as u32 - 1)
                });
            }
        }
    }
}

fn is_wide(operand: &Operand, encoding: &Encoding) -> bool {
    let (Operand::Integer(value), Encoding::SymbolOrInteger { .. }) = (operand, encoding) else {
        return false;
    };
    encoding
        .integers()
        .and_then(|it| it.encode(*value))
        .is_some_and(|it| i16::try_from(it).is_err())
}

/// The name of a copy of an instruction, which is added if it is not there yet.
fn wide_twin(machine: &mut Machine, basic: usize) -> String {
    let mut twin = machine.instructions[basic].clone();
    twin.name += " wide";
    let name = twin.name.clone();
    if machine.instructions.iter().all(|it| it.name != name) {
        machine.instructions.push(twin);
    }
    name
}
