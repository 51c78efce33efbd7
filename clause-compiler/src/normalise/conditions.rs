//! Conditions that need no choice point.
//!
//! Such a condition is tests and definitions of new variables, also by built-ins, and may end in one unification that
//! the machine can try without leaving a binding behind.

use rustc_hash::FxHashSet;

use super::Normaliser;
use super::body::Goals;
use crate::goal::GoalKind;
use crate::term::{Term, Var};

impl<'a> Normaliser<'a, '_> {
    pub(super) fn needs_no_choice(&self, condition: Term<'a>) -> bool {
        self.is_shallow(condition, true, &mut FxHashSet::default())
    }

    /// `defined` collects the variables that the condition has met so far.
    fn is_shallow(&self, mut goal: Term<'a>, is_last: bool, defined: &mut FxHashSet<Var>) -> bool {
        while let Some((",", &[first, rest])) = self.parts(goal) {
            if !self.is_shallow(first, false, defined) {
                return false;
            }
            goal = rest;
        }
        let defines = |var: Term, value: Term| {
            matches!(var, Term::Var(var)
                if !self.variables.is_seen(var) && !defined.contains(&var) && !value.contains(var))
        };
        let shallow = match self.parts(goal) {
            Some(("is", &[value, expression])) => is_last || defines(value, expression),
            Some(("=", &[a, b])) => is_last || defines(a, b) || defines(b, a),
            Some((_, [inputs @ .., output])) if self.can_branch(goal) => {
                let is_apart = |input: &Term| defines(*output, *input);
                is_last || inputs.iter().all(is_apart)
            }
            _ => self.only_tests(goal),
        };
        goal.for_each_var(&mut |var| _ = defined.insert(var));
        shallow
    }

    fn only_tests(&self, goal: Term<'a>) -> bool {
        match self.parts(goal) {
            Some(("true", [])) => true,
            Some(("\\+", &[inner])) => {
                matches!(self.parts(inner), Some(("=", [_, _]))) || self.only_tests(inner)
            }
            Some(("," | ";", &[a, b])) => self.only_tests(a) && self.only_tests(b),
            Some((_, [])) => self.can_branch(goal),
            _ => self.as_test(goal).is_some(),
        }
    }

    /// Whether the goal calls a built-in that binds nothing but its output, and can jump if it fails.
    fn can_branch(&self, goal: Term<'a>) -> bool {
        let functor = goal.functor().filter(|&functor| !self.catalogue.is_shadowed(functor));
        let builtin = functor.and_then(|functor| self.catalogue.builtins.get(&functor));
        builtin.is_some_and(|builtin| builtin.branching.is_some())
    }

    /// Inside a condition, an `If` stands for a disjunction or a negation of tests.
    pub(super) fn condition(&mut self, goal: Term<'a>, goals: &mut Goals<'a>) {
        let start = self.position;
        let test = |this: &mut Self, goal| this.block(|this, goals| this.condition(goal, goals));
        let kind = match self.parts(goal) {
            Some((",", &[first, rest])) => {
                self.condition(first, goals);
                return self.condition(rest, goals);
            }
            Some((";", &[a, b])) => {
                GoalKind::If { condition: test(self, a), then: &[], otherwise: test(self, b) }
            }
            Some(("\\+", &[inner])) if self.as_test(goal).is_none() => {
                let condition = test(self, inner);
                let then = self.block(|this, goals| this.push(GoalKind::Fail, goals));
                GoalKind::If { condition, then, otherwise: &[] }
            }
            _ => return self.opaque(goal, goals),
        };
        goals.push(self.enclosing(start, kind));
    }
}
