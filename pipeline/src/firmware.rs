//! Leaving out the library code that a program on a board cannot reach.

use rustc_hash::{FxHashMap, FxHashSet};
use wamgen_bytecode::{Instruction, Item, Operand, Program, Symbol, SymbolId};
use wamgen_loader::UnitFlags;

use crate::{Compiled, Machine};

/// The library, less what is unreachable, and then the whole program.
///
/// A name that the program holds as data may be called with more arguments, so it keeps the visible
/// predicates of that name and of at least its arity. The library binds its own calls when it is
/// compiled, so its data keeps less: see [`library_may_call`].
pub fn leave_out_unreachable(machine: &Machine, compiled: &Compiled) -> Vec<Program> {
    let mut programs: Vec<Program> = machine.programs(compiled).into_iter().cloned().collect();
    let Some(library) = &machine.library else { return programs };
    let visible = UnitFlags::of(&machine.set).visible;
    let mut namesakes: FxHashMap<&str, Vec<&Symbol>> = FxHashMap::default();
    for unit in library.program.units.iter().filter(|unit| unit.flags & visible != 0) {
        let name = library.program.symbol(unit.name);
        namesakes.entry(&name.name).or_default().push(name);
    }
    let extensions = |closure: &Symbol| -> Vec<Symbol> {
        let all = namesakes.get(&*closure.name).into_iter().flatten();
        all.filter(|name| name.arity >= closure.arity).map(|&name| name.clone()).collect()
    };
    let from_library = |symbol: &Symbol| {
        let mut names = extensions(symbol);
        names.retain(|name| library_may_call(symbol, name));
        names
    };
    let roots: FxHashSet<Symbol> = (programs[1..].iter().flat_map(data).flat_map(extensions))
        .chain(machine.set.symbols.iter().flat_map(from_library))
        .collect();
    let is_root = |program: usize, name: &Symbol, flags: u32| {
        program > 0 || (flags & visible != 0 && roots.contains(name))
    };
    let reaches = |instruction: &str, symbol: &Symbol| match instruction {
        "call" | "execute" => vec![symbol.clone()],
        _ if is_data(instruction) => from_library(symbol),
        _ => Vec::new(),
    };
    wamgen_bytecode::keep_reachable(&mut programs, is_root, reaches);
    forget_private_names(&mut programs[0], visible);
    programs
}

/// The library builds whole goals, and closures only of `$` predicates. Its other atoms are words of
/// messages and options, and its lists are never the goal that consults files.
fn library_may_call(data: &Symbol, predicate: &Symbol) -> bool {
    let is_goal = match &*data.name {
        "." => false,
        name => data.arity > 0 || matches!(name, "true" | "fail" | "false" | "!"),
    };
    data.name.starts_with('$') || (is_goal && data.arity == predicate.arity)
}

/// The others name a predicate only to blame it for an error, or reach its code by a label.
fn is_data(instruction: &str) -> bool {
    !(is_direct_call(instruction)
        || instruction.starts_with("action")
        || instruction.starts_with("function"))
}

fn is_direct_call(instruction: &str) -> bool {
    matches!(instruction, "call_direct" | "execute_direct")
}

fn data(program: &Program) -> impl Iterator<Item = &Symbol> {
    let instructions = program.units.iter().flat_map(|unit| unit.instructions());
    let holders =
        instructions.filter(move |instruction| is_data(&program.symbol(instruction.name).name));
    holders.flat_map(|instruction| &instruction.operands).filter_map(move |operand| match operand {
        Operand::Symbol(symbol) => Some(program.symbol(*symbol)),
        _ => None,
    })
}

/// Every symbol takes RAM. A private predicate is reached by a label, and only its arity matters.
fn forget_private_names(Program { symbols, units }: &mut Program, visible: u32) {
    let is_direct: Vec<bool> = symbols.iter().map(|symbol| is_direct_call(&symbol.name)).collect();
    let mut nameless = FxHashMap::default();
    let mut forget = |name: &mut SymbolId| {
        let arity = symbols[name.0 as usize].arity;
        *name = *nameless.entry(arity).or_insert_with(|| {
            symbols.push(Symbol::new("$private", arity));
            SymbolId(symbols.len() as u32 - 1)
        });
    };
    for unit in units {
        if unit.flags & visible == 0 {
            forget(&mut unit.name);
        }
        for item in &mut unit.code {
            if let Item::Instruction(Instruction { name, operands }) = item
                && is_direct[name.0 as usize]
                && let Some(Operand::Symbol(callee)) = operands.first_mut()
            {
                forget(callee);
            }
        }
    }
}
