//! Writes the routines of an emulator: its handlers, failure, and the probe.

use std::collections::BTreeMap;

use wamgen_bytecode::Part;
use wamgen_ir::{
    BinaryOp, BlockId, Body, Callee, Exit, FuncId, Operand, Statement, Terminator, parallel, passes,
};

use super::emit::{STATE, aligned};
use super::plan::Plan;
use super::routine::{Finished, PC, Routine, Way};
use super::templates::Templates;
use super::transformations::{merging, runs, tails};
use super::{StateLayout, operands};
use crate::description::Placement;

/// The routines of an emulator, in the order in which they are laid out.
pub(super) struct Handlers {
    pub routines: Vec<Named>,
    /// For each entry and each mode, an index into the routines.
    of_entry: Vec<Vec<usize>>,
    failure: usize,
    /// For each mode and each opcode up to the probe's, the same.
    pub tables: Vec<Vec<Option<usize>>>,
}

pub(super) struct Named {
    pub name: String,
    pub cold: bool,
    pub routine: Finished,
}

impl Handlers {
    pub fn new(plan: &Plan, state: &StateLayout, hook: Option<FuncId>) -> Self {
        let chosen = plan.options.transformations;
        let new_templates = || Templates::new(plan, chosen.rw, chosen.threading());
        let mut templates = new_templates();
        let routine = failure(&mut templates);
        let mut routines = vec![Named { name: "failure".to_owned(), cold: false, routine }];
        let mut of_entry = vec![Vec::new(); plan.recipes.len()];
        let mut tables = vec![vec![None; state.first_native().into()]; state.modes];

        let in_mode = |name: &str, mode: usize| match &plan.machine.mode {
            Some(register) if state.modes > 1 => format!("{name} in {}", register.members[mode]),
            _ => name.to_owned(),
        };
        let mut order: Vec<_> = plan.recipes.iter().enumerate().collect();
        order.sort_by_key(|(_, recipe)| recipe.placement as u8);
        // An entry has one routine, or one for each mode.
        let written = parallel::map(&order, new_templates, |templates, &(index, _)| {
            let by_mode = templates.of_part(&plan.set.entries[index].parts[0]).depend_on_mode();
            let modes = 0..if by_mode { state.modes } else { 1 };
            (by_mode, Vec::from_iter(modes.map(|mode| handler(templates, index, mode, hook))))
        });
        for ((index, recipe), (by_mode, written)) in order.into_iter().zip(written) {
            let (entry, mut written) = (&plan.set.entries[index], written.into_iter());
            for (mode, table) in tables.iter_mut().enumerate() {
                routines.extend(written.next().map(|routine| Named {
                    name: if by_mode { in_mode(&entry.name, mode) } else { entry.name.clone() },
                    cold: recipe.placement == Placement::Cold,
                    routine,
                }));
                of_entry[index].push(routines.len() - 1);
                table[usize::from(entry.opcode)] = Some(routines.len() - 1);
            }
        }
        for (mode, table) in tables.iter_mut().enumerate().filter(|_| state.has_probe()) {
            table[usize::from(state.probe)] = Some(routines.len());
            let routine = probe(plan, state, mode);
            routines.push(Named { name: in_mode("probe", mode), cold: true, routine });
        }
        Self { routines, of_entry, failure: 0, tables }
    }

    /// The routine that a way leads straight to.
    pub fn target(&self, way: Way) -> Option<usize> {
        match way {
            Way::Handler { entry, mode } => Some(self.of_entry[entry][mode]),
            Way::Fail => Some(self.failure),
            _ => None,
        }
    }
}

/// A handler that is being written.
pub(super) struct Handler<'a, 't> {
    templates: &'t mut Templates<'a>,
    pub routine: Routine<'a>,
    failure: BlockId,
}

impl<'a, 't> Handler<'a, 't> {
    fn new(templates: &'t mut Templates<'a>) -> Self {
        let mut routine = Routine::new(templates.plan);
        let failure = routine.code.new_block();
        routine.code.block = failure;
        routine.leave(Way::Fail, PC);
        routine.code.block = Body::ENTRY;
        Self { templates, routine, failure }
    }

    pub fn plan(&self) -> &'a Plan<'a> {
        self.templates.plan
    }

