//! Joins the fragments that an entry point reaches into one routine, and makes a function of it.

use std::collections::BTreeMap;

use wamgen_bytecode::{Decoder, Value};
use wamgen_ir::passes::{self, Threading};
use wamgen_ir::{
    BlockId, Body, Comparison, DataId, Dispatch, Entity, Exit, FuncId, Hint, Module, Operand,
    Signature, Statement, Terminator,
};

use super::choice::{Selection, is_worth_compiling};
use super::fragment::Fragments;
use super::unit::{Node, Step, Unit};
use crate::generator::StateLayout;
use crate::generator::dispatch::{tail, trampoline};
use crate::generator::emit::STATE;
use crate::generator::plan::{Pinned, Plan};
use crate::generator::routine::{Finished, Routine, Way};
use crate::generator::templates::Templates;

/// A failure template up to this size is copied into each routine, which gives it a jump of its own
/// for the processor to predict.
const SMALL_FAILURE: usize = 16;

/// Without tail calls, going from one entry point to another costs more than emulating. So each entry
/// point of a unit that calls itself gets the whole unit, if that makes at most this many steps in all.
const LARGEST_RECURSION: usize = 160;

pub(super) struct NativeCode {
    /// The offset in the program, the name and the routine of each entry point.
    pub entries: Vec<(u32, String, Finished)>,
    /// What [`Way::Fail`] leads to.
    failure: Finished,
    signature: Signature,
    pinned: Vec<Pinned>,
}

/// Compiles units, in order, as long as their entry points number at most `room`.
pub(super) fn compile(
    plan: &Plan,
    layout: &StateLayout,
    program: DataId,
    Selection { linked, units, only, slow_paths }: Selection,
    room: usize,
) -> NativeCode {
    let mut fragments =
        Fragments::new(Templates::new(plan, true, Threading::FAR), program, slow_paths);
    let decoder = Decoder::new(&plan.set);
    let (mut compiled, mut entry_at, mut start_of) = (Vec::new(), BTreeMap::new(), BTreeMap::new());
    for linked_unit in units {
        let code = decoder.unit(linked, linked_unit);
        if entry_at.contains_key(&linked_unit.code.start)
            || !is_worth_compiling(&plan.set, &code, only)
        {
            continue;
        }
        let unit = Unit::new(&mut fragments, code, only);
        if entry_at.len() + unit.entries.len() <= room {
            for offset in unit.entries.iter().filter_map(|&step| unit.steps[step].offset) {
                entry_at.insert(offset, entry_at.len());
            }
            start_of.insert(linked_unit.symbol, linked_unit.code.start);
            compiled.push((linked_unit, unit));
        }
    }

    let failure = fragments.templates.failure();
    let context = Context { fragments, layout, failure, entry_at, start_of };
    let mut entries = Vec::new();
    for (linked_unit, unit) in &compiled {
        let (name, arity) = linked.symbol(linked_unit.symbol).unwrap_or_default();
        for (step, offset) in
            unit.entries.iter().filter_map(|&at| Some((at, unit.steps[at].offset?)))
        {
            let mut region = Region::new(&context);
            region.splice_from(unit, step);
            entries.push((offset, format!("{name}/{arity} at {offset}"), region.finish()));
        }
    }
    let mut region = Region::new(&context);
    region.splice_failure();
    let (signature, pinned) = (tail::signature(plan), plan.pinned.clone());
    NativeCode { entries, failure: region.finish(), signature, pinned }
}

impl NativeCode {
    /// Gives the offset and the function of each entry point.
    pub fn add_to(self, module: &mut Module, layout: &StateLayout) -> (Vec<u32>, Vec<FuncId>) {
        let (first, count) = (module.functions.len(), self.entries.len());
        let direct = |way| match way {
            Way::Native(entry) => Some(FuncId::new(first + entry)),
            Way::Fail => Some(FuncId::new(first + count)),
            _ => None,
        };
        let word = module.layout.word;
        let mut add = |name: &str, routine| {
            let name = format!("native {name}");
            module.functions.push(match layout.dispatch {
                Dispatch::Tail => tail::function(name, routine, &self.signature, layout, direct),
                _ => trampoline::function(name, routine, word, &self.pinned, layout),
            })
        };
        let entries = self.entries.into_iter();
        let added = entries.map(|(offset, name, routine)| (offset, add(&name, routine))).unzip();
        add("failure", self.failure);
        added
    }
}

