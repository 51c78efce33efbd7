//! Copies one body into another.

use std::ops::Range;

use crate::{
    Block, BlockId, Body, Callee, Entity, FuncId, LocalId, Operand, SlotId, Statement, Terminator,
};

/// Where the slots of a spliced body go.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Slots {
    Separate,
    /// Over those that are there, none of which may be in use while the copy runs.
    Shared,
}

/// A measure of how much code a body makes.
pub fn size(body: &Body) -> usize {
    let costs = |statement: &&Statement| !matches!(statement, Statement::Copy { .. });
    body.blocks.values().map(|block| 1 + block.statements.iter().filter(costs).count()).sum()
}

/// Appends a copy of `from` that starts by assigning `args` to its parameters. Gives the indices of
/// the new blocks, of which the first is the entry. Returns and exits are left as they are.
pub fn splice(into: &mut Body, from: &Body, args: &[Operand], slots: Slots) -> Range<usize> {
    let (first_local, first_block) = (into.locals.len(), into.blocks.len());
    let first_slot = if slots == Slots::Shared { 0 } else { into.slots.len() };
    for local in from.locals.values() {
        into.locals.push(local.clone());
    }
    for (id, &slot) in from.slots.iter() {
        let id = SlotId::new(first_slot + id.index());
        if id.index() < into.slots.len() {
            into.slots[id].bytes = into.slots[id].bytes.max(slot.bytes);
        } else {
            into.slots.push(slot);
        }
    }
    for block in from.blocks.values() {
        let mut block = block.clone();
        block.for_each_operand_mut(|operand| {
            if let Operand::Local(local) = operand {
                local.0 += first_local as u32;
            }
        });
        for statement in &mut block.statements {
            statement.for_each_def_mut(|local| local.0 += first_local as u32);
            match statement {
                Statement::SlotAddress { slot, .. } => slot.0 += first_slot as u32,
                Statement::BlockAddress { block, .. } => block.0 += first_block as u32,
                _ => {}
            }
        }
        block.terminator.for_each_successor_mut(|to| to.0 += first_block as u32);
        into.blocks.push(block);
    }
    let copies = (first_local..).zip(args);
    let copies = copies.map(|(to, &from)| Statement::Copy { to: LocalId::new(to), from });
    into.blocks[BlockId::new(first_block)].statements.splice(..0, copies);
    first_block..into.blocks.len()
}

/// Replaces each direct call for which `choose` gives a body by that body, but not the calls that
/// this brings in. Says whether it replaced any.
pub fn inline_calls<'a>(body: &mut Body, choose: impl Fn(FuncId) -> Option<&'a Body>) -> bool {
    let original = body.blocks.len();
    let mut pending: Vec<BlockId> = body.blocks.keys().collect();
    while let Some(id) = pending.pop() {
        let block = &mut body.blocks[id];
        let found = block.statements.iter().enumerate().find_map(|(index, call)| match call {
            Statement::Call { to, callee: Callee::Direct(callee), args } => {
                Some((index, *to, choose(*callee)?, args.clone()))
            }
            _ => None,
        });
        let Some((index, result, callee, args)) = found else { continue };
        let rest = block.statements.split_off(index + 1);
        block.statements.pop();
        let terminator = std::mem::replace(&mut block.terminator, Terminator::Unreachable);
        let after = body.blocks.push(Block::new(rest, terminator));
        let copy = splice(body, callee, &args, Slots::Separate);
        body.blocks[id].terminator = Terminator::Jump(BlockId::new(copy.start));
        for index in copy {
            let block = &mut body.blocks[BlockId::new(index)];
            if let Terminator::Return(value) = block.terminator {
                let copy = result.zip(value).map(|(to, from)| Statement::Copy { to, from });
                block.statements.extend(copy);
                block.terminator = Terminator::Jump(after);
            }
        }
        pending.push(after);
    }
    body.blocks.len() > original
}
