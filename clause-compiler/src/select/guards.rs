//! Deciding about the first clause before its head is unified.
//!
//! If the head would bind nothing, its guards can simply run first. Otherwise a guard counts only
//! when no binding could change its outcome and it can raise no error, and in any other case the
//! clauses are tried one by one.

use wamgen_bytecode::Label;

use super::candidate::{Prospect, Residue, is_hidden, path_term};
use super::knowledge::{Knowledge, Outcome};
use super::paths::Path;
use super::{Clauses, Selector};
use crate::code::Operand::{self, Use};
use crate::goal::{Comparison, Kinds, Relation, Test, TypeTest};
use crate::lower::Lowering;
use crate::term::{Constant, Number, Term};

fn paths_in(test: Test) -> Vec<Path> {
    let mut paths = Vec::new();
    test.terms().for_each(|term| term.for_each_var(&mut |path| paths.push(Path(path))));
    paths
}

impl<'a> Selector<'a> {
    /// Whether there was something to test: a variable that the head repeats, or the next guard.
    pub(super) fn try_guard(
        &mut self,
        clauses: &Clauses,
        first: &Prospect,
        known: &Knowledge<'a>,
    ) -> bool {
        self.try_pair(clauses, known) || self.try_test(clauses, first, known)
    }

    /// Whether the paths lie inside terms of known functor. If not, and a switch can find the
    /// functor out, that is `Err`.
    fn reach(&self, paths: &[Path], known: &Knowledge) -> Result<(), Option<Path>> {
        let Some(&hidden) = paths.iter().find(|&&path| is_hidden(path, known, &self.paths)) else {
            return Ok(());
        };
        let unknown =
            self.paths.ancestry(hidden).skip(1).filter(|&path| known.fact(path).key.is_none());
        Err(unknown.last().filter(|&path| {
            let fact = known.fact(path);
            !fact.kinds.is_variable() && !fact.is_switched
        }))
    }

    fn try_pair(&mut self, clauses: &Clauses, known: &Knowledge<'a>) -> bool {
        let arity = self.writer.code.arity;
        // With three arguments or more, the last is usually an output.
        let inputs = if arity > 2 { arity - 1 } else { arity };
        let candidate = &self.candidates[clauses[0]];
        let worth_testing = |&&(a, b): &&(Path, Path)| {
            let is_open =
                |path| self.paths.root(path) < inputs && !known.fact(path).kinds.is_variable();
            // A pattern that only this clause has is probably built, not matched.
            let is_matched = |path| {
                let mut around = self.paths.ancestry(path).skip(1);
                around.all(|outer| {
                    clauses.iter().all(|&c| self.candidates[c].key(outer, &self.paths).is_some())
                }) || !is_hidden(path, known, &self.paths)
            };
            [a, b].into_iter().all(|path| is_open(path) && is_matched(path))
                && self.reach(&[a, b], known) != Err(None)
                && known.outcomes(Comparison::Identity, path_term(a), path_term(b)).next().is_none()
        };
        let Some(&(a, b)) = candidate.pairs.iter().find(worth_testing) else { return false };
        if let Err(Some(outer)) = self.reach(&[a, b], known) {
            self.switch(outer, clauses, known.clone());
            return true;
        }
        let mut known = known.clone();
        let temps = [a, b].map(|path| Use(self.fetch(path, clauses, &mut known)));
        let (same, undecided) = (self.writer.code.new_label(), self.writer.code.new_label());
        // A search passes many elements for each one that it finds.
        let differ = Operand::Member(Relation::NOT_EQUAL.name());
        self.writer
            .code
            .emit("guard_identity", &[differ, temps[0], temps[1], same.into(), undecided.into()]);
        let (comparison, left, right) = (Comparison::Identity, path_term(a), path_term(b));
        let found = |relation| {
            known.with_outcome(Outcome { comparison, left, right, relation, is_stable: true })
        };
        self.select(clauses, found(Relation::NOT_EQUAL));
        self.select_at(undecided, clauses, found(Relation::ANY));
        self.select_at(same, clauses, found(Relation::EQUAL));
        true
    }

    fn try_test(&mut self, clauses: &Clauses, first: &Prospect, known: &Knowledge<'a>) -> bool {
        let Some(guard) = self.candidates[clauses[0]].guards.get(first.decided) else {
            return false;
        };
        let (test, over_paths) = (guard.test, guard.over_paths);
        let paths = paths_in(over_paths);
        let is_exact = first.residues.is_empty();
        if !is_exact && !self.is_safe_early(over_paths, known) {
            return false;
        }
        match self.reach(&paths, known) {
            Ok(()) => {}
            Err(None) => return false,
            Err(Some(outer)) => {
                self.switch(outer, clauses, known.clone());
                return true;
            }
        }
        match over_paths {
            Test::Type(test, _) => {
                let kinds = known.fact(paths[0]).kinds;
                // The test has failed already, but the term may be a variable that the head binds.
                let test =
                    if kinds.decides(test.kinds).is_some() { TypeTest::NONVAR } else { test };
                self.split_on_type(test, paths[0], clauses, known.clone());
            }
            Test::Compare(..) => self.compare(test, over_paths, is_exact, clauses, known.clone()),
        }
        true
    }

