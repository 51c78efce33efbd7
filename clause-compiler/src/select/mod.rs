//! Choosing among the clauses of a procedure.
//!
//! The code is a decision tree. Each node tests something that tells the remaining clauses apart:
//! the key of an argument or of a term inside one, a guard that starts a body, or whether an output
//! is unbound. Only when no test helps does it make a choice point. At a leaf the clause is written
//! with what the tests found out, so the same clause may be written a few times.

mod candidate;
mod effort;
mod guards;
mod knowledge;
mod leaves;
mod numbers;
mod paths;
mod switches;

use bumpalo::Bump;
use rustc_hash::FxHashMap;
use wamgen_bytecode::Label;

use candidate::{Candidate, Prospect};
use effort::Effort;
use knowledge::Knowledge;
use leaves::Copies;
use paths::Paths;

use crate::catalogue::Catalogue;
use crate::code::{Arguments, Code, Instruction, Step};
use crate::goal::Procedure;
use crate::lower::Writer;
use crate::machine::Machine;
use crate::term::Symbols;

/// With more clauses left than this, only switches are considered.
const MAX_GUARDED_CLAUSES: usize = 64;
/// With at most this many left after backtracking, selection starts afresh.
const MAX_RESELECTED_CLAUSES: usize = 3;

/// Clauses by their position in the procedure.
type Clauses = [usize];

struct Selector<'a> {
    writer: Writer<'a>,
    candidates: Vec<Candidate<'a>>,
    paths: Paths,
    copies: Vec<Copies>,
    effort: Effort,
    /// How many more tests the tree may have.
    fuel: usize,
    max_steps: usize,
    /// Plain chains of clauses for the cases that guards cannot decide, written last.
    fallbacks: indexmap::IndexMap<(Vec<usize>, u32), Label, rustc_hash::FxBuildHasher>,
    /// Alternatives that fallbacks share: by clause, choice points and the alternative after.
    alternatives: FxHashMap<(usize, u32, Option<Label>), Label>,
}

pub(crate) fn procedure<'a>(
    procedure: &'a Procedure<'a>,
    catalogue: &'a Catalogue,
    symbols: &'a Symbols,
    machine: &'a Machine,
    arena: &'a Bump,
) -> Code<'a> {
    let attempt = |effort: Effort| {
        let count = procedure.clauses.len();
        let mut paths = Paths::new(procedure.arity, effort.sight());
        let candidate = |clause| Candidate::new(clause, &mut paths, arena);
        let candidates = procedure.clauses.iter().map(candidate).collect();
        let code = Code::new(arena, machine, procedure.arity, count);
        let selector = Selector {
            writer: Writer::new(code, procedure.name, catalogue, symbols),
            candidates,
            paths,
            copies: vec![Copies::default(); count],
            effort,
            fuel: effort.fuel(procedure),
            max_steps: effort.max_steps(procedure),
            fallbacks: Default::default(),
            alternatives: Default::default(),
        };
        selector.finish()
    };
    // Flash is scarce, and the library is linked at every start.
    let is_table = machine.is_hosted && !catalogue.is_library && Effort::is_table(procedure);
    let mut efforts = Effort::TABLES.into_iter().filter(|_| is_table).chain([Effort::Rules]);
    efforts.find_map(attempt).expect("rules have no bound on their steps")
}

