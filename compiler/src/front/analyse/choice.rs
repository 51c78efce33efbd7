//! Runs the alternatives of a choice, and joins the values that they bind.

use std::mem::take;

use wamgen_syntax::Span;

use super::builder::{Binding, Memory};
use super::value::Value;
use super::{Analyser, Flow, Stop};
use crate::front::normal::{Alternative, Choice};
use crate::front::tree::{Arm, Effects, Mutable, Step, effects, might_fail};

/// An alternative that has been run.
pub struct Branch<'n> {
    pub source: &'n Alternative,
    /// `None` until one is found, if the text gave none.
    pub condition: Option<Vec<Step>>,
    pub undo: Vec<Mutable>,
    pub body: Vec<Step>,
    /// How many of its steps come before any cut, and so may become its condition.
    pub uncut: usize,
    /// `None` if control does not reach its end.
    pub end: Option<End>,
}

pub struct End {
    /// The variables that it binds and that are used after the choice.
    pub bindings: Vec<(usize, Binding)>,
    memory: Memory,
}

impl End {
    fn binding(&self, variable: usize) -> Option<&Binding> {
        self.bindings.iter().find(|(index, _)| *index == variable).map(|(_, binding)| binding)
    }
}

impl Branch<'_> {
    /// Whether it only fails, leaving the next alternative to run as if it were not there.
    fn is_idle(&self) -> bool {
        let tried = self.condition.as_ref().unwrap_or(&self.body);
        matches!(tried.last(), Some(Step::Fail(_)))
            && (self.condition.is_some() || self.source.nested_cut.is_none())
            && effects(tried) == Effects::None
            && !tried.iter().any(|step| matches!(step, Step::Seldom))
    }
}

impl Analyser<'_> {
    pub(super) fn choice(&mut self, choice: &Choice, span: Span) -> Flow<()> {
        let before = take(&mut self.builder.steps);
        let abandoned = self.builder.abandoned;
        let mut branches = Vec::new();
        for alternative in &choice.alternatives {
            let branch = self.branch(alternative, choice);
            let is_certain = branch.condition.as_deref().is_some_and(|it| !might_fail(it));
            if !branch.is_idle() {
                branches.push(branch);
            }
            if is_certain {
                break;
            }
        }
        let mut outcome = Ok(());
        if self.builder.abandoned == abandoned {
            outcome = self.find_conditions(&mut branches);
        }
        let outcome = outcome.and_then(|()| self.join(&mut branches));
        self.builder.steps = before;

        // The last alternative needs no condition: where that fails, the choice does.
        let Some(last) = branches.pop() else { return self.leave(Step::Fail(span)) };
        let otherwise = last.condition.into_iter().flatten().chain(last.body);
        if branches.is_empty() {
            self.builder.steps.extend(otherwise);
        } else {
            let arm = |it: Branch| match it.condition {
                Some(condition) => Arm { condition, undo: it.undo, body: it.body },
                None => Arm { condition: it.body, undo: it.undo, body: Vec::new() },
            };
            let arms = branches.into_iter().map(arm).collect();
            self.builder.steps.push(Step::Choice(arms, otherwise.collect()));
        }
        outcome
    }

    /// Runs an alternative, and leaves variables and mutables as the next one finds them.
    fn branch<'n>(&mut self, source: &'n Alternative, choice: &Choice) -> Branch<'n> {
        let entry = self.builder.memory.clone();
        let (trail, assigned) = (self.builder.frame.trail.len(), self.builder.assigned.len());
        let first = source.condition.as_ref().unwrap_or(&source.body);
        let (uncut, rest) =
            first.split_at(source.nested_cut.map_or(first.len(), |(goals, _)| goals));
        let mut outcome = self.goals(uncut);
        let uncut = self.builder.steps.len();
        outcome = outcome.and_then(|()| self.goals(rest));
        let undo = self.mutables_to_undo(assigned, &entry);
        // Effects stay, so they reach the next alternative unless this one has excluded it by then.
        let has_effects = (source.condition.is_some() || outcome.is_err())
            && effects(&self.builder.steps) != Effects::None;
        let condition = source.condition.as_ref().map(|_| take(&mut self.builder.steps));
        if condition.is_some() {
            outcome = outcome.and_then(|()| self.goals(&source.body));
        }
        let mut bindings = self.builder.frame.unwind(trail);
        bindings.retain(|(variable, _)| choice.used_later.contains(*variable));
        let memory = std::mem::replace(&mut self.builder.memory, entry);
        let body = take(&mut self.builder.steps);
        if has_effects && (condition.is_some() || !starts_with_test(&body)) {
            self.builder.new_epoch();
        }
        Branch {
            source,
            condition,
            undo,
            body,
            uncut,
            end: outcome.ok().map(|()| End { bindings, memory }),
        }
    }

    fn join(&mut self, branches: &mut [Branch]) -> Flow<()> {
        let mut ends: Vec<(&mut Vec<Step>, &End, Span)> = (branches.iter_mut())
            .filter_map(|it| Some((&mut it.body, it.end.as_ref()?, it.source.span)))
            .collect();
        if ends.is_empty() {
            return Err(Stop::Left);
        }
        self.builder.meet(ends.iter().map(|(_, end, _)| &end.memory));
        let mut variables: Vec<usize> =
            ends.iter().flat_map(|(_, end, _)| &end.bindings).map(|(index, _)| *index).collect();
        variables.sort_unstable();
        variables.dedup();
        for variable in variables {
            let values = ends.iter().map(|&(_, end, span)| match end.binding(variable) {
                Some(Binding::Bound(value, at)) => Ok((value, *at)),
                Some(Binding::Partial(at)) => Err(*at),
                _ => Err(span),
            });
            let binding = match values.collect::<Result<Vec<_>, _>>() {
                Ok(values) => {
                    let bodies = ends.iter_mut().map(|(body, ..)| &mut **body);
                    Binding::Bound(self.join_values(&values, bodies)?, values[0].1)
                }
                Err(without) => Binding::Partial(without),
            };
            self.builder.frame.bind(variable, binding);
        }
        Ok(())
    }

    /// One value for those of several paths. Each path's steps get the move that it needs.
    fn join_values<'s>(
        &mut self,
        values: &[(&Value, Span)],
        bodies: impl Iterator<Item = &'s mut Vec<Step>>,
    ) -> Flow<Value> {
        let first = values[0].0;
        if values.iter().all(|(value, _)| value.is_same(first)) {
            return Ok(first.clone());
        }
        let ty = self.common_type(values)?;
        let joined = self.builder.temporary(ty);
        for (&(value, span), body) in values.iter().zip(bodies) {
            std::mem::swap(&mut self.builder.steps, body);
            let operand = self.operand(value.clone(), ty, span);
            std::mem::swap(&mut self.builder.steps, body);
            let operand = operand?;
            body.push(Step::Move(joined, operand));
            let origin = self.builder.body.local_origin(operand);
            let temporary = &mut self.builder.body.temporaries[joined];
            temporary.local_origin = temporary.local_origin.max(origin);
        }
        Ok(Value::temporary(joined, ty))
    }
}

/// Whether a test comes before any effect. Such steps are never a condition as a whole.
pub fn starts_with_test(steps: &[Step]) -> bool {
    let mut harmless = steps.iter().take_while(|step| step.effects() == Effects::None);
    harmless.any(|step| matches!(step, Step::Test(_)))
}
