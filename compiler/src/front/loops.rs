//! Turns tail recursion into loops.

use super::analyse::Analysis;
use super::program::Mode;
use super::tree::{Callee, Operand, Repeat, Scope, Step};

/// Makes each function that calls itself last go back to its start instead.
pub fn find(analysis: &mut Analysis) {
    let Analysis { specialisations, types, .. } = analysis;
    for (id, specialisation) in specialisations.iter_mut().enumerate() {
        let body = &mut specialisation.body;
        let scope = body.scopes;
        let mut steps = std::mem::take(&mut body.steps);
        let mut loops = false;
        for_each_last_step(&mut steps, &body.outputs, &mut |step, outputs| {
            let Step::Call(call) = step else { return };
            // The next turn would reuse a local mutable or a buffer, so passing one takes a real call.
            if call.callee == Callee::Specialisation(id)
                && call.operands(Mode::Out).eq(outputs.iter().copied())
                && call.operands(Mode::In).all(|input| body.frame_reference(input, types).is_none())
            {
                let moves = body.inputs.iter().copied().zip(call.operands(Mode::In)).collect();
                *step = Step::Repeat(Repeat { scope, moves, outputs: Vec::new(), span: call.span });
                loops = true;
            }
        });
        if loops {
            body.scopes += 1;
            steps = vec![Step::Scope(Scope { id: scope, steps, declared_det: None })];
        }
        body.steps = steps;
    }
}

/// Visits each step after which nothing is left to do, with the operands that become `outputs`.
pub fn for_each_last_step(
    steps: &mut [Step],
    outputs: &[Operand],
    visit: &mut impl FnMut(&mut Step, &[Operand]),
) {
    let mut outputs = outputs.to_vec();
    for step in steps.iter_mut().rev() {
        match step {
            Step::Move(to, from) => {
                let moved = outputs.iter_mut().filter(|it| **it == Operand::Temporary(*to));
                moved.for_each(|output| *output = *from);
                continue;
            }
            Step::Seldom => continue,
            Step::Choice(arms, otherwise) => {
                for body in arms.iter_mut().map(|arm| &mut arm.body).chain([otherwise]) {
                    for_each_last_step(body, &outputs, visit);
                }
            }
            Step::Scope(scope) => for_each_last_step(&mut scope.steps, &outputs, visit),
            _ => visit(step, &outputs),
        }
        return;
    }
}
