//! Last improvements, once registers are allocated: shorter jumps and no dead code.

use wamgen_bytecode::Label;

use crate::code::{Code, Instruction, Operand, Step};

pub(crate) fn tidy(code: &mut Code) {
    // Jumps to any failure are sent there.
    if !code.steps.iter().any(|step| matches!(step, Step::Label(Code::FAIL))) {
        code.place(Code::FAIL);
        code.leave("fail", &[]);
    }
    shorten_jumps(code);
    drop_unreachable(code);
    drop_jumps_to_next(code);
}

/// The position of the instruction that each label stands for.
fn label_positions(code: &Code) -> Vec<usize> {
    let mut positions = vec![0; code.labels as usize];
    let mut next = code.steps.len();
    for (index, step) in code.steps.iter().enumerate().rev() {
        match step {
            Step::Label(label) => positions[label.0 as usize] = next,
            _ => next = index,
        }
    }
    positions
}

fn instruction_at<'a>(code: &Code<'a>, position: usize) -> Option<Instruction<'a>> {
    match code.steps.get(position)? {
        Step::Instruction(instruction) => Some(*instruction),
        _ => None,
    }
}

fn jump_target(instruction: Instruction) -> Option<Label> {
    match (instruction.name, instruction.operands) {
        ("jump", &[Operand::Label(label)]) => Some(label),
        _ => None,
    }
}

fn shorten_jumps(code: &mut Code) {
    let positions = label_positions(code);
    let at = |code: &Code<'_>, label: Label| {
        instruction_at(code, positions[label.0 as usize]).map(|i| (i.name, jump_target(i)))
    };
    let destination = |code: &Code<'_>, mut label: Label| loop {
        match at(code, label) {
            Some((_, Some(further))) => label = further,
            Some(("fail", _)) => return Code::FAIL,
            _ => return label,
        }
    };
    for index in 0..code.steps.len() {
        let Some(mut instruction) = instruction_at(code, index) else { continue };
        let mut has_detour = false;
        instruction.for_each_label(|label| has_detour |= destination(code, label) != label);
        if !has_detour && jump_target(instruction).is_none() {
            continue;
        }
        let arena = code.arena;
        let operands = instruction.operands.iter().map(|&operand| match operand {
            Operand::Label(label) => Operand::Label(destination(code, label)),
            Operand::Cases(cases) => {
                let cases = cases.iter().map(|&(key, label)| (key, destination(code, label)));
                Operand::Cases(arena.alloc_slice_fill_iter(cases))
            }
            other => other,
        });
        instruction.operands = arena.alloc_slice_fill_iter(operands);
        // A jump to an instruction that never goes on may as well be that instruction.
        let target = jump_target(instruction)
            .and_then(|label| instruction_at(code, positions[label.0 as usize]));
        code.steps[index] =
            Step::Instruction(target.filter(|target| !target.falls_through).unwrap_or(instruction));
    }
}

/// Drops the labels that nothing uses too, since they would keep instructions from being merged.
fn drop_unreachable(code: &mut Code) {
    let positions = label_positions(code);
    let mut reached = vec![false; code.steps.len()];
    let mut used = vec![false; code.labels as usize];
    let mut pending = vec![0];
    while let Some(index) = pending.pop() {
        if index == reached.len() || std::mem::replace(&mut reached[index], true) {
            continue;
        }
        let instruction = instruction_at(code, index);
        if instruction.is_none_or(|instruction| instruction.falls_through) {
            pending.push(index + 1);
        }
        instruction.inspect(|instruction| {
            instruction.for_each_label(|label| {
                used[label.0 as usize] = true;
                pending.push(positions[label.0 as usize]);
            });
        });
    }
    let is_kept = |index: usize, step: &Step| match step {
        Step::Label(label) => used[label.0 as usize],
        // It belongs to the alternative that follows it.
        Step::Instruction(Instruction { name: "branch_slots", .. }) => {
            matches!(code.steps[index + 1], Step::Label(label) if used[label.0 as usize])
        }
        _ => reached[index],
    };
    let kept = code.steps.iter().enumerate().map(|(index, step)| is_kept(index, step)).collect();
    keep(code, kept);
}

fn drop_jumps_to_next(code: &mut Code) {
    let is_needless = |index: usize| match (instruction_at(code, index), code.steps.get(index + 1))
    {
        (Some(jump), Some(Step::Label(next))) => jump_target(jump) == Some(*next),
        _ => false,
    };
    let kept = (0..code.steps.len()).map(|index| !is_needless(index)).collect();
    keep(code, kept);
}

fn keep(code: &mut Code, kept: Vec<bool>) {
    let mut kept = kept.into_iter();
    code.steps.retain(|_| kept.next() == Some(true));
}
