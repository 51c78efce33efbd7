//! Reads operands from the bytecode, as late as possible.

use rustc_hash::FxHashMap;
use wamgen_bytecode::{COUNT_BYTES, Encoding, Part};
use wamgen_ir::{
    Address, BinaryOp, Body, Conversion, DataId, Entity, LocalId, Module, Operand, Statement,
    Symbol, Type,
};

use super::emit::{Emitter, STATE, aligned};
use super::generated::add_addresses;
use super::plan::Plan;
use super::routine::PC;
use crate::description::Machine;

pub(super) fn stored_type(encoding: &Encoding) -> Type {
    if *encoding == Encoding::Float { Type::F64 } else { integer_type(encoding.bytes()) }
}

pub(super) fn integer_type(bytes: u32) -> Type {
    match bytes {
        1 => Type::I8,
        2 => Type::I16,
        4 => Type::I32,
        _ => Type::I64,
    }
}

fn load(plan: &Plan, code: &mut Emitter, ty: Type, base: Operand, offset: u32) -> Operand {
    let aligned = ty == Type::I8 || (ty == Type::I16 && plan.packing.is_aligned());
    code.load(ty, Address { base, offset: offset as i32, aligned })
}

/// Loads the count of a run, as a word.
pub(super) fn count(plan: &Plan, code: &mut Emitter, pc: Operand) -> Operand {
    let stored = load(plan, code, integer_type(COUNT_BYTES), pc, plan.packing.opcode_bytes);
    code.resize(stored, code.word, Conversion::ZeroExtend)
}

pub(super) fn add_member_tables(module: &mut Module, machine: &Machine) -> Vec<Option<DataId>> {
    let tables = machine.kinds.iter().map(|kind| {
        let members = kind.members.iter().map(|member| Some(Symbol::Function(member.function)));
        let name = format!("{} members", kind.operand.name);
        (!kind.members.is_empty()).then(|| add_addresses(module, name, members))
    });
    tables.collect()
}

/// The values that a template takes for the operands of a part, which begin at `base + offset`.
pub(super) fn read(
    plan: &Plan,
    code: &mut Emitter,
    part: &Part,
    base: Operand,
    mut offset: u32,
) -> Vec<Operand> {
    let kinds = plan.set.basics[part.basic].operands.iter();
    let values = kinds.zip(&part.fixed).enumerate().map(|(at, (&kind, &fixed))| {
        let encoding = &plan.set.kinds[kind].encoding;
        let (ty, start) = (stored_type(encoding), offset);
        let stored = fixed.map(|stored| Operand::integer(ty, stored)).unwrap_or_else(|| {
            let bytes = plan.packing.operand_bytes(part.basic, at);
            offset += bytes;
            let packed = if bytes == ty.bytes() { ty } else { integer_type(bytes) };
            let value = load(plan, code, packed, base, start);
            let widen =
                if encoding.is_signed() { Conversion::SignExtend } else { Conversion::ZeroExtend };
            code.resize(value, ty, widen)
        });
        match (encoding, plan.member_tables[kind]) {
            (Encoding::Label | Encoding::Bytes | Encoding::Cases { .. }, _) => {
                let distance = code.resize(stored, code.word, Conversion::SignExtend);
                let sum = code.binary(BinaryOp::Add, base, distance);
                code.add(sum, start)
            }
            (_, Some(table)) => {
                let index = code.resize(stored, code.word, Conversion::ZeroExtend);
                let member =
                    code.element(Operand::Symbol(Symbol::Data(table), 0), index, code.word);
                code.load(code.word, aligned(member, 0))
            }
            (Encoding::Predicate { .. }, None) => code.word(0),
            _ => stored,
        }
    });
    values.collect()
}

/// Moves the loading of each operand, and the arithmetic that decodes it, to the blocks that use it.
///
/// A back end cannot move a load past a store, so it would keep every operand in a register from
/// the start of the handler. The body must come straight from `propagate`.
pub(super) fn read_late(body: &mut Body) {
    let mut recipes: Vec<Option<Statement>> = vec![None; body.locals.len()];
    for block in body.blocks.values_mut() {
        block.statements.retain(|statement| {
            let is_fixed = |operand: Operand| {
                operand == STATE
                    || operand == PC
                    || operand.as_local().is_none_or(|local| recipes[local.index()].is_some())
            };
            let to = match *statement {
                Statement::Load { to, address } if address.base == PC => to,
                Statement::Convert { to, value, .. } if is_fixed(value) => to,
                Statement::Binary {
                    to,
                    op: BinaryOp::Add | BinaryOp::Or | BinaryOp::ShiftLeft,
                    left,
                    right,
                } if is_fixed(left) && is_fixed(right) => to,
                _ => return true,
            };
            recipes[to.index()] = Some(statement.clone());
            false
        });
    }
    let mut late = Late { recipes, made: FxHashMap::default(), statements: Vec::new() };
    for id in body.blocks.keys() {
        late.made.clear();
        for mut statement in std::mem::take(&mut body.blocks[id].statements) {
            statement.for_each_operand_mut(|operand| late.supply(operand, body));
            late.statements.push(statement);
        }
        let mut terminator = body.blocks[id].terminator.clone();
        terminator.for_each_operand_mut(|operand| late.supply(operand, body));
        body.blocks[id].terminator = terminator;
        body.blocks[id].statements = std::mem::take(&mut late.statements);
    }
}

struct Late {
    recipes: Vec<Option<Statement>>,
    /// The copies that the current block has made.
    made: FxHashMap<LocalId, LocalId>,
    statements: Vec<Statement>,
}

impl Late {
    fn supply(&mut self, operand: &mut Operand, body: &mut Body) {
        let Operand::Local(local) = operand else { return };
        if let Some(&copy) = self.made.get(local) {
            *local = copy;
        } else if let Some(mut recipe) = self.recipes[local.index()].clone() {
            recipe.for_each_operand_mut(|operand| self.supply(operand, body));
            let copy = body.locals.push(body.locals[*local].clone());
            recipe.for_each_def_mut(|to| *to = copy);
            self.statements.push(recipe);
            self.made.insert(std::mem::replace(local, copy), copy);
        }
    }
}
