//! Finished code as a unit of the program.

use rustc_hash::FxHashMap;
use wamgen_bytecode::{self as bytecode, Label, ProgramBuilder};

use crate::code::{Code, Operand, Step};
use crate::goal::Procedure;
use crate::registers::Registers;

pub(crate) fn unit(
    procedure: &Procedure,
    code: &Code,
    registers: &Registers,
    builder: &mut ProgramBuilder,
) {
    let mut unit = bytecode::Code::new();
    // Labels are numbered afresh, since many have gone.
    let mut labels = vec![Label(0); code.labels as usize];
    for step in &code.steps {
        if let Step::Label(label) = step {
            labels[label.0 as usize] = unit.new_label();
        }
    }
    // A program may have very many symbols, and a table of its own is quicker for these few.
    let mut names = FxHashMap::default();
    let mut numbering = Numbering { labels, registers, frame_sizes: &code.frame_sizes, builder };
    for step in &code.steps {
        match step {
            Step::Label(label) => unit.place(numbering.label(*label)),
            Step::Instruction(instruction) => {
                let intern = || numbering.builder.symbol(instruction.name, 0);
                let name = *names.entry(instruction.name).or_insert_with(intern);
                let operands =
                    instruction.operands.iter().map(|&operand| numbering.operand(operand));
                unit.push(bytecode::Instruction { name, operands: operands.collect() });
            }
            Step::Moves(_) => unreachable!("register allocation leaves no parallel moves"),
        }
    }
    builder.add_unit(procedure.name, procedure.flags, unit);
}

struct Numbering<'n> {
    labels: Vec<Label>,
    registers: &'n Registers,
    frame_sizes: &'n [u32],
    builder: &'n mut ProgramBuilder,
}

impl Numbering<'_> {
    fn label(&self, label: Label) -> Label {
        self.labels[label.0 as usize]
    }

    fn operand(&mut self, operand: Operand) -> bytecode::Operand {
        match operand {
            Operand::Use(temp) | Operand::Def(temp) => self.operand(self.registers.of(temp).into()),
            Operand::FrameSize(clause) => self.operand(self.frame_sizes[clause].into()),
            Operand::Integer(value) => bytecode::Operand::Integer(value),
            Operand::Float(value) => bytecode::Operand::Float(value),
            Operand::Symbol(symbol) => bytecode::Operand::Symbol(symbol),
            Operand::Label(label) => bytecode::Operand::Label(self.label(label)),
            Operand::Unit(unit) => bytecode::Operand::Unit(unit),
            Operand::Bytes(bytes) | Operand::Registers(bytes) => {
                bytecode::Operand::Bytes(bytes.into())
            }
            Operand::Site { .. } => unreachable!("register allocation has described each site"),
            Operand::Member(name) => self.builder.predicate_operand(name),
            Operand::Cases(cases) => {
                let cases =
                    cases.iter().map(|&(key, label)| (self.operand(key.into()), self.label(label)));
                bytecode::Operand::Cases(cases.collect())
            }
        }
    }
}
