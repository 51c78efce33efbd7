//! Indexing: telling clauses apart by the key of an argument, or of a term inside one.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};
use wamgen_bytecode::Label;

use super::effort::Effort;
use super::knowledge::{Key, Knowledge};
use super::paths::Path;
use super::{Clauses, Selector};
use crate::code::Operand::{self, Use};
use crate::code::Temp;
use crate::goal::{Comparison, Kinds, Relation, TypeTest};
use crate::term::Term;

/// With more keys than this, a hash table is quicker than one test for each.
const MAX_TESTED_KEYS: usize = 4;
/// Among this many clauses, keys are tested in the order of the arguments, as programmers expect.
const MAX_UNRANKED_CLAUSES: usize = 32;
/// A key goes before an earlier one if it tells more than this many times as many clauses apart.
const FAR_BETTER: usize = 2;

/// The clauses that each key leaves, and those that any other term leaves.
struct Partition<'a> {
    keyed: IndexMap<Key<'a>, Vec<usize>, FxBuildHasher>,
    others: Vec<usize>,
}

/// A test of the key at a path, which `temp` holds, among some clauses.
struct Switch<'c, 'a> {
    path: Path,
    temp: Temp,
    partition: Partition<'a>,
    clauses: &'c Clauses,
    known: Knowledge<'a>,
}

impl<'a> Selector<'a> {
    /// A path whose key tells some of the clauses apart: the first, or in a table one that is far
    /// better. Few clauses are then left for the other keys, whose indexes stay small.
    pub(super) fn best_switch(&mut self, clauses: &Clauses, known: &Knowledge<'a>) -> Option<Path> {
        // A number that has been hashed is told from its namesakes, whatever the effort.
        let unfinished = known.facts().find(|&(path, fact)| {
            fact.is_hashed && !fact.is_switched && self.count_keys(path, clauses) > 1
        });
        if let Some((path, _)) = unfinished {
            return Some(path);
        }
        if !self.effort.allows_switch(self.candidates.len(), known, &self.paths) {
            return None;
        }
        let arguments = (0..self.writer.code.arity).map(Path).collect();
        self.best_among(arguments, clauses, known).map(|(path, _)| path)
    }

    fn best_among(
        &mut self,
        paths: Vec<Path>,
        clauses: &Clauses,
        known: &Knowledge<'a>,
    ) -> Option<(Path, usize)> {
        let takes_first = self.effort == Effort::Rules || clauses.len() <= MAX_UNRANKED_CLAUSES;
        let mut best: Option<(Path, usize)> = None;
        for path in paths {
            let to_beat = best.map_or(0, |(_, keys)| FAR_BETTER * keys);
            if best.is_some() && (takes_first || to_beat >= clauses.len()) {
                break;
            }
            best = self.useful_switch(path, clauses, known).filter(|it| it.1 > to_beat).or(best);
        }
        best
    }

    /// Having none counts as a key.
    fn count_keys(&self, path: Path, clauses: &Clauses) -> usize {
        let keys = clauses.iter().map(|&clause| self.candidates[clause].key(path, &self.paths));
        keys.collect::<FxHashSet<_>>().len()
    }

    /// This path if testing it helps, at once or by leading to a path inside it, or else such a
    /// path. With it comes the number of keys that are told apart.
    fn useful_switch(
        &mut self,
        path: Path,
        clauses: &Clauses,
        known: &Knowledge<'a>,
    ) -> Option<(Path, usize)> {
        let fact = known.fact(path);
        if fact.kinds.is_variable() || (fact.is_switched && fact.key.is_none()) {
            return None;
        }
        let mut keys = clauses.iter().map(|&clause| self.candidates[clause].key(path, &self.paths));
        let first = keys.next()?;
        if fact.key.is_none() && keys.any(|key| key != first) {
            return Some((path, self.count_keys(path, clauses)));
        }
        let Key::Functor(functor) = fact.key.or(first)? else { return None };
        let arity = self.writer.symbols.arity(functor) as usize;
        if !self.paths.can_enter(path, arity) {
            return None;
        }
        let children = (0..arity).map(|index| self.paths.child(path, index)).collect();
        let (inner, keys) = self.best_among(children, clauses, known)?;
        Some((if fact.key.is_some() { inner } else { path }, keys))
    }

