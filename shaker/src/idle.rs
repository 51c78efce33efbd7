//! Instructions that have nothing to do in this firmware, and the code that only they lead to.

use rustc_hash::FxHashMap;
use wamgen_bytecode::{Item, Label, Program, Unit};
use wamgen_compiler::generator::Generated;
use wamgen_ir::{Callee, Exit, Statement, Terminator};

use crate::reach::{Reach, read_from_labels};

/// For each instruction of the machine, whether it could jump, but here only ever goes on.
pub fn idle_instructions(reach: &Reach) -> Vec<bool> {
    let index = reach.index;
    let is_question = |statement: &Statement| {
        matches!(statement, Statement::Copy { .. } | Statement::Compare { .. })
            || matches!(statement, Statement::Call { callee: Callee::Direct(callee), .. }
            if matches!(index.generated(*callee), Some(Generated::IsMentioned)))
    };
    let is_idle = |template| {
        let Some(body) = &index.module.functions[template].body else { return false };
        let visits = reach.facts.walk(template, |_| false);
        let mut blocks = visits.iter().map(|visit| &body.blocks[visit.block]);
        visits.len() < body.blocks.len()
            && blocks.all(|block| {
                block.statements.iter().all(is_question)
                    && !matches!(block.terminator, Terminator::Exit(exit) if exit != Exit::Next)
            })
    };
    index.machine.instructions.iter().map(|instruction| is_idle(instruction.template)).collect()
}

pub fn drop_idle(reach: &Reach, idle: &[bool], program: &Program, unit: &mut Unit) {
    let basic = |item: &Item| {
        let name = program.symbols.get(item.instruction()?.name.0 as usize)?;
        reach.index.instruction(&name.name)
    };
    let before = unit.code.len();
    unit.code.retain(|item| basic(item).is_none_or(|basic| !idle[basic]));
    if unit.code.len() == before {
        return;
    }
    let label = |(at, item): (usize, &Item)| match item {
        Item::Label(label) => Some((*label, at)),
        Item::Instruction(_) => None,
    };
    let labels: FxHashMap<Label, usize> = unit.code.iter().enumerate().filter_map(label).collect();
    let (mut reached, mut pending) = (vec![false; unit.code.len()], vec![0]);
    while let Some(at) = pending.pop() {
        let Some(item) = unit.code.get(at).filter(|_| !reached[at]) else { continue };
        reached[at] = true;
        // An instruction with no name here is the failure that stands for code that was cut.
        let goes_on = basic(item)
            .map_or(item.instruction().is_none(), |basic| reach.find_exits(basic, 0).goes_on);
        pending.extend(goes_on.then_some(at + 1));
        let operands = item.instruction().into_iter().flat_map(|it| &it.operands);
        pending.extend(operands.flat_map(|it| it.labels()).filter_map(|it| labels.get(&it)));
    }
    let read: Vec<_> = read_from_labels(unit, &reached).into_iter().map(|(at, _)| at).collect();
    read.into_iter().for_each(|at| reached[at] = true);
    let mut reached = reached.into_iter();
    unit.code.retain(|_| reached.next() == Some(true));
}
