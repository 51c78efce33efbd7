//! Lowers calls. Imported predicates, references and the program's own functions differ only in their
//! conventions.

use wamgen_ir as ir;
use wamgen_ir::{Entity, Operand, Statement, Type};

use super::blocks::Label;
use super::convention::{Convention, Returned};
use super::function::{Lowering, Storage};
use crate::front::program::Mode;
use crate::front::tree::{self, Call, Callee};

impl Lowering<'_, '_> {
    pub(super) fn call(&mut self, call: &Call, failure: Label) {
        // Only a call that is a mere test has a verdict.
        match self.tree.verdicts[call.id] {
            Some(true) => return,
            Some(false) => return self.blocks.jump(failure),
            None => {}
        }
        let (callee, convention) = self.callee(call);
        let mut args = Vec::new();
        if convention.takes_state {
            args.push(self.operand(tree::Operand::State));
        }
        let mut result = None;
        let mut outputs = Vec::new();
        for (index, argument) in call.arguments.iter().enumerate() {
            match (argument.mode, argument.operand) {
                (Mode::Out, tree::Operand::Temporary(id))
                    if convention.returned == Returned::Output(index) =>
                {
                    result = Some(self.variable(id));
                }
                (Mode::Out, tree::Operand::Temporary(id)) => {
                    if self.output_slots.len() == outputs.len() {
                        self.output_slots.push(self.body.slots.push(ir::Slot { bytes: 8 }));
                    }
                    let base = self.address_of(Storage::Slot(self.output_slots[outputs.len()]));
                    outputs.push((id, base));
                    args.push(base);
                }
                (_, input) => args.push(self.operand(input)),
            }
        }
        let success =
            (convention.returned == Returned::Success).then(|| self.local(Type::Bool, None));
        self.blocks.push(Statement::Call { to: success.or(result), callee, args });
        if let Some(success) = success {
            self.blocks.require(Operand::Local(success), true, failure);
        }
        for (id, base) in outputs {
            let to = self.variable(id);
            self.blocks.push(Statement::Load {
                to,
                address: ir::Address { base, offset: 0, aligned: true },
            });
        }
    }

    fn callee(&mut self, call: &Call) -> (ir::Callee, Convention) {
        let program = self.generator.program;
        let parameters: Vec<_> =
            call.arguments.iter().map(|it| (it.mode, self.settle(it.ty))).collect();
        match call.callee {
            Callee::Specialisation(id) => {
                let convention = self.generator.convention(id, parameters);
                (ir::Callee::Direct(self.generator.instance(id, convention.clone())), convention)
            }
            Callee::Imported { predicate, can_fail } => {
                let properties = &program.predicates[predicate].properties;
                let returned = match (can_fail, properties.returns) {
                    (true, _) => Returned::Success,
                    (_, true) => Returned::Output(parameters.len() - 1),
                    _ => Returned::Nothing,
                };
                let takes_state = properties.generated;
                let convention =
                    Convention { takes_state, takes_next_address: false, parameters, returned };
                (ir::Callee::Direct(self.generator.import(predicate, &convention)), convention)
            }
            Callee::Reference(reference) => {
                let (takes_state, returned) = (program.has_state(), Returned::Success);
                let convention =
                    Convention { takes_state, takes_next_address: false, parameters, returned };
                let signature = convention.signature(self.types);
                let callee = match self.operand(reference) {
                    Operand::Symbol(ir::Symbol::Function(id), 0)
                        if self.generator.functions[id.index()].signature == signature =>
                    {
                        ir::Callee::Direct(id)
                    }
                    address => ir::Callee::Indirect(address, Box::new(signature)),
                };
                (callee, convention)
            }
        }
    }
}
