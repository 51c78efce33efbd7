//! What happens where paths meet: which are joined and which are kept apart.

use crate::passes::flow::Loop;
use crate::passes::known::Known;
use crate::{BlockId, Body, Entity, Exit, LocalId, Operand, Statement, Terminator};

use super::Pass;
use super::values::Facts;

/// A path that has reached a block of the source.
pub(super) struct Path {
    /// Its last block, which has no terminator yet.
    block: BlockId,
    /// The values of the locals that are live.
    live: Vec<Operand>,
    facts: Facts,
}

/// The start of a loop, for the edges that come back to it.
pub(super) struct Header {
    block: BlockId,
    /// Locals of the source that change in the loop, each with the local that carries its value.
    carried: Vec<(LocalId, LocalId)>,
}

/// How far a path gets on what it knows.
#[derive(Clone, Copy, PartialEq)]
enum Outlook {
    Undecided,
    Block(BlockId),
    /// It leaves a template for this constant address.
    Address(Operand),
}

impl Pass<'_> {
    /// Ends the current path with an edge to a block of the source.
    pub(super) fn go_to(&mut self, to: BlockId) {
        let Some(header) = &self.headers[to.index()] else {
            let live = self.live_in[to.index()].iter().map(|local| self.env[local.index()]);
            let facts = std::mem::take(&mut self.values.facts);
            let path = Path { block: self.values.block, live: live.collect(), facts };
            return self.arrivals[to.index()].push(path);
        };
        let copies = header.carried.iter().map(|&(local, to)| (to, self.env[local.index()]));
        let mut copies: Vec<_> = copies.filter(|&(to, from)| from != to.into()).collect();
        // The copies are simultaneous, so a value that an earlier one overwrites is saved first.
        for index in 0..copies.len() {
            let from = copies[index].1;
            if copies[..index].iter().any(|&(to, _)| from == to.into()) {
                let ty = self.values.type_of(from);
                let to = self.values.new_value(ty, None, Known::any(ty));
                self.values.push(Statement::Copy { to, from });
                copies[index].1 = to.into();
            }
        }
        let block = &mut self.values.body.blocks[self.values.block];
        block.statements.extend(copies.into_iter().map(|(to, from)| Statement::Copy { to, from }));
        block.terminator = Terminator::Jump(header.block);
    }

    fn resume(&mut self, at: BlockId, path: &Path) {
        for (local, &value) in self.live_in[at.index()].iter().zip(&path.live) {
            self.env[local.index()] = value;
        }
        self.values.block = path.block;
        self.values.facts.clone_from(&path.facts);
    }

    pub(super) fn visit(&mut self, block: BlockId) {
        let mut paths = std::mem::take(&mut self.arrivals[block.index()]);
        match self.flow.loop_at(block) {
            None => {
                for group in self.group(block, paths) {
                    self.join(block, &group);
                    self.run_block(block);
                }
            }
            Some(Loop::Natural(blocks)) => {
                paths.retain(|path| !self.unroll(block, &blocks, path));
                if !paths.is_empty() {
                    let mut changing = Vec::new();
                    for statement in
                        blocks.iter().flat_map(|&id| &self.source.blocks[id].statements)
                    {
                        statement.for_each_def(|to| changing.push(to));
                    }
                    changing.sort_unstable();
                    self.join(block, &paths);
                    self.start_loop(block, self.values.block, &changing);
                    self.go_to(block);
                    self.run_loop(block);
                }
            }
            Some(Loop::Irreducible) => {
                self.start_loop(block, Body::ENTRY, &self.live_in[block.index()]);
                for path in &paths {
                    self.resume(block, path);
                    self.go_to(block);
                }
                self.values.facts = Facts::default();
                self.run_loop(block);
            }
        }
    }

    /// `changing` is sorted.
    fn start_loop(&mut self, at: BlockId, dominator: BlockId, changing: &[LocalId]) {
        let live = self.live_in[at.index()].iter();
        let carried = live.filter(|local| changing.binary_search(local).is_ok()).map(|&local| {
            let source = &self.source.locals[local];
            (local, self.values.new_value(source.ty, source.name.clone(), Known::any(source.ty)))
        });
        let carried = carried.collect();
        self.headers[at.index()] =
            Some(Header { block: self.values.new_block(dominator), carried });
    }

    fn run_loop(&mut self, at: BlockId) {
        if let Some(header) = &self.headers[at.index()] {
            self.values.block = header.block;
            header
                .carried
                .iter()
                .for_each(|&(local, value)| self.env[local.index()] = value.into());
        }
        self.run_block(at);
    }

    /// Makes one path of several, and resumes it.
    fn join(&mut self, at: BlockId, paths: &[Path]) {
        let [first, others @ ..] = paths else { return };
        self.resume(at, first);
        if others.is_empty() {
            return;
        }
        let blocks = others.iter().map(|path| path.block);
        let dominator = blocks.fold(first.block, |a, b| self.values.common_dominator(a, b));
        self.values.block = self.values.new_block(dominator);
        others.iter().for_each(|path| self.values.facts.join(&path.facts));
        for (index, &local) in self.live_in[at.index()].iter().enumerate() {
            if others.iter().any(|path| path.live[index] != first.live[index]) {
                let known = |path: &Path| self.values.known_given(path.live[index], &path.facts);
                let to = self.define(local, paths.iter().map(known).reduce(Known::or));
                for path in paths {
                    let copy = Statement::Copy { to, from: path.live[index] };
                    self.values.body.blocks[path.block].statements.push(copy);
                }
            }
        }
        for path in paths {
            self.values.body.blocks[path.block].terminator = Terminator::Jump(self.values.block);
        }
    }

    /// Sorts paths by where they are bound for. Each group gets its own copy of the block.
    fn group(&mut self, at: BlockId, paths: Vec<Path>) -> Vec<Vec<Path>> {
        let apart = paths.len() > 1 && self.meets_test(at);
        let (mut outlooks, mut groups) = (Vec::new(), Vec::<Vec<Path>>::new());
        for path in paths {
            let outlook = if apart { self.look_ahead(at, &path) } else { Outlook::Undecided };
            match outlooks.iter().position(|&other| other == outlook) {
                Some(index) => groups[index].push(path),
                None => {
                    outlooks.push(outlook);
                    groups.push(vec![path]);
                }
            }
        }
        groups
    }

    /// What is left of a budget after a copy of the block.
    fn spend(&self, budget: usize, block: BlockId) -> Option<usize> {
        let block = &self.source.blocks[block];
        let is_copy = |statement: &&Statement| matches!(statement, Statement::Copy { .. });
        let is_test = !matches!(block.terminator, Terminator::Jump(_));
        let cost = block.statements.len() - block.statements.iter().filter(is_copy).count();
        budget.checked_sub(cost + usize::from(is_test))
    }

    fn meets_test(&self, mut block: BlockId) -> bool {
        let mut budget = self.threading.reach;
        while let Some(left) = self.spend(budget, block) {
            match self.source.blocks[block].terminator {
                Terminator::Jump(to) if !self.flow.goes_back(block, to) => {
                    (block, budget) = (to, left)
                }
                Terminator::Branch { .. }
                | Terminator::Switch { .. }
                | Terminator::Exit(Exit::Goto(_)) => return true,
                _ => break,
            }
        }
        false
    }

    fn look_ahead(&mut self, mut block: BlockId, path: &Path) -> Outlook {
        self.resume(block, path);
        let mark = self.values.rehearse();
        let (mut outlook, mut budget) = (Outlook::Undecided, self.threading.reach);
        while let Some(left) = self.spend(budget, block) {
            self.run_statements(block);
            let next = self.decide(block);
            match (&self.source.blocks[block].terminator, next) {
                (&Terminator::Exit(Exit::Goto(to)), _) if self.value(to).as_local().is_none() => {
                    outlook = Outlook::Address(self.value(to));
                }
                (Terminator::Jump(_), _) | (_, None) => {}
                (_, Some(to)) => outlook = Outlook::Block(to),
            }
            let Some(to) = next.filter(|&to| !self.flow.goes_back(block, to)) else { break };
            (block, budget) = (to, left);
        }
        self.values.forget(mark);
        outlook
    }

    /// Takes a path right through a loop, if it knows the outcome of every test on the way.
    fn unroll(&mut self, header: BlockId, blocks: &[BlockId], path: &Path) -> bool {
        self.resume(header, path);
        let mark = self.values.rehearse();
        let leaves = self.run_through(header, blocks).is_some();
        self.values.forget(mark);
        if !leaves {
            return false;
        }
        // The same steps, from a block of the same depth, decide the same tests.
        self.resume(header, path);
        self.values.rehearse();
        self.values.body.blocks[path.block].terminator = Terminator::Jump(self.values.block);
        self.run_through(header, blocks).map(|exit| self.go_to(exit)).is_some()
    }

    fn run_through(&mut self, mut block: BlockId, blocks: &[BlockId]) -> Option<BlockId> {
        let mut budget = self.threading.unrolling;
        while blocks.binary_search(&block).is_ok() {
            budget = self.spend(budget, block)?;
            self.run_statements(block);
            let to = self.decide(block)?;
            budget = budget.checked_sub(self.flow.goes_back(block, to).into())?;
            block = to;
        }
        Some(block)
    }
}
