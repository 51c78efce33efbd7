//! Leaving out the library code that a program on a board cannot reach.

use rustc_hash::FxHashMap;
use wamgen_bytecode::{Program, Symbol};
use wamgen_loader::flags::VISIBLE;

use crate::{Compiled, Machine};

/// The library, less what is unreachable, and then the whole program.
///
/// A name that occurs as data may be called, with more arguments too, so it keeps the visible predicates
/// of that name and of at least its arity.
pub fn leave_out_unreachable(machine: &Machine, compiled: &Compiled) -> Vec<Program> {
    let mut programs: Vec<Program> = machine.programs(compiled).into_iter().cloned().collect();
    let Some(library) = &machine.library else { return programs };
    let mut arities: FxHashMap<&str, Vec<u32>> = FxHashMap::default();
    for unit in library.program.units.iter().filter(|unit| unit.flags & VISIBLE != 0) {
        let Symbol { name, arity } = library.program.symbol(unit.name);
        arities.entry(name).or_default().push(*arity);
    }
    let is_root = |program: usize, name: &Symbol, flags: u32| {
        let machine_calls_it = flags & VISIBLE != 0
            && name.name.starts_with('$')
            && machine.set.symbols.contains(name);
        program > 0 || machine_calls_it
    };
    let reaches = |instruction: &str, symbol: &Symbol| match instruction {
        "call" | "execute" => vec![symbol.clone()],
        _ if is_data(instruction) => {
            let larger = arities
                .get(&*symbol.name)
                .into_iter()
                .flatten()
                .filter(|&&arity| arity >= symbol.arity);
            larger.map(|&arity| Symbol::new(&symbol.name, arity)).collect()
        }
        _ => Vec::new(),
    };
    wamgen_bytecode::keep_reachable(&mut programs, is_root, reaches);
    programs
}

/// The others name a predicate only to blame it for an error, or reach its code by a label.
fn is_data(instruction: &str) -> bool {
    !["call_direct", "execute_direct", "action", "function"]
        .iter()
        .any(|prefix| instruction.starts_with(prefix))
}
