//! Drops the functions and data that no export needs, and renumbers the rest.

use crate::{Entity, Module, Symbol, Symbols, Table};

pub fn remove_unused_symbols(module: &mut Module) {
    let mut functions = vec![None; module.functions.len()];
    let mut data = vec![None; module.data.len()];
    for symbol in Symbols::new(module).all() {
        match symbol {
            Symbol::Function(id) => functions[id.index()] = Some(id),
            Symbol::Data(id) => data[id.index()] = Some(id),
        }
    }
    keep(&mut module.functions, &mut functions);
    keep(&mut module.data, &mut data);
    let rename = |symbol: &mut Symbol| match symbol {
        Symbol::Function(id) => *id = functions[id.index()].unwrap_or(*id),
        Symbol::Data(id) => *id = data[id.index()].unwrap_or(*id),
    };
    for body in module.functions.values_mut().filter_map(|function| function.body.as_mut()) {
        body.for_each_symbol_mut(rename);
    }
    for object in module.data.values_mut() {
        object.relocations.iter_mut().for_each(|to| rename(&mut to.symbol));
    }
}

/// Keeps the items that have a name, and gives each its new one.
fn keep<K: Entity, V>(table: &mut Table<K, V>, names: &mut [Option<K>]) {
    for (item, name) in std::mem::take(table).into_values().zip(names) {
        if name.is_some() {
            *name = Some(table.push(item));
        }
    }
}
