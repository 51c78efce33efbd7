//! Bodies for the predicates that the prelude marks `generated`.

use wamgen_bytecode::{InstructionSet, Packing, Part, loader_table};
use wamgen_ir::{
    Body, Callee, Conversion, Data, FuncId, Linkage, LocalId, Module, Operand, Statement, Symbol,
    Terminator, Type,
};

use super::Error;
use super::emit::Emitter;
use crate::description::Machine;

/// A predicate of the prelude that the generator defines.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Generated {
    /// It depends on the form of dispatch, and is left to [`super::dispatch`].
    Emulate,
    InstructionTable,
    InstructionCode,
    Mention,
    IsMentioned,
    MakeAnyName,
    MakeAnyArity,
    MakesAnyName,
    HasWideNames,
}

impl Generated {
    pub fn named(name: &str) -> Option<Generated> {
        Some(match name {
            "emulate" => Generated::Emulate,
            "instruction_table" => Generated::InstructionTable,
            "instruction_code" => Generated::InstructionCode,
            "mention" => Generated::Mention,
            "is_mentioned" => Generated::IsMentioned,
            "make_any_name" => Generated::MakeAnyName,
            "make_any_arity" => Generated::MakeAnyArity,
            "makes_any_name" => Generated::MakesAnyName,
            "has_wide_names" => Generated::HasWideNames,
            _ => return None,
        })
    }
}

pub(super) fn define(
    module: &mut Module,
    machine: &Machine,
    set: &InstructionSet,
    packing: &Packing,
) -> Result<(), Error> {
    for (name, id) in &machine.generated {
        let mut code =
            Emitter::with_params(module.layout.word, &module.functions[*id].signature.params);
        let unknown = || Error::new(format!("the generator cannot supply `{name}`"));
        let result = match Generated::named(name).ok_or_else(unknown)? {
            Generated::Emulate => continue,
            Generated::InstructionTable => Some(add_data(module, name, loader_table(set))),
            Generated::InstructionCode => {
                let opcodes = add_data(module, name, plain_opcodes(set, packing));
                let basic = code.resize(LocalId(1).into(), code.word, Conversion::ZeroExtend);
                Some(code.element(opcodes, basic, Type::I16))
            }
            Generated::Mention | Generated::MakeAnyName | Generated::MakeAnyArity => None,
            Generated::IsMentioned | Generated::MakesAnyName | Generated::HasWideNames => {
                Some(Operand::Const(Type::Bool, 1))
            }
        };
        code.end(Terminator::Return(result));
        give_body(module, *id, code.body);
    }
    answer_questions(module, machine);
    Ok(())
}

/// What is left of the questions for firmware always holds, and not every back end would inline that.
fn answer_questions(module: &mut Module, machine: &Machine) {
    use Generated::*;
    let is_trivial = |name: &str| {
        matches!(
            Generated::named(name),
            Some(Mention | MakeAnyName | MakeAnyArity | IsMentioned | MakesAnyName | HasWideNames)
        )
    };
    let trivial: Vec<_> =
        machine.generated.iter().filter(|(name, _)| is_trivial(name)).map(|(_, id)| *id).collect();
    let bodies = module.functions.values_mut().filter_map(|function| function.body.as_mut());
    for block in bodies.flat_map(|body| body.blocks.values_mut()) {
        block.statements.retain_mut(|statement| match *statement {
            Statement::Call { to, callee: Callee::Direct(id), .. } if trivial.contains(&id) => {
                let from = Operand::Const(Type::Bool, 1);
                to.inspect(|&to| *statement = Statement::Copy { to, from }).is_some()
            }
            _ => true,
        });
    }
}

pub(super) fn give_body(module: &mut Module, id: FuncId, body: Body) {
    module.functions[id].linkage = Linkage::Private;
    module.functions[id].body = Some(body);
}

fn add_data(module: &mut Module, name: &str, bytes: Vec<u8>) -> Operand {
    let name = format!("{name} data");
    let data = Data { name, linkage: Linkage::Private, bytes, relocations: Vec::new() };
    Operand::Symbol(Symbol::Data(module.data.push(data)), 0)
}

/// Adds an array of addresses, in which `None` is null.
pub(super) fn add_addresses(
    module: &mut Module,
    name: String,
    symbols: impl IntoIterator<Item = Option<Symbol>>,
) -> wamgen_ir::DataId {
    let (mut bytes, mut relocations) = (Vec::new(), Vec::new());
    for symbol in symbols {
        let offset = bytes.len() as u32;
        relocations.extend(symbol.map(|symbol| wamgen_ir::Relocation { offset, symbol }));
        bytes.resize(bytes.len() + module.layout.word.bytes() as usize, 0);
    }
    module.data.push(Data { name, linkage: Linkage::Private, bytes, relocations })
}

/// The opcode of each basic instruction's own entry, at the start of two bytes.
fn plain_opcodes(set: &InstructionSet, packing: &Packing) -> Vec<u8> {
    let mut opcodes = vec![0; set.basics.len()];
    for entry in set.entries.iter().filter(|entry| !entry.repeated) {
        if let [Part { basic, fixed }] = &entry.parts[..]
            && fixed.iter().all(Option::is_none)
        {
            opcodes[*basic] = entry.opcode;
        }
    }
    let is_reversed = set.big_endian && packing.opcode_bytes > 1;
    let bytes = if is_reversed { u16::to_be_bytes } else { u16::to_le_bytes };
    opcodes.into_iter().flat_map(bytes).collect()
}
