//! Notes at each choice which variables are mentioned after it. Only those need one value where its
//! alternatives meet, and only those can tell two solutions apart.

use crate::front::normal::{Expression, ExpressionKind, Goal, GoalKind, VariableSet};

pub fn annotate(body: &mut [Goal], arity: usize) {
    let mut later = VariableSet::default();
    (0..arity).for_each(|argument| later.insert(argument));
    goals(body, &mut later);
}

/// Goes backward, adding the variables that it passes to `later`.
fn goals(sequence: &mut [Goal], later: &mut VariableSet) {
    for goal in sequence.iter_mut().rev() {
        match &mut goal.kind {
            GoalKind::Enter(arguments)
            | GoalKind::Leave(arguments)
            | GoalKind::Checked(_, arguments)
            | GoalKind::Call(_, arguments)
            | GoalKind::CallReference(arguments) => expressions(arguments.iter_mut(), later),
            GoalKind::Unify(left, right)
            | GoalKind::Compare(_, left, right)
            | GoalKind::Assign { place: left, value: right, .. } => {
                expressions([left, right].into_iter(), later);
            }
            GoalKind::JumpIns(argument) | GoalKind::StopIns(argument) => {
                expression(argument, later)
            }
            GoalKind::Choice(choice) => {
                choice.used_later = later.clone();
                for alternative in &mut choice.alternatives {
                    let mut inside = choice.used_later.clone();
                    goals(&mut alternative.body, &mut inside);
                    goals(alternative.condition.as_deref_mut().unwrap_or_default(), &mut inside);
                    later.add_all(&inside);
                }
            }
            GoalKind::Seldom
            | GoalKind::Fail
            | GoalKind::Unreachable
            | GoalKind::NextIns
            | GoalKind::FailIns
            | GoalKind::Invalid => {}
        }
    }
}

fn expressions<'e>(
    sequence: impl DoubleEndedIterator<Item = &'e mut Expression>,
    later: &mut VariableSet,
) {
    sequence.rev().for_each(|item| expression(item, later));
}

fn expression(item: &mut Expression, later: &mut VariableSet) {
    match &mut item.kind {
        ExpressionKind::Variable(variable) => later.insert(variable.index),
        ExpressionKind::Apply(_, operands) => expressions(operands.iter_mut(), later),
        ExpressionKind::PredicateType(types) => {
            expressions(types.iter_mut().map(|(_, it)| it), later)
        }
        ExpressionKind::After(before, result) => {
            later.insert(result.index);
            goals(before, later);
        }
        _ => {}
    }
}
