//! Runs goals: heads, unification and the built-ins. The mode of a goal is read off which of its
//! variables are bound.

use smallvec::SmallVec;
use wamgen_syntax::{Diagnostic, Span};

use super::arithmetic::exact;
use super::builder::Binding;
use super::expression::Located;
use super::value::Value;
use super::{Analyser, Flow, Stop};
use crate::front::normal::{
    Binary, Expression, ExpressionKind, Goal, GoalKind, Relation, Variable,
};
use crate::front::tree::{Computation, Effects, Exit, Operation, Step};
use crate::front::types::Ty;

/// Where a result goes: into a free variable, or into a comparison with a value.
pub enum Target<'e> {
    Variable(&'e Expression),
    Value(Located),
}

impl Analyser<'_> {
    /// Runs a conjunction. If it does not reach its end, its last step says why.
    pub(super) fn goals(&mut self, goals: &[Goal]) -> Flow<()> {
        let outcome = goals.iter().try_for_each(|goal| self.nested(goal.span, |it| it.goal(goal)));
        self.close_path(outcome)
    }

    /// Ends the steps with [`Step::Invalid`] after an error.
    pub(super) fn close_path<T>(&mut self, outcome: Flow<T>) -> Flow<T> {
        if let Err(Stop::Error) = outcome {
            self.builder.abandoned += 1;
            return self.leave(Step::Invalid);
        }
        outcome
    }

    fn goal(&mut self, goal: &Goal) -> Flow<()> {
        let span = goal.span;
        match &goal.kind {
            GoalKind::Enter(head) => self.enter_clause(head),
            GoalKind::Leave(head) => self.leave_clause(head),
            GoalKind::Unify(left, right) => self.unify(left, right, span),
            GoalKind::Compare(relation, left, right) => {
                let (left, right) = (self.located(left)?, self.located(right)?);
                self.compare(*relation, left, right, span)
            }
            GoalKind::Assign { place, value, aligned } => {
                let (place, value) = (self.located(place)?, self.located(value)?);
                self.assign(place, value, *aligned)
            }
            GoalKind::Checked(op, arguments) => self.checked(*op, arguments, span),
            GoalKind::Call(name, arguments) => self.call_by_name(name, arguments, span),
            GoalKind::CallReference(arguments) => self.call_reference(arguments, span),
            GoalKind::Choice(choice) => self.choice(choice, span),
            GoalKind::Seldom => {
                self.builder.steps.push(Step::Seldom);
                Ok(())
            }
            GoalKind::Fail => self.leave(Step::Fail(span)),
            GoalKind::Unreachable => self.leave(Step::Unreachable),
            GoalKind::NextIns => self.exit(Exit::Next, span),
            GoalKind::FailIns => self.exit(Exit::Fail, span),
            GoalKind::JumpIns(address) => {
                let value = self.evaluate(address)?;
                let address = self.operand(value, Ty::CODE, address.span)?;
                self.exit(Exit::Jump(address), span)
            }
            GoalKind::StopIns(status) => {
                let value = self.evaluate(status)?;
                let status = self.operand(value, Ty::INT32, status.span)?;
                self.exit(Exit::Stop(status), span)
            }
            GoalKind::Invalid => Err(Stop::Error),
        }
    }

    /// Ends the path with a step that control does not get past.
    pub(super) fn leave<T>(&mut self, step: Step) -> Flow<T> {
        self.builder.steps.push(step);
        Err(Stop::Left)
    }

    /// A test whose outcome is known.
    pub(super) fn require(&mut self, holds: bool, span: Span) -> Flow<()> {
        if holds { Ok(()) } else { self.leave(Step::Fail(span)) }
    }

    fn exit(&mut self, exit: Exit, span: Span) -> Flow<()> {
        self.builder.body.needs_instruction.get_or_insert(span);
        self.builder.add_effects(Effects::Some);
        self.leave(Step::Exit(exit, span))
    }

    fn enter_clause(&mut self, head: &[Expression]) -> Flow<()> {
        let mut patterns = SmallVec::<[_; 4]>::new();
        for (index, pattern) in head.iter().enumerate() {
            let Binding::Bound(value, _) = self.builder.frame.bindings[index].clone() else {
                continue;
            };
            match self.free_variable(pattern) {
                Some(variable) => self.bind(variable, value, pattern.span),
                None => patterns.push((value, pattern)),
            }
        }
        for (value, pattern) in patterns {
            let expected = self.located(pattern)?;
            self.compare(Relation::Equal, (value, pattern.span), expected, pattern.span)?;
        }
        Ok(())
    }

    fn leave_clause(&mut self, head: &[Expression]) -> Flow<()> {
        for (index, pattern) in head.iter().enumerate() {
            if !matches!(self.builder.frame.bindings[index], Binding::Free) {
                continue;
            }
            let mut span = pattern.span;
            if let ExpressionKind::Variable(variable) = &pattern.kind {
                match self.builder.frame.bindings[variable.index] {
                    Binding::Bound(_, bound_at) => span = bound_at,
                    Binding::Free => return self.output_without_value(variable, span),
                    Binding::Partial(_) => {}
                }
            }
            let mut value = self.evaluate(pattern)?;
            if let Some(&Some(ty)) = self.builder.frame.declared.get(index) {
                value = self.accept(value, ty, span)?;
            }
            self.builder.frame.bind(index, Binding::Bound(value, span));
        }
        Ok(())
    }

    fn output_without_value(&mut self, variable: &Variable, span: Span) -> Flow<()> {
        let name = variable.name.as_deref().unwrap_or("_");
        let error = Diagnostic::error(span, format!("the output `{name}` gets no value"));
        self.report(error.help("a clause that succeeds must give a value to each output"))
    }

    fn unify(&mut self, left: &Expression, right: &Expression, span: Span) -> Flow<()> {
        let target = self.target(left)?;
        if let (Target::Value((value, _)), Some(variable)) = (&target, self.free_variable(right)) {
            self.bind(variable, value.clone(), span);
            return Ok(());
        }
        let value = self.located(right)?;
        self.deliver(target, value, span)
    }

    fn checked(&mut self, op: Binary, arguments: &[Expression], span: Span) -> Flow<()> {
        let (left, right) = (self.located(&arguments[0])?, self.located(&arguments[1])?);
        let target = self.target(&arguments[2])?;
        let left = (self.resolve_name(left.0, None)?, left.1);
        let right = (self.resolve_name(right.0, None)?, right.1);
        let (ty, operands) = self.numbers(left, right)?;
        self.check_integer(ty, arguments[0].span)?;
        let known = operands.map(|it| self.foldable(it));
        let result = if let ([Some(a), Some(b)], Some(encoding)) = (known, self.types.encoding(ty))
        {
            let result = exact(op, a, b).filter(|it| encoding.wrap(*it) == *it);
            self.require(result.is_some(), span)?;
            Value::integer(result.unwrap_or_default(), ty)
        } else {
            let id = self.builder.temporary(ty);
            let computation =
                Computation { operation: Operation::Binary(op), operands: operands.into(), ty };
            self.builder.steps.push(Step::Checked(id, computation, span));
            Value::temporary(id, ty)
        };
        self.deliver(target, (result, span), span)
    }

    pub(super) fn free_variable<'e>(&self, expression: &'e Expression) -> Option<&'e Variable> {
        let ExpressionKind::Variable(variable) = &expression.kind else { return None };
        matches!(self.builder.frame.bindings[variable.index], Binding::Free).then_some(variable)
    }

    pub(super) fn target<'e>(&mut self, expression: &'e Expression) -> Flow<Target<'e>> {
        match self.free_variable(expression) {
            Some(_) => Ok(Target::Variable(expression)),
            None => self.located(expression).map(Target::Value),
        }
    }

    pub(super) fn deliver(&mut self, target: Target, result: Located, span: Span) -> Flow<()> {
        let expected = match target {
            Target::Value(expected) => expected,
            Target::Variable(expression) => match self.free_variable(expression) {
                Some(variable) => {
                    self.bind(variable, result.0, span);
                    return Ok(());
                }
                None => self.located(expression)?,
            },
        };
        self.compare(Relation::Equal, expected, result, span)
    }

    fn bind(&mut self, variable: &Variable, value: Value, span: Span) {
        self.builder.name(&value, &variable.name);
        self.builder.frame.bind(variable.index, Binding::Bound(value, span));
    }
}
