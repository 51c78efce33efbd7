//! Cuts a module into several, which can be compiled at the same time and then linked.

use super::{remove_unused_symbols, size};
use crate::{Entity, Function, Linkage, Module, Symbol, Symbols};

/// Each part has neighbouring functions of about `part_size` in all, and the first has the data.
/// What was private is exported, under its identifier with `prefix` before it.
pub fn split_module(module: &Module, part_size: usize, prefix: &str) -> Vec<Module> {
    let size_of = |function: &Function| function.body.as_ref().map_or(0, size);
    let total: usize = module.functions.values().map(size_of).sum();
    let count = total.div_ceil(part_size);
    if count <= 1 {
        return vec![module.clone()];
    }
    let mut whole = module.clone();
    for (symbol, name) in Symbols::new(module).with_linkage(Linkage::Private) {
        let exported = (Linkage::Export, format!("{prefix}{name}"));
        match symbol {
            Symbol::Function(id) => {
                (whole.functions[id].linkage, whole.functions[id].name) = exported
            }
            Symbol::Data(id) => (whole.data[id].linkage, whole.data[id].name) = exported,
        }
    }

    let mut imports = whole.clone();
    for function in imports.functions.values_mut() {
        (function.linkage, function.body) = (Linkage::Import, None);
    }
    for data in imports.data.values_mut() {
        (data.linkage, data.bytes, data.relocations) = (Linkage::Import, Vec::new(), Vec::new());
    }
    let mut parts = vec![imports; count];
    parts[0].data = whole.data;
    let mut before = 0;
    for (index, function) in whole.functions.into_values().enumerate() {
        let part = &mut parts[(before / total.div_ceil(count)).min(count - 1)];
        before += size_of(&function);
        part.functions[Entity::new(index)] = function;
    }
    parts.iter_mut().for_each(remove_unused_symbols);
    parts
}
