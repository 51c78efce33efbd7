//! Turns stack slots into locals, where their addresses are only loaded from and stored to.
//!
//! Such slots are the outputs of calls that were inlined. Run [`super::propagate`] first, so that
//! no address goes through a copy.

use std::collections::BTreeMap;

use crate::{Address, Body, Entity, Operand, SlotId, Statement, Type};

use super::Frame;

/// Says whether it promoted any slot.
pub fn promote_slots(body: &mut Body, frame: Frame) -> bool {
    if body.slots.is_empty() {
        return false;
    }
    let statements = || body.blocks.values().flat_map(|block| &block.statements);
    let mut slot_of: Vec<Option<SlotId>> = vec![None; body.locals.len()];
    let mut escapes = vec![false; body.slots.len()];
    let mut assignments = vec![0u32; body.locals.len()];
    assignments[..frame.params].fill(1);
    statements().for_each(|statement| statement.for_each_def(|to| assignments[to.index()] += 1));
    for statement in statements() {
        if let Statement::SlotAddress { to, slot } = *statement {
            slot_of[to.index()] = Some(slot);
            escapes[slot.index()] |= assignments[to.index()] > 1;
        }
    }

    let slot_at = |operand: Operand| slot_of[operand.as_local()?.index()];
    let cell =
        |address: Address, ty: Type| Some((slot_at(address.base)?, address.offset, ty.bytes()));
    let mut cells = BTreeMap::new();
    let mut mixed = Vec::new();
    let mut escape = |operand: &Operand| {
        if let Some(slot) = slot_at(*operand) {
            escapes[slot.index()] = true;
        }
    };
    for statement in statements() {
        let (address, ty) = match *statement {
            Statement::Load { to, address } => (address, body.locals[to].ty),
            Statement::Store { address, value } => {
                escape(&value);
                (address, body.type_of(value, frame.word))
            }
            _ => {
                statement.for_each_operand(&mut escape);
                continue;
            }
        };
        if let Some(cell) = cell(address, ty)
            && cells.insert(cell, ty).is_some_and(|other| other != ty)
        {
            mixed.push(cell.0);
        }
    }
    body.blocks.values().for_each(|block| block.terminator.for_each_operand(&mut escape));
    for (&(slot, offset, bytes), next) in cells.keys().zip(cells.keys().skip(1)) {
        escapes[slot.index()] |= next.0 == slot && next.1 < offset + bytes as i32;
    }
    mixed.into_iter().for_each(|slot| escapes[slot.index()] = true);

    let cells = cells.into_iter().filter(|(cell, _)| !escapes[cell.0.index()]);
    let locals: BTreeMap<_, _> =
        cells.map(|((slot, offset, _), ty)| ((slot, offset), body.add_local(ty))).collect();
    let local_at =
        |address: Address| locals.get(&(slot_at(address.base)?, address.offset)).copied();
    for statement in body.blocks.values_mut().flat_map(|block| &mut block.statements) {
        let copy = match *statement {
            Statement::Load { to, address } => local_at(address).map(|from| (to, from.into())),
            Statement::Store { address, value } => local_at(address).map(|to| (to, value)),
            _ => None,
        };
        if let Some((to, from)) = copy {
            *statement = Statement::Copy { to, from };
        }
    }
    !locals.is_empty()
}
