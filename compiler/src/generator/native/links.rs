//! The functions and data of an emulator that native code may refer to.
//!
//! An emulator that is open to native code keeps their addresses in the state. Code that is compiled
//! apart finds them there by working out the same list, and so needs nothing from a linker.

use indexmap::IndexSet;
use wamgen_ir::passes::{self, Threading};
use wamgen_ir::{Body, Callee, Entity, Hint, Operand, Statement, Symbol, Terminator};

use crate::generator::StateLayout;
use crate::generator::emit::{Emitter, STATE, aligned};
use crate::generator::plan::Plan;
use crate::generator::templates::Templates;

pub(in crate::generator) fn symbols(plan: &Plan) -> IndexSet<Symbol> {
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
    found
}

/// Makes a function of native code reach the emulator's symbols through the state.
pub(super) fn go_through_state(body: &mut Body, plan: &Plan, layout: &StateLayout) {
    hint_cold_calls(body, plan);
    let mut code = Emitter { body: std::mem::take(body), block: Body::ENTRY, word: plan.word };
    let replace = |code: &mut Emitter, operand: &mut Operand| {
        if let Operand::Symbol(symbol, offset) = *operand
            && let Some(index) = plan.links.get_index_of(&symbol)
        {
            let link = code
                .load(plan.word, aligned(STATE, layout.links + index as u32 * layout.word_bytes));
            *operand = if offset == 0 { link } else { code.add(link, offset) };
        }
    };
    for id in code.body.blocks.keys() {
        code.block = id;
        for mut statement in std::mem::take(&mut code.body.blocks[id].statements) {
            if let Statement::Call { callee, .. } = &mut statement
                && let Callee::Direct(function) = *callee
            {
                let signature = plan.module.functions[function].signature.clone();
                *callee = Callee::Indirect(
                    Operand::Symbol(Symbol::Function(function), 0),
                    Box::new(signature),
                );
            }
            statement.for_each_operand_mut(|operand| replace(&mut code, operand));
            code.push(statement);
        }
        let mut terminator = code.body.blocks[id].terminator.clone();
        terminator.for_each_operand_mut(|operand| replace(&mut code, operand));
        code.end(terminator);
    }
    *body = code.body;
}

/// A back end cannot see that the target of an indirect call is cold.
fn hint_cold_calls(body: &mut Body, plan: &Plan) {
    let cold = passes::cold_blocks(body, |id| plan.module.functions[id].cold);
    for block in body.blocks.values_mut() {
        if let Terminator::Branch { then, otherwise, hint: hint @ Hint::None, .. } =
            &mut block.terminator
        {
            *hint = match (cold[then.index()], cold[otherwise.index()]) {
                (true, false) => Hint::Unlikely,
                (false, true) => Hint::Likely,
                _ => Hint::None,
            };
        }
    }
}
