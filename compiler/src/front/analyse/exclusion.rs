//! Finds a condition for each alternative that has no cut or arrow, so that its choice becomes an
//! if-then-else. Where there is none, the choice could have two solutions and is refused.

use wamgen_syntax::Diagnostic;

use super::choice::{Branch, starts_with_test};
use super::{Analyser, Flow};
use crate::front::facts::{Facts, Follower};
use crate::front::normal::Relation;
use crate::front::tree::{Effects, Operand, Step, Test, effects, might_fail};

/// The steps with which an alternative starts, before it has any effect.
struct Guard<'s> {
    /// Its position among the alternatives.
    branch: usize,
    parts: [&'s [Step]; 2],
    /// The value and the constant that its first test equates, if it is such a test.
    key: Option<(Operand, i128)>,
}

impl Guard<'_> {
    /// Settles the common case at once, which keeps a long table of facts quick.
    fn differs_in_key(&self, other: &Guard) -> bool {
        self.key.zip(other.key).is_some_and(|(own, other)| own.1 != other.1 && own.0 == other.0)
    }
}

impl Analyser<'_> {
    pub(super) fn find_conditions(&mut self, branches: &mut [Branch]) -> Flow<()> {
        let undecided = &branches[..branches.len().saturating_sub(1)];
        if undecided.iter().all(|branch| branch.condition.is_some()) {
            return Ok(());
        }
        let guards: Vec<Guard> =
            branches.iter().enumerate().map(|(index, branch)| self.guard(index, branch)).collect();
        let mut lengths = Vec::new();
        for (index, branch) in undecided.iter().enumerate().filter(|(_, it)| it.condition.is_none())
        {
            match self.shortest_exclusion(&guards[index], branch.uncut, &guards[index + 1..]) {
                Ok(length) => lengths.push((index, Some(length))),
                Err(rivals) => {
                    let rivals: Vec<&Branch> = rivals.into_iter().map(|it| &branches[it]).collect();
                    self.check_harmless(branch, &rivals)?;
                    lengths.push((index, None));
                }
            }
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

    /// How many steps of a guard, within `limit`, rule out every rival; or else the rivals that are left.
    fn shortest_exclusion(
        &self,
        guard: &Guard,
        limit: usize,
        rivals: &[Guard],
    ) -> Result<usize, Vec<usize>> {
        let mut follower = Follower::new(&self.builder.body, &self.types);
        let mut follow = |steps, ways| follower.follow(steps, ways, Some(&mut Vec::new()));
        let next = rivals[0].branch;
        let mut rivals: Vec<&Guard> =
            rivals.iter().filter(|it| !guard.differs_in_key(it)).collect();
        let mut ways = vec![Facts::default()];
        for (index, step) in guard.parts[1].iter().take(limit).enumerate() {
            let step = std::slice::from_ref(step);
            if might_fail(step) {
                ways = follow(step, ways);
                rivals.retain(|rival| {
                    !rival
                        .parts
                        .iter()
                        .fold(ways.clone(), |ways, part| follow(part, ways))
                        .is_empty()
                });
                if rivals.is_empty() {
                    return Ok(index + 1);
                }
            }
        }
        Err(if rivals.is_empty() {
            vec![next]
        } else {
            rivals.iter().map(|it| it.branch).collect()
        })
    }

    /// An alternative that excludes nothing is a condition as a whole, if that changes no meaning:
    /// either it has no solution, or no solution of it or of a rival can be told from another.
    fn check_harmless(&mut self, branch: &Branch, rivals: &[&Branch]) -> Flow<()> {
        if let Some((_, cut)) = branch.source.nested_cut {
            let error =
                Diagnostic::error(cut, "a cut inside a branch cannot become an if-then-else")
                    .also(rivals[0].source.span, "it decides whether this runs");
            return self.report(error.help("move the cut out of the branch, or use `->`"));
        }
        if branch.end.is_none() && !starts_with_test(&branch.body) {
            return Ok(());
        }
        let trace = |it: &Branch| match &it.end {
            Some(end) if !end.bindings.is_empty() => Effects::Some,
            _ => effects(it.condition.as_deref().unwrap_or_default()).max(effects(&it.body)),
        };
        let worst = rivals.iter().rev().max_by_key(|rival| trace(rival)).unwrap_or(&branch);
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

    fn guard<'s>(&self, index: usize, branch: &'s Branch) -> Guard<'s> {
        let harmless = |steps: &'s [Step]| {
            &steps[..steps.iter().take_while(|step| step.effects() == Effects::None).count()]
        };
        let condition = branch.condition.as_deref().unwrap_or_default();
        let first = harmless(condition);
        let second = if first.len() == condition.len() { harmless(&branch.body) } else { &[] };
        let body = &self.builder.body;
        let key = match first.iter().chain(second).find(|it| might_fail(std::slice::from_ref(it))) {
            Some(&Step::Test(Test { relation: Relation::Equal, left, right, .. })) => {
                let constant = body.integer(right, &self.types).filter(|it| *it >= 0);
                constant.map(|constant| (body.representative(left), constant))
            }
            _ => None,
        };
        Guard { branch: index, parts: [first, second], key }
    }
}
