//! Code that runs as a handler does, before a form of dispatch is chosen for it.
//!
//! A routine takes the state, the program counter and the pinned registers. It leaves by a tail
//! call with the same arguments, whose callee is the number of a [`Way`] and not of a function.

use wamgen_ir::passes::{self, Frame, Offset, Pointers, Slots, Threading};
use wamgen_ir::{
    BlockId, Body, Callee, Entity, Exit, FuncId, LocalId, Operand, Statement, Terminator,
};

use super::emit::{Emitter, STATE, aligned};
use super::plan::Plan;
use super::transformations::modes;

pub(super) const PC: Operand = Operand::Local(LocalId(1));

/// Where a routine goes next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Way {
    /// To the handler, for this mode, of the opcode at the program counter.
    Dispatch(usize),
    /// The same, by the spare table.
    DispatchSpare(usize),
    Handler {
        entry: usize,
        mode: usize,
    },
    /// To the routine of the failure template.
    Fail,
    /// To another routine of native code.
    Native(usize),
}

pub(super) struct Routine<'a> {
    plan: &'a Plan<'a>,
    pub code: Emitter,
    ways: Vec<Way>,
}

/// A routine that only lacks its dispatch.
pub(super) struct Finished {
    pub body: Body,
    pub ways: Vec<Way>,
}

impl Finished {
    /// The way that a block leaves by, and the arguments that it passes.
    pub fn way<'t>(ways: &[Way], terminator: &'t Terminator) -> Option<(Way, &'t [Operand])> {
        match terminator {
            Terminator::TailCall { callee: Callee::Direct(way), args } => {
                Some((ways[way.index()], args))
            }
            _ => None,
        }
    }
}

impl<'a> Routine<'a> {
    pub fn new(plan: &'a Plan) -> Self {
        Self { plan, code: Self::emitter(plan), ways: Vec::new() }
    }

    /// Starts a body whose first locals are the parameters of a routine.
    pub fn emitter(plan: &Plan) -> Emitter {
        let mut code = Emitter::with_params(plan.word, &[plan.word]);
        code.local(plan.word, "pc");
        for register in &plan.pinned {
            code.local(register.ty, &register.name);
        }
        code
    }

    pub fn frame(&self) -> Frame {
        Frame { word: self.plan.word, params: 2 + self.plan.pinned.len() }
    }

    /// Ends the current block.
    pub fn leave(&mut self, way: Way, address: Operand) {
        let index = self.ways.iter().position(|&known| known == way).unwrap_or_else(|| {
            self.ways.push(way);
            self.ways.len() - 1
        });
        let pinned = (2..self.frame().params).map(|index| LocalId::new(index).into());
        let args = [STATE, address].into_iter().chain(pinned).collect();
        self.code.end(Terminator::TailCall { callee: Callee::Direct(FuncId::new(index)), args });
    }

    /// Ends the current block with a jump to a copy of a template. Gives the exits of the copy, each
    /// with its block and its mode, for the caller to end. A stop is dealt with here.
    pub fn splice(
        &mut self,
        template: &Body,
        args: &[Operand],
        by_mode: bool,
    ) -> Vec<(BlockId, Exit, usize)> {
        let copy = passes::splice(&mut self.code.body, template, args, Slots::Shared);
        self.code.end(Terminator::Jump(BlockId::new(copy.start)));
        let mut exits = Vec::new();
        for id in copy.map(BlockId::new) {
            let block = &mut self.code.body.blocks[id];
            match block.terminator {
                Terminator::Exit(Exit::Stop(status)) => {
                    block.terminator = Terminator::Return(Some(status))
                }
                Terminator::Exit(exit) => {
                    exits.push((id, exit, if by_mode { modes::take_mode(block) } else { 0 }));
                }
                _ => {}
            }
        }
        exits
    }

    /// Keeps the pinned registers in the parameters. They go to the state for a call that may look
    /// at them and for a stop, and come back from it after a call that may change them.
    pub fn pin(&mut self) {
        let (plan, frame) = (self.plan, self.frame());
        let pointers = Pointers::new(&self.code.body, frame, LocalId(0));
        let registers = || plan.pinned.iter().zip((2..).map(LocalId));
        let register = |address| {
            let Some(Offset::Exact(offset)) = pointers.target(address) else { return None };
            Some(registers().find(|(register, _)| i64::from(register.offset) == offset)?.1)
        };
        let spill = |offset, from: LocalId| Statement::Store {
            address: aligned(STATE, offset),
            value: from.into(),
        };
        for block in self.code.body.blocks.values_mut() {
            for statement in std::mem::take(&mut block.statements) {
                let mut reloads = Vec::new();
                let copy = match &statement {
                    Statement::Load { to, address } => {
                        register(*address).map(|from| (*to, from.into()))
                    }
                    Statement::Store { address, value } => {
                        register(*address).map(|to| (to, *value))
                    }
                    Statement::Call { callee, .. } => {
                        for (register, to) in registers() {
                            let (reads, writes) =
                                plan.effects.of_call(callee, register.offset as i32);
                            let address = aligned(STATE, register.offset);
                            block
                                .statements
                                .extend((reads || writes).then(|| spill(register.offset, to)));
                            reloads.extend(writes.then_some(Statement::Load { to, address }));
                        }
                        None
                    }
                    _ => None,
                };
                block
                    .statements
                    .push(copy.map_or(statement, |(to, from)| Statement::Copy { to, from }));
                block.statements.append(&mut reloads);
            }
            if let Terminator::Return(_) = block.terminator {
                block
                    .statements
                    .extend(registers().map(|(register, from)| spill(register.offset, from)));
            }
        }
    }

    pub fn simplify(&mut self, threading: Threading) {
        let frame = self.frame();
        passes::simplify(&mut self.code.body, frame, threading);
    }

    /// Keeps the other registers in locals too, from one access to the next.
    pub fn forward_registers(&mut self, threading: Threading) {
        let (frame, effects) = (self.frame(), &self.plan.effects);
        if passes::forward_fields(&mut self.code.body, frame, effects) {
            self.simplify(threading);
        }
        passes::remove_dead_stores(&mut self.code.body, frame, effects);
    }

    pub fn finish(mut self) -> Finished {
        let frame = self.frame();
        passes::tidy(&mut self.code.body, frame);
        Finished { body: self.code.body, ways: self.ways }
    }
}