    /// Reads the term at a path into a temporary. The functors on the way to it are known.
    pub(super) fn fetch(
        &mut self,
        path: Path,
        clauses: &Clauses,
        known: &mut Knowledge<'a>,
    ) -> Temp {
        if let Some(temp) = known.fact(path).temp {
            return temp;
        }
        let (parent, _) = self.paths.parent(path).expect("an argument is always in its register");
        let compound = self.fetch(parent, clauses, known);
        let Some(Key::Functor(functor)) = known.fact(parent).key else {
            unreachable!("only a known compound term is opened")
        };
        let children: Vec<_> = (0..self.writer.symbols.arity(functor) as usize)
            .map(|index| self.paths.child(parent, index))
            .collect();
        let is_needed = |child: Path| {
            child == path
                || clauses.iter().map(|&clause| &self.candidates[clause]).any(|candidate| {
                    let pattern = candidate.pattern(child, &self.paths);
                    pattern.is_some_and(
                        |p| !matches!(p, Term::Var(var) if candidate.clause.is_void(var)),
                    )
                })
        };
        let mut needed: Vec<_> = children.iter().map(|&child| is_needed(child)).collect();
        needed.truncate(needed.iter().rposition(|&needed| needed).map_or(0, |last| last + 1));
        self.writer.open_compound(compound, functor == self.writer.symbols.list);
        for (child, is_needed) in children.into_iter().zip(needed) {
            if is_needed {
                let temp = self.writer.code.define("read_x", &[]);
                known.update(child, |fact| fact.temp = Some(temp));
            } else {
                self.writer.code.emit("skip", &[]);
            }
        }
        known.update(parent, |fact| fact.is_opened = true);
        self.fetch(path, clauses, known)
    }

    pub(super) fn switch(&mut self, path: Path, clauses: &Clauses, mut known: Knowledge<'a>) {
        let key_of = |clause: &usize| self.candidates[*clause].key(path, &self.paths);
        let keys: Vec<_> = clauses.iter().map(key_of).collect();
        let distinct = keys.iter().flatten().collect::<FxHashSet<_>>().len();
        let unkeyed = keys.iter().filter(|key| key.is_none()).count();
        // Every key repeats the clauses that have none. If that is too much, runs of clauses with
        // and without keys are tried one after the other.
        if distinct * unkeyed > 4 * clauses.len() + 32 {
            return self.switch_in_runs(clauses, &keys, known);
        }
        let temp = self.fetch(path, clauses, &mut known);
        let fact = known.fact(path);
        let is_output = path.0 + 1 == self.writer.code.arity && path.0 > 0;
        if is_output
            && distinct + unkeyed > 1
            && fact.kinds.meets(known.plain_variable.kinds)
            && distinct <= MAX_TESTED_KEYS
        {
            return self.split_on_type(known.plain_variable, path, clauses, known);
        }
        known.switches += u32::from(!fact.is_hashed);
        let has_boxes = keys.iter().any(|key| matches!(key, Some(Key::Boxed(_) | Key::Text(_))));
        if (distinct > MAX_TESTED_KEYS || has_boxes) && !fact.is_hashed {
            let small_bits = self.writer.code.machine.small_bits;
            let hashed = keys.iter().map(|key| key.map(|key| key.hashed(small_bits)));
            let partition = partition(clauses, hashed);
            return self.hash_keys(Switch { path, temp, partition, clauses, known });
        }
        // Few strings share a hash, so they are tested one by one.
        if distinct > MAX_TESTED_KEYS && fact.kinds != Kinds::STRING {
            return self.bisect(path, temp, clauses, known);
        }
        let mut partition = partition(clauses, keys.into_iter());
        let list = Key::Functor(self.writer.symbols.list);
        partition.keyed.sort_by_key(|key, _| *key != list);
        let only_constants = partition.keyed.keys().all(|key| matches!(key, Key::Constant(_)));
        if only_constants && !partition.others.is_empty() && !partition.keyed.is_empty() {
            self.exclude_keys(Switch { path, temp, partition, clauses, known });
        } else {
            self.test_keys(Switch { path, temp, partition, clauses, known });
        }
    }

    fn switch_in_runs(
        &mut self,
        mut clauses: &Clauses,
        keys: &[Option<Key>],
        mut known: Knowledge<'a>,
    ) {
        for run in keys.chunk_by(|a, b| a.is_some() == b.is_some()) {
            let (first, rest) = clauses.split_at(run.len());
            if rest.is_empty() {
                return self.select(first, known);
            }
            known = self.under_choice(first, known);
            clauses = rest;
        }
    }

    fn select_key(
        &mut self,
        path: Path,
        temp: Temp,
        key: Key<'a>,
        clauses: &Clauses,
        known: &Knowledge<'a>,
    ) {
        if let Key::Functor(_) = key {
            self.writer.open = Some(temp);
        }
        self.select(clauses, known.with_key(path, key));
    }

