//! `ur`: a merged handler unfolds its first parts only, and shares the rest with another entry.

use wamgen_ir::Operand;

use crate::description::EntryRequest;
use crate::generator::entries::plain;
use crate::generator::routine::{Routine, Way};

/// How many parts to unfold, and a request for the others, if there are any.
pub(in crate::generator) fn split(request: &EntryRequest) -> Option<(usize, EntryRequest)> {
    let count = request.unfold.filter(|count| (1..request.parts.len()).contains(count))?;
    Some((count, plain(request.parts[count..].to_vec(), request.span)))
}

/// Jumps to the handler of the rest, which finds its operands as if an opcode of its own stood at
/// `pc + offset`.
pub(in crate::generator) fn jump_to_rest(
    routine: &mut Routine,
    entry: usize,
    mode: usize,
    pc: Operand,
    offset: u32,
) {
    let address = routine.code.add(pc, offset);
    routine.leave(Way::Handler { entry, mode }, address);
}
