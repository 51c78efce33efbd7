//! The paper's transformations. The rewriting of programs follows from the entries that they make.
//!
//! `ts` and `cc` know nothing of instructions, so they are passes of the IR:
//! [`wamgen_ir::passes::form_switches`], and [`wamgen_ir::passes::propagate`] with threading.

pub(super) mod builtins;
pub(super) mod merging;
pub(super) mod modes;
pub(super) mod runs;
pub(super) mod tails;

use wamgen_bytecode::Encoding;
use wamgen_ir::passes::Threading;

use super::Transformations;
use crate::description::{EntryRequest, Machine};

impl Transformations {
    pub(super) fn threading(self) -> Threading {
        if self.cc { Threading::NEAR } else { Threading::NONE }
    }
}

/// Frees the fixed operands that have such an encoding, and says whether there were any.
fn release(request: &mut EntryRequest, machine: &Machine, such: fn(&Encoding) -> bool) -> bool {
    let mut released = false;
    for part in &mut request.parts {
        for (fixed, &kind) in part.fixed.iter_mut().zip(&machine.instructions[part.basic].operands)
        {
            released |= fixed.take_if(|_| such(&machine.kinds[kind].operand.encoding)).is_some();
        }
    }
    released
}

fn is_predicate(encoding: &Encoding) -> bool {
    matches!(encoding, Encoding::Predicate { .. })
}
