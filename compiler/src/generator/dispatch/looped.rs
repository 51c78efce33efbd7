//! Threaded and switch dispatch: all the routines are blocks of one function.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use wamgen_ir::passes::{self, Slots};
use wamgen_ir::{
    BlockId, Body, Dispatch, Entity, Local, LocalId, Operand, Statement, Terminator, Type,
};

use super::{Setup, find_handler, trampoline};
use crate::generator::StateLayout;
use crate::generator::emit::{Emitter, STATE, aligned};
use crate::generator::handler::{Handlers, Named};
use crate::generator::plan::Plan;
use crate::generator::routine::{Finished, PC, Routine, Way};

pub(super) fn emulate(plan: &Plan, mut handlers: Handlers, setup: &Setup) -> Body {
    let state = &setup.state;
    let mut code = Routine::emitter(plan);
    let routines = std::mem::take(&mut handlers.routines);
    let starts: Vec<_> = routines.iter().map(|_| code.new_block()).collect();
    let trampoline = state.has_trampoline().then(|| code.new_block());
    let mut tables: Vec<Vec<_>> = handlers
        .tables
        .iter()
        .map(|table| {
            let opcodes = (0..).zip(table);
            opcodes.filter_map(|(opcode, routine)| Some((opcode, starts[(*routine)?]))).collect()
        })
        .collect();
    let is_threaded = state.dispatch == Dispatch::Threaded;
    tables[0].extend(trampoline.filter(|_| is_threaded).map(|block| (state.trampoline(), block)));
    let mut targets: Vec<_> = tables.iter().flatten().map(|&(_, block)| block).collect();
    targets.sort_unstable();
    targets.dedup();

    setup.prepare(plan, &mut code, |code| {
        let to = code.local(plan.word, "handler");
        for (mode, table) in tables.iter().enumerate().filter(|_| is_threaded) {
            for &(opcode, block) in table {
                code.push(Statement::BlockAddress { to, block });
                code.store(aligned(STATE, state.handler(mode, opcode)), to.into());
            }
        }
    });
    let start = code.block;
    let switches = tables.iter().filter(|_| !is_threaded).map(|table| {
        let default = trampoline.unwrap_or_else(|| code.new_block());
        code.block = code.new_block();
        let value = state.load_opcode(&mut code, PC);
        let cases = table.iter().map(|&(opcode, block)| (opcode.into(), block)).collect();
        code.end(Terminator::Switch { value, cases, default });
        code.block
    });
    let switches = switches.collect();

    let (targets, shared) = (targets.into(), FxHashMap::default());
    let mut emulator = Looped { plan, state, code, targets, switches, shared };
    emulator.code.block = start;
    emulator.reload();
    emulator.dispatch(Way::Dispatch(0));
    for (named, &start) in routines.into_iter().zip(&starts) {
        emulator.add(named, start, |way| handlers.target(way).map(|routine| starts[routine]));
    }
    if let Some(block) = trampoline {
        emulator.trampoline(block);
    }
    emulator.code.body
}

struct Looped<'a> {
    plan: &'a Plan<'a>,
    state: &'a StateLayout,
    /// Its first locals are the parameters that every routine has.
    code: Emitter,
    /// Every block that a table leads to.
    targets: Arc<[BlockId]>,
    /// For each mode, the block that switches on the opcode.
    switches: Vec<BlockId>,
    /// Routines share their locals, since a back end's work may grow with blocks times locals.
    shared: FxHashMap<(Type, Option<Arc<str>>), Vec<LocalId>>,
}

impl Looped<'_> {
    fn reload(&mut self) {
        for (register, to) in self.plan.pinned.iter().zip((2..).map(LocalId)) {
            self.code.push(Statement::Load { to, address: aligned(STATE, register.offset) });
        }
    }

    fn dispatch(&mut self, way: Way) {
        let terminator = match way {
            Way::Dispatch(mode) if !self.switches.is_empty() => {
                Terminator::Jump(self.switches[mode])
            }
            _ => {
                let target = find_handler(&mut self.code, self.state, way, PC);
                Terminator::JumpIndirect { target, blocks: self.targets.clone() }
            }
        };
        self.code.end(terminator);
    }

    fn add(&mut self, named: Named, start: BlockId, direct: impl Fn(Way) -> Option<BlockId>) {
        let Finished { body, ways } = named.routine;
        let params = 2 + self.plan.pinned.len();
        // The routine is finished with locals of its own, which are then renamed all together.
        let own_locals = std::mem::take(&mut self.code.body.locals);
        let copy = passes::splice(&mut self.code.body, &body, &[], Slots::Shared);
        for id in copy.clone().map(BlockId::new) {
            let terminator = &self.code.body.blocks[id].terminator;
            let Some((way, args)) = Finished::way(&ways, terminator) else { continue };
            let args = args.to_vec();
            self.code.block = id;
            self.assign(args);
            match direct(way) {
                Some(block) => self.code.end(Terminator::Jump(block)),
                None => self.dispatch(way),
            }
        }

        let locals = std::mem::replace(&mut self.code.body.locals, own_locals);
        let mut used: FxHashMap<_, usize> = FxHashMap::default();
        let renamed = locals.iter().map(|(id, local @ Local { ty, name })| {
            if id.index() < params {
                return id;
            }
            let pool = self.shared.entry((*ty, name.clone())).or_default();
            let count = used.entry((*ty, name.clone())).or_default();
            *count += 1;
            if pool.len() < *count {
                pool.push(self.code.body.locals.push(local.clone()));
            }
            pool[*count - 1]
        });
        let renamed: Vec<_> = renamed.collect();
        for id in copy.clone().map(BlockId::new) {
            let block = &mut self.code.body.blocks[id];
            block
                .statements
                .iter_mut()
                .for_each(|it| it.for_each_def_mut(|to| *to = renamed[to.index()]));
            block.for_each_operand_mut(|operand| {
                *operand =
                    operand.as_local().map_or(*operand, |local| renamed[local.index()].into());
            });
        }
        self.code.body.blocks[start].label = Some(named.name.into());
        self.code.body.blocks[start].terminator = Terminator::Jump(BlockId::new(copy.start));
    }

    /// Gives all the parameters their new values at once.
    fn assign(&mut self, mut args: Vec<Operand>) {
        for (index, value) in args.iter_mut().enumerate() {
            if value.as_local().is_some_and(|local| (1..index).contains(&local.index())) {
                *value = self.code.saved(*value);
            }
        }
        for (to, from) in (0..).map(LocalId).zip(args).filter(|&(to, from)| from != to.into()) {
            self.code.copy(to, from);
        }
    }

    fn trampoline(&mut self, start: BlockId) {
        self.code.block = start;
        self.code.body.blocks[start].label = Some("native code".into());
        trampoline::run_native_code(&mut self.code, &self.plan.pinned, self.state);
        self.reload();
        let mut ends = vec![self.code.block];
        if let Some(mode) = self.plan.specialised_mode() {
            ends = (0..mode.count).map(|_| self.code.new_block()).collect();
            let value = self.code.load(mode.ty, mode.address);
            self.code.end(mode.switch(value, |mode| ends[mode]));
        }
        for (mode, end) in ends.into_iter().enumerate() {
            self.code.block = end;
            self.dispatch(Way::Dispatch(mode));
        }
    }
}
