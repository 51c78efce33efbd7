//! Control constructs and inline built-ins.

use wamgen_bytecode::SymbolId;

use super::Normaliser;
use crate::goal::{Comparison, Goal, GoalKind, Positions, Relation, Test, TypeTest};
use crate::term::{Constant, Term, Var};

/// The goals of a conjunction, as they are collected.
pub(super) type Goals<'a> = Vec<Goal<'a>>;

fn comparison(name: &str) -> Option<(Comparison, Relation)> {
    use Comparison::*;
    Some(match name {
        "<" => (Numbers, Relation::LESS),
        "=<" => (Numbers, Relation::LESS_OR_EQUAL),
        ">" => (Numbers, Relation::GREATER),
        ">=" => (Numbers, Relation::GREATER_OR_EQUAL),
        "=:=" => (Numbers, Relation::EQUAL),
        "=\\=" => (Numbers, Relation::NOT_EQUAL),
        "@<" => (Order, Relation::LESS),
        "@=<" => (Order, Relation::LESS_OR_EQUAL),
        "@>" => (Order, Relation::GREATER),
        "@>=" => (Order, Relation::GREATER_OR_EQUAL),
        "==" => (Identity, Relation::EQUAL),
        "\\==" => (Identity, Relation::NOT_EQUAL),
        "\\=" => (Unifiability, Relation::NOT_EQUAL),
        _ => return None,
    })
}

