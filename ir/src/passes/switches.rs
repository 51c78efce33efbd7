//! Turns a chain of tests of one value against constants into a switch, and shortens switches.
//!
//! Run [`super::simplify`] first: then each link of a chain is a block with nothing but its test.

use rustc_hash::FxHashSet;

use crate::{
    BinaryOp, Block, BlockId, Body, Comparison, Entity, Hint, LocalId, Operand, Statement,
    Terminator,
};

use super::Frame;
use super::flow::Flow;

/// Fewer tests than this are quicker than a table.
const SHORTEST: usize = 3;
/// The most values that are listed in order to make the default unreachable.
const MOST_VALUES: u64 = 16;

struct Link {
    value: LocalId,
    constant: u64,
    equal: BlockId,
    different: BlockId,
}

pub fn form_switches(body: &mut Body, frame: Frame) {
    let mut uses = vec![0u32; body.locals.len()];
    let mut assignments = vec![0u32; body.locals.len()];
    assignments[..frame.params].fill(1);
    let mut greatest = vec![u64::MAX; body.locals.len()];
    for block in body.blocks.values() {
        block.for_each_operand(|operand| {
            operand.as_local().into_iter().for_each(|local| uses[local.index()] += 1);
        });
        for statement in &block.statements {
            statement.for_each_def(|to| assignments[to.index()] += 1);
            if let Statement::Binary { to, op, right: Operand::Const(ty, bits), .. } = *statement {
                greatest[to.index()] = match op {
                    BinaryOp::And => bits,
                    BinaryOp::UnsignedShiftRight => ty.wrap(!0) >> (bits % u64::from(ty.bits())),
                    _ => u64::MAX,
                };
            }
        }
    }

    let flow = Flow::new(body);
    // The links that a switch has made unreachable. A switch for each would take quadratic time.
    let mut bypassed = FxHashSet::default();
    for &id in &flow.order {
        if bypassed.contains(&id) {
            continue;
        }
        // A loop's own test stays a test, so that going round does not take an indirect jump.
        let first = link(&body.blocks[id], &uses).filter(|_| flow.loop_at(id).is_none());
        let Some(first) = first else { continue };
        let mut cases = vec![(first.constant, first.equal)];
        let mut listed = FxHashSet::from_iter([first.constant]);
        let (mut default, mut later_links) = (first.different, Vec::new());
        while body.blocks[default].statements.len() == 1
            && let Some(next) = link(&body.blocks[default], &uses)
            && next.value == first.value
            && listed.insert(next.constant)
        {
            later_links.push(default);
            cases.push((next.constant, next.equal));
            default = next.different;
        }
        if cases.len() < SHORTEST {
            continue;
        }
        let has_one_way_in = |link: &BlockId| flow.predecessors[link.index()].len() == 1;
        bypassed.extend(later_links.into_iter().take_while(has_one_way_in));
        let value = first.value;
        if assignments[value.index()] == 1 && greatest[value.index()] < MOST_VALUES {
            let others = (0..=greatest[value.index()]).filter(|other| !listed.contains(other));
            cases.extend(others.map(|other| (other, default)));
            default = body.blocks.push(Block::new(Vec::new(), Terminator::Unreachable));
        }
        cases.sort_unstable();
        body.blocks[id].statements.pop();
        body.blocks[id].terminator = Terminator::Switch { value: value.into(), cases, default };
    }
    super::tidy(body, frame);
}

/// The test that ends a block. One with a hint stays a test, since its author knows better.
fn link(block: &Block, uses: &[u32]) -> Option<Link> {
    let Terminator::Branch { condition, then, otherwise, hint: Hint::None } = block.terminator
    else {
        return None;
    };
    match *block.statements.last()? {
        Statement::Compare {
            to,
            op: Comparison::Equal,
            left: Operand::Local(value),
            right: Operand::Const(_, constant),
        } if condition == to.into() && uses[to.index()] == 1 => {
            Some(Link { value, constant, equal: then, different: otherwise })
        }
        _ => None,
    }
}

/// Where a switch lists every possible value and nearly all go to one block, makes that block the
/// default. The few cases that remain are then quicker to compare than to look up.
pub fn condense_switches(body: &mut Body) {
    const MOST_COMPARISONS: usize = 3;
    let is_impossible =
        |block: &Block| block.terminator == Terminator::Unreachable && block.statements.is_empty();
    let impossible: Vec<_> = body.blocks.values().map(is_impossible).collect();
    for block in body.blocks.values_mut() {
        if let Terminator::Switch { cases, default, .. } = &mut block.terminator
            && impossible[default.index()]
        {
            let others = |to| cases.iter().filter(|case| case.1 != to).count();
            // The commonest target, if it is common enough, is among the first few.
            let candidates = cases.iter().take(MOST_COMPARISONS + 1).map(|case| case.1);
            let commonest = candidates.min_by_key(|to| others(*to));
            if let Some(to) = commonest.filter(|to| others(*to) <= MOST_COMPARISONS) {
                cases.retain(|case| case.1 != to);
                *default = to;
            }
        }
    }
}
