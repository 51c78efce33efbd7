//! Native code for threaded and switch dispatch.
//!
//! It cannot be part of the emulator's one function, so a handler calls it. Each of its functions
//! takes the state, with every register in it, and returns the next program counter, or null to stop.

use wamgen_ir::passes::{self, Frame, Slots};
use wamgen_ir::{
    BlockId, Callee, Comparison, Entity, Function, Hint, LocalId, Signature, Terminator, Type,
};

use super::{c_signature, private_function};
use crate::generator::StateLayout;
use crate::generator::emit::{Emitter, STATE, aligned};
use crate::generator::plan::Pinned;
use crate::generator::routine::{Finished, PC};

fn signature(word: Type) -> Signature {
    c_signature(vec![word], Some(word))
}

pub(in crate::generator) fn function(
    name: String,
    routine: Finished,
    word: Type,
    pinned: &[Pinned],
    state: &StateLayout,
) -> Function {
    let mut code = Emitter::with_params(word, &[word]);
    let mut args = vec![STATE, code.word(0)];
    args.extend(
        pinned.iter().map(|register| code.load(register.ty, aligned(STATE, register.offset))),
    );
    let first_local = code.body.locals.len();
    let copy = passes::splice(&mut code.body, &routine.body, &args, Slots::Separate);
    code.end(Terminator::Jump(BlockId::new(copy.start)));
    for id in copy.map(BlockId::new) {
        code.block = id;
        match code.body.blocks[id].terminator.clone() {
            Terminator::TailCall { args, .. } => {
                for (index, (register, &value)) in (2..).zip(pinned.iter().zip(&args[2..])) {
                    if value != LocalId::new(first_local + index).into() {
                        code.store(aligned(STATE, register.offset), value);
                    }
                }
                code.end(Terminator::Return(Some(args[1])));
            }
            Terminator::Return(Some(status)) => {
                code.store(aligned(STATE, state.status), status);
                code.end(Terminator::Return(Some(code.word(0))));
            }
            _ => {}
        }
    }
    passes::simplify(&mut code.body, Frame { word, params: 1 }, passes::Threading::NONE);
    private_function(name, signature(word), Some(code.body))
}

/// Writes the handler of every native opcode, in a body that has the parameters of a routine. It
/// ends in the current block, with the registers in the state, once the next opcode is not native.
pub(super) fn run_native_code(code: &mut Emitter, pinned: &[Pinned], state: &StateLayout) {
    let word = code.word;
    for (register, from) in pinned.iter().zip((2..).map(LocalId)) {
        code.store(aligned(STATE, register.offset), from.into());
    }
    let (again, stop) = (code.new_block(), code.new_block());
    let start = std::mem::replace(&mut code.block, stop);
    let status = code.load(Type::I32, aligned(STATE, state.status));
    code.end(Terminator::Return(Some(status)));

    code.block = start;
    code.continue_at(again);
    let opcode = state.load_opcode(code, PC);
    let index = code.add(opcode, -i64::from(state.first_native()));
    let slot = code.element(STATE, index, word);
    let function = code.load(word, aligned(slot, state.natives));
    let next = code.call(word, Callee::Indirect(function, Box::new(signature(word))), vec![STATE]);
    code.copy(LocalId(1), next);
    let has_stopped = code.compare(Comparison::Equal, PC, code.word(0));
    code.leave_if(has_stopped, stop, Hint::Unlikely);
    let opcode = state.load_opcode(code, PC);
    let is_native = code.compare(Comparison::UnsignedLess, code.word(state.trampoline()), opcode);
    code.leave_if(is_native, again, Hint::Likely);
}