impl<'a> Selector<'a> {
    /// `None` if the code is too long.
    fn finish(mut self) -> Option<Code<'a>> {
        let clauses = Vec::from_iter(0..self.candidates.len());
        let plain_variable = self.writer.code.machine.plain_variable();
        self.select(&clauses, Knowledge::new(self.writer.code.arity, plain_variable));
        self.write_fallbacks();
        let is_too_long = self.is_too_long();
        let mut code = self.writer.code;
        code.place(Code::FAIL);
        code.leave("fail", &[]);
        (!is_too_long).then_some(code)
    }

    fn is_too_long(&self) -> bool {
        self.writer.code.steps.len() > self.max_steps
    }

    /// Writes code that runs the `clauses` in order, as far as they can apply.
    fn select(&mut self, clauses: &Clauses, known: Knowledge<'a>) {
        if self.is_too_long() {
            return;
        }
        let (clauses, first) = self.possible(clauses, &known);
        let Some(first) = first else { return self.writer.code.leave("fail", &[]) };
        if let [only] = clauses[..] {
            return self.leaf(only, &known);
        }
        if self.fuel == 0 {
            return self.chain(&clauses, known);
        }
        self.fuel -= 1;
        let switch = self.best_switch(&clauses, &known);
        let on_first_argument = switch.is_some_and(|path| self.paths.root(path) == 0);
        let is_small = clauses.len() <= MAX_GUARDED_CLAUSES;
        if is_small && !on_first_argument && self.try_guard(&clauses, &first, &known) {
            return;
        }
        if let Some(path) = switch {
            return self.switch(path, &clauses, known);
        }
        if !(is_small && self.try_unbound_output(&clauses, &first, &known)) {
            self.chain(&clauses, known);
        }
    }

    /// Drops the clauses that cannot succeed or cannot be reached. Tells about the first left.
    fn possible(
        &mut self,
        clauses: &Clauses,
        known: &Knowledge<'a>,
    ) -> (Vec<usize>, Option<Prospect>) {
        let (mut possible, mut first) = (Vec::new(), None);
        for &clause in clauses {
            let candidate = &self.candidates[clause];
            let Some(prospect) = candidate.prospect(known, &mut self.paths) else { continue };
            let commits = candidate.commits(&prospect, known, &self.paths);
            possible.push(clause);
            first.get_or_insert(prospect);
            if commits {
                break;
            }
        }
        (possible, first)
    }

    /// Places a label that a test jumps to, and selects from there.
    fn select_at(&mut self, label: Label, clauses: &Clauses, known: Knowledge<'a>) {
        self.writer.code.place(label);
        self.writer.open = None;
        self.select(clauses, known);
    }

    fn chain(&mut self, clauses: &Clauses, mut known: Knowledge<'a>) {
        // Many branches of a table's tree end in the same chain.
        if self.effort != Effort::Rules
            && !self.copies_clauses()
            && clauses.len() > MAX_GUARDED_CLAUSES
        {
            let shared = self.fallback(clauses, &known);
            return self.writer.code.leave("jump", &[shared.into()]);
        }
        // Backtracking forgets what is inside the arguments, and a table's tree is too deep to repeat.
        let has_entered = known.facts().any(|(path, _)| self.paths.parent(path).is_some());
        let reselected =
            if self.effort != Effort::Rules && has_entered { 1 } else { MAX_RESELECTED_CLAUSES };
        let mut rest = clauses;
        while let [first, others @ ..] = rest {
            known = self.under_choice(&[*first], known);
            rest = others;
            if rest.len() <= reselected {
                return self.select(rest, known);
            }
        }
    }

    /// Tries some clauses under a choice point, and leaves the code at its alternative.
    fn under_choice(&mut self, clauses: &Clauses, known: Knowledge<'a>) -> Knowledge<'a> {
        let alternative = self.writer.code.new_label();
        self.push_choice(alternative);
        let mut inner = known.clone();
        inner.choices += 1;
        self.select(clauses, inner);
        self.writer.code.place(alternative);
        self.writer.open = None;
        self.pop_choice();
        known.after_backtracking()
    }

    fn push_choice(&mut self, alternative: Label) {
        let code = &mut self.writer.code;
        let operands = [code.arity.into(), alternative.into()];
        // A choice point that has just been removed may as well stay.
        if let Some(Step::Instruction(Instruction { name: "trust", .. })) = code.steps.last() {
            code.steps.pop();
            code.emit_touching("retry", &operands, Arguments::Restored);
        } else {
            code.emit_touching("try", &operands, Arguments::Read(code.arity));
        }
    }

    fn pop_choice(&mut self) {
        let code = &mut self.writer.code;
        code.emit_touching("trust", &[code.arity.into()], Arguments::Restored);
    }

    /// A label for trying the clauses one by one, knowing nothing.
    fn fallback(&mut self, clauses: &Clauses, known: &Knowledge) -> Label {
        let code = &mut self.writer.code;
        *self.fallbacks.entry((clauses.to_vec(), known.choices)).or_insert_with(|| code.new_label())
    }

    fn write_fallbacks(&mut self) {
        for ((clauses, choices), label) in std::mem::take(&mut self.fallbacks) {
            if self.is_too_long() {
                return;
            }
            // From the last clause back, so that chains which end alike share their ends.
            let mut next = None;
            for &clause in clauses[1..].iter().rev() {
                let key = (clause, choices, next);
                if !self.alternatives.contains_key(&key) {
                    let alternative = self.writer.code.new_label();
                    self.alternatives.insert(key, alternative);
                    self.writer.code.place(alternative);
                    self.pop_choice();
                    self.fallback_clause(clause, choices, next);
                }
                next = Some(self.alternatives[&key]);
            }
            self.writer.code.place(label);
            self.fallback_clause(clauses[0], choices, next);
        }
    }

    fn fallback_clause(&mut self, clause: usize, choices: u32, next: Option<Label>) {
        if let Some(next) = next {
            self.push_choice(next);
        }
        self.shared_leaf(clause, choices + u32::from(next.is_some()));
    }
}
