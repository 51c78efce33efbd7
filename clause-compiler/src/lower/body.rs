//! Conjunctions, calls and cuts.

use std::collections::hash_map::Entry;

use wamgen_bytecode::Label;

use super::{Ending, Future, Lowering};
use crate::catalogue::Builtin;
use crate::code::Operand::{self, Use};
use crate::code::{Code, Destination, Source};
use crate::goal::{Goal, GoalKind};
use crate::term::{Term, Var};

/// Whether control can get past some code.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Flow {
    Continues,
    Ended,
}

impl<'a> Lowering<'_, 'a> {
    pub(super) fn sequence(
        &mut self,
        goals: &'a [Goal<'a>],
        outer: &Future,
        ending: Ending,
    ) -> Flow {
        for (index, goal) in goals.iter().enumerate() {
            let rest = &goals[index + 1..];
            let future = outer.after(rest);
            let is_tail = ending == Ending::Return && rest.is_empty();
            if !self.advance_to(goal) {
                return Flow::Ended;
            }
            self.wake_before(goal, &outer.after(&goals[index..]));
            if self.goal(goal, &future, is_tail) == Flow::Ended {
                return Flow::Ended;
            }
            let has_returned = matches!(goal.kind, GoalKind::Call(..) | GoalKind::CallTerm(_));
            if has_returned
                && ending == Ending::Return
                && rest.len() > 1
                && self.share_tail(goal, &future)
            {
                return Flow::Ended;
            }
        }
        if ending == Ending::Continue {
            return Flow::Continues;
        }
        self.release_frame();
        let has_built = self.state.has_called && self.state.pushed > 0;
        self.leave(if has_built { "proceed_checked" } else { "proceed" }, &[]);
        Flow::Ended
    }

    /// A clause may be written more than once, but after a call only its frame matters. So a later
    /// copy can jump to what the first did from there.
    fn share_tail(&mut self, call: &Goal, future: &Future) -> bool {
        let slots = self.live(future).into_iter().map(|var| self.reserve_slot(var)).collect();
        let code = &mut self.writer.code;
        match self.writer.tails.entry((self.index, call.at.start, slots)) {
            Entry::Occupied(written) => {
                code.leave("jump", &[(*written.get()).into()]);
                true
            }
            Entry::Vacant(entry) => {
                let label = *entry.insert(code.new_label());
                code.place(label);
                false
            }
        }
    }

    fn goal(&mut self, goal: &'a Goal<'a>, future: &Future, is_tail: bool) -> Flow {
        match goal.kind {
            GoalKind::Unify(..) | GoalKind::Is(..) | GoalKind::Test(_) => {
                self.attempt(goal.kind, Code::FAIL, future)
            }
            GoalKind::Builtin(builtin, arguments) => self.builtin(builtin, arguments, Code::FAIL),
            GoalKind::Call(_, arguments) | GoalKind::CallTerm(arguments) => {
                return self.call(goal.kind, arguments, future, is_tail);
            }
            GoalKind::Fail => {
                self.leave("fail", &[]);
                return Flow::Ended;
            }
            GoalKind::Mark(level) => self.mark(level),
            GoalKind::Cut(level) => self.cut(level, future),
            GoalKind::CutTerm(level) => {
                // The clause's own level is no longer of use, so its variable can carry this one.
                let var = match level {
                    Term::Var(var) => var,
                    _ => self.clause.level,
                };
                self.cut_cleaning(var, future);
            }
            GoalKind::Disarm(level) => {
                let slot = self.save(level);
                self.save_levels(future);
                self.emit("disarm", &[slot.into()]);
            }
            GoalKind::If { .. } | GoalKind::Or(..) => return self.branches(goal, future, is_tail),
        }
        Flow::Continues
    }

    /// A goal that can go to `otherwise` instead of failing.
    pub(super) fn attempt(&mut self, goal: GoalKind<'a>, otherwise: Label, future: &Future) {
        match goal {
            GoalKind::Unify(a, b) => self.unify(a, b, otherwise),
            GoalKind::Is(value, expression) => {
                let result = self.evaluate(expression);
                self.make_room(value.cells());
                self.get_result(value, result, otherwise);
            }
            GoalKind::Test(test) => {
                self.test(test, otherwise);
                self.confirm_apart(Some(future));
            }
            GoalKind::Builtin(builtin, arguments) => self.builtin(builtin, arguments, otherwise),
            _ => self.leave("jump", &[otherwise.into()]),
        }
    }

    fn builtin(&mut self, builtin: Builtin, arguments: &'a [Term<'a>], otherwise: Label) {
        self.make_room(arguments.iter().map(|argument| argument.cells()).sum());
        let inputs = &arguments[..arguments.len() - usize::from(builtin.is_function)];
        let name = self.writer.symbols.name(builtin.name);
        let mut operands = vec![Operand::Member(name), Operand::Symbol(builtin.blamed)];
        operands.extend(inputs.iter().map(|&input| Use(self.build(input))));
        let branching = builtin.branching.filter(|_| otherwise != Code::FAIL);
        operands.extend(branching.map(|_| Operand::from(otherwise)));
        let instruction = branching.unwrap_or(builtin.instruction);
        if let Some(&output) = arguments.get(inputs.len()) {
            let result = self.define(instruction, &operands);
            self.match_with(output, result, otherwise);
        } else {
            self.emit(instruction, &operands);
            let mut has_variable = false;
            inputs.iter().for_each(|input| input.for_each_var(&mut |_| has_variable = true));
            if has_variable {
                self.note_binding();
            }
        }
        // It checks for its own room, but what it builds should still lead to a collection.
        self.state.pushed += 1;
    }

    fn call(
        &mut self,
        goal: GoalKind<'a>,
        arguments: &'a [Term<'a>],
        future: &Future,
        is_tail: bool,
    ) -> Flow {
        if !is_tail {
            self.save_all(&self.live(future));
        }
        self.pass_arguments(arguments, (!is_tail).then_some(future));
        let catalogue = self.writer.catalogue;
        let (names, mut operands) = match goal {
            GoalKind::Call(callee, _) => {
                self.state.may_clean |= catalogue.may_leave_cleanup(callee);
                match catalogue.direct_unit(self.writer.procedure, callee) {
                    Some(unit) => (
                        ["call_direct", "execute_direct"],
                        vec![Operand::Symbol(callee), Operand::Unit(unit)],
                    ),
                    None => (["call", "execute"], vec![Operand::Symbol(callee)]),
                }
            }
            _ => {
                self.state.may_clean = true;
                (["call_goal", "execute_goal"], vec![(arguments.len() as u32 - 1).into()])
            }
        };
        if is_tail {
            self.release_frame();
            self.leave(names[1], &operands);
            return Flow::Ended;
        }
        operands.push(self.live_slots(&self.live(future)));
        self.emit(names[0], &operands);
        self.after_call();
        Flow::Continues
    }

    fn after_call(&mut self) {
        self.lose_temps_and_levels();
        self.state.has_called = true;
        self.state.pushed = 0;
        self.state.may_wake = false;
    }

    /// Variables that first occur here are saved too, if the `future` after the call needs them.
    fn pass_arguments(&mut self, arguments: &'a [Term<'a>], future: Option<&Future>) {
        let cells = |term: &Term| term.cells() + u32::from(self.as_new_variable(*term).is_some());
        self.make_room(arguments.iter().map(cells).sum());
        let built: Vec<_> = (arguments.iter().enumerate())
            .map(|(index, &argument)| match argument {
                Term::Compound(..) | Term::Number(_) | Term::Text(_) => Some(self.build(argument)),
                Term::Var(var) if self.as_new_variable(argument).is_some() => arguments
                    [index + 1..]
                    .iter()
                    .any(|later| later.contains(var))
                    .then(|| self.load(var)),
                Term::Var(_) | Term::Constant(_) => None,
            })
            .collect();
        if let Some(future) = future {
            self.save_all(&self.live(future));
        }
        let mut moves = Vec::new();
        for ((&argument, built), number) in arguments.iter().zip(built).zip(0..) {
            let source = match (argument, built) {
                (_, Some(temp)) => Source::Temp(temp),
                (Term::Constant(constant), _) => Source::Constant(constant),
                (Term::Var(var), _) if !self.is_seen(var) => {
                    let survives =
                        future.is_some_and(|it| self.clause.occurs_in(var, &it.ranges()));
                    Source::Variable(survives.then(|| self.filled_slot(var)))
                }
                (Term::Var(var), _) => self.source(var),
                _ => unreachable!("every other argument has been built"),
            };
            moves.push((source, Destination::Argument(number)));
        }
        self.writer.code.moves(&moves);
    }

    pub(super) fn source(&mut self, var: Var) -> Source {
        self.only_in_slot(var).map_or_else(|| Source::Temp(self.load(var)), Source::Slot)
    }

    /// Notes that a level is the newest choice point.
    pub(super) fn mark(&mut self, level: Var) {
        self.place_mut(level).level = Some(self.state.choices);
    }

    fn cut(&mut self, level: Var, future: &Future) {
        if let Some(count) = self.choices_above(level) {
            if count > 0 {
                self.emit("cut_newest", &[count.into()]);
            }
            self.state.choices -= count as i32;
            return;
        }
        if self.state.may_clean {
            return self.cut_cleaning(level, future);
        }
        // An inner level that is still needed cannot be below this one, and an outer one is saved.
        match self.source(level) {
            Source::Temp(temp) => self.emit("cut_x", &[Use(temp)]),
            _ => {
                let slot = self.save(level);
                self.emit("cut_y", &[slot.into()]);
            }
        }
        self.mark(level);
    }

    fn cut_cleaning(&mut self, level: Var, future: &Future) {
        let live = self.live(future);
        self.save_all(&live);
        let slot = self.save(level);
        let live = self.live_slots(&live);
        self.emit("cut_cleaning", &[slot.into(), live]);
        self.lose_temps_and_levels();
        self.state.has_called = true;
    }

    /// Keeps the levels that the future needs, before the number of choice points becomes unknown.
    fn save_levels(&mut self, future: &Future) {
        for var in self.live(future) {
            if self.choices_above(var).is_some() {
                self.save(var);
            }
        }
        self.state.places.values_mut().for_each(|place| place.level = None);
    }
}
