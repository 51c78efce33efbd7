//! Unifying the head of a clause, less what choosing the clause has established.

use super::{Ending, Future, Lowering, Writer};
use crate::code::Operand::Use;
use crate::code::Temp;
use crate::goal::{GoalKind, Positions};
use crate::term::{Term, Var};

/// What is known of a term that a pattern of the head stands against.
pub(crate) enum Argument {
    Unknown(Temp),
    /// It has the pattern's constant or functor.
    Identified(Temp),
    /// It has the pattern's functor, and its arguments have been read.
    Opened(Vec<Argument>),
    /// Nothing is left to do: no clause needs it, or it is identical to an earlier occurrence of
    /// the same variable.
    Settled,
}

/// What else choosing the clause has found out.
#[derive(Clone, Copy, Default)]
pub(crate) struct Established {
    /// This many of its first goals hold.
    pub guards: usize,
    /// How many choice points the procedure has made. Without it, the level to cut to comes in a register.
    pub choices: Option<u32>,
    /// Unifying the head runs no hook.
    pub head_is_certain: bool,
}

impl Writer<'_> {
    /// Points the machine's `s` at the arguments of a term that is known to be compound.
    pub fn open_compound(&mut self, term: Temp, is_list: bool) {
        if self.open.take() != Some(term) {
            self.code.emit(if is_list { "open_list" } else { "open_struct" }, &[Use(term)]);
        }
    }
}

impl<'a> Lowering<'_, 'a> {
    pub fn clause(mut self, arguments: &[Argument], established: Established) {
        let Established { guards: decided, choices, head_is_certain } = established;
        let (level, level_temp) = (self.clause.level, self.writer.code.level());
        match choices {
            Some(count) => self.place_mut(level).level = Some(-(count as i32)),
            None => self.bind(level, level_temp),
        }
        let for_frame = self.bound_for_frame(decided);
        let (mut identified, mut unknown) = (Vec::new(), Vec::new());
        self.sort_arguments(self.clause.head, arguments, &mut identified, &mut unknown);
        identified.sort_by_key(|&(_, temp)| self.writer.open != Some(temp));
        for (pattern, temp) in identified {
            self.read_arguments(pattern, temp, &for_frame, &mut unknown);
        }
        self.writer.open = None;
        self.make_room(unknown.iter().map(|(pattern, _)| pattern.cells()).sum());
        // Constants are the cheapest to compare, and the likeliest to differ.
        unknown.sort_by_key(|(pattern, _)| !matches!(pattern, Term::Constant(_)));
        for (pattern, temp) in unknown {
            self.get(pattern, temp, &for_frame);
        }
        self.state.may_wake &= !head_is_certain;
        let end = Future { goals: Positions::default(), then: None };
        self.sequence(&self.clause.body[decided..], &end, Ending::Return);
    }

    fn sort_arguments(
        &mut self,
        patterns: &'a [Term<'a>],
        arguments: &[Argument],
        identified: &mut Vec<(Term<'a>, Temp)>,
        unknown: &mut Vec<(Term<'a>, Temp)>,
    ) {
        for (&pattern, argument) in patterns.iter().zip(arguments) {
            match (argument, self.as_new_variable(pattern)) {
                (Argument::Unknown(temp), Some(var)) => self.bind(var, *temp),
                (Argument::Unknown(temp), None) => unknown.push((pattern, *temp)),
                (Argument::Identified(temp), _) if !pattern.arguments().is_empty() => {
                    identified.push((pattern, *temp));
                }
                (Argument::Opened(inner), _) => {
                    self.sort_arguments(pattern.arguments(), inner, identified, unknown);
                }
                (Argument::Identified(_) | Argument::Settled, _) => {}
            }
        }
    }

    fn read_arguments(
        &mut self,
        pattern: Term<'a>,
        subject: Temp,
        for_frame: &[Var],
        unknown: &mut Vec<(Term<'a>, Temp)>,
    ) {
        let is_void = |term: &Term| matches!(term, Term::Var(var) if self.clause.is_void(*var));
        let Some(last) = pattern.arguments().iter().rposition(|term| !is_void(term)) else {
            return;
        };
        let arguments = &pattern.arguments()[..=last];
        self.writer.open_compound(subject, pattern.functor() == Some(self.writer.symbols.list));
        if arguments
            .iter()
            .any(|term| matches!(term, Term::Var(var) if for_frame.binary_search(var).is_ok()))
        {
            self.ensure_frame();
        }
        let mut nested = Vec::new();
        for &argument in arguments {
            match self.as_new_variable(argument) {
                Some(var) if self.clause.is_void(var) => self.emit("skip", &[]),
                Some(var) if for_frame.binary_search(&var).is_ok() => {
                    let slot = self.filled_slot(var);
                    self.emit("read_y", &[slot.into()]);
                }
                Some(var) => {
                    let temp = self.define("read_x", &[]);
                    self.bind(var, temp);
                }
                None => nested.push((argument, self.define("read_x", &[]))),
            }
        }
        // These continue the term that the clause was chosen by, so they are input: check them first.
        unknown.splice(0..0, nested);
    }

    /// The variables of the head that nothing needs until the first call has returned, in order.
    /// There are none if a test could make that call, and so the frame, unnecessary.
    fn bound_for_frame(&self, decided: usize) -> Vec<Var> {
        let body = &self.clause.body[decided..];
        let is_inline =
            |kind| matches!(kind, GoalKind::Is(..) | GoalKind::Unify(..) | GoalKind::Cut(_));
        let Some(call) = body.iter().find(|goal| !is_inline(goal.kind)) else { return Vec::new() };
        if !matches!(call.kind, GoalKind::Call(..) | GoalKind::CallTerm(_)) {
            return Vec::new();
        }
        let waits = |&var: &Var| matches!(self.clause.occurrences[var as usize], &[0, next, ..] if next >= call.at.end);
        (0..self.clause.occurrences.len() as Var).filter(waits).collect()
    }
}
