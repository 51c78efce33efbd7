//! Goals and control: cuts, disjunction, negation and hints all become choices.

use wamgen_syntax::{Atom, Diagnostic, Kind, Span, Term};

use super::Normaliser;
use crate::front::normal::{Alternative, Binary, Choice, Expression, ExpressionKind, Goal};
use crate::front::normal::{GoalKind, Operator, Relation, VariableSet};

/// Whether a program may not define this predicate. Its own definition wins over any other built-in.
pub fn is_reserved(name: &str, arity: usize) -> bool {
    match (name, arity) {
        ("true" | "fail" | "!" | "next_ins" | "fail_ins", 0) => true,
        ("\\+" | "jump_ins" | "stop_ins" | ":-", 1) => true,
        ("," | ";" | "|" | "->" | "=" | "is" | "<-" | ":-" | ":=" | "-->", 2) => true,
        (_, 2) => relation(name).is_some(),
        _ => false,
    }
}

fn relation(name: &str) -> Option<Relation> {
    Some(match name {
        "=:=" | "==" => Relation::Equal,
        "\\=" | "=\\=" | "\\==" => Relation::NotEqual,
        "<" => Relation::Less,
        "=<" => Relation::LessOrEqual,
        ">" => Relation::Greater,
        ">=" => Relation::GreaterOrEqual,
        _ => return None,
    })
}

/// The goals that try these alternatives in turn.
pub fn choice(mut alternatives: Vec<Alternative>, span: Span) -> Vec<Goal> {
    if alternatives.len() == 1 {
        let Alternative { condition, body, .. } = alternatives.remove(0);
        return condition.into_iter().flatten().chain(body).collect();
    }
    let choice = Choice { alternatives, used_later: VariableSet::default() };
    vec![Goal { kind: GoalKind::Choice(choice), span }]
}

/// The alternatives of a disjunction, in order.
pub fn disjuncts(mut term: &Term) -> Vec<&Term> {
    let mut found = Vec::new();
    while let Some([first, rest]) = term.matching(";").or_else(|| term.matching("|")) {
        found.push(first);
        term = rest;
    }
    found.push(term);
    found
}

pub fn branch(condition: Option<Vec<Goal>>, body: Vec<Goal>, span: Span) -> Alternative {
    Alternative { condition, body, nested_cut: None, span }
}

/// Only the first solution of these goals is wanted, so a disjunction at their end commits to the
/// first alternative that succeeds.
fn commit(goals: &mut [Goal]) {
    let Some(Goal { kind: GoalKind::Choice(choice), .. }) = goals.last_mut() else { return };
    for alternative in &mut choice.alternatives {
        commit(&mut alternative.body);
        if alternative.condition.is_none() && alternative.nested_cut.is_none() {
            alternative.condition = Some(std::mem::take(&mut alternative.body));
        }
    }
}

