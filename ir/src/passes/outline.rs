//! Moves the paths of a handler that need a stack frame into handlers of their own.
//!
//! One call on a slow path makes a compiler set up a frame, and save registers, on every path. Here
//! the slow path becomes a tail call instead, which passes whatever is live, and the handler that
//! it goes to has a copy of everything that can follow.

use super::flow::{Flow, is_unlikely};
use super::{Frame, Slots, cold_blocks, size, splice, tidy};
use crate::{
    Block, BlockId, Body, Callee, Convention, Entity, FuncId, Function, Linkage, LocalId, Module,
    Operand, Signature, Signs, Statement, Terminator, Type,
};

/// A larger handler does enough work to pay for its frame.
const LARGEST_HANDLER: usize = 600;
/// How many times the size of a handler its copies may have in all.
const MOST_GROWTH: usize = 4;

/// The new handlers have up to `most_params` parameters, and not the signature of their callers.
/// So the result is only for a back end that gives all handlers that many words.
pub fn outline_calls(module: &mut Module, most_params: usize) {
    for id in module.functions.keys() {
        let function = &module.functions[id];
        let Some(body) = &function.body else { continue };
        if function.signature.convention != Convention::Handler
            || function.cold
            || size(body) > LARGEST_HANDLER
            || super::tidy::takes_block_addresses(body)
        {
            continue;
        }
        if let Some((body, parts)) = split(module, function, body.clone(), most_params) {
            module.functions[id].body = Some(body);
            parts.into_iter().for_each(|part| _ = module.functions.push(part));
        }
    }
}

fn split(
    module: &Module,
    function: &Function,
    mut body: Body,
    most_params: usize,
) -> Option<(Body, Vec<Function>)> {
    let frame = Frame { word: module.layout.word, params: function.signature.params.len() };
    sink_slot_addresses(&mut body, frame);
    let starts = first_blocks_with_frame(&body)?;
    let live_in = Flow::new(&body).live_in(&body);
    let cold = cold_blocks(&body, |callee| module.functions[callee].cold);
    let (mut fast, mut parts) = (body.clone(), Vec::new());
    let mut budget = MOST_GROWTH * size(&body);
    for start in starts {
        let passed = arrange(&body, &live_in[start.index()], frame, most_params)?;
        let (params, part) = continuation(&body, start, &passed, frame.word);
        budget = budget.checked_sub(size(&part))?;
        let callee = Callee::Direct(FuncId::new(module.functions.len() + parts.len()));
        let args = passed.iter().map(|it| it.map_or(Operand::Const(frame.word, 0), Operand::Local));
        let call = Terminator::TailCall { callee, args: args.collect() };
        fast.blocks[start] = Block::new(Vec::new(), call);
        parts.push(Function {
            name: format!("{} slow {}", function.name, parts.len()),
            linkage: Linkage::Private,
            signature: Signature { params, ..function.signature.clone() },
            signs: Signs::default(),
            cold: cold[start.index()],
            body: Some(part),
        });
    }
    tidy(&mut fast, frame);
    Some((fast, parts))
}

/// Takes the address of a slot in each block that reads it, so that no other block needs a frame.
fn sink_slot_addresses(body: &mut Body, frame: Frame) {
    let mut assignments: Vec<usize> =
        body.locals.keys().map(|local| usize::from(local.index() < frame.params)).collect();
    for statement in body.blocks.values().flat_map(|block| &block.statements) {
        statement.for_each_def(|local| assignments[local.index()] += 1);
    }
    let sinks = |statement: &mut Statement| match statement {
        Statement::SlotAddress { to, .. } => assignments[to.index()] == 1,
        _ => false,
    };
    let mut sunk = Vec::new();
    for block in body.blocks.values_mut() {
        sunk.extend(block.statements.extract_if(.., sinks));
    }
    for block in body.blocks.values_mut() {
        for statement in &sunk {
            let mut is_read = false;
            statement.for_each_def(|to| block.for_each_operand(|it| is_read |= *it == to.into()));
            if is_read {
                block.statements.insert(0, statement.clone());
            }
        }
    }
}

/// Where paths first need a frame. `None` if none does, or if every likely one does.
fn first_blocks_with_frame(body: &Body) -> Option<Vec<BlockId>> {
    let needs_frame =
        |it: &Statement| matches!(it, Statement::Call { .. } | Statement::SlotAddress { .. });
    let (mut starts, mut gains) = (Vec::new(), false);
    let mut seen = vec![[false; 2]; body.blocks.len()];
    let mut pending = vec![(Body::ENTRY, true)];
    while let Some((id, is_likely)) = pending.pop() {
        let block = &body.blocks[id];
        if std::mem::replace(&mut seen[id.index()][usize::from(is_likely)], true) {
            continue;
        }
        if block.statements.iter().any(needs_frame) {
            starts.push(id);
            continue;
        }
        gains |= is_likely && matches!(block.terminator, Terminator::TailCall { .. });
        let edge = |to| (to, is_likely && !is_unlikely(&block.terminator, to));
        pending.extend(block.terminator.successors().into_iter().map(edge));
    }
    starts.sort();
    starts.dedup();
    (gains && !starts.is_empty()).then_some(starts)
}

/// The local to pass in each position, if they fit. Parameters stay in their registers.
fn arrange(
    body: &Body,
    live: &[LocalId],
    frame: Frame,
    most_params: usize,
) -> Option<Vec<Option<LocalId>>> {
    let mut passed = vec![None; most_params];
    let (params, others): (Vec<_>, Vec<_>) = live.iter().partition(|it| it.index() < frame.params);
    for local in params {
        *passed.get_mut(LocalId::index(local))? = Some(local);
    }
    for local in others {
        *passed.iter_mut().find(|position| position.is_none())? = Some(local);
    }
    while passed.pop_if(|last| last.is_none()).is_some() {}
    live.iter().all(|local| body.locals[*local].ty.bits() <= frame.word.bits()).then_some(passed)
}

/// The parameters and the body of a function that does what `body` does from `start` on.
fn continuation(
    body: &Body,
    start: BlockId,
    passed: &[Option<LocalId>],
    word: Type,
) -> (Vec<Type>, Body) {
    let params: Vec<_> = passed.iter().map(|it| it.map_or(word, |it| body.locals[it].ty)).collect();
    let mut part = Body::default();
    params.iter().for_each(|ty| _ = part.add_local(*ty));
    let copies = passed.iter().enumerate().filter_map(|(position, local)| {
        let to = LocalId::new(passed.len() + local.as_ref()?.index());
        Some(Statement::Copy { to, from: LocalId::new(position).into() })
    });
    part.blocks.push(Block::new(copies.collect(), Terminator::Jump(BlockId(start.0 + 1))));
    splice(&mut part, body, &[], Slots::Separate);
    tidy(&mut part, Frame { word, params: params.len() });
    (params, part)
}
