//! Rewrites a body so that it prints well. What it computes stays the same.

use rustc_hash::{FxHashMap, FxHashSet};
use wamgen_ir::{BlockId, Body, Entity, LocalId, Operand, Terminator, passes};

use crate::structure::Structure;
use crate::variables::mentions;

pub fn prepare(mut body: Body, params: usize) -> (Body, Structure) {
    passes::remove_dead_code(&mut body);
    passes::condense_switches(&mut body);
    bypass_empty_blocks(&mut body);
    let structure = Structure::new(&body);
    split_temporaries(&mut body, params, &structure);
    (body, structure)
}

fn bypass_empty_blocks(body: &mut Body) {
    let onward = |(id, block): (BlockId, &wamgen_ir::Block)| match block.terminator {
        Terminator::Jump(to) if block.statements.is_empty() && block.label.is_none() => to,
        _ => id,
    };
    let onward: Vec<_> = body.blocks.iter().map(onward).collect();
    for block in body.blocks.values_mut() {
        if !matches!(block.terminator, Terminator::JumpIndirect { .. }) {
            block.terminator.for_each_successor_mut(|to| *to = onward[to.index()]);
        }
    }
}

/// The handlers of one big function share their nameless locals. This gives each assignment whose
/// value stays within its block a local of its own, which can then be folded away.
fn split_temporaries(body: &mut Body, params: usize, structure: &Structure) {
    let mut is_shared = vec![false; body.locals.len()];
    let mut live_out = FxHashSet::default();
    for (local, mentions) in body.locals.keys().zip(mentions(body, structure)).skip(params) {
        if body.locals[local].name.is_none() && mentions.assigned_in.len() > 1 {
            let assigns: FxHashSet<_> = mentions.assigned_in.into_iter().collect();
            let mut pending = mentions.exposed_in;
            is_shared[local.index()] = true;
            while let Some(block) = pending.pop() {
                let sources = &structure.places[block].predecessors;
                // It may have come from anywhere.
                is_shared[local.index()] &= !sources.is_empty();
                let new = sources.iter().filter(|source| live_out.insert((local, **source)));
                pending.extend(new.filter(|source| !assigns.contains(source)));
            }
        }
    }
    for &id in &structure.order {
        let mut block = body.blocks[id].clone();
        let mut last = FxHashMap::default();
        for (index, statement) in block.statements.iter().enumerate() {
            statement.for_each_def(|local| _ = last.insert(local, index));
        }
        let mut renamed = FxHashMap::<LocalId, LocalId>::default();
        for (index, statement) in block.statements.iter_mut().enumerate() {
            statement.for_each_operand_mut(|operand| rename(operand, &renamed));
            statement.for_each_def_mut(|local| {
                if last[local] == index && live_out.contains(&(*local, id)) {
                    renamed.remove(local);
                } else if is_shared[local.index()] {
                    let own = body.add_local(body.locals[*local].ty);
                    renamed.insert(std::mem::replace(local, own), own);
                }
            });
        }
        block.terminator.for_each_operand_mut(|operand| rename(operand, &renamed));
        body.blocks[id] = block;
    }
}

fn rename(operand: &mut Operand, renamed: &FxHashMap<LocalId, LocalId>) {
    if let Some(own) = operand.as_local().and_then(|local| renamed.get(&local)) {
        *operand = Operand::Local(*own);
    }
}
