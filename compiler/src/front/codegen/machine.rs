//! Generates the functions of a machine, and puts its description together.

use wamgen_ir::{Block, Body, Convention, Entity, Linkage, Operand, Signature, Terminator};
use wamgen_syntax::Span;

use super::Generator;
use crate::description::{Instruction, Kind, Machine, MemberCode};
use crate::front::analyse::MachineAnalysis;
use crate::front::tree::SpecialisationId;
use crate::generator::STATE_BYTES;

impl Generator<'_> {
    pub(super) fn machine(&mut self, analysis: &MachineAnalysis) -> Machine {
        let declared = &self.program.machine;
        let mut instructions = Vec::new();
        for ((name, alias), (operands, id)) in declared.aliases.iter().zip(&analysis.instructions) {
            let (name, operands) = (name.to_string(), operands.clone());
            instructions.push(Instruction {
                name,
                operands,
                template: self.function(*id),
                span: alias.span,
            });
        }
        let mut kinds = Vec::new();
        for (operand, members) in &analysis.kinds {
            let members = members.iter().map(|id| self.member(*id)).collect();
            kinds.push(Kind { operand: operand.clone(), members });
        }
        Machine {
            name: declared.name.as_deref().unwrap_or_default().to_owned(),
            constants: analysis.constants.clone(),
            registers: self.analysis.registers.clone(),
            register_bytes: self.analysis.register_bytes,
            symbol_encoding: analysis.symbol_encoding,
            symbols: analysis.symbols.clone(),
            symbol_locals: analysis.can_renumber.then(Vec::new),
            kinds,
            instructions,
            failure: analysis.failure.map(|id| self.function(id)),
            mode: analysis.mode.clone(),
            requests: analysis.requests.clone(),
            packing: None,
            generated: Vec::new(),
        }
    }

    fn member(&mut self, id: SpecialisationId) -> MemberCode {
        let predicate = &self.program.predicates[self.analysis.specialisations[id].predicate];
        MemberCode { function: self.reference(id), unfold: predicate.properties.unfold }
    }

    /// For a program that has registers but no instructions, and so no emulator to export this.
    pub(super) fn export_state_size(&mut self) {
        let word = self.analysis.types.layout.word;
        let signature =
            Signature { convention: Convention::C, params: Vec::new(), result: Some(word) };
        let span =
            self.program.registers.first().map_or(Span::default(), |register| register.ty.span);
        let id = self.symbol(STATE_BYTES, Linkage::Export, signature, span);
        let size = Operand::Const(word, self.analysis.register_bytes.into());
        let mut body = Body::default();
        body.blocks.push(Block::new(Vec::new(), Terminator::Return(Some(size))));
        self.functions[id.index()].body = Some(body);
    }
}
