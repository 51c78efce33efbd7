//! Drops the blocks, locals and slots of a body that nothing refers to, and renumbers the rest.

use crate::{Block, BlockId, Body, Entity, LocalId, Operand, Statement, Terminator};

use super::Frame;

/// Bypasses empty blocks, joins straight lines of blocks and puts them in reverse postorder. Then
/// drops unused locals and slots.
pub fn tidy(body: &mut Body, frame: Frame) {
    if !takes_block_addresses(body) {
        bypass_empty_blocks(body);
        join_blocks(body);
    }
    renumber_locals(body, frame);
}

pub(super) fn takes_block_addresses(body: &Body) -> bool {
    let mut statements = body.blocks.values().flat_map(|block| &block.statements);
    statements.any(|statement| matches!(statement, Statement::BlockAddress { .. }))
}

fn bypass_empty_blocks(body: &mut Body) {
    let mut destination: Vec<BlockId> = body.blocks.keys().collect();
    for id in body.reverse_postorder().into_iter().rev() {
        let block = &mut body.blocks[id];
        block.terminator.for_each_successor_mut(|to| *to = destination[to.index()]);
        match block.terminator.successors()[..] {
            [to, ref rest @ ..] if rest.iter().all(|&other| other == to) => {
                block.terminator = Terminator::Jump(to);
                if block.statements.is_empty() && block.label.is_none() {
                    destination[id.index()] = to;
                }
            }
            _ => {}
        }
    }
}

fn join_blocks(body: &mut Body) {
    let order = body.reverse_postorder();
    let mut edges_in = vec![0u32; body.blocks.len()];
    for &id in &order {
        body.blocks[id].terminator.successors().iter().for_each(|to| edges_in[to.index()] += 1);
    }
    let mut old: Vec<Option<Block>> =
        std::mem::take(&mut body.blocks).into_values().map(Some).collect();
    let mut renamed = vec![Body::ENTRY; old.len()];
    for id in order {
        let Some(mut block) = old[id.index()].take() else { continue };
        while let Terminator::Jump(to) = block.terminator
            && edges_in[to.index()] == 1
            && let Some(mut next) = old[to.index()].take_if(|next| next.label.is_none())
        {
            block.statements.append(&mut next.statements);
            block.terminator = next.terminator;
        }
        renamed[id.index()] = body.blocks.push(block);
    }
    for block in body.blocks.values_mut() {
        block.terminator.for_each_successor_mut(|to| *to = renamed[to.index()]);
    }
}

fn renumber_locals(body: &mut Body, frame: Frame) {
    let (old_locals, old_slots) =
        (std::mem::take(&mut body.locals), std::mem::take(&mut body.slots));
    let mut locals = vec![None; old_locals.len()];
    let mut slots = vec![None; old_slots.len()];
    let mut rename = |local: &mut LocalId| {
        let old = &old_locals[*local];
        *local = *locals[local.index()].get_or_insert_with(|| body.locals.push(old.clone()));
    };
    old_locals.keys().take(frame.params).for_each(|mut param| rename(&mut param));
    for block in body.blocks.values_mut() {
        for statement in &mut block.statements {
            statement.for_each_def_mut(&mut rename);
            if let Statement::SlotAddress { slot, .. } = statement {
                let old = old_slots[*slot];
                *slot = *slots[slot.index()].get_or_insert_with(|| body.slots.push(old));
            }
        }
        block.for_each_operand_mut(|operand| {
            if let Operand::Local(local) = operand {
                rename(local);
            }
        });
    }
}
