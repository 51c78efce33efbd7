//! `ib`: a handler for one member of a family calls it directly, or inlines it.

use wamgen_bytecode::Part;
use wamgen_ir::{Body, Callee, Module, Operand, Statement, Symbol};

use crate::description::{EntryRequest, Machine, MemberCode};

/// Without `ib`, a request loses the members that it fixes.
pub(in crate::generator) fn release_members(request: &mut EntryRequest, machine: &Machine) -> bool {
    super::release(request, machine, super::is_predicate)
}

/// For each operand of a part, the member that it is fixed to.
pub(in crate::generator) fn fixed_members(
    machine: &Machine,
    part: &Part,
) -> Vec<Option<MemberCode>> {
    let kinds = machine.instructions[part.basic].operands.iter().map(|&kind| &machine.kinds[kind]);
    kinds
        .zip(&part.fixed)
        .map(|(kind, &fixed)| kind.members.get(fixed? as usize).copied())
        .collect()
}

/// Makes each call through the constant address of a function a direct one.
pub(in crate::generator) fn call_directly(body: &mut Body, module: &Module) {
    for statement in body.blocks.values_mut().flat_map(|block| &mut block.statements) {
        if let Statement::Call { callee, .. } = statement
            && let Callee::Indirect(Operand::Symbol(Symbol::Function(id), 0), signature) = callee
            && module.functions[*id].signature == **signature
        {
            *callee = Callee::Direct(*id);
        }
    }
}
