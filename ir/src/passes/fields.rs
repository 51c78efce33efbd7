//! Keeps fields of a record in locals, where the first parameter is the only way to the record.
//!
//! Every store still goes to memory, so nothing has to be written back, and a load becomes a copy
//! of what was last loaded or stored. Run [`super::propagate`] before, to give addresses constant
//! offsets, and after, to remove the copies.

use std::collections::BTreeMap;

use crate::{
    Address, Block, BlockId, Body, Callee, Entity, FuncId, LocalId, Statement, Terminator, Type,
};

use super::flow::{Flow, Loop, cold_blocks, is_unlikely};
use super::{Frame, Offset, Pointers};

const RECORD: LocalId = LocalId(0);

/// What the rest of the program does with the record.
pub trait FieldUse {
    /// Whether no pointer to the field is ever kept in memory.
    fn is_private(&self, offset: i32) -> bool;
    fn may_read(&self, callee: &Callee, offset: i32) -> bool;
    fn may_write(&self, callee: &Callee, offset: i32) -> bool;
    fn is_cold(&self, function: FuncId) -> bool;
}

/// A bit for each of [`Fields::fields`].
type Set = u128;

struct Fields<'a> {
    /// By offset.
    fields: Vec<(Address, Type)>,
    pointers: Pointers,
    program: &'a dyn FieldUse,
}

enum Access {
    Load(usize),
    Store(usize),
    Other { reads: Set, writes: Set },
}

impl<'a> Fields<'a> {
    fn new(body: &Body, frame: Frame, program: &'a dyn FieldUse) -> Self {
        let pointers = Pointers::new(body, frame, RECORD);
        let mut found = BTreeMap::new();
        for statement in body.blocks.values().flat_map(|block| &block.statements) {
            let (address, ty) = match *statement {
                Statement::Load { to, address } => (address, body.locals[to].ty),
                Statement::Store { address, value } => (address, body.type_of(value, frame.word)),
                _ => continue,
            };
            if address.base == RECORD.into()
                && pointers.offset(address.base) == Some(Offset::Exact(0))
            {
                found.insert((address.offset, ty as u8), (address, ty));
            }
        }
        let all: Vec<(Address, Type)> = found.into_values().collect();
        let overlap = |(a, a_type): (Address, Type), (b, b_type): (Address, Type)| {
            a.offset < b.offset + b_type.bytes() as i32
                && b.offset < a.offset + a_type.bytes() as i32
        };
        let alone = |field| all.iter().filter(|&&other| overlap(field, other)).count() == 1;
        let fields =
            all.iter().copied().filter(|&field| program.is_private(field.0.offset) && alone(field));
        Self { fields: fields.take(Set::BITS as usize).collect(), pointers, program }
    }

    fn access(&self, statement: &Statement) -> Access {
        let field = |address: &Address| {
            let found = self.fields.binary_search_by_key(&address.offset, |field| field.0.offset);
            found.ok().filter(|_| address.base == RECORD.into())
        };
        let unknown = |address: &Address| {
            let direct = address.base == RECORD.into();
            if !direct && self.pointers.target(*address).is_some() { Set::MAX } else { 0 }
        };
        match statement {
            Statement::Load { address, .. } => field(address)
                .map_or(Access::Other { reads: unknown(address), writes: 0 }, Access::Load),
            Statement::Store { address, .. } => field(address)
                .map_or(Access::Other { reads: 0, writes: unknown(address) }, Access::Store),
            Statement::Call { args, .. } if self.pointers.are_passed(args) => {
                Access::Other { reads: Set::MAX, writes: Set::MAX }
            }
            Statement::Call { callee, .. } => Access::Other {
                reads: self.those(|offset| self.program.may_read(callee, offset)),
                writes: self.those(|offset| self.program.may_write(callee, offset)),
            },
            _ => Access::Other { reads: 0, writes: 0 },
        }
    }

    fn those(&self, test: impl Fn(i32) -> bool) -> Set {
        let fields = self.fields.iter().enumerate();
        fields.filter(|(_, field)| test(field.0.offset)).map(|(index, _)| 1 << index).sum()
    }

    /// The fields that these blocks load, and those that they store.
    fn touched<'b>(&self, blocks: impl Iterator<Item = &'b Block>) -> (Set, Set) {
        let (mut loaded, mut stored) = (0, 0);
        for statement in blocks.flat_map(|block| &block.statements) {
            match self.access(statement) {
                Access::Load(field) => loaded |= 1 << field,
                Access::Store(field) => stored |= 1 << field,
                Access::Other { .. } => {}
            }
        }
        (loaded, stored)
    }
}

