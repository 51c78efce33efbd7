//! Telling apart numbers that a hash table cannot, since they agree in the bits that it sees.

use wamgen_bytecode::Label;

use super::knowledge::Knowledge;
use super::paths::Path;
use super::{Clauses, Selector};
use crate::code::Temp;
use crate::goal::{Comparison, Kinds, Relation, TypeTest};
use crate::lower::Lowering;
use crate::term::{Term, compare_numbers};

impl<'a> Selector<'a> {
    /// One step of a binary search. The term at the path has been hashed, and so have its keys.
    pub(super) fn bisect(
        &mut self,
        path: Path,
        temp: Temp,
        clauses: &Clauses,
        mut known: Knowledge<'a>,
    ) {
        if known.fact(path).kinds.meets(Kinds::STRING) {
            return self.split_on_type(TypeTest::NUMBER, path, clauses, known);
        }
        if known.fact(path).kinds == Kinds::NUMBER {
            return self.split_on_type(TypeTest::INTEGER, path, clauses, known);
        }
        let number_of = |clause: &usize| {
            let pattern = self.candidates[*clause].pattern(path, &self.paths);
            pattern.filter(|pattern| !matches!(pattern, Term::Var(_)))
        };
        let mut numbers: Vec<_> = clauses.iter().filter_map(number_of).collect();
        numbers.sort_by(|&a, &b| compare_numbers(a, b));
        numbers.dedup();
        let middle = numbers[numbers.len() / 2];
        let [below, rest] = [true, false].map(|is_below| {
            let is_on_side = |number| compare_numbers(number, middle).is_lt() == is_below;
            let fits = |clause: &usize| number_of(clause).is_none_or(is_on_side);
            clauses.iter().copied().filter(fits).collect::<Vec<_>>()
        });
        let otherwise = self.writer.code.new_label();
        let test = (Comparison::Numbers, Relation::LESS, middle);
        self.test_number(temp, test, otherwise, clauses[0], &mut known);
        self.select(&below, known.clone());
        self.select_at(otherwise, &rest, known);
    }

    /// Compares a temporary with a number or a string, on behalf of a clause.
    pub(super) fn test_number(
        &mut self,
        temp: Temp,
        (comparison, relation, number): (Comparison, Relation, Term<'a>),
        otherwise: Label,
        clause: usize,
        known: &mut Knowledge<'a>,
    ) {
        let mut lowering =
            Lowering::new(&mut self.writer, self.candidates[clause].clause, clause, known.pushed);
        lowering.compare_with_number(comparison, relation, temp, number, otherwise);
        known.pushed = lowering.pushed();
    }
}