impl<'a> Normaliser<'a, '_> {
    /// The name and the arguments of a goal.
    pub(super) fn parts(&self, goal: Term<'a>) -> Option<(&str, &'a [Term<'a>])> {
        Some((self.symbols.name(goal.functor()?), goal.arguments()))
    }

    pub(super) fn term(&mut self, name: &str, arguments: &[Term<'a>]) -> Term<'a> {
        self.symbols.apply(name, arguments, self.arena)
    }

    pub(super) fn as_test(&self, goal: Term<'a>) -> Option<Test<'a>> {
        match self.parts(goal)? {
            ("\\+", &[inner]) => match self.parts(inner)? {
                ("=", &[a, b]) => {
                    Some(Test::Compare(Comparison::Unifiability, Relation::NOT_EQUAL, a, b))
                }
                _ => self.as_test(inner)?.negated(),
            },
            (name, &[term]) if self.catalogue.is_type_test(goal.functor()?) => {
                Some(Test::Type(TypeTest::named(name)?, term))
            }
            (name, &[a, b]) => {
                comparison(name).map(|(how, relation)| Test::Compare(how, relation, a, b))
            }
            _ => None,
        }
    }

    /// A body in which `!` cuts back to `level`.
    pub(super) fn sequence(&mut self, body: Term<'a>, level: Var) -> &'a [Goal<'a>] {
        self.block(|this, goals| this.body(body, level, goals))
    }

    pub(super) fn block(&mut self, fill: impl FnOnce(&mut Self, &mut Goals<'a>)) -> &'a [Goal<'a>] {
        let mut goals = Vec::new();
        fill(self, &mut goals);
        self.arena.alloc_slice_copy(&goals)
    }

    pub(super) fn push(&mut self, kind: GoalKind<'a>, goals: &mut Goals<'a>) {
        goals.push(self.simple(kind));
    }

    pub(super) fn body(&mut self, mut body: Term<'a>, level: Var, goals: &mut Goals<'a>) {
        while let Some((",", &[first, rest])) = self.parts(body) {
            self.body(first, level, goals);
            body = rest;
        }
        self.goal(body, level, goals);
    }

    fn goal(&mut self, goal: Term<'a>, level: Var, goals: &mut Goals<'a>) {
        let Some(functor) = goal.functor() else {
            return self.push(GoalKind::CallTerm(self.arena.alloc([goal])), goals);
        };
        if self.catalogue.is_shadowed(functor) {
            return self.push(GoalKind::Call(functor, goal.arguments()), goals);
        }
        if let Some(test) = self.as_test(goal) {
            return self.push(GoalKind::Test(test), goals);
        }
        match (self.symbols.name(functor), goal.arguments()) {
            ("true" | "otherwise", []) => {}
            ("fail" | "false", []) => self.push(GoalKind::Fail, goals),
            ("!", []) => self.push(GoalKind::Cut(level), goals),
            (";", &[left, right]) => self.disjunction(left, right, level, goals),
            ("->" | "*->", [_, _]) => {
                let fail = self.term("fail", &[]);
                self.disjunction(goal, fail, level, goals);
            }
            (":", &[Term::Constant(Constant::Atom(_)), inner]) if self.is_plain_body(inner) => {
                self.body(inner, level, goals);
            }
            ("=", &[a, b]) => self.push(GoalKind::Unify(a, b), goals),
            ("is", &[value, expression]) => self.push(GoalKind::Is(value, expression), goals),
            ("$choice", &[Term::Var(var)]) if !self.variables.is_seen(var) => {
                self.push(GoalKind::Mark(var), goals)
            }
            ("$cut", &[level]) => self.push(GoalKind::CutTerm(level), goals),
            _ => {
                if !self.meta_call(functor, goal.arguments(), goals) {
                    self.call(functor, goal, goals);
                }
            }
        }
    }

    pub(super) fn call(&mut self, functor: SymbolId, goal: Term<'a>, goals: &mut Goals<'a>) {
        let kind = match self.catalogue.builtins.get(&functor) {
            Some(&builtin) => return self.builtin(builtin, goal.arguments(), goals),
            // No such procedure can exist, and the machine will say so.
            None if goal.arguments().len() > self.machine.max_arity as usize => {
                GoalKind::CallTerm(self.arena.alloc([goal]))
            }
            None => GoalKind::Call(functor, self.with_helpers(functor, goal.arguments())),
        };
        self.push(kind, goals);
    }

    fn disjunction(&mut self, left: Term<'a>, right: Term<'a>, level: Var, goals: &mut Goals<'a>) {
        let otherwise = |this: &mut Self, goals: &mut Goals<'a>| this.body(right, level, goals);
        match self.parts(left) {
            Some(("->", &[condition, then])) => {
                self.if_then_else(
                    condition,
                    |this, goals| this.body(then, level, goals),
                    otherwise,
                    goals,
                );
            }
            Some(("*->", &[condition, then])) => {
                let choice = self.variables.add();
                let first = |this: &mut Self, goals: &mut Goals<'a>| {
                    this.push(GoalKind::Mark(choice), goals);
                    this.opaque(condition, goals);
                    this.push(GoalKind::Disarm(choice), goals);
                    this.body(then, level, goals);
                };
                self.either(first, otherwise, goals);
            }
            _ => self.either(|this, goals| this.body(left, level, goals), otherwise, goals),
        }
    }

    pub(super) fn if_then_else(
        &mut self,
        condition: Term<'a>,
        then: impl FnOnce(&mut Self, &mut Goals<'a>),
        otherwise: impl FnOnce(&mut Self, &mut Goals<'a>),
        goals: &mut Goals<'a>,
    ) {
        if self.needs_no_choice(condition) {
            let start = self.position;
            let before = self.variables.seen_count();
            let condition = self.block(|this, goals| this.condition(condition, goals));
            let then = self.block(then);
            let otherwise = self.other_branch(before, otherwise);
            goals.push(self.enclosing(start, GoalKind::If { condition, then, otherwise }));
        } else {
            let before = self.variables.add();
            self.push(GoalKind::Mark(before), goals);
            let first = |this: &mut Self, goals: &mut Goals<'a>| {
                this.opaque(condition, goals);
                this.push(GoalKind::Cut(before), goals);
                then(this, goals);
            };
            self.either(first, otherwise, goals);
        }
    }

    pub(super) fn either(
        &mut self,
        left: impl FnOnce(&mut Self, &mut Goals<'a>),
        right: impl FnOnce(&mut Self, &mut Goals<'a>),
        goals: &mut Goals<'a>,
    ) {
        let start = self.position;
        let before = self.variables.seen_count();
        let left = self.block(left);
        let right = self.other_branch(before, right);
        goals.push(self.enclosing(start, GoalKind::Or(left, right)));
    }

    /// A branch does not see the variables of its sibling, but what follows sees those of both.
    fn other_branch(
        &mut self,
        before: usize,
        fill: impl FnOnce(&mut Self, &mut Goals<'a>),
    ) -> &'a [Goal<'a>] {
        let sibling = self.variables.hide_after(before);
        let branch = self.block(fill);
        sibling.into_iter().for_each(|var| self.variables.see(var));
        branch
    }

    pub(super) fn enclosing(&mut self, start: u32, kind: GoalKind<'a>) -> Goal<'a> {
        self.position += 1;
        Goal { kind, at: Positions { start, end: self.position } }
    }

    /// A body whose cuts are its own.
    pub(super) fn opaque(&mut self, body: Term<'a>, goals: &mut Goals<'a>) {
        let level = self.variables.add();
        if self.any_goal(body, &|this, goal| matches!(this.parts(goal), Some(("!", [])))) {
            self.push(GoalKind::Mark(level), goals);
        }
        self.body(body, level, goals);
    }

    /// Whether any of the goals that the control constructs of a body join has a property.
    pub(super) fn any_goal(
        &self,
        mut body: Term<'a>,
        has: &impl Fn(&Self, Term<'a>) -> bool,
    ) -> bool {
        loop {
            body = match self.parts(body) {
                Some(("," | ";" | "->" | "*->", &[left, _])) if self.any_goal(left, has) => {
                    return true;
                }
                Some(("," | ";" | "->" | "*->", &[_, right])) => right,
                Some((":", &[Term::Constant(Constant::Atom(_)), inner])) => inner,
                _ => return has(self, body),
            };
        }
    }

    /// Whether calling the term means the same as compiling it: no variable in it could turn out to
    /// be a cut, and no number makes the whole an error.
    pub(super) fn is_plain_body(&self, body: Term<'a>) -> bool {
        !self.any_goal(body, &|_, goal| goal.functor().is_none())
    }
}
