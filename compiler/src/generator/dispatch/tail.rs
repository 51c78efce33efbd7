//! Tail dispatch: each routine is a function, and calls the next in its own place.

use wamgen_ir::{
    Body, Callee, Convention, Entity, FuncId, Function, Operand, Signature, Symbol, Terminator,
    Type,
};

use super::{Setup, find_handler, private_function};
use crate::generator::StateLayout;
use crate::generator::emit::{Emitter, STATE, aligned};
use crate::generator::generated::add_addresses;
use crate::generator::handler::Handlers;
use crate::generator::plan::Plan;
use crate::generator::routine::{Finished, PC, Way};

pub(in crate::generator) fn signature(plan: &Plan) -> Signature {
    let params = [plan.word; 2].into_iter().chain(plan.pinned.iter().map(|register| register.ty));
    Signature { convention: Convention::Handler, params: params.collect(), result: Some(Type::I32) }
}

/// `direct` gives the function of a way that does not dispatch.
pub(in crate::generator) fn function(
    name: String,
    routine: Finished,
    signature: &Signature,
    state: &StateLayout,
    direct: impl Fn(Way) -> Option<FuncId>,
) -> Function {
    let mut code = Emitter { body: routine.body, block: Body::ENTRY, word: signature.params[0] };
    for id in code.body.blocks.keys() {
        if let Some((way, args)) = Finished::way(&routine.ways, &code.body.blocks[id].terminator) {
            let args = args.to_vec();
            code.block = id;
            let callee = direct(way).map(Callee::Direct).unwrap_or_else(|| {
                let handler = find_handler(&mut code, state, way, args[1]);
                Callee::Indirect(handler, Box::new(signature.clone()))
            });
            code.end(Terminator::TailCall { callee, args });
        }
    }
    private_function(name, signature.clone(), Some(code.body))
}

pub(super) fn emulate(plan: &mut Plan, mut handlers: Handlers, setup: &Setup) -> Body {
    let (signature, state, word) = (signature(plan), &setup.state, plan.word);
    let first = plan.module.functions.len();
    let id = |routine: usize| FuncId::new(first + routine);
    for (index, named) in std::mem::take(&mut handlers.routines).into_iter().enumerate() {
        let name = format!("handler {index}: {}", named.name);
        let made =
            function(name, named.routine, &signature, state, |way| handlers.target(way).map(id));
        plan.module.functions.push(Function { cold: named.cold, ..made });
    }
    let tables = handlers.tables.iter().enumerate().map(|(mode, table)| {
        let functions = table.iter().map(|routine| routine.map(|it| Symbol::Function(id(it))));
        add_addresses(&mut plan.module, format!("handlers {mode}"), functions)
    });
    let tables: Vec<_> = tables.collect();

    let mut code = Emitter::with_params(word, &[word; 2]);
    setup.prepare(plan, &mut code, |code| {
        code.repeat(code.word(state.first_native()), |code, opcode| {
            for (mode, &table) in tables.iter().enumerate() {
                let source = code.element(Operand::Symbol(Symbol::Data(table), 0), opcode, word);
                let handler = code.load(word, aligned(source, 0));
                let slot = code.element(STATE, opcode, word);
                code.store(aligned(slot, state.handler(mode, 0)), handler);
            }
        });
    });
    let mut args = vec![STATE, PC];
    args.extend(
        plan.pinned.iter().map(|register| code.load(register.ty, aligned(STATE, register.offset))),
    );
    let handler = find_handler(&mut code, state, Way::Dispatch(0), PC);
    let status = code.call(Type::I32, Callee::Indirect(handler, Box::new(signature)), args);
    code.end(Terminator::Return(Some(status)));
    code.body
}
