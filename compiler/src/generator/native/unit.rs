//! The fragments of one unit, and the places where control can come into them.

use std::collections::{BTreeMap, BTreeSet};

use wamgen_bytecode::{Decoded, Encoded};
use wamgen_ir::{Exit, Operand, Terminator};

use super::fragment::{Fragment, Fragments};
use crate::generator::transformations::modes;

/// Code that two entry points reach gets one of its own. But a unit of at most this many steps that
/// loops may have two copies, so that its loop stays within one function.
const LARGEST_LOOP: usize = 300;

/// A basic instruction.
pub(super) struct Step {
    pub instruction: Decoded,
    /// Where its opcode is, unless it was merged with the instruction before it.
    pub offset: Option<u32>,
    /// The offset of the next opcode.
    pub end: u32,
}

/// A step, and the mode that it starts in. That is the first for a step that does not look.
pub(super) type Node = (usize, usize);

pub(super) struct Unit {
    pub steps: Vec<Step>,
    by_mode: Vec<bool>,
    /// Whether control goes to the emulator when it reaches each step.
    left_out: Vec<bool>,
    step_at: BTreeMap<u32, usize>,
    /// The code of every node that can be reached.
    pub fragments: BTreeMap<Node, Fragment>,
    /// The steps that are entry points. Each has an opcode, and does not look at the mode.
    pub entries: BTreeSet<usize>,
}

impl Unit {
    /// `only` is as in a [`Selection`](super::Selection).
    pub fn new(
        fragments: &mut Fragments,
        code: Vec<Encoded>,
        only: Option<&BTreeSet<u32>>,
    ) -> Self {
        let (mut steps, mut step_at) = (Vec::new(), BTreeMap::new());
        for Encoded { offset, end, parts, .. } in code {
            step_at.insert(offset, steps.len());
            for (index, instruction) in parts.into_iter().enumerate() {
                steps.push(Step { instruction, offset: (index == 0).then_some(offset), end });
            }
        }
        let by_mode: Vec<_> =
            steps.iter().map(|step| fragments.depends_on_mode(&step.instruction)).collect();
        // Native code could never be entered again at a step that looks at the mode, so that stays in.
        let is_left_out = |(step, by_mode): (&Step, &bool)| {
            !by_mode && only.zip(step.offset).is_some_and(|(only, at)| !only.contains(&at))
        };
        let left_out = steps.iter().zip(&by_mode).map(is_left_out).collect();
        let (made, entries) = Default::default();
        let mut unit = Self { steps, by_mode, left_out, step_at, fragments: made, entries };
        let mut edges = BTreeSet::new();
        // An instruction that is asked for by name may be reached only from the emulator.
        for root in 0..if only.is_some() { unit.steps.len() } else { 1 } {
            if !unit.fragments.contains_key(&(root, 0)) && unit.enter_at(root) {
                unit.explore(fragments, root, &mut edges);
            }
        }
        unit.bound_copies(&edges);
        unit
    }

    /// The node that an exit from a step leads to, if it is compiled with this unit.
    pub fn successor(
        &self,
        fragments: &Fragments,
        from: usize,
        exit: Exit,
        mode: usize,
    ) -> Option<Node> {
        let step = match exit {
            Exit::Next => from + 1,
            Exit::Goto(address) => *self.step_at.get(&fragments.offset(address)?)?,
            Exit::Fail | Exit::Stop(_) => return None,
        };
        let mode = if *self.by_mode.get(step)? { mode } else { 0 };
        (!self.left_out[step]).then_some((step, mode))
    }

    /// Makes a step an entry point if it can be one, and says whether it is new.
    fn enter_at(&mut self, step: usize) -> bool {
        let can_be = self.steps[step].offset.is_some() && !self.by_mode[step];
        can_be && !self.left_out[step] && self.entries.insert(step)
    }

    /// Specialises what an entry point leads to. Any address that is put to another use than a jump is
    /// an entry point too, and leads to more. Adds the jumps between nodes to `edges`.
    fn explore(
        &mut self,
        fragments: &mut Fragments,
        root: usize,
        edges: &mut BTreeSet<(Node, Node)>,
    ) {
        let mut pending = vec![(root, 0)];
        while let Some(node @ (index, mode)) = pending.pop() {
            if self.fragments.contains_key(&node) {
                continue;
            }
            let step = &self.steps[index];
            let fragment = fragments.specialise(&step.instruction, step.end, mode);
            let mut used = Vec::new();
            for (block, &is_leaving) in fragment.body.blocks.values().zip(&fragment.after_cold_call)
            {
                let mut note = |operand: &Operand| used.extend(fragments.offset(*operand));
                block.statements.iter().for_each(|statement| statement.for_each_operand(&mut note));
                // What only a slow path jumps to stays bytecode.
                if let Terminator::Exit(exit) = block.terminator
                    && !(is_leaving && matches!(exit, Exit::Goto(_)))
                    && let Some(to) =
                        self.successor(fragments, index, exit, modes::mode_left(block))
                {
                    edges.insert((node, to));
                    pending.push(to);
                }
            }
            if used.iter().any(|offset| !self.step_at.contains_key(offset)) {
                // That may be the address of a table, which leads to labels in its turn.
                used.extend(step.instruction.targets());
            }
            for offset in used {
                if let Some(&step) = self.step_at.get(&offset)
                    && self.enter_at(step)
                {
                    pending.push((step, 0));
                }
            }
            self.fragments.insert(node, fragment);
        }
    }

    /// Adds entry points at the heads of loops, and wherever code would be copied too often.
    fn bound_copies(&mut self, edges: &BTreeSet<(Node, Node)>) {
        let mut reached_from: Vec<BTreeSet<usize>> = vec![BTreeSet::new(); self.steps.len()];
        let mut successors = vec![Vec::new(); self.steps.len()];
        for &((from, _), (to, _)) in edges {
            if to <= from {
                self.enter_at(to);
            } else {
                successors[from].push(to);
            }
        }
        let loops = edges.iter().any(|&((from, _), (to, _))| to <= from);
        let most_copies = if loops && self.steps.len() <= LARGEST_LOOP { 2 } else { 1 };
        for (step, successors) in successors.into_iter().enumerate() {
            let mut entries = std::mem::take(&mut reached_from[step]);
            if entries.len() > most_copies {
                self.enter_at(step);
            }
            if self.entries.contains(&step) {
                entries = BTreeSet::from([step]);
            }
            successors.into_iter().for_each(|to| reached_from[to].extend(&entries));
        }
    }
}
