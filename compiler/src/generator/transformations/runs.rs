//! `ie`: one handler for a run of one instruction, which loops over a counted array of operands.

use std::collections::BTreeMap;

use wamgen_bytecode::{COUNT_BYTES, Part};
use wamgen_ir::{Comparison, Hint, Operand, Terminator};

use crate::description::EntryRequest;
use crate::generator::handler::Handler;
use crate::generator::operands;
use crate::generator::routine::Way;

pub(in crate::generator) fn is_run(request: &EntryRequest) -> bool {
    request.repeated
}

/// Splices the part into a loop, of which there is one for each mode that the run can get into.
pub(in crate::generator) fn splice_run(
    handler: &mut Handler,
    part: &Part,
    pc: Operand,
    mode: usize,
) {
    let plan = handler.plan();
    let (bytes, by_mode) = (plan.packing.part_bytes(part), handler.depends_on_mode(part));
    let code = &mut handler.routine.code;
    let (left, cursor) = (code.local(code.word, "left"), code.local(code.word, "cursor"));
    let count = operands::count(plan, code, pc);
    let first = code.add(pc, plan.packing.opcode_bytes + COUNT_BYTES);
    code.copy(left, count);
    code.copy(cursor, first);
    let start = code.new_block();
    code.end(Terminator::Jump(start));

    let mut loops = BTreeMap::from([(mode, start)]);
    let mut pending = vec![(mode, start)];
    while let Some((mode, start)) = pending.pop() {
        let mut ends = BTreeMap::new();
        handler.routine.code.block = start;
        handler.splice_part(part, cursor.into(), 0, mode, &mut ends);
        for (next_mode, end) in ends {
            let code = &mut handler.routine.code;
            let key = if by_mode { next_mode } else { mode };
            let again = *loops.entry(key).or_insert_with(|| {
                pending.push((key, code.new_block()));
                pending[pending.len() - 1].1
            });
            code.block = end;
            let (fewer, next) = (code.add(left.into(), -1), code.add(cursor.into(), bytes));
            code.copy(left, fewer);
            code.copy(cursor, next);
            let more = code.compare(Comparison::NotEqual, fewer, code.word(0));
            code.leave_if(more, again, Hint::None);
            handler.routine.leave(Way::Dispatch(next_mode), next);
        }
    }
}
