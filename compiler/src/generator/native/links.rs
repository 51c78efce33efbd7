//! The functions and data of an emulator that native code may refer to.
//!
//! An emulator that is open to native code keeps their addresses in a table. Code that is compiled
//! later finds them there, by working out the same list.

use indexmap::IndexSet;
use wamgen_ir::passes::Threading;
use wamgen_ir::{Entity, Symbol};

use crate::generator::plan::Plan;
use crate::generator::templates::Templates;

pub(in crate::generator) fn symbols(plan: &Plan) -> Vec<Symbol> {
    let machine = plan.machine;
    let inlined = Templates::new(plan, false, Threading::NONE).inlined;
    let members = machine.kinds.iter().flat_map(|kind| &kind.members).map(|it| it.function);
    let mut found: IndexSet<Symbol> = members.clone().map(Symbol::Function).collect();
    let templates = machine.instructions.iter().map(|it| it.template).chain(machine.failure);
    let mut pending: Vec<_> = templates.chain(members.filter(|id| inlined[id.index()])).collect();
    while let Some(id) = pending.pop() {
        let Some(mut body) = plan.module.functions[id].body.clone() else { continue };
        body.for_each_symbol_mut(|&mut symbol| {
            if found.insert(symbol)
                && let Symbol::Function(callee) = symbol
                && inlined[callee.index()]
            {
                pending.push(callee);
            }
        });
    }
    found.into_iter().collect()
}