    fn with_other_key(path: Path, known: &Knowledge<'a>) -> Knowledge<'a> {
        known.with_kinds(path, Kinds::NONVAR).with(path, |fact| fact.is_switched = true)
    }

    fn select_unbound(
        &mut self,
        label: Label,
        path: Path,
        clauses: &Clauses,
        known: &Knowledge<'a>,
    ) {
        let may_be_unbound = known.fact(path).kinds.meets(Kinds::VAR);
        self.select_at(
            label,
            if may_be_unbound { clauses } else { &[] },
            known.with_kinds(path, Kinds::VAR),
        );
    }

    fn hash_keys(&mut self, switch: Switch<'_, 'a>) {
        let Switch { path, temp, partition, clauses, known } = switch;
        let code = &mut self.writer.code;
        let arena = code.arena;
        let cases = &*arena.alloc_slice_fill_iter(
            partition.keyed.keys().map(|key| (key.operand(), code.new_label())),
        );
        let (other, unbound) = (code.new_label(), code.new_label());
        code.emit("switch_on_key", &[Use(temp), Operand::Cases(cases), other.into()]);
        // The keys come first, to get the specialised copies of the clauses.
        code.leave("jump", &[unbound.into()]);
        for ((&key, clauses), &(_, label)) in partition.keyed.iter().zip(cases) {
            self.writer.code.place(label);
            self.writer.open = None;
            self.select_key(path, temp, key, clauses, &known);
        }
        self.select_at(other, &partition.others, Self::with_other_key(path, &known));
        self.select_unbound(unbound, path, clauses, &known);
    }

    /// One test for each key, with its clauses right behind it.
    fn test_keys(&mut self, switch: Switch<'_, 'a>) {
        let Switch { path, temp, partition, clauses, mut known } = switch;
        for (&key, clauses) in &partition.keyed {
            let next = self.writer.code.new_label();
            let code = &mut self.writer.code;
            match key {
                Key::Functor(functor) if functor == self.writer.symbols.list => {
                    code.emit("if_list", &[Use(temp), next.into()]);
                }
                Key::Functor(functor) => {
                    code.emit("if_struct", &[Operand::Symbol(functor), Use(temp), next.into()])
                }
                Key::Boxed(number) => {
                    let test = (Comparison::Identity, Relation::EQUAL, Term::Number(number));
                    self.test_number(temp, test, next, clauses[0], &mut known);
                }
                Key::Text(text) => {
                    let test = (Comparison::Identity, Relation::EQUAL, Term::Text(text));
                    self.test_number(temp, test, next, clauses[0], &mut known);
                }
                _ => code.emit("if_constant", &[key.operand().into(), Use(temp), next.into()]),
            }
            self.select_key(path, temp, key, clauses, &known);
            self.writer.code.place(next);
            self.writer.open = None;
        }
        let (bound, unbound) = (self.writer.code.new_label(), self.writer.code.new_label());
        let other_key = Self::with_other_key(path, &known);
        if !known.fact(path).kinds.meets(Kinds::VAR) {
            self.select(&partition.others, other_key);
        } else if partition.others.is_empty() {
            self.type_test(TypeTest::VAR, temp, bound);
            self.select_unbound(unbound, path, clauses, &known);
            self.select_at(bound, &[], other_key);
        } else {
            self.type_test(TypeTest::NONVAR, temp, unbound);
            self.select(&partition.others, other_key);
            self.select_unbound(unbound, path, clauses, &known);
        }
    }

    /// Constants beside a clause for any term are usually base cases, so that clause comes first.
    fn exclude_keys(&mut self, switch: Switch<'_, 'a>) {
        let Switch { path, temp, partition, clauses, known } = switch;
        let code = &mut self.writer.code;
        let unbound = code.new_label();
        let labels: Vec<_> = partition.keyed.keys().map(|_| code.new_label()).collect();
        for (key, &label) in partition.keyed.keys().zip(&labels) {
            code.emit(
                "unless_constant",
                &[key.operand().into(), Use(temp), label.into(), unbound.into()],
            );
        }
        self.select(&partition.others, Self::with_other_key(path, &known));
        for ((&key, clauses), label) in partition.keyed.iter().zip(labels) {
            self.select_at(label, clauses, known.with_key(path, key));
        }
        self.select_unbound(unbound, path, clauses, &known);
    }

    pub(super) fn type_test(&mut self, test: TypeTest, temp: Temp, otherwise: Label) {
        self.writer
            .code
            .emit("if_type", &[Operand::Member(test.name), Use(temp), otherwise.into()]);
    }

    /// Selects once for a term of the type, and once for any other.
    pub(super) fn split_on_type(
        &mut self,
        test: TypeTest,
        path: Path,
        clauses: &Clauses,
        mut known: Knowledge<'a>,
    ) {
        let temp = self.fetch(path, clauses, &mut known);
        let otherwise = self.writer.code.new_label();
        self.type_test(test, temp, otherwise);
        self.select(clauses, known.with_kinds(path, test.kinds));
        self.select_at(otherwise, clauses, known.with_kinds(path, Kinds::ANY.without(test.kinds)));
    }
}

fn partition<'a>(clauses: &Clauses, keys: impl Iterator<Item = Option<Key<'a>>>) -> Partition<'a> {
    let mut partition = Partition { keyed: IndexMap::default(), others: Vec::new() };
    for (&clause, key) in clauses.iter().zip(keys) {
        if let Some(key) = key {
            partition.keyed.entry(key).or_insert_with(|| partition.others.clone()).push(clause);
        } else {
            partition.others.push(clause);
            partition.keyed.values_mut().for_each(|clauses| clauses.push(clause));
        }
    }
    partition
}
