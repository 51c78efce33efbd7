//! Writing a chosen clause: a copy that uses what is known, or a jump to one that knows nothing.

use wamgen_bytecode::Label;

use super::Selector;
use super::candidate::identity;
use super::knowledge::Knowledge;
use super::paths::Path;
use crate::code::{Arguments, Operand, Temp};
use crate::goal::Positions;
use crate::lower::{Argument, Established, Lowering};
use crate::term::Term;

/// In a longer table of clauses each is written once.
const MAX_COPIED_CLAUSES: usize = 256;

#[derive(Clone, Copy, Default)]
pub(super) struct Copies {
    specialised: u32,
    shared: Option<Label>,
}

impl<'a> Selector<'a> {
    pub(super) fn leaf(&mut self, index: usize, known: &Knowledge<'a>) {
        if self.copies[index].specialised >= self.allowed_copies(index) {
            return self.shared_leaf(index, known.choices);
        }
        self.copies[index].specialised += 1;
        let candidate = &self.candidates[index];
        let clause = candidate.clause;
        let prospect = candidate.prospect(known, &mut self.paths);
        let established = Established {
            guards: prospect.as_ref().map_or(0, |prospect| prospect.decided),
            choices: Some(known.choices),
            head_is_certain: prospect
                .is_some_and(|it| candidate.is_certain(&it, known, &self.paths)),
        };
        let patterns = clause.head.iter().zip(0..);
        let arguments: Vec<_> =
            patterns.map(|(&pattern, n)| self.argument(index, pattern, Path(n), known)).collect();
        Lowering::new(&mut self.writer, clause, index, known.pushed)
            .clause(&arguments, established);
    }

    pub(super) fn copies_clauses(&self) -> bool {
        self.candidates.len() <= MAX_COPIED_CLAUSES
    }

    fn allowed_copies(&self, index: usize) -> u32 {
        if !self.copies_clauses() {
            return 0;
        }
        let clause = self.candidates[index].clause;
        let cells: u32 = clause.head.iter().map(|pattern| pattern.cells()).sum();
        match cells + 4 * Positions::of(clause.body).end {
            0..=20 => 3,
            21..=60 => 2,
            _ => 1,
        }
    }

    fn argument(
        &mut self,
        index: usize,
        pattern: Term<'a>,
        path: Path,
        known: &Knowledge<'a>,
    ) -> Argument {
        let fact = known.fact(path);
        let Some(temp) = fact.temp else { return Argument::Settled };
        if let Term::Var(_) = pattern {
            // The earlier occurrence must be at hand to give the variable its value.
            let is_settled = |&(first, second): &(Path, Path)| {
                second == path
                    && known.fact(first).temp.is_some()
                    && identity(first, second, known) == Some(true)
            };
            let settled = self.candidates[index].pairs.iter().any(is_settled);
            return if settled { Argument::Settled } else { Argument::Unknown(temp) };
        }
        if fact.is_opened {
            let inner = pattern.arguments().iter().enumerate().map(|(number, &inner)| {
                let child = self.paths.child(path, number);
                self.argument(index, inner, child, known)
            });
            Argument::Opened(inner.collect())
        } else if fact.key.is_some() {
            Argument::Identified(temp)
        } else {
            Argument::Unknown(temp)
        }
    }

    pub(super) fn shared_leaf(&mut self, index: usize, choices: u32) {
        let clause = self.candidates[index].clause;
        let code = &mut self.writer.code;
        if clause.cuts() {
            code.emit("get_level_x", &[choices.into(), Operand::Def(code.level())]);
        }
        if let Some(label) = self.copies[index].shared {
            let needed = code.arity + u32::from(clause.cuts());
            return code.leave_touching("jump", &[label.into()], Arguments::Read(needed));
        }
        let label = code.new_label();
        code.place(label);
        self.copies[index].shared = Some(label);
        let arguments: Vec<_> =
            (0..code.arity).map(|number| Argument::Unknown(Temp(number))).collect();
        self.writer.open = None;
        Lowering::new(&mut self.writer, clause, index, 0)
            .clause(&arguments, Established::default());
    }
}
