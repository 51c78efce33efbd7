//! Finds a condition for each alternative that has no cut or arrow, so that its choice becomes an
//! if-then-else. Where there is none, the choice could have two solutions and is refused.

use indexmap::IndexSet;
use wamgen_syntax::Diagnostic;

use super::choice::{Branch, starts_with_test};
use super::rivals::{Bounds, Rivals, Search};
use super::{Analyser, Flow};
use crate::front::facts::{Facts, Follower, Subject};
use crate::front::tree::{Effects, Step, effects, might_fail};

/// So few alternatives are compared with each other sooner than their bounds are found.
const FEW_ALTERNATIVES: usize = 8;

/// The steps with which an alternative starts, before it has any effect: of its condition, and of its body.
type Guard<'s> = [&'s [Step]; 2];

fn guard<'s>(branch: &'s Branch) -> Guard<'s> {
    let harmless = |steps: &'s [Step]| {
        &steps[..steps.iter().take_while(|step| step.effects() == Effects::None).count()]
    };
    let condition = branch.condition.as_deref().unwrap_or_default();
    let first = harmless(condition);
    [first, if first.len() == condition.len() { harmless(&branch.body) } else { &[] }]
}

/// Whether a solution of the alternative can be told from one of another.
fn trace(branch: &Branch) -> Effects {
    match &branch.end {
        Some(end) if !end.bindings.is_empty() => Effects::Some,
        _ => effects(branch.condition.as_deref().unwrap_or_default()).max(effects(&branch.body)),
    }
}

/// Compares the guards of one choice.
struct Contest<'a> {
    follower: Follower<'a>,
    guards: Vec<Guard<'a>>,
    /// Bounds name a subject by its place here.
    subjects: IndexSet<Subject>,
}

/// The ways that get past each test of a guard, as far as it has been followed.
type Stages = Vec<Vec<Facts>>;

impl Contest<'_> {
    fn pass(&mut self, guard: Guard, ways: Vec<Facts>) -> Vec<Facts> {
        guard
            .iter()
            .fold(ways, |ways, part| self.follower.follow(part, ways, Some(&mut Vec::new())))
    }

    fn index(&mut self, alternatives: impl Iterator<Item = usize>) -> Rivals<usize> {
        let mut boxes = Vec::new();
        for alternative in alternatives {
            let mut ways = Vec::new();
            if self.guards.len() > FEW_ALTERNATIVES {
                ways = self.pass(self.guards[alternative], vec![Facts::default()]);
            }
            ways.resize_with(ways.len().max(1), Facts::default);
            for way in ways {
                let numbered = |(it, least, most)| (self.subjects.insert_full(it).0, least, most);
                let mut bounds: Bounds<usize> = way.bounds().map(numbered).collect();
                bounds.sort_unstable();
                boxes.push((bounds, alternative));
            }
        }
        Rivals::new(boxes)
    }

    fn survives(&mut self, rival: usize, stages: &[Vec<Facts>]) -> bool {
        stages.iter().rev().all(|ways| !self.pass(self.guards[rival], ways.clone()).is_empty())
    }

    fn next_survivor(&mut self, search: &mut Search<usize>, stages: &Stages) -> Option<usize> {
        loop {
            let fits = |way: &Facts, bounds: &Bounds<usize>| {
                bounds.iter().all(|&(it, least, most)| way.allows(self.subjects[it], least, most))
            };
            let rival = search.next(|bounds| {
                stages.last().is_none_or(|ways| ways.iter().any(|way| fits(way, bounds)))
            })?;
            if self.survives(rival, stages) {
                return Some(rival);
            }
        }
    }

    /// How many steps of a guard, within `limit`, rule out every rival; or else one that is left.
    fn shortest_exclusion(
        &mut self,
        own: usize,
        limit: usize,
        rivals: &Rivals<usize>,
    ) -> Result<usize, (usize, Stages)> {
        let mut search = rivals.after(own);
        let mut rival = own + 1;
        let mut stages = Stages::new();
        for (index, step) in self.guards[own][1].iter().take(limit).enumerate() {
            let step = std::slice::from_ref(step);
            if might_fail(step) {
                let ways = stages.last().cloned().unwrap_or_else(|| vec![Facts::default()]);
                stages.push(self.pass([step, &[]], ways));
                if !self.survives(rival, &stages[stages.len() - 1..]) {
                    let Some(next) = self.next_survivor(&mut search, &stages) else {
                        return Ok(index + 1);
                    };
                    rival = next;
                }
            }
        }
        Err((rival, stages))
    }
}

