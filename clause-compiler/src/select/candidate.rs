//! What is left to decide about a clause, given what is known of the call.

use bumpalo::Bump;
use rustc_hash::FxHashMap;

use super::knowledge::{Key, Knowledge, kinds_of};
use super::paths::{Path, Paths, SHALLOW};
use crate::goal::{Clause, Comparison, GoalKind, Kinds, Relation, Test};
use crate::term::{Constant, Term, Var};

/// A clause as selection sees it.
pub(super) struct Candidate<'a> {
    pub clause: &'a Clause<'a>,
    /// The first path of each variable of the head that selection can reach.
    pub variables: Vec<(Var, Path)>,
    /// Pairs of paths that hold the same variable, the earlier first.
    pub pairs: Vec<(Path, Path)>,
    /// The tests that start the body, and use only such variables.
    pub guards: Vec<Guard<'a>>,
    /// The parts of the head that would take long to find from their arguments.
    deep_patterns: FxHashMap<Path, Term<'a>>,
    /// A cut follows the guards.
    pub cuts_early: bool,
}

pub(super) struct Guard<'a> {
    pub test: Test<'a>,
    /// The test with paths for variables, so that it can be compared with another clause's.
    pub over_paths: Test<'a>,
}

/// A unification of the head that is still to be done.
#[derive(Clone, Copy)]
pub(super) enum Residue {
    Pattern(Path),
    Pair(Path, Path),
}

pub(super) struct Prospect {
    pub residues: Vec<Residue>,
    /// How many of the guards are known to hold.
    pub decided: usize,
}

pub(super) fn path_term(path: Path) -> Term<'static> {
    Term::Var(path.0)
}

impl<'a> Candidate<'a> {
    pub fn new(clause: &'a Clause<'a>, paths: &mut Paths, arena: &'a Bump) -> Self {
        let mut candidate = Self {
            clause,
            variables: Vec::new(),
            pairs: Vec::new(),
            guards: Vec::new(),
            deep_patterns: FxHashMap::default(),
            cuts_early: false,
        };
        if clause.occurrences.len() > 1 || paths.sees_deep() {
            for (&pattern, number) in clause.head.iter().zip(0..) {
                candidate.survey(pattern, Path(number), paths);
            }
        }
        for goal in clause.body {
            let GoalKind::Test(test) = goal.kind else {
                candidate.cuts_early =
                    matches!(goal.kind, GoalKind::Cut(level) if level == clause.level);
                break;
            };
            let Some(over_paths) = candidate.test_over_paths(test, arena) else { break };
            candidate.guards.push(Guard { test, over_paths });
        }
        candidate
    }

    fn survey(&mut self, pattern: Term<'a>, path: Path, paths: &mut Paths) {
        if paths.depth(path) > SHALLOW {
            self.deep_patterns.insert(path, pattern);
        }
        match pattern {
            Term::Var(var) => match self.path_of(var) {
                Some(first) => self.pairs.push((first, path)),
                None => self.variables.push((var, path)),
            },
            Term::Compound(_, arguments) if paths.can_enter(path, arguments.len()) => {
                for (index, &argument) in arguments.iter().enumerate() {
                    self.survey(argument, paths.child(path, index), paths);
                }
            }
            _ => {}
        }
    }

    pub fn path_of(&self, var: Var) -> Option<Path> {
        self.variables.iter().find(|(known, _)| *known == var).map(|&(_, path)| path)
    }

