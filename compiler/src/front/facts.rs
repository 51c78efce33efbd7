//! Follows what tests reveal about values. That shows which alternatives exclude each other, and
//! which tests cannot fail because the ones before them covered every other case.

use smallvec::{SmallVec, smallvec};

use super::normal::Relation;
use super::tree::{Arm, Body, Operand, Step, Test, TestId};
use super::types::{TypeKind, Types};

/// How many ways of reaching a point are told apart.
const MAX_WAYS: usize = 16;
/// How many subjects one way remembers.
const MAX_SUBJECTS: usize = 24;
/// How many separate ranges of a subject it remembers.
const MAX_RANGES: usize = 128;

/// What a test is about. Each has an integer value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Subject {
    Value(Operand),
    /// -1, 0 or 1 as the first is below, at or above the second.
    Order(Operand, Operand),
    /// 1 if the call succeeds.
    Outcome(TestId),
}

/// Inclusive ranges, in rising order.
type Ranges = SmallVec<[(i128, i128); 2]>;

/// One way of reaching a point: the values that some subjects can have there.
#[derive(Clone, Debug, Default)]
pub struct Facts(Vec<(Subject, Ranges)>);

/// Whether a subject lies `inside` a range, or else outside it.
struct Question {
    subject: Subject,
    domain: (i128, i128),
    range: (i128, i128),
    inside: bool,
}

impl Question {
    /// The values that are left if the answer is `answer`.
    fn values(&self, facts: &Facts, answer: bool) -> Ranges {
        let known = facts.0.iter().find(|(subject, _)| *subject == self.subject);
        let (low, high) = self.range;
        let mut left = Ranges::new();
        for &(from, to) in known.map_or(std::slice::from_ref(&self.domain), |(_, ranges)| ranges) {
            let mut keep = |from, to| left.extend((from <= to).then_some((from, to)));
            if answer == self.inside {
                keep(from.max(low), to.min(high));
            } else {
                keep(from, to.min(low - 1));
                keep(from.max(high + 1), to);
            }
        }
        left
    }
}

impl Facts {
    /// The least and greatest value of each subject that something is known about.
    pub fn bounds(&self) -> impl Iterator<Item = (Subject, i128, i128)> {
        self.0.iter().map(|(subject, ranges)| (*subject, ranges[0].0, ranges[ranges.len() - 1].1))
    }

    /// Whether the subject can have a value from `least` to `most`.
    pub fn allows(&self, subject: Subject, least: i128, most: i128) -> bool {
        let known = self.0.iter().find(|(other, _)| *other == subject);
        known.is_none_or(|(_, ranges)| ranges.iter().any(|it| it.0 <= most && least <= it.1))
    }

    fn with(mut self, subject: Subject, mut values: Ranges) -> Self {
        if values.len() > MAX_RANGES {
            values = smallvec![(values[0].0, values[values.len() - 1].1)];
        }
        self.0.retain(|(other, _)| *other != subject);
        if self.0.len() == MAX_SUBJECTS {
            self.0.remove(0);
        }
        self.0.push((subject, values));
        self
    }
}

/// Runs steps over all the ways that can reach them.
pub struct Follower<'a> {
    body: &'a Body,
    types: &'a Types,
    /// Each test met whose outcome is the same on every way.
    pub verdicts: Vec<(TestId, bool)>,
}

impl<'a> Follower<'a> {
    pub fn new(body: &'a Body, types: &'a Types) -> Self {
        Self { body, types, verdicts: Vec::new() }
    }

    /// The ways that get past the steps. Those that fail are added to `failed`, if it is given.
    pub fn follow(
        &mut self,
        steps: &[Step],
        mut ways: Vec<Facts>,
        mut failed: Option<&mut Vec<Facts>>,
    ) -> Vec<Facts> {
        for step in steps {
            if ways.is_empty() {
                break;
            }
            let failed = failed.as_deref_mut();
            ways = match step {
                Step::Test(test) => self.ask(test.id, self.question(test), ways, failed),
                Step::Call(call) => {
                    let question = call.same_as.map(|first| Question {
                        subject: Subject::Outcome(first),
                        domain: (0, 1),
                        range: (1, 1),
                        inside: true,
                    });
                    self.ask(call.id, question, ways, failed)
                }
                Step::Choice(arms, otherwise) => self.choice(arms, otherwise, ways, failed),
                Step::Scope(scope) => self.follow(&scope.steps, ways, failed),
                Step::Checked(..) | Step::Fail(_) => {
                    failed.into_iter().for_each(|failed| failed.extend_from_slice(&ways));
                    if matches!(step, Step::Fail(_)) { Vec::new() } else { ways }
                }
                Step::Exit(..) | Step::Unreachable | Step::Invalid => Vec::new(),
                _ => ways,
            };
        }
        ways
    }