struct Context<'a> {
    fragments: Fragments<'a>,
    layout: &'a StateLayout,
    failure: Body,
    /// The number of the entry point at each offset.
    entry_at: BTreeMap<u32, usize>,
    /// The start of each compiled unit, by the number of its symbol.
    start_of: BTreeMap<u32, u32>,
}

/// A node, and whether a cold call came before it.
///
/// After one, native code leaves for the emulator at the next opcode. So the usual paths never join
/// a slow one, and keep what they know.
type Place = (Node, bool);

struct Region<'a> {
    context: &'a Context<'a>,
    plan: &'a Plan<'a>,
    routine: Routine<'a>,
    blocks: BTreeMap<Place, BlockId>,
    pending: Vec<Place>,
    failure: Option<BlockId>,
}

impl<'a> Region<'a> {
    fn new(context: &'a Context<'a>) -> Self {
        let plan = context.fragments.templates.plan;
        let routine = Routine::new(plan);
        Self { context, plan, routine, blocks: BTreeMap::new(), pending: Vec::new(), failure: None }
    }

    fn splice_from(&mut self, unit: &Unit, entry: usize) {
        let fragments = &self.context.fragments;
        let returns = self.returns_within(unit);
        self.jump_to(((entry, 0), false));
        while let Some(place @ (node @ (index, _), is_leaving)) = self.pending.pop() {
            let (step, fragment) = (&unit.steps[index], &unit.fragments[&node]);
            self.routine.code.block = self.blocks[&place];
            let first = self.routine.code.body.blocks.len();
            for (block, exit, mode) in
                self.routine.splice(&fragment.body, &[STATE], fragments.templates.by_mode)
            {
                self.routine.code.block = block;
                let is_leaving = is_leaving || fragment.after_cold_call[block.index() - first];
                let stays_at =
                    |to| to == entry || (!returns.is_empty() && unit.entries.contains(&to));
                match (unit.successor(fragments, index, exit, mode), exit) {
                    (Some(to), _) if is_leaving && unit.steps[to.0].offset.is_none() => {
                        self.jump_to((to, true))
                    }
                    (Some(to), _) if !is_leaving && stays_at(to.0) => {
                        self.routine.code.push(Statement::Fence);
                        self.jump_to((to, false));
                    }
                    (Some(to), _) if !is_leaving && !unit.entries.contains(&to.0) => {
                        self.jump_to((to, false))
                    }
                    (_, Exit::Next) => self.go_on_at(fragments.address(step.end), mode),
                    (_, Exit::Goto(address)) => {
                        self.expect_named_unit(step, address);
                        if !is_leaving {
                            self.expect_return(unit, step, &returns, address);
                        }
                        self.go_on_at(address, mode);
                    }
                    _ => self.fail(),
                }
            }
        }
        if let Some(block) = self.failure {
            self.routine.code.block = block;
            if self.is_tail() && passes::size(&self.context.failure) > SMALL_FAILURE {
                self.routine.leave(Way::Fail, self.routine.code.word(0));
            } else {
                self.splice_failure();
            }
        }
    }

    /// The steps that the unit's calls of itself return to, if the region is to keep them.
    fn returns_within(&self, unit: &Unit) -> Vec<usize> {
        let is_small = unit.steps.len() * unit.entries.len() <= LARGEST_RECURSION;
        // A board has no flash for the copies.
        if self.is_tail() || !is_small || self.plan.set.constant("hosted") == Some(0) {
            return Vec::new();
        }
        let calls_itself = |Step { instruction, .. }: &Step| {
            self.plan.set.basics[instruction.basic].is_returned_to
                && instruction.targets().any(|target| Some(target) == unit.steps[0].offset)
        };
        let entries = unit.entries.iter().copied();
        entries.filter(|&step| step > 0 && calls_itself(&unit.steps[step - 1])).collect()
    }

