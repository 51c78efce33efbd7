//! Infers which specialisations can fail, and checks those that are declared det.
//!
//! All start as det, and one becomes semidet when a failure reaches the end of its body. So a
//! recursive predicate is det unless something else in it fails.

use wamgen_syntax::{Diagnostic, Span};

use super::analyse::Analysis;
use super::facts::{Facts, Follower};
use super::program::{PredicateId, Program};
use super::tree::{Body, Callee, Specialisation, Step};

pub fn infer(program: &Program, analysis: &mut Analysis, errors: &mut Vec<Diagnostic>) {
    let Analysis { specialisations, types, .. } = analysis;
    let properties = |it: &Specialisation| &program.predicates[it.predicate].properties;
    for specialisation in specialisations.iter_mut() {
        specialisation.can_fail = properties(specialisation).semidet;
        let body = &mut specialisation.body;
        let mut follower = Follower::new(body, types);
        follower.follow(&body.steps, vec![Facts::default()], None);
        for (test, verdict) in follower.verdicts {
            body.verdicts[test] = Some(verdict);
        }
    }

    let mut changed = true;
    while std::mem::take(&mut changed) {
        // A callee is mostly made after its caller.
        for id in (0..specialisations.len()).rev() {
            let it = &specialisations[id];
            if !it.can_fail
                && !properties(it).det
                && Search::new(specialisations, it).run().is_some()
            {
                specialisations[id].can_fail = true;
                changed = true;
            }
        }
    }

    for specialisation in specialisations.iter() {
        let mut search = Search::new(specialisations, specialisation);
        let failure = search.run().filter(|_| properties(specialisation).det);
        let own = failure.map(|span| (specialisation.predicate, span));
        for (predicate, span) in search.broken_promises.into_iter().chain(own) {
            let predicate = &program.predicates[predicate];
            let error =
                Diagnostic::error(span, format!("`{predicate}` is declared det but can fail"))
                    .label("this can fail, and no alternative follows")
                    .also(predicate.span(), "declared here");
            errors.push(error.help("add a last alternative, which may be `unreachable`"));
        }
    }
}

/// Looks for a failure that no alternative catches.
struct Search<'a> {
    specialisations: &'a [Specialisation],
    body: &'a Body,
    /// The failures of unfolded predicates that are declared det.
    broken_promises: Vec<(PredicateId, Span)>,
}

/// How some steps can end.
#[derive(Clone, Copy)]
struct Ends {
    failure: Option<Span>,
    success: bool,
}

impl<'a> Search<'a> {
    fn new(specialisations: &'a [Specialisation], subject: &'a Specialisation) -> Self {
        Self { specialisations, body: &subject.body, broken_promises: Vec::new() }
    }

    fn run(&mut self) -> Option<Span> {
        self.steps(&self.body.steps).failure
    }

    fn steps(&mut self, steps: &[Step]) -> Ends {
        let mut failure = None;
        for step in steps {
            let ends = self.step(step);
            failure = failure.or(ends.failure);
            if !ends.success {
                return Ends { failure, success: false };
            }
        }
        Ends { failure, success: true }
    }

    fn step(&mut self, step: &Step) -> Ends {
        let test = |verdict: Option<bool>, span| Ends {
            failure: (verdict != Some(true)).then_some(span),
            success: verdict != Some(false),
        };
        match step {
            Step::Test(it) => test(self.body.verdicts[it.id], it.span),
            Step::Checked(.., span) => test(None, *span),
            Step::Fail(span) => test(Some(false), *span),
            Step::Call(call) => {
                let can_fail = match call.callee {
                    Callee::Specialisation(id) => self.specialisations[id].can_fail,
                    Callee::Imported { can_fail, .. } => can_fail,
                    Callee::Reference(_) => true,
                };
                test(if can_fail { self.body.verdicts[call.id] } else { Some(true) }, call.span)
            }
            Step::Choice(arms, otherwise) => {
                let mut ends = Ends { failure: None, success: false };
                let mut add = |more: Ends| {
                    ends.failure = ends.failure.or(more.failure);
                    ends.success |= more.success;
                };
                let all_can_fail = arms.iter().all(|arm| {
                    let condition = self.steps(&arm.condition);
                    if condition.success {
                        add(self.steps(&arm.body));
                    }
                    condition.failure.is_some()
                });
                if all_can_fail {
                    add(self.steps(otherwise));
                }
                ends
            }
            Step::Scope(scope) => {
                let ends = self.steps(&scope.steps);
                self.broken_promises.extend(scope.declared_det.zip(ends.failure));
                ends
            }
            Step::Exit(..) | Step::Unreachable | Step::Invalid => {
                Ends { failure: None, success: false }
            }
            _ => Ends { failure: None, success: true },
        }
    }
}
