//! Bodies for the predicates that the prelude marks `generated`.

use wamgen_bytecode::{InstructionSet, Part, loader_table};
use wamgen_ir::{
    Body, Conversion, Data, FuncId, Linkage, LocalId, Module, Operand, Symbol, Terminator, Type,
};

use super::Error;
use super::emit::Emitter;
use crate::description::Machine;

/// The one that depends on the form of dispatch, and is left to [`super::dispatch`].
pub(super) const EMULATE: &str = "emulate";

pub(super) fn define(
    module: &mut Module,
    machine: &Machine,
    set: &InstructionSet,
) -> Result<(), Error> {
    for (name, id) in machine.generated.iter().filter(|(name, _)| name != EMULATE) {
        let mut code =
            Emitter::with_params(module.layout.word, &module.functions[*id].signature.params);
        let result = match name.as_str() {
            "instruction_table" => add_data(module, name, loader_table(set)),
            "instruction_code" => {
                let opcodes = add_data(module, name, plain_opcodes(set));
                let basic = code.resize(LocalId(1).into(), code.word, Conversion::ZeroExtend);
                code.element(opcodes, basic, Type::I16)
            }
            _ => return Err(Error::new(format!("the generator cannot supply `{name}`"))),
        };
        code.end(Terminator::Return(Some(result)));
        give_body(module, *id, code.body);
    }
    Ok(())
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

/// The opcode of each basic instruction's own entry.
fn plain_opcodes(set: &InstructionSet) -> Vec<u8> {
    let mut opcodes = vec![0; set.basics.len()];
    for entry in set.entries.iter().filter(|entry| !entry.repeated) {
        if let [Part { basic, fixed }] = &entry.parts[..]
            && fixed.iter().all(Option::is_none)
        {
            opcodes[*basic] = entry.opcode;
        }
    }
    let bytes = if set.big_endian { u16::to_be_bytes } else { u16::to_le_bytes };
    opcodes.into_iter().flat_map(bytes).collect()
}
