//! Moves the instructions that run hooks out of the usual way.
//!
//! Hooks return to the next instruction, so the one that calls them could not be merged with it. In
//! its place comes `on_waking`, which can. The instruction goes to the end of the code, with a copy
//! of what follows it, as far as a place where the code can be entered anyway.

use wamgen_bytecode::Label;

use crate::code::{Code, Instruction, Operand, Step};

/// Where a moved instruction is, and the code after it.
#[derive(Clone, Copy)]
struct Moved {
    start: Label,
    after: Label,
}

/// Whether there were any.
pub(crate) fn outline(code: &mut Code) -> bool {
    let has_site = |step: &Step| matches!(step, Step::Instruction(it) if it.has_site());
    if !code.steps.iter().any(has_site) {
        return false;
    }
    let steps = std::mem::take(&mut code.steps);
    let mut apart = Vec::new();
    // Whether the instructions are being copied to `apart`.
    let mut is_copying = false;
    for step in steps {
        let instruction = match step {
            Step::Instruction(instruction) => instruction,
            Step::Label(label) => {
                if std::mem::take(&mut is_copying) {
                    apart.push(jump(code, label));
                }
                code.steps.push(step);
                continue;
            }
            Step::Moves(_) => unreachable!("register allocation leaves no parallel moves"),
        };
        if instruction.has_site() {
            let moved = Moved { start: code.new_label(), after: code.new_label() };
            move_out(code, instruction, moved, is_copying, &mut apart);
            is_copying = true;
            continue;
        }
        code.steps.push(step);
        if is_copying {
            apart.push(step);
            if code.machine.is_returned_to(instruction.name) {
                let label = code.new_label();
                code.place(label);
                apart.push(jump(code, label));
                is_copying = false;
            }
            is_copying &= instruction.falls_through;
        }
    }
    code.steps.extend(apart);
    true
}

fn move_out<'a>(
    code: &mut Code<'a>,
    instruction: Instruction<'a>,
    Moved { start, after }: Moved,
    is_copying: bool,
    apart: &mut Vec<Step<'a>>,
) {
    let ask = Step::Instruction(code.instruction("on_waking", &[start.into()]));
    if let ("apart_again", &[a, b, Operand::Label(otherwise), ..]) =
        (instruction.name, instruction.operands)
    {
        // The question is asked only where the terms have unified.
        let unified = code.new_label();
        let test = Step::Instruction(code.instruction("if_apart", &[a, b, unified.into()]));
        code.steps.pop();
        code.steps.push(test);
        if is_copying {
            apart.pop();
            apart.extend([test, jump(code, after)]);
        }
        apart.extend([Step::Label(unified), ask, jump(code, otherwise)]);
    } else {
        code.steps.push(ask);
    }
    apart.extend([Step::Label(start), Step::Instruction(instruction), Step::Label(after)]);
}

fn jump<'a>(code: &Code<'a>, label: Label) -> Step<'a> {
    let instruction = code.instruction("jump", &[label.into()]);
    Step::Instruction(Instruction { falls_through: false, ..instruction })
}