    /// An instruction that only jumps to a computed address may be returning from such a call.
    fn expect_return(&mut self, unit: &Unit, step: &Step, returns: &[usize], address: Operand) {
        let basic = &self.plan.set.basics[step.instruction.basic];
        if basic.falls_through || basic.is_returned_to || address.as_local().is_none() {
            return;
        }
        for &to in returns {
            let expected = self.context.fragments.address(unit.steps[to - 1].end);
            let code = &mut self.routine.code;
            let differs = code.compare(Comparison::NotEqual, address, expected);
            let otherwise = code.new_block();
            code.leave_if(differs, otherwise, Hint::None);
            code.push(Statement::Fence);
            self.jump_to(((to, 0), false));
            self.routine.code.block = otherwise;
        }
    }

    fn is_tail(&self) -> bool {
        self.context.layout.dispatch == Dispatch::Tail
    }

    fn jump_to(&mut self, place: Place) {
        let code = &mut self.routine.code;
        let block = *self.blocks.entry(place).or_insert_with(|| {
            self.pending.push(place);
            code.new_block()
        });
        code.end(Terminator::Jump(block));
    }

    fn fail(&mut self) {
        let code = &mut self.routine.code;
        let block = *self.failure.get_or_insert_with(|| code.new_block());
        code.end(Terminator::Jump(block));
    }

    fn splice_failure(&mut self) {
        let start = self.routine.code.new_block();
        self.routine.code.continue_at(start);
        let by_mode = self.context.fragments.templates.by_mode;
        for (block, exit, mode) in self.routine.splice(&self.context.failure, &[STATE], by_mode) {
            self.routine.code.block = block;
            match exit {
                Exit::Goto(address) => self.go_on_at(address, mode),
                _ => self.routine.code.end(Terminator::Jump(start)),
            }
        }
    }

    /// An instruction that names a unit and jumps to a computed address is probably calling it. A
    /// comparison and a direct jump cost less than a dispatch, and stay right if the name is rebound.
    fn expect_named_unit(&mut self, step: &Step, address: Operand) {
        let context = self.context;
        let start = step.instruction.operands.iter().find_map(|operand| match operand.value {
            Value::Symbol(symbol) => context.start_of.get(&symbol).copied(),
            _ => None,
        });
        let Some(start) = start.filter(|_| self.is_tail() && address.as_local().is_some()) else {
            return;
        };
        let Some(&entry) = context.entry_at.get(&start) else { return };
        let code = &mut self.routine.code;
        let differs = code.compare(Comparison::NotEqual, address, context.fragments.address(start));
        let otherwise = code.new_block();
        code.leave_if(differs, otherwise, Hint::Unlikely);
        self.routine.leave(Way::Native(entry), address);
        self.routine.code.block = otherwise;
    }

    /// Leaves the region for the instruction at an address.
    fn go_on_at(&mut self, address: Operand, mode: usize) {
        let context = self.context;
        let entry =
            context.fragments.offset(address).and_then(|offset| context.entry_at.get(&offset));
        match entry {
            // Native code has no use for the program counter.
            Some(&entry) if self.is_tail() => {
                self.routine.leave(Way::Native(entry), self.routine.code.word(0))
            }
            Some(_) => self.routine.leave(Way::Dispatch(0), address),
            None if self.is_tail() && self.plan.specialised_mode().is_some() => {
                self.routine.leave(Way::Dispatch(mode), address);
            }
            None => {
                if let Some(register) = self.plan.mode {
                    self.routine.code.push(register.set(mode));
                }
                self.routine.leave(Way::Dispatch(0), address);
            }
        }
    }

    fn finish(mut self) -> Finished {
        self.routine.pin();
        self.routine.simplify(Threading::FAR);
        self.routine.forward_registers(Threading::FAR);
        self.routine.finish()
    }
}
