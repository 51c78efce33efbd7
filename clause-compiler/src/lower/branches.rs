//! If-then-else and disjunction.

use std::collections::BTreeSet;

use wamgen_bytecode::Label;

use super::body::Flow;
use super::{Ending, Future, Lowering, Place, State};
use crate::code::{Code, Destination, Source, Temp};
use crate::goal::{Goal, GoalKind, Positions};
use crate::term::Var;

/// Where branches meet, and how they hand over the variables that are needed after.
struct Join {
    label: Label,
    handover: Handover,
    /// What holds whichever branch arrives, once one does.
    state: Option<State>,
}

enum Handover {
    /// No branch touches the frame, so each leaves the variables in these temporaries.
    Temps(Vec<(Var, Temp)>),
    Frame(Vec<Var>),
}

impl<'a> Lowering<'_, 'a> {
    pub(super) fn branches(&mut self, goal: &'a Goal<'a>, future: &Future, is_tail: bool) -> Flow {
        let mut join = (!is_tail).then(|| self.plan_join(goal, future));
        let mut next = Some(goal);
        // A chain of else-ifs is followed in a loop, and has one join.
        while let Some(goal) = next.take().filter(|goal| self.advance_to(goal)) {
            let second = self.first_branch(goal, future, &mut join);
            match second {
                [only @ Goal { kind: GoalKind::If { .. } | GoalKind::Or(..), .. }] => {
                    next = Some(only)
                }
                [
                    Goal { kind: GoalKind::Mark(level), .. },
                    only @ Goal { kind: GoalKind::Or(..), .. },
                ] => {
                    self.mark(*level);
                    next = Some(only);
                }
                _ => self.branch(second, future, &mut join),
            }
        }
        let Some(Join { label, state: Some(state), .. }) = join else { return Flow::Ended };
        self.writer.code.place(label);
        self.state = state;
        Flow::Continues
    }

    /// Writes the first branch, and leaves the code at the start of the second, which it returns.
    fn first_branch(
        &mut self,
        goal: &'a Goal<'a>,
        future: &Future,
        join: &mut Option<Join>,
    ) -> &'a [Goal<'a>] {
        match goal.kind {
            GoalKind::If { condition, then, otherwise } => {
                let fails = matches!(otherwise, [Goal { kind: GoalKind::Fail, .. }]);
                let label = self.writer.code.new_label();
                let before = self.state.clone();
                self.condition(condition, if fails { Code::FAIL } else { label }, goal, future);
                let pushed = self.state.pushed;
                self.branch(then, future, join);
                self.writer.code.place(label);
                self.state = State { pushed, ..before };
                otherwise
            }
            GoalKind::Or(left, right) => {
                let live = self.live(&future.after(right));
                self.save_all(&live);
                let alternative = self.writer.code.new_label();
                self.emit("try_branch", &[alternative.into()]);
                let before = self.state.clone();
                self.state.choices += 1;
                self.branch(left, future, join);
                self.state = before;
                let live = self.live_slots(&live);
                self.leave("branch_slots", &[live]);
                self.writer.code.place(alternative);
                self.emit("trust", &[0.into()]);
                self.lose_temps();
                right
            }
            _ => unreachable!("only these goals have branches"),
        }
    }

    /// The goals are part of the condition of `whole`, which `outer` follows.
    fn condition(&mut self, goals: &'a [Goal<'a>], otherwise: Label, whole: &Goal, outer: &Future) {
        for goal in goals {
            if !self.advance_to(goal) {
                return;
            }
            let GoalKind::If { condition, then, otherwise: other } = goal.kind else {
                let goals = Positions { start: goal.at.end, end: whole.at.end };
                let future = Future { goals, then: Some(outer) };
                self.attempt(goal.kind, otherwise, &future);
                self.confirm_match(otherwise, &future);
                continue;
            };
            // These are only tests, so nothing that they load has to outlast them.
            let places = self.state.places.clone();
            let (second, done) = (self.writer.code.new_label(), self.writer.code.new_label());
            self.condition(condition, second, whole, outer);
            self.condition(then, otherwise, whole, outer);
            self.leave("jump", &[done.into()]);
            self.writer.code.place(second);
            self.state.places.clone_from(&places);
            self.condition(other, otherwise, whole, outer);
            self.writer.code.place(done);
            self.state.places = places;
        }
    }

    fn plan_join(&mut self, goal: &Goal, future: &Future) -> Join {
        let mut needed = self.needed_after(goal, future);
        let handover = if goal.is_flat() {
            self.hold_levels_across(goal, future);
            let in_flight =
                |place: Place| !place.saved && (place.temp.is_some() || place.level.is_none());
            needed.retain(|&var| in_flight(self.place(var)));
            let carried = needed.into_iter();
            Handover::Temps(carried.map(|var| (var, self.writer.code.new_temp())).collect())
        } else {
            self.save_all(&self.live(future));
            for &var in &needed {
                self.reserve_slot(var);
            }
            Handover::Frame(needed)
        };
        Join { label: self.writer.code.new_label(), handover, state: None }
    }

    /// The variables that the future needs, of those that may have a value after the goal.
    fn needed_after(&self, goal: &Goal, future: &Future) -> Vec<Var> {
        let mut inner = BTreeSet::new();
        goal.walk(&mut |kind| {
            kind.for_each_var(&mut |var| {
                if self.clause.occurs_from(var, goal.at.end) {
                    inner.insert(var);
                }
            });
        });
        let ranges = future.ranges();
        inner.retain(|&var| self.clause.occurs_in(var, &ranges));
        inner.extend(self.live(future));
        inner.into_iter().collect()
    }

    fn branch(&mut self, goals: &'a [Goal<'a>], future: &Future, join: &mut Option<Join>) {
        let ending = if join.is_some() { Ending::Continue } else { Ending::Return };
        if let (Flow::Continues, Some(join)) = (self.sequence(goals, future, ending), join) {
            self.arrive(join);
        }
    }

    fn arrive(&mut self, join: &mut Join) {
        match &join.handover {
            Handover::Temps(carried) => {
                let moves: Vec<_> = (carried.iter())
                    .map(|&(var, temp)| (self.source_or_new(var), Destination::Temp(temp)))
                    .collect();
                self.writer.code.moves(&moves);
                self.load += moves.len();
                self.lose_temps();
                carried.iter().for_each(|&(var, temp)| self.bind(var, temp));
            }
            Handover::Frame(needed) => {
                self.save_all(needed);
                self.lose_temps_and_levels();
            }
        }
        self.leave("jump", &[join.label.into()]);
        let joined = join.state.get_or_insert_with(|| self.state.clone());
        joined.slots = joined.slots.max(self.state.slots);
        joined.pushed = joined.pushed.max(self.state.pushed);
        joined.has_called |= self.state.has_called;
        joined.may_clean |= self.state.may_clean;
        joined.may_wake |= self.state.may_wake;
    }

    fn source_or_new(&mut self, var: Var) -> Source {
        if self.is_seen(var) {
            return self.source(var);
        }
        self.state.pushed += 1;
        Source::Variable(None)
    }
}