/// A field that a loop loads but does not store is loaded again each time round, because another
/// thread may be using it as a signal. Says whether it changed anything.
pub fn forward_fields(body: &mut Body, frame: Frame, program: &dyn FieldUse) -> bool {
    let fields = Fields::new(body, frame, program);
    if fields.touched(body.blocks.values()).0 == 0 || super::tidy::takes_block_addresses(body) {
        return false;
    }
    let flow = Flow::new(body);
    let cold = cold_blocks(body, |function| program.is_cold(function));
    let shadows: Vec<LocalId> = fields.fields.iter().map(|field| body.add_local(field.1)).collect();
    let mut held_in: Vec<Set> = vec![0; body.blocks.len()];
    let mut held_out = held_in.clone();

    for &id in &flow.order {
        // What only cold paths lack, they load.
        let (mut on_all, mut on_hot) = (None::<Set>, None::<Set>);
        for &from in flow.predecessors[id.index()].iter().filter(|&&from| !flow.goes_back(from, id))
        {
            let held = held_out[from.index()];
            on_all = Some(on_all.unwrap_or(held) & held);
            if !cold[from.index()] && !is_unlikely(&body.blocks[from].terminator, id) {
                on_hot = Some(on_hot.unwrap_or(held) & held);
            }
        }
        let mut held = on_hot.or(on_all).unwrap_or(0);
        match flow.loop_at(id) {
            Some(Loop::Natural(blocks)) => {
                let hot = blocks.iter().filter(|block| !cold[block.index()]);
                let (hot_loads, hot_stores) = fields.touched(hot.map(|&block| &body.blocks[block]));
                let (loads, _) = fields.touched(blocks.iter().map(|&block| &body.blocks[block]));
                held = held & !loads | hot_loads & hot_stores;
            }
            Some(Loop::Irreducible) => held = 0,
            None => {}
        }
        held_in[id.index()] = held;

        for statement in std::mem::take(&mut body.blocks[id].statements) {
            let statements = &mut body.blocks[id].statements;
            match (fields.access(&statement), statement) {
                (Access::Load(field), Statement::Load { to, address }) => {
                    if held & 1 << field == 0 {
                        statements.push(Statement::Load { to: shadows[field], address });
                    }
                    statements.push(Statement::Copy { to, from: shadows[field].into() });
                    held |= 1 << field;
                }
                (Access::Store(field), Statement::Store { address, value }) => {
                    statements.push(Statement::Store { address, value });
                    statements.push(Statement::Copy { to: shadows[field], from: value });
                    held |= 1 << field;
                }
                (access, statement) => {
                    if let Access::Other { writes, .. } = access {
                        held &= !writes;
                    }
                    statements.push(statement);
                }
            }
        }
        held_out[id.index()] = held;
    }

    for &id in &flow.order {
        let mut terminator = body.blocks[id].terminator.clone();
        terminator.for_each_successor_mut(|to: &mut BlockId| {
            let missing = held_in[to.index()] & !held_out[id.index()];
            if missing != 0 {
                let fields = fields.fields.iter().zip(&shadows).enumerate();
                let loads = fields
                    .filter(|(index, _)| missing & 1 << index != 0)
                    .map(|(_, (&(address, _), &to))| Statement::Load { to, address });
                *to = body.blocks.push(Block::new(loads.collect(), Terminator::Jump(*to)));
            }
        });
        body.blocks[id].terminator = terminator;
    }
    true
}

/// Removes each store to a field that is sure to be stored to again before anything reads it.
pub fn remove_dead_stores(body: &mut Body, frame: Frame, program: &dyn FieldUse) {
    let fields = Fields::new(body, frame, program);
    let mut doomed_in: Vec<Set> = vec![0; body.blocks.len()];
    for id in body.reverse_postorder().into_iter().rev() {
        let block = &mut body.blocks[id];
        let after = block.terminator.successors().into_iter().map(|to| doomed_in[to.index()]);
        let mut doomed = after.reduce(|a, b| a & b).unwrap_or(0);
        block.statements.reverse();
        block.statements.retain(|statement| {
            let before = doomed;
            match fields.access(statement) {
                Access::Load(field) => doomed &= !(1 << field),
                Access::Other { reads, .. } => doomed &= !reads,
                Access::Store(field) => {
                    doomed |= 1 << field;
                    return doomed != before;
                }
            }
            true
        });
        block.statements.reverse();
        doomed_in[id.index()] = doomed;
    }
}