impl Normaliser<'_> {
    /// Splits `goals` and then `body` at the first cut. Also returns where that cut is.
    pub(super) fn alternative(
        &mut self,
        mut goals: Vec<Goal>,
        body: Option<&Term>,
        span: Span,
    ) -> (Alternative, Option<Span>) {
        let (mut condition, mut nested_cut, mut first_cut) = (None, None, None);
        for term in body.map_or(Vec::new(), |body| body.operands(",")) {
            let before = goals.len();
            if term.as_atom() == Some("!") {
                commit(&mut goals);
                if first_cut.is_none() {
                    first_cut = Some(term.span);
                    condition = Some(std::mem::take(&mut goals));
                }
            } else if let Some(cut) = self.goal(term, &mut goals)
                && first_cut.is_none()
            {
                (first_cut, nested_cut) = (Some(cut), Some((before, cut)));
            }
        }
        (Alternative { condition, body: goals, nested_cut, span }, first_cut)
    }

    /// The goals of a conjunction that is not an alternative, and its first cut.
    fn conjunction(&mut self, term: &Term) -> (Vec<Goal>, Option<Span>) {
        let (alternative, cut) = self.alternative(Vec::new(), Some(term), term.span);
        (choice(vec![alternative], term.span), cut)
    }

    /// Goals that succeed at most once, and keep their cuts to themselves.
    pub(super) fn condition(&mut self, term: &Term) -> Vec<Goal> {
        let (mut goals, _) = self.conjunction(term);
        commit(&mut goals);
        goals
    }

    /// Appends a goal, and returns the first cut inside it that reaches the clause.
    fn goal(&mut self, term: &Term, goals: &mut Vec<Goal>) -> Option<Span> {
        let cut = self.nested(term.span, |this| this.control(term, goals));
        if cut.is_none() {
            goals.push(Goal { kind: GoalKind::Invalid, span: term.span });
        }
        cut.flatten()
    }

    fn control(&mut self, term: &Term, goals: &mut Vec<Goal>) -> Option<Span> {
        let span = term.span;
        let simple = |kind| Goal { kind, span };
        let (Kind::Atom(atom) | Kind::Compound(atom, _)) = &term.kind else {
            let error = Diagnostic::error(span, "this is not a goal");
            self.errors.push(error.help("call a predicate reference with `call(Reference)`"));
            goals.push(simple(GoalKind::Invalid));
            return None;
        };
        let arguments = term.arguments();
        let built_in = !self.is_defined(atom, arguments.len());
        match (&**atom, arguments) {
            (";" | "|" | "->", [_, _]) => return self.disjunction(term, goals),
            ("true", []) => {}
            ("\\+", [test]) => {
                let refuted =
                    branch(Some(self.condition(test)), vec![simple(GoalKind::Fail)], span);
                goals.extend(choice(vec![refuted, branch(None, Vec::new(), span)], span));
            }
            ("once", [test]) if built_in => goals.extend(self.condition(test)),
            ("likely", [test]) if built_in => {
                let usual = branch(Some(self.condition(test)), Vec::new(), span);
                let rare =
                    branch(None, vec![simple(GoalKind::Seldom), simple(GoalKind::Fail)], span);
                goals.extend(choice(vec![usual, rare], span));
            }
            ("unlikely", [test]) if built_in => {
                goals.extend(self.condition(test));
                goals.push(simple(GoalKind::Seldom));
            }
            _ => {
                let arguments = self.expressions(arguments);
                goals.push(simple(self.simple_goal(atom, arguments, span)));
            }
        }
        None
    }

    fn disjunction(&mut self, term: &Term, goals: &mut Vec<Goal>) -> Option<Span> {
        let mut first_cut = None;
        let mut alternatives = Vec::new();
        for disjunct in disjuncts(term) {
            let (alternative, cut) = match disjunct.matching("->") {
                Some([test, then]) => {
                    let condition = self.condition(test);
                    let (body, cut) = self.conjunction(then);
                    (branch(Some(condition), body, disjunct.span), cut)
                }
                None => self.alternative(Vec::new(), Some(disjunct), disjunct.span),
            };
            alternatives.push(alternative);
            first_cut = first_cut.or(cut);
        }
        goals.extend(choice(alternatives, term.span));
        first_cut
    }

    fn is_defined(&self, atom: &Atom, arity: usize) -> bool {
        !is_reserved(atom, arity) && self.program.predicates.find(&self.name(atom), arity).is_some()
    }

    /// A goal whose arguments are all expressions.
    pub(super) fn simple_goal(
        &mut self,
        atom: &Atom,
        mut arguments: Vec<Expression>,
        span: Span,
    ) -> GoalKind {
        if self.is_defined(atom, arguments.len()) {
            return self.call(atom, arguments);
        }
        let apply = |operator, operands| Expression {
            kind: ExpressionKind::Apply(operator, operands),
            span,
        };
        match (&**atom, arguments.len()) {
            ("fail" | "false", 0) => GoalKind::Fail,
            ("unreachable", 0) => GoalKind::Unreachable,
            ("next_ins", 0) => GoalKind::NextIns,
            ("fail_ins", 0) => GoalKind::FailIns,
            ("jump_ins", 1) => GoalKind::JumpIns(arguments.remove(0)),
            ("stop_ins", 1) => GoalKind::StopIns(arguments.remove(0)),
            ("=" | "is", 2) => GoalKind::Unify(arguments.remove(0), arguments.remove(0)),
            (name @ ("<-" | "store_unaligned"), 2) => GoalKind::Assign {
                place: arguments.remove(0),
                value: arguments.remove(0),
                aligned: name == "<-",
            },
            ("@", 2) => GoalKind::Unify(
                arguments.remove(1),
                apply(Operator::Read { aligned: true }, arguments),
            ),
            ("initmut", 3) => {
                GoalKind::Unify(arguments.remove(2), apply(Operator::InitMut, arguments))
            }
            ("checked_add", 3) => GoalKind::Checked(Binary::Add, arguments),
            ("checked_sub", 3) => GoalKind::Checked(Binary::Subtract, arguments),
            ("checked_mul", 3) => GoalKind::Checked(Binary::Multiply, arguments),
            ("call", 1..) => GoalKind::CallReference(arguments),
            (name, 2) if let Some(relation) = relation(name) => {
                GoalKind::Compare(relation, arguments.remove(0), arguments.remove(0))
            }
            _ => self.call(atom, arguments),
        }
    }
}
