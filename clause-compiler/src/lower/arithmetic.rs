//! Expressions and tests.

use wamgen_bytecode::Label;

use super::Lowering;
use crate::code::Operand::{self, Use};
use crate::code::Temp;
use crate::goal::{Comparison, Relation, Test};
use crate::term::{Constant, Term};

fn as_small(term: Term) -> Option<Operand<'static>> {
    match term {
        Term::Constant(constant @ Constant::Small(_)) => Some(constant.into()),
        _ => None,
    }
}

impl<'a> Lowering<'_, 'a> {
    /// The number that an expression evaluates to.
    pub(super) fn evaluate(&mut self, expression: Term<'a>) -> Temp {
        let operand = self.operand(expression);
        match expression {
            Term::Constant(Constant::Small(_)) | Term::Number(_) => operand,
            _ if self.is_operation(expression) => operand,
            _ => {
                self.make_room(self.writer.code.machine.result_cells);
                self.define("evaluate", &[Use(operand)])
            }
        }
    }

    fn is_operation(&self, term: Term) -> bool {
        matches!(term, Term::Compound(functor, [_] | [_, _]) if functor != self.writer.symbols.list)
    }

    /// A term with the value of the expression. Instructions evaluate their operands, so it need
    /// not be a number.
    fn operand(&mut self, expression: Term<'a>) -> Temp {
        let (Term::Compound(functor, arguments), true) =
            (expression, self.is_operation(expression))
        else {
            self.make_room(expression.cells());
            return self.build(expression);
        };
        let name = self.writer.symbols.name(functor);
        let has_instruction = self.writer.catalogue.has_instruction(functor);
        let function =
            if has_instruction { Operand::Member(name) } else { Operand::Symbol(functor) };
        let (instruction, operands) = match *arguments {
            [a, b] if has_instruction => {
                let commutes = matches!(name, "+" | "*") && as_small(a).is_some();
                let (a, b) = if commutes { (b, a) } else { (a, b) };
                let a = Use(self.operand(a));
                match as_small(b) {
                    Some(b) => ("compute_xc", vec![function, a, b]),
                    None => ("compute_xx", vec![function, a, Use(self.operand(b))]),
                }
            }
            [a, b] => ("apply_xx", vec![function, Use(self.operand(a)), Use(self.operand(b))]),
            _ => {
                let instruction = if has_instruction { "compute_x" } else { "apply_x" };
                (instruction, vec![function, Use(self.operand(arguments[0]))])
            }
        };
        self.make_room(self.writer.code.machine.result_cells);
        self.define(instruction, &operands)
    }

    /// Goes on if the test holds, and to `otherwise` if not.
    pub(super) fn test(&mut self, test: Test<'a>, otherwise: Label) {
        match test {
            Test::Type(test, term) => {
                let term = self.term_operand(term);
                self.emit("if_type", &[Operand::Member(test.name), term, otherwise.into()]);
            }
            Test::Compare(comparison, relation, a, b) => {
                self.compare(comparison, relation, [a, b], &[otherwise.into()]);
            }
        }
    }

    /// As [`Self::test`], before the clause has been chosen.
    pub fn early_test(&mut self, test: Test<'a>, otherwise: Label) {
        self.test(test, otherwise);
        self.confirm_apart(None);
    }

    /// As [`Self::test`], but goes to `undecided` if a binding could still change the outcome.
    pub fn guard(
        &mut self,
        comparison: Comparison,
        relation: Relation,
        terms: [Term<'a>; 2],
        otherwise: Label,
        undecided: Label,
    ) {
        self.compare(comparison, relation, terms, &[otherwise.into(), undecided.into()]);
    }

    /// As [`Self::test`], for a term that belongs to no variable of the clause.
    pub fn compare_with_number(
        &mut self,
        comparison: Comparison,
        relation: Relation,
        subject: Temp,
        number: Term<'a>,
        otherwise: Label,
    ) {
        let name =
            if comparison == Comparison::Numbers { "if_numbers_xx" } else { "if_identity_xx" };
        let number = self.term_operand(number);
        self.emit(
            name,
            &[Operand::Member(relation.name()), Use(subject), number, otherwise.into()],
        );
    }

    fn term_operand(&mut self, term: Term<'a>) -> Operand<'a> {
        self.make_room(term.cells());
        Use(self.build(term))
    }

    fn compare(
        &mut self,
        comparison: Comparison,
        relation: Relation,
        [a, b]: [Term<'a>; 2],
        labels: &[Operand<'a>],
    ) {
        let is_guard = labels.len() == 2;
        let (relation, a, b) = match a {
            Term::Constant(_) => (relation.flipped(), b, a),
            _ => (relation, a, b),
        };
        let member = Operand::Member(relation.name());
        let (instruction, operands) = match (comparison, b) {
            (Comparison::Numbers, _) => {
                let a = Use(self.operand(a));
                let (names, b) = match as_small(b) {
                    Some(b) => (["if_numbers_xc", "guard_numbers_xc"], b),
                    None => (["if_numbers_xx", "guard_numbers_xx"], Use(self.operand(b))),
                };
                (names[usize::from(is_guard)], vec![member, a, b])
            }
            (Comparison::Identity, Term::Constant(constant)) if !is_guard => {
                ("if_identity_xc", vec![member, self.term_operand(a), constant.into()])
            }
            (Comparison::Unifiability, _) if !is_guard => {
                ("if_apart", vec![self.term_operand(a), self.term_operand(b)])
            }
            _ => {
                let names = match comparison {
                    Comparison::Order => ["if_terms", "guard_terms"],
                    _ => ["if_identity_xx", "guard_identity"],
                };
                (
                    names[usize::from(is_guard)],
                    vec![member, self.term_operand(a), self.term_operand(b)],
                )
            }
        };
        self.emit(instruction, &[&operands, labels].concat());
    }
}
