//! Finds where each block should stand so that a function reads as nested ifs and loops.
//!
//! A block stands under its immediate dominator: inside the arm that leads to it if nothing else
//! does, and otherwise after the dominator's own code. A block that leaves a loop stands after that
//! loop. Whatever does not fit becomes a `goto`, so any control flow can be printed.
//!
//! A block whose address is taken can be reached from anywhere. It stands directly under the entry,
//! and the edges into it are left out of the graph.

use wamgen_ir::{BlockId, Body, Entity, Statement, Table, Terminator};

/// A block with no successors and at most this many statements may stay inside a loop.
const SHORT_EXIT: usize = 2;

#[derive(Clone, Default)]
pub struct Place {
    /// Each once. Empty for the entry, and for a block whose address is taken.
    pub predecessors: Vec<BlockId>,
    /// Whether it stands in the arm of its only predecessor.
    pub is_inline: bool,
    pub is_loop: bool,
    /// The blocks that stand after this one's code and arms, inside the loop if it starts one.
    pub joins: Vec<BlockId>,
    /// The blocks that stand after the loop that this one starts.
    pub exits: Vec<BlockId>,
    /// How many statements stand under it.
    pub weight: usize,
    is_root: bool,
    /// Its index in `order`.
    position: usize,
    dominator: Option<BlockId>,
    /// The block that it stands under.
    parent: Option<BlockId>,
    /// The start of the innermost loop that holds it.
    inner_loop: Option<BlockId>,
    /// If it starts a loop, the start of the loop around that.
    outer_loop: Option<BlockId>,
}

pub struct Structure {
    /// The blocks to print, each after its dominators.
    pub order: Vec<BlockId>,
    pub places: Table<BlockId, Place>,
}

impl Structure {
    pub fn new(body: &Body) -> Self {
        let places = body.blocks.values().map(|_| Place::default()).collect();
        let mut this = Self { order: Vec::new(), places };
        this.find_roots(body);
        this.find_order(body);
        this.find_dominators();
        this.find_loops();
        this.place(body);
        this
    }

    /// The nearest block that both stand under, which may be one of them.
    pub fn common_parent(&self, first: BlockId, second: BlockId) -> BlockId {
        self.meet(first, second, |place| place.parent)
    }

    fn meet(&self, mut a: BlockId, mut b: BlockId, up: fn(&Place) -> Option<BlockId>) -> BlockId {
        while a != b {
            let later =
                if self.places[a].position > self.places[b].position { &mut a } else { &mut b };
            *later = up(&self.places[*later]).unwrap_or(Body::ENTRY);
        }
        a
    }

    fn find_roots(&mut self, body: &Body) {
        let mut last = None;
        for block in body.blocks.values() {
            for statement in &block.statements {
                if let Statement::BlockAddress { block, .. } = statement {
                    self.places[*block].is_root = true;
                }
            }
            if let Terminator::JumpIndirect { blocks, .. } = &block.terminator
                && last.replace(blocks.as_ptr()) != Some(blocks.as_ptr())
            {
                blocks.iter().for_each(|block| self.places[*block].is_root = true);
            }
        }
    }

    fn successors(&self, body: &Body, block: BlockId) -> Vec<BlockId> {
        let mut successors = match &body.blocks[block].terminator {
            Terminator::JumpIndirect { .. } => Vec::new(),
            other => other.successors().to_vec(),
        };
        successors.retain(|next| !self.places[*next].is_root);
        successors.sort();
        successors.dedup();
        successors
    }

    /// Reverse postorder, keeping to the order of the blocks' numbers where there is a choice.
    fn find_order(&mut self, body: &Body) {
        let mut first = self.successors(body, Body::ENTRY);
        first.iter().for_each(|next| self.places[*next].predecessors.push(Body::ENTRY));
        first.extend(body.blocks.keys().filter(|block| self.places[*block].is_root));
        let mut seen = vec![false; body.blocks.len()];
        let mut stack = vec![(Body::ENTRY, first)];
        while let Some((block, pending)) = stack.last_mut() {
            let Some(next) = pending.pop() else {
                self.order.push(*block);
                stack.pop();
                continue;
            };
            if !std::mem::replace(&mut seen[next.index()], true) {
                let successors = self.successors(body, next);
                successors.iter().for_each(|to| self.places[*to].predecessors.push(next));
                stack.push((next, successors));
            }
        }
        self.order.reverse();
        for (position, block) in self.order.iter().enumerate() {
            self.places[*block].position = position;
        }
    }

    /// The iteration of Cooper, Harvey and Kennedy.
    fn find_dominators(&mut self) {
        self.places[Body::ENTRY].dominator = Some(Body::ENTRY);
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for &block in &self.order[1..] {
                let sources = self.places[block].predecessors.iter().copied();
                let known = sources.filter(|source| self.places[*source].dominator.is_some());
                let common = known.reduce(|a, b| self.meet(a, b, |place| place.dominator));
                let dominator = common.unwrap_or(Body::ENTRY);
                changed |= self.places[block].dominator.replace(dominator) != Some(dominator);
            }
        }
    }

    fn goes_back(&self, from: BlockId, to: BlockId) -> bool {
        self.places[to].position <= self.places[from].position
            && self.meet(from, to, |place| place.dominator) == to
    }

    /// Outer loops come first in `order`, so each block ends up marked with its innermost.
    fn find_loops(&mut self) {
        for &start in &self.order {
            let sources = self.places[start].predecessors.iter().copied();
            let mut pending: Vec<_> = sources.filter(|from| self.goes_back(*from, start)).collect();
            if pending.is_empty() {
                continue;
            }
            let place = &mut self.places[start];
            (place.is_loop, place.outer_loop) = (true, place.inner_loop.replace(start));
            while let Some(block) = pending.pop() {
                if self.places[block].inner_loop.replace(start) != Some(start) {
                    pending.extend(&self.places[block].predecessors);
                }
            }
        }
    }

    fn loops_around(&self, block: BlockId) -> impl Iterator<Item = BlockId> {
        std::iter::successors(self.places[block].inner_loop, |start| self.places[*start].outer_loop)
    }

    fn place(&mut self, body: &Body) {
        for &block in &self.order[1..] {
            let dominator = self.places[block].dominator.unwrap_or(Body::ENTRY);
            let sources = self.places[block].predecessors.iter();
            let is_alone = sources.filter(|from| !self.goes_back(**from, block)).count() == 1;
            let is_short = body.blocks[block].statements.len() <= SHORT_EXIT
                && self.successors(body, block).is_empty();
            let leaves = |start: &BlockId| !self.loops_around(block).any(|other| other == *start);
            let left = self.loops_around(dominator).take_while(leaves).last();
            let left = left.filter(|_| !(is_alone && is_short));
            self.places[block].parent = left.or(Some(dominator));
            match left {
                Some(start) => self.places[start].exits.push(block),
                None if is_alone => self.places[block].is_inline = true,
                None => self.places[dominator].joins.push(block),
            }
        }
        for &block in self.order.iter().rev() {
            self.places[block].weight += body.blocks[block].statements.len() + 1;
            if let Some(parent) = self.places[block].parent {
                self.places[parent].weight += self.places[block].weight;
            }
        }
    }
}