impl Analyser<'_> {
    pub(super) fn find_conditions(&mut self, branches: &mut [Branch]) -> Flow<()> {
        let undecided = &branches[..branches.len().saturating_sub(1)];
        if undecided.iter().all(|branch| branch.condition.is_some()) {
            return Ok(());
        }
        let mut contest = Contest {
            follower: Follower::new(&self.builder.body, &self.types),
            guards: branches.iter().map(guard).collect(),
            subjects: IndexSet::new(),
        };
        let rivals = contest.index(1..branches.len());
        let mut by_trace = [None, None];
        let mut lengths = Vec::new();
        let mut overlaps = Vec::new();
        for (index, branch) in undecided.iter().enumerate().filter(|(_, it)| it.condition.is_none())
        {
            let exclusion = contest.shortest_exclusion(index, branch.uncut, &rivals);
            lengths.push((index, exclusion.as_ref().ok().copied()));
            let Err((rival, stages)) = exclusion else { continue };
            // Of the many that may overlap it, the one that leaves the clearest trace decides.
            let worst = [Effects::Some, Effects::Pending].iter().zip(&mut by_trace).find_map(
                |(wanted, group)| {
                    let members = (1..branches.len()).filter(|&it| trace(&branches[it]) == *wanted);
                    let group = group.get_or_insert_with(|| contest.index(members));
                    contest.next_survivor(&mut group.after(index), &stages)
                },
            );
            overlaps.push((branch, &branches[rival], &branches[worst.unwrap_or(rival)]));
        }
        for (branch, rival, worst) in overlaps {
            self.check_harmless(branch, rival, worst)?;
        }
        for (index, length) in lengths {
            let branch = &mut branches[index];
            let rest = branch.body.split_off(length.unwrap_or(branch.body.len()));
            branch.condition = Some(std::mem::replace(&mut branch.body, rest));
            if length.is_some() {
                branch.undo.clear();
            }
        }
        Ok(())
    }

    /// An alternative that excludes nothing is a condition as a whole, if that changes no meaning:
    /// either it has no solution, or no solution of it or of a rival can be told from another.
    fn check_harmless(&mut self, branch: &Branch, rival: &Branch, worst: &Branch) -> Flow<()> {
        if let Some((_, cut)) = branch.source.nested_cut {
            let error =
                Diagnostic::error(cut, "a cut inside a branch cannot become an if-then-else")
                    .also(rival.source.span, "it decides whether this runs");
            return self.report(error.help("move the cut out of the branch, or use `->`"));
        }
        if branch.end.is_none() && !starts_with_test(&branch.body) {
            return Ok(());
        }
        let error = Diagnostic::error(branch.source.span, "this could have more than one solution")
            .label("this alternative can succeed")
            .also(worst.source.span, "and so can this one")
            .note("imProlog keeps no choice points")
            .help(
                "add a cut or `->`, or start the alternatives with tests that exclude each other",
            );
        match trace(branch).max(trace(worst)) {
            Effects::None => {}
            Effects::Pending => {
                let error = self.builder.with_callers(error);
                self.builder.if_recursion_has_effects.push(error);
            }
            Effects::Some => return self.report(error),
        }
        Ok(())
    }
}
