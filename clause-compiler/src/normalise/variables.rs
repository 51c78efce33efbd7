//! Where the variables of a clause have occurred so far.

use bumpalo::Bump;

use crate::term::Var;

#[derive(Default)]
pub(super) struct Variables {
    occurrences: Vec<Vec<u32>>,
    is_seen: Vec<bool>,
    /// Those that occur on some path to the current goal, in the order that they were met.
    seen: Vec<Var>,
}

impl Variables {
    pub fn new(count: usize) -> Self {
        Self { occurrences: vec![Vec::new(); count], is_seen: vec![false; count], seen: Vec::new() }
    }

    pub fn count(&self) -> usize {
        self.occurrences.len()
    }

    pub fn add(&mut self) -> Var {
        self.occurrences.push(Vec::new());
        self.is_seen.push(false);
        self.count() as Var - 1
    }

    pub fn note(&mut self, var: Var, position: u32) {
        self.occurrences[var as usize].push(position);
        self.see(var);
    }

    pub fn see(&mut self, var: Var) {
        if !std::mem::replace(&mut self.is_seen[var as usize], true) {
            self.seen.push(var);
        }
    }

    pub fn is_seen(&self, var: Var) -> bool {
        self.is_seen[var as usize]
    }

    pub fn seen_count(&self) -> usize {
        self.seen.len()
    }

    /// Goes back to when `count` variables had been seen, and gives the later ones.
    pub fn hide_after(&mut self, count: usize) -> Vec<Var> {
        let hidden = self.seen.split_off(count);
        hidden.iter().for_each(|&var| self.is_seen[var as usize] = false);
        hidden
    }

    pub fn occurrences<'a>(&self, arena: &'a Bump) -> &'a [&'a [u32]] {
        arena.alloc_slice_fill_iter(
            self.occurrences.iter().map(|positions| &*arena.alloc_slice_copy(positions)),
        )
    }
}
