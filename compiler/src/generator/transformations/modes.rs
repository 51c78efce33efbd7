//! `rw`: a template for each value of the mode register, in which that value is a constant.
//!
//! Where an instruction goes on with another, a template from this module ends by storing a
//! constant in the mode register. Whoever splices it may [take that store away](take_mode) and go
//! to code for that mode instead.

use std::collections::BTreeMap;

use wamgen_ir::passes::{Frame, Offset, Pointers};
use wamgen_ir::{
    Address, Block, BlockId, Body, Exit, LocalId, Operand, Statement, Terminator, Type,
};

use crate::description::Machine;
use crate::generator::effects::Effects;
use crate::generator::emit::{Emitter, STATE, aligned};

#[derive(Clone, Copy, Debug)]
pub(in crate::generator) struct ModeRegister {
    pub address: Address,
    pub ty: Type,
    pub count: usize,
}

impl ModeRegister {
    pub fn of(machine: &Machine) -> Option<Self> {
        let mode = machine.mode.as_ref()?;
        let register = &machine.registers[mode.register];
        let (address, count) = (aligned(STATE, register.offset), mode.members.len());
        Some(Self { address, ty: register.scalar?, count })
    }

    pub fn set(self, mode: usize) -> Statement {
        Statement::Store { address: self.address, value: Operand::Const(self.ty, mode as u64) }
    }

    /// Whether a statement may read the mode, and whether it may write it.
    fn access(self, statement: &Statement, pointers: &Pointers, effects: &Effects) -> (bool, bool) {
        let offset = self.address.offset;
        let is_mode = |address| pointers.target(address) == Some(Offset::Exact(offset.into()));
        match statement {
            Statement::Load { address, .. } => (is_mode(*address), false),
            Statement::Store { address, .. } => (false, is_mode(*address)),
            Statement::Call { callee, .. } => effects.of_call(callee, offset),
            _ => (false, false),
        }
    }

    pub fn is_mentioned(self, body: &Body, frame: Frame, effects: &Effects) -> bool {
        let pointers = Pointers::new(body, frame, LocalId(0));
        let mut statements = body.blocks.values().flat_map(|block| &block.statements);
        statements.any(|statement| self.access(statement, &pointers, effects) != (false, false))
    }

    /// For a template that does not mention the mode: it leaves the first member there.
    pub fn reset_on_exit(self, body: &mut Body) {
        for block in body.blocks.values_mut().filter(|block| goes_on(&block.terminator)) {
            block.statements.push(self.set(0));
        }
    }

    /// Copies each block for every mode that it can run in. With no `initial` mode, this fails if
    /// the template needs one.
    pub fn specialise(
        self,
        template: &Body,
        frame: Frame,
        effects: &Effects,
        initial: Option<usize>,
    ) -> Option<Body> {
        let pointers = Pointers::new(template, frame, LocalId(0));
        let body = Body { blocks: Default::default(), ..template.clone() };
        let code = Emitter { body, block: Body::ENTRY, word: frame.word };
        let mut copies = Copies { code, made: BTreeMap::new(), pending: Vec::new() };
        copies.of((Body::ENTRY, 0, initial));
        'copies: while let Some(place @ (id, start, mut mode)) = copies.pending.pop() {
            copies.code.block = copies.made[&place];
            let block = &template.blocks[id];
            for (index, statement) in block.statements.iter().enumerate().skip(start) {
                let unknown = match (self.access(statement, &pointers, effects), statement) {
                    ((false, false), _) => {
                        copies.code.push(statement.clone());
                        continue;
                    }
                    (_, &Statement::Load { to, .. }) => {
                        copies.code.copy(to, Operand::Const(self.ty, mode? as u64));
                        continue;
                    }
                    (_, &Statement::Store { value: Operand::Const(_, new), .. }) => {
                        mode = Some((new as usize).min(self.count - 1));
                        continue;
                    }
                    (_, &Statement::Store { value, .. }) => value,
                    (_, call) => {
                        copies.code.push(self.set(mode?));
                        copies.code.push(call.clone());
                        copies.code.load(self.ty, self.address)
                    }
                };
                let switch = self.switch(unknown, |mode| copies.of((id, index + 1, Some(mode))));
                copies.code.end(switch);
                continue 'copies;
            }
            if goes_on(&block.terminator) {
                copies.code.push(self.set(mode?));
            }
            let mut terminator = block.terminator.clone();
            terminator.for_each_successor_mut(|to| *to = copies.of((*to, 0, mode)));
            copies.code.end(terminator);
        }
        Some(copies.code.body)
    }

    /// Goes to the block for the mode that `value` holds.
    pub fn switch(self, value: Operand, mut block: impl FnMut(usize) -> BlockId) -> Terminator {
        let cases = (0..self.count - 1).map(|mode| (mode as u64, block(mode))).collect();
        Terminator::Switch { value, cases, default: block(self.count - 1) }
    }
}

fn goes_on(terminator: &Terminator) -> bool {
    matches!(terminator, Terminator::Exit(Exit::Next | Exit::Goto(_)))
}

/// The mode in which a block goes on with an instruction.
pub(in crate::generator) fn mode_left(block: &Block) -> usize {
    match block.statements.last().filter(|_| goes_on(&block.terminator)) {
        Some(Statement::Store { value: Operand::Const(_, mode), .. }) => *mode as usize,
        _ => 0,
    }
}

/// The same, and removes the store that says so.
pub(in crate::generator) fn take_mode(block: &mut Block) -> usize {
    let mode = mode_left(block);
    block.statements.pop_if(|_| goes_on(&block.terminator));
    mode
}

/// A block of the template, a statement of it, and the mode there.
type Place = (BlockId, usize, Option<usize>);

struct Copies {
    code: Emitter,
    made: BTreeMap<Place, BlockId>,
    pending: Vec<Place>,
}

impl Copies {
    fn of(&mut self, place: Place) -> BlockId {
        *self.made.entry(place).or_insert_with(|| {
            self.pending.push(place);
            self.code.new_block()
        })
    }
}