    fn choice(
        &mut self,
        arms: &[Arm],
        otherwise: &[Step],
        entry: Vec<Facts>,
        mut failed: Option<&mut Vec<Facts>>,
    ) -> Vec<Facts> {
        let mut untried = entry.clone();
        let mut passed = Vec::new();
        for arm in arms {
            let mut refused = Vec::new();
            let chosen = self.follow(&arm.condition, untried, Some(&mut refused));
            passed.extend(self.follow(&arm.body, chosen, failed.as_deref_mut()));
            passed.truncate(MAX_WAYS + 1);
            untried = if refused.len() > MAX_WAYS { entry.clone() } else { refused };
        }
        let is_in_condition = failed.is_some();
        passed.extend(self.follow(otherwise, untried, failed));
        // What the arms learnt is only worth its cost while some later alternative can use it.
        if passed.len() > if is_in_condition { MAX_WAYS } else { 1 } { entry } else { passed }
    }

    fn ask(
        &mut self,
        id: TestId,
        question: Option<Question>,
        ways: Vec<Facts>,
        mut failed: Option<&mut Vec<Facts>>,
    ) -> Vec<Facts> {
        let Some(question) = question else {
            failed.into_iter().for_each(|failed| failed.extend_from_slice(&ways));
            return ways;
        };
        let mut passed = Vec::new();
        let mut can_fail = false;
        for facts in ways {
            let [if_true, if_false] = [true, false].map(|answer| question.values(&facts, answer));
            can_fail |= !if_false.is_empty();
            if let Some(failed) = failed.as_mut().filter(|_| !if_false.is_empty()) {
                failed.push(facts.clone().with(question.subject, if_false));
            }
            if !if_true.is_empty() {
                passed.push(facts.with(question.subject, if_true));
            }
        }
        if passed.is_empty() || !can_fail {
            self.verdicts.push((id, !can_fail));
        }
        passed
    }

    fn question(&self, test: &Test) -> Option<Question> {
        let [left, right] = [test.left, test.right].map(|it| self.body.representative(it));
        let constant = match right {
            Operand::Float(bits) => Some(float_rank(f64::from_bits(bits))?),
            // A mask has no value until its type is settled.
            Operand::Integer(..0, ty) if self.types.class(ty).is_some() => None,
            _ => self.body.integer(right, self.types),
        };
        let (subject, relation, pivot, (least, most)) = match (constant, left, right) {
            (Some(constant), ..) => {
                (Subject::Value(left), test.relation, constant, self.range(test))
            }
            (_, Operand::Temporary(a), Operand::Temporary(b)) if a > b => {
                (Subject::Order(right, left), test.relation.mirrored(), 0, (-1, 1))
            }
            _ => (Subject::Order(left, right), test.relation, 0, (-1, 1)),
        };
        let range = match relation {
            Relation::Equal | Relation::NotEqual => (pivot, pivot),
            Relation::Less => (least, pivot - 1),
            Relation::LessOrEqual => (least, pivot),
            Relation::Greater => (pivot + 1, most),
            Relation::GreaterOrEqual => (pivot, most),
        };
        // A NaN takes the place above every number, where no comparison but `\=` reaches it.
        let domain = (least, most + i128::from(self.types.is_float(test.ty)));
        let range = if range.0 > range.1 { (least, least - 1) } else { range };
        Some(Question { subject, domain, range, inside: relation != Relation::NotEqual })
    }

    fn range(&self, test: &Test) -> (i128, i128) {
        const ANY_NUMBER: (i128, i128) = (i64::MIN as i128, u64::MAX as i128);
        match self.types.kind(test.ty) {
            TypeKind::Regtype { members, .. } => (0, members.len() as i128 - 1),
            TypeKind::Float => ANY_NUMBER,
            _ => self.types.encoding(test.ty).map_or(ANY_NUMBER, |encoding| encoding.range()),
        }
    }
}

/// An integer that orders as the float does.
fn float_rank(value: f64) -> Option<i128> {
    let magnitude = i128::from(value.abs().to_bits());
    (!value.is_nan()).then_some(if value < 0.0 { -magnitude } else { magnitude })
}