    fn test_over_paths(&self, test: Test<'a>, arena: &'a Bump) -> Option<Test<'a>> {
        Some(match test {
            Test::Type(kind, term @ Term::Var(_)) => {
                Test::Type(kind, self.over_paths(term, arena)?)
            }
            Test::Type(..) => return None,
            Test::Compare(how, relation, a, b) => {
                Test::Compare(how, relation, self.over_paths(a, arena)?, self.over_paths(b, arena)?)
            }
        })
    }

    fn over_paths(&self, term: Term<'a>, arena: &'a Bump) -> Option<Term<'a>> {
        const MAX_CELLS: u32 = 24;
        match term {
            Term::Var(var) => self.path_of(var).map(path_term),
            Term::Compound(functor, arguments) if term.cells() <= MAX_CELLS => {
                let arguments: Option<Vec<_>> =
                    arguments.iter().map(|&a| self.over_paths(a, arena)).collect();
                Some(Term::Compound(functor, arena.alloc_slice_copy(&arguments?)))
            }
            Term::Compound(..) => None,
            _ => Some(term),
        }
    }

    /// The part of the head at a path. There is none inside a variable.
    pub fn pattern(&self, path: Path, paths: &Paths) -> Option<Term<'a>> {
        match paths.parent(path) {
            None => Some(self.clause.head[path.0 as usize]),
            Some(_) if paths.depth(path) > SHALLOW => self.deep_patterns.get(&path).copied(),
            Some((parent, index)) => self.pattern(parent, paths)?.arguments().get(index).copied(),
        }
    }

    pub fn key(&self, path: Path, paths: &Paths) -> Option<Key<'a>> {
        Key::of(self.pattern(path, paths)?)
    }

    /// `None` if the clause cannot succeed.
    pub fn prospect(&self, known: &Knowledge<'a>, paths: &mut Paths) -> Option<Prospect> {
        let mut residues = Vec::new();
        for (&pattern, number) in self.clause.head.iter().zip(0..) {
            self.find_residues(pattern, Path(number), known, paths, &mut residues)?;
        }
        for &(first, second) in &self.pairs {
            match identity(first, second, known) {
                Some(true) => {}
                Some(false) => return None,
                // A pair inside a pattern that is still to be unified is part of that.
                None if [first, second].iter().any(|&path| is_hidden(path, known, paths)) => {}
                None => residues.push(Residue::Pair(first, second)),
            }
        }
        let mut decided = 0;
        for guard in &self.guards {
            match verdict(guard.over_paths, known, residues.is_empty()) {
                Some(true) => decided += 1,
                Some(false) => return None,
                None => break,
            }
        }
        Some(Prospect { residues, decided })
    }

    fn find_residues(
        &self,
        pattern: Term<'a>,
        path: Path,
        known: &Knowledge<'a>,
        paths: &mut Paths,
        residues: &mut Vec<Residue>,
    ) -> Option<()> {
        let Some(key) = Key::of(pattern) else { return Some(()) };
        let fact = known.fact(path);
        let fits = fact.kinds.meets(Kinds::VAR) || fact.kinds.meets(kinds_of(pattern));
        if !fits || fact.key.is_some_and(|known| known != key) {
            return None;
        }
        let arguments = pattern.arguments();
        let all_void =
            || arguments.iter().all(|a| matches!(a, Term::Var(var) if self.clause.is_void(*var)));
        if fact.key.is_some() && paths.can_enter(path, arguments.len()) {
            for (index, &argument) in arguments.iter().enumerate() {
                self.find_residues(argument, paths.child(path, index), known, paths, residues)?;
            }
        } else if fact.key.is_none() || !all_void() {
            residues.push(Residue::Pattern(path));
        }
        Some(())
    }

    /// Whether the clause is certain to reach its cut, so that no later one can run.
    pub fn commits(&self, prospect: &Prospect, known: &Knowledge, paths: &Paths) -> bool {
        self.cuts_early
            && prospect.decided == self.guards.len()
            && self.is_certain(prospect, known, paths)
    }

    /// Whether the head at most binds one plain variable, and so can neither fail nor run a hook.
    pub fn is_certain(&self, prospect: &Prospect, known: &Knowledge, paths: &Paths) -> bool {
        let is_unbound = |path| known.fact(path).kinds.is_within(known.plain_variable.kinds);
        match prospect.residues[..] {
            [] => true,
            [Residue::Pattern(path)] => is_unbound(path) && !self.ties_others(path, paths),
            [Residue::Pair(first, second)] => is_unbound(first) || is_unbound(second),
            _ => false,
        }
    }

    /// Whether the pattern at a path is the first to hold a variable that occurs outside it later.
    /// Two such later occurrences would still have to unify with each other.
    fn ties_others(&self, path: Path, paths: &Paths) -> bool {
        let is_inside = |inner| paths.ancestry(inner).any(|ancestor| ancestor == path);
        self.pairs.iter().any(|&(first, second)| is_inside(first) && !is_inside(second))
    }
}

/// Whether a path lies inside a term whose functor is not known yet.
pub(super) fn is_hidden(path: Path, known: &Knowledge, paths: &Paths) -> bool {
    paths.ancestry(path).skip(1).any(|ancestor| known.fact(ancestor).key.is_none())
}

/// Whether the terms at two paths are known to be identical, or known not to unify.
pub(super) fn identity(a: Path, b: Path, known: &Knowledge) -> Option<bool> {
    let test = Test::Compare(Comparison::Identity, Relation::EQUAL, path_term(a), path_term(b));
    verdict(test, known, false)
}

/// The outcome of a test, if it is known. Unless the head `binds_nothing`, only what no binding can
/// change counts.
fn verdict<'a>(test: Test<'a>, known: &Knowledge<'a>, binds_nothing: bool) -> Option<bool> {
    match test {
        Test::Type(test, Term::Var(path)) => {
            let kinds = known.fact(Path(path)).kinds;
            kinds.decides(test.kinds).filter(|_| binds_nothing || !kinds.meets(Kinds::VAR))
        }
        Test::Type(..) => None,
        Test::Compare(comparison, relation, left, right) => {
            if let (Some(left), Some(right)) =
                (known_integer(left, known), known_integer(right, known))
            {
                return Relation::of(left.cmp(&right)).decides(relation);
            }
            let own =
                known.outcomes(comparison, left, right).filter(|o| o.is_stable || binds_nothing);
            // Terms that are identical for good unify, and terms that differ for good do not.
            let lent = (comparison == Comparison::Unifiability)
                .then(|| known.outcomes(Comparison::Identity, left, right).filter(|o| o.is_stable));
            let outcomes = own.chain(lent.into_iter().flatten());
            outcomes.fold(Relation::ANY, |all, outcome| all.and(outcome.relation)).decides(relation)
        }
    }
}

fn known_integer<'a>(term: Term<'a>, known: &Knowledge<'a>) -> Option<i32> {
    let key = match term {
        Term::Var(path) => known.fact(Path(path)).key,
        _ => Key::of(term),
    };
    match key? {
        Key::Constant(Constant::Small(value)) => Some(value),
        _ => None,
    }
}
