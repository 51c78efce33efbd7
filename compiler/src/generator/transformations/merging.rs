//! `im`: one handler for a sequence of instructions, or for one value of an operand.

use std::collections::BTreeMap;

use wamgen_bytecode::{Basic, Part};
use wamgen_ir::{BlockId, Operand, Terminator};

use crate::description::{EntryRequest, Machine};
use crate::generator::Error;
use crate::generator::handler::Handler;

pub(in crate::generator) fn is_sequence(request: &EntryRequest) -> bool {
    request.parts.len() > 1
}

/// Without `im`, a request loses the values that it fixes.
pub(in crate::generator) fn release_values(request: &mut EntryRequest, machine: &Machine) -> bool {
    super::release(request, machine, |encoding| !super::is_predicate(encoding))
}

/// Refuses a request that no program could use.
pub(in crate::generator) fn check(request: &EntryRequest, basics: &[Basic]) -> Result<(), Error> {
    let followed = request.parts.len() - usize::from(!request.repeated);
    for basic in request.parts[..followed].iter().map(|part| &basics[part.basic]) {
        let why = match basic {
            Basic { is_returned_to: true, .. } => "control may return to the instruction after it",
            Basic { falls_through: false, .. } => "it never goes on with the next instruction",
            _ => continue,
        };
        let message = format!("nothing can be merged after `{}`, because {why}", basic.name);
        return Err(Error::at(request.span, message));
    }
    Ok(())
}

/// Splices the parts one after another, each once for every mode that it can start in. Gives the
/// blocks that the last goes on to, by mode, and the offset from `pc` that the operands end at.
pub(in crate::generator) fn splice_sequence(
    handler: &mut Handler,
    parts: &[Part],
    pc: Operand,
    mut offset: u32,
    mode: usize,
) -> (BTreeMap<usize, BlockId>, u32) {
    let mut starts = BTreeMap::from([(mode, handler.routine.code.block)]);
    for part in parts {
        let mut next_starts = BTreeMap::new();
        let mut shared = None;
        for (mode, start) in starts {
            handler.routine.code.block = start;
            match shared {
                Some(first) => handler.routine.code.end(Terminator::Jump(first)),
                None => handler.splice_part(part, pc, offset, mode, &mut next_starts),
            }
            shared = shared.or((!handler.depends_on_mode(part)).then_some(start));
        }
        offset += handler.plan().packing.part_bytes(part);
        starts = next_starts;
    }
    (starts, offset)
}
