//! Analyses of control flow: block order, loops, liveness and cold code.

use smallvec::SmallVec;

use crate::{BlockId, Body, Callee, Entity, FuncId, Hint, LocalId, Statement, Terminator};

/// The reachable blocks of a body. Vectors are indexed by block.
pub(super) struct Flow {
    /// Reverse postorder.
    pub order: Vec<BlockId>,
    position: Vec<u32>,
    pub predecessors: Vec<SmallVec<[BlockId; 2]>>,
}

pub(super) enum Loop {
    /// The header is the only way in. The blocks are sorted, and include it.
    Natural(Vec<BlockId>),
    Irreducible,
}

impl Flow {
    pub fn new(body: &Body) -> Self {
        let order = body.reverse_postorder();
        let mut position = vec![u32::MAX; body.blocks.len()];
        let mut predecessors = vec![SmallVec::new(); body.blocks.len()];
        for (index, &block) in order.iter().enumerate() {
            position[block.index()] = index as u32;
            for successor in body.blocks[block].terminator.successors() {
                predecessors[successor.index()].push(block);
            }
        }
        Self { order, position, predecessors }
    }

    pub fn goes_back(&self, from: BlockId, to: BlockId) -> bool {
        self.position[to.index()] <= self.position[from.index()]
    }

    /// The loop that starts at `header`, if an edge goes back to it.
    pub fn loop_at(&self, header: BlockId) -> Option<Loop> {
        let sources = self.predecessors[header.index()].iter().copied();
        let mut pending: Vec<_> = sources.filter(|&from| self.goes_back(from, header)).collect();
        if pending.is_empty() {
            return None;
        }
        let mut blocks = std::collections::BTreeSet::from([header]);
        while let Some(block) = pending.pop() {
            if !self.goes_back(block, header) {
                return Some(Loop::Irreducible);
            }
            if blocks.insert(block) {
                pending.extend(&self.predecessors[block.index()]);
            }
        }
        Some(Loop::Natural(blocks.into_iter().collect()))
    }

    /// For each block, the locals whose values on entry may be read.
    pub fn live_in(&self, body: &Body) -> Vec<Vec<LocalId>> {
        let mut last_assigned_in = vec![None; body.locals.len()];
        let (mut exposed, mut assigned) = (Vec::new(), Vec::new());
        for &id in &self.order {
            let mut note_use = |last: &[Option<BlockId>], local: LocalId| {
                if last[local.index()] != Some(id) {
                    exposed.push((local, id));
                }
            };
            for statement in &body.blocks[id].statements {
                statement.for_each_use(|local| note_use(&last_assigned_in, local));
                statement.for_each_def(|local| {
                    last_assigned_in[local.index()] = Some(id);
                    assigned.push((local, id));
                });
            }
            body.blocks[id].terminator.for_each_use(|local| note_use(&last_assigned_in, local));
        }
        exposed.sort_unstable();
        assigned.sort_unstable();

        // Each local is followed backwards from its uses, so the cost is that of the answer.
        let mut live_in = vec![Vec::new(); body.blocks.len()];
        let mut pending = Vec::new();
        for (local, block) in exposed {
            pending.push(block);
            while let Some(block) = pending.pop() {
                if live_in[block.index()].last() != Some(&local) {
                    live_in[block.index()].push(local);
                    let passes =
                        |from: &&BlockId| assigned.binary_search(&(local, **from)).is_err();
                    pending.extend(self.predecessors[block.index()].iter().filter(passes));
                }
            }
        }
        live_in
    }
}

/// Whether a hint says that the edge from a block with this terminator to `to` is seldom taken.
pub(super) fn is_unlikely(terminator: &Terminator, to: BlockId) -> bool {
    match *terminator {
        Terminator::Branch { then, hint: Hint::Likely, .. } => to != then,
        Terminator::Branch { otherwise, hint: Hint::Unlikely, .. } => to != otherwise,
        _ => false,
    }
}

/// For each block, whether every path through it takes an unlikely edge or makes a cold call by the
/// time that it leaves the block.
pub fn cold_blocks(body: &Body, is_cold: impl Fn(FuncId) -> bool) -> Vec<bool> {
    let mut cold = vec![true; body.blocks.len()];
    let mut pending = vec![Body::ENTRY];
    while let Some(id) = pending.pop() {
        let block = &body.blocks[id];
        let calls_cold = |statement: &Statement| match statement {
            Statement::Call { callee: Callee::Direct(callee), .. } => is_cold(*callee),
            _ => false,
        };
        if cold[id.index()] && !block.statements.iter().any(calls_cold) {
            cold[id.index()] = false;
            let successors = block.terminator.successors().into_iter();
            pending.extend(successors.filter(|&to| !is_unlikely(&block.terminator, to)));
        }
    }
    cold
}