    pub fn depends_on_mode(&mut self, part: &Part) -> bool {
        self.templates.of_part(part).depend_on_mode()
    }

    /// Runs a part whose operands begin at `base + offset`. It goes on with the block that `next`
    /// has for the mode that it leaves, which is added if need be.
    pub fn splice_part(
        &mut self,
        part: &Part,
        base: Operand,
        offset: u32,
        mode: usize,
        next: &mut BTreeMap<usize, BlockId>,
    ) {
        let code = &mut self.routine.code;
        let plan = self.templates.plan;
        let mut args = vec![STATE, code.add(base, offset + plan.packing.part_bytes(part))];
        args.extend(operands::read(plan, code, part, base, offset));
        let variants = self.templates.of_part(part);
        self.splice(variants.in_mode(mode), &args, next);
    }

    fn splice(&mut self, template: &Body, args: &[Operand], next: &mut BTreeMap<usize, BlockId>) {
        for (block, exit, mode) in self.routine.splice(template, args, self.templates.by_mode) {
            let code = &mut self.routine.code;
            code.block = block;
            match exit {
                Exit::Goto(address) => self.routine.leave(Way::Dispatch(mode), address),
                Exit::Next => {
                    let to = *next.entry(mode).or_insert_with(|| code.new_block());
                    code.end(Terminator::Jump(to));
                }
                _ => code.end(Terminator::Jump(self.failure)),
            }
        }
    }

    fn finish(mut self, is_merged: bool) -> Finished {
        let chosen = self.templates.plan.options.transformations;
        self.routine.pin();
        self.routine.simplify(chosen.threading());
        if is_merged {
            self.routine.forward_registers(chosen.threading());
        }
        let frame = self.routine.frame();
        if chosen.ts {
            passes::form_switches(&mut self.routine.code.body, frame);
        }
        operands::read_late(&mut self.routine.code.body);
        self.routine.finish()
    }
}

fn handler(templates: &mut Templates, index: usize, mode: usize, hook: Option<FuncId>) -> Finished {
    let plan = templates.plan;
    let entry = &plan.set.entries[index];
    let mut handler = Handler::new(templates);
    // The hook would take the jump to a shared rest for an instruction of its own.
    let tail = plan.recipes[index].tail.filter(|_| hook.is_none());
    if entry.repeated {
        runs::splice_run(&mut handler, &entry.parts[0], PC, mode);
    } else {
        let parts = &entry.parts[..tail.map_or(entry.parts.len(), |(count, _)| count)];
        let (ends, offset) =
            merging::splice_sequence(&mut handler, parts, PC, plan.packing.opcode_bytes, mode);
        for (mode, end) in ends {
            let routine = &mut handler.routine;
            routine.code.block = end;
            if let Some((_, rest)) = tail {
                tails::jump_to_rest(routine, rest, mode, PC, offset - plan.packing.opcode_bytes);
            } else {
                let next = routine.code.add(PC, offset);
                routine.leave(Way::Dispatch(mode), next);
            }
        }
    }
    let mut finished = handler.finish(entry.parts.len() > 1);
    if let Some(hook) = hook {
        let call =
            Statement::Call { to: None, callee: Callee::Direct(hook), args: vec![STATE, PC] };
        finished.body.blocks[Body::ENTRY].statements.insert(0, call);
    }
    finished
}

fn failure(templates: &mut Templates) -> Finished {
    let template = templates.failure();
    let mut handler = Handler::new(templates);
    handler.splice(&template, &[STATE], &mut BTreeMap::new());
    handler.finish(false)
}

/// Stands in for every handler while the host samples where a program spends its time.
fn probe(plan: &Plan, state: &StateLayout, mode: usize) -> Finished {
    let mut routine = Routine::new(plan);
    let code = &mut routine.code;
    let count = code.load(plan.word, aligned(STATE, state.samples));
    let index = code.binary(BinaryOp::And, count, code.word(StateLayout::SAMPLES - 1));
    let sample = code.element(STATE, index, plan.word);
    code.store(aligned(sample, state.samples + state.word_bytes), PC);
    let count = code.add(count, 1);
    code.store(aligned(STATE, state.samples), count);
    routine.leave(Way::DispatchSpare(mode), PC);
    routine.finish()
}