    /// Whether a guard can be tried before a head that may bind its variables.
    fn is_safe_early(&self, test: Test<'a>, known: &Knowledge<'a>) -> bool {
        if paths_in(test).into_iter().any(|path| known.fact(path).kinds.is_variable()) {
            return false;
        }
        match test {
            Test::Type(..) => true,
            Test::Compare(Comparison::Numbers, _, a, b) => self.is_total(a) && self.is_total(b),
            Test::Compare(_, _, a, b) => {
                [a, b].iter().all(|term| !matches!(term, Term::Compound(..)))
            }
        }
    }

    /// Whether an expression has a value whenever its variables are integers, nonzero if they divide.
    fn is_total(&self, expression: Term) -> bool {
        match expression {
            Term::Var(_) | Term::Number(_) | Term::Constant(Constant::Small(_)) => true,
            Term::Constant(Constant::Atom(_)) | Term::Text(_) => false,
            Term::Compound(functor, arguments) => {
                let is_float = |term: &Term| matches!(term, Term::Number(Number::Float(_)));
                let is_defined = match (self.writer.symbols.name(functor), arguments) {
                    ("+" | "-" | "*" | "min" | "max" | "/\\" | "\\/", [_, _])
                    | ("-" | "abs", [_]) => true,
                    ("//" | "mod" | "rem" | "div", [_, divisor]) => {
                        !matches!(divisor, Term::Compound(..) | Term::Constant(Constant::Small(0)))
                    }
                    _ => false,
                };
                is_defined
                    && arguments
                        .iter()
                        .all(|argument| !is_float(argument) && self.is_total(*argument))
            }
        }
    }

    fn compare(
        &mut self,
        test: Test<'a>,
        over_paths: Test<'a>,
        is_exact: bool,
        clauses: &Clauses,
        mut known: Knowledge<'a>,
    ) {
        let (Test::Compare(comparison, relation, a, b), Test::Compare(_, _, left, right)) =
            (test, over_paths)
        else {
            unreachable!("the caller found a comparison")
        };
        let paths = paths_in(over_paths);
        for path in paths {
            self.fetch(path, clauses, &mut known);
        }
        let otherwise = self.writer.code.new_label();
        let undecided = (!is_exact).then(|| self.fallback(clauses, &known));
        let computes = [left, right].iter().any(|term| matches!(term, Term::Compound(..)));
        if let (Some(undecided), true) = (undecided, computes) {
            [left, right]
                .into_iter()
                .for_each(|term| self.require_total(term, undecided, &mut known));
        }
        let candidate = &self.candidates[clauses[0]];
        let mut lowering =
            Lowering::new(&mut self.writer, candidate.clause, clauses[0], known.pushed);
        for &(var, path) in &candidate.variables {
            known.fact(path).temp.inspect(|&temp| lowering.bind(var, temp));
        }
        match undecided.filter(|_| !computes) {
            Some(undecided) => lowering.guard(comparison, relation, [a, b], otherwise, undecided),
            None => lowering.early_test(test, otherwise),
        }
        known.pushed = lowering.pushed();
        let found = |relation| {
            let is_stable = !is_exact
                || comparison == Comparison::Numbers
                || (comparison == Comparison::Identity && relation == Relation::EQUAL)
                || (comparison == Comparison::Unifiability && relation == Relation::NOT_EQUAL);
            let comparison = match comparison {
                Comparison::Unifiability if !is_exact => Comparison::Identity,
                other => other,
            };
            known.with_outcome(Outcome { comparison, left, right, relation, is_stable })
        };
        self.select(clauses, found(relation));
        self.select_at(otherwise, clauses, found(relation.negated()));
    }

    /// Checks what [`Self::is_total`] assumed.
    fn require_total(&mut self, expression: Term<'a>, otherwise: Label, known: &mut Knowledge<'a>) {
        let temp_at =
            |known: &Knowledge, path| known.fact(Path(path)).temp.expect("it has been fetched");
        match expression {
            Term::Var(path) if known.fact(Path(path)).kinds != Kinds::INTEGER => {
                self.type_test(TypeTest::INTEGER, temp_at(known, path), otherwise);
                known.update(Path(path), |fact| fact.kinds = Kinds::INTEGER);
            }
            Term::Compound(functor, arguments) => {
                arguments
                    .iter()
                    .for_each(|&argument| self.require_total(argument, otherwise, known));
                if let ("//" | "mod" | "rem" | "div", &[_, Term::Var(path)]) =
                    (self.writer.symbols.name(functor), arguments)
                {
                    let operands = [
                        Operand::Integer(0),
                        Use(temp_at(known, path)),
                        otherwise.into(),
                        otherwise.into(),
                    ];
                    self.writer.code.emit("unless_constant", &operands);
                }
            }
            _ => {}
        }
    }

    /// A clause that has only an output left to bind before its cut cannot fail if that is unbound.
    pub(super) fn try_unbound_output(
        &mut self,
        clauses: &Clauses,
        first: &Prospect,
        known: &Knowledge<'a>,
    ) -> bool {
        let [Residue::Pattern(path) | Residue::Pair(_, path)] = first.residues[..] else {
            return false;
        };
        let kinds = known.fact(path).kinds;
        let plain = known.plain_variable;
        let helps = !kinds.is_within(plain.kinds)
            && kinds.meets(plain.kinds)
            && self.candidates[clauses[0]].commits(
                first,
                &known.with_kinds(path, plain.kinds),
                &self.paths,
            );
        if helps {
            let mut known = known.clone();
            let temp = self.fetch(path, clauses, &mut known);
            let bound = self.fallback(clauses, &known);
            self.type_test(plain, temp, bound);
            self.select(clauses, known.with_kinds(path, plain.kinds));
        }
        helps
    }
}
