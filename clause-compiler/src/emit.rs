//! Finished code as a unit of the program.

use wamgen_bytecode::{self as bytecode, ProgramBuilder};

use crate::code::{Code, Operand, Step};
use crate::goal::Procedure;

pub(crate) fn unit(procedure: &Procedure, code: &Code, builder: &mut ProgramBuilder) {
    let mut unit = bytecode::Code::new();
    // Labels are numbered afresh, since many have gone.
    let mut labels = vec![bytecode::Label(0); code.labels as usize];
    for step in &code.steps {
        if let Step::Label(label) = step {
            labels[label.0 as usize] = unit.new_label();
        }
    }
    for step in &code.steps {
        match step {
            Step::Label(label) => unit.place(labels[label.0 as usize]),
            Step::Instruction(instruction) => {
                let name = builder.symbol(instruction.name, 0);
                let operands = instruction.operands.iter().map(|&o| operand(o, &labels, builder));
                unit.push(bytecode::Instruction { name, operands: operands.collect() });
            }
            Step::Moves(_) => unreachable!("register allocation leaves no parallel moves"),
        }
    }
    builder.add_unit(procedure.name, procedure.flags, unit);
}

fn operand(
    from: Operand,
    labels: &[bytecode::Label],
    builder: &mut ProgramBuilder,
) -> bytecode::Operand {
    match from {
        Operand::Integer(value) => bytecode::Operand::Integer(value),
        Operand::Float(value) => bytecode::Operand::Float(value),
        Operand::Symbol(symbol) => bytecode::Operand::Symbol(symbol),
        Operand::Label(label) => bytecode::Operand::Label(labels[label.0 as usize]),
        Operand::Unit(unit) => bytecode::Operand::Unit(unit),
        Operand::Bytes(bytes) => bytecode::Operand::Bytes(bytes.into()),
        Operand::Member(name) => builder.predicate_operand(name),
        Operand::Cases(cases) => {
            let cases = cases.iter().map(|&(key, label)| {
                (operand(key.into(), labels, builder), labels[label.0 as usize])
            });
            bytecode::Operand::Cases(cases.collect())
        }
        Operand::Use(_) | Operand::Def(_) | Operand::FrameSize(_) => {
            unreachable!("register allocation leaves only numbers")
        }
    }
}
