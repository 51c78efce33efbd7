//! The places where the hooks of attributed variables run.
//!
//! A call or a return runs them by itself. Between a unification and any other goal, an instruction
//! must. [`crate::outline`] later moves those out of the usual way.

use wamgen_bytecode::Label;

use super::{Future, Lowering};
use crate::code::{Code, Instruction, Operand, Step};
use crate::goal::{Goal, GoalKind};

impl<'a> Lowering<'_, 'a> {
    /// The code just written may have bound a variable that came from elsewhere.
    pub(super) fn note_binding(&mut self) {
        self.state.may_wake = self.writer.code.machine.has_attributes;
    }

    /// `future` starts with the goal.
    pub(super) fn wake_before(&mut self, goal: &Goal, future: &Future) {
        match goal.kind {
            _ if !self.state.may_wake => {}
            GoalKind::Unify(..) | GoalKind::Call(..) | GoalKind::CallTerm(_) => {}
            GoalKind::Cut(_) => {
                self.emit_waking("wake_once", &[], Some(future));
            }
            _ => {
                self.hold_levels(future);
                self.emit_waking("wake", &[], Some(future));
            }
        }
    }

    /// Follows a goal of a condition, whose unification counts only if the hooks agree.
    pub(super) fn confirm_match(&mut self, otherwise: Label, future: &Future) {
        if self.state.may_wake && otherwise == Code::FAIL {
            self.emit_waking("wake_once", &[], Some(future));
        } else if self.state.may_wake {
            self.emit_waking("match_again", &[otherwise.into()], Some(future));
        }
    }

    /// Follows a test, which may be `\=`. Without a `future`, there is no frame yet.
    pub(super) fn confirm_apart(&mut self, future: Option<&Future>) {
        if let Some(&Step::Instruction(Instruction { name: "if_apart", operands, .. })) =
            self.writer.code.steps.last()
            && self.writer.code.machine.has_attributes
        {
            self.emit_waking("apart_again", operands, future);
            self.writer.open = None;
        }
    }

    /// Branches that join without a frame must agree on whether the choice points can be counted.
    pub(super) fn hold_levels_across(&mut self, branches: &Goal, future: &Future) {
        let mut may_bind = false;
        branches.walk(&mut |kind| {
            may_bind |=
                matches!(kind, GoalKind::Unify(..) | GoalKind::Is(..) | GoalKind::Builtin(..));
        });
        if may_bind && self.writer.code.machine.has_attributes {
            self.hold_levels(future);
        }
    }

    /// A hook may leave choice points, and then a level can no longer be found by counting.
    fn hold_levels(&mut self, future: &Future) {
        for var in self.live(future) {
            if self.choices_above(var).is_some() && !self.place(var).saved {
                self.load(var);
            }
        }
        self.state.places.values_mut().for_each(|place| place.level = None);
    }

    fn emit_waking(
        &mut self,
        name: &'static str,
        operands: &[Operand<'a>],
        future: Option<&Future>,
    ) {
        let has_frame = self.state.has_frame;
        let mut saved = future.filter(|_| has_frame).map_or_else(Vec::new, |it| self.live(it));
        saved.retain(|&var| self.place(var).saved);
        let places = [Operand::Site { has_frame }, self.live_slots(&saved)];
        self.emit(name, &[operands, &places].concat());
        self.state.may_wake = false;
    }
}
