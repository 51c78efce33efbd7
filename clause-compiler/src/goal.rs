//! Clauses in normal form: the few kinds of goal that the code generator knows.

use wamgen_bytecode::SymbolId;
use wamgen_syntax::Span;

use crate::catalogue::Builtin;
use crate::term::{Term, Var};

pub(crate) struct Procedure<'a> {
    pub name: SymbolId,
    pub arity: u32,
    pub flags: u32,
    pub clauses: Vec<Clause<'a>>,
}

pub(crate) struct Clause<'a> {
    pub span: Span,
    pub head: &'a [Term<'a>],
    pub body: &'a [Goal<'a>],
    /// For each variable, the positions of the goals that it occurs in, once for each occurrence
    /// and in order. The head has position 0.
    pub occurrences: &'a [&'a [u32]],
    /// Stands for the choice point that was newest when the procedure was called.
    pub level: Var,
}

impl Clause<'_> {
    pub fn is_void(&self, var: Var) -> bool {
        self.occurrences[var as usize].len() == 1
    }

    pub fn cuts(&self) -> bool {
        !self.occurrences[self.level as usize].is_empty()
    }

    /// Whether the variable occurs at this position or a later one.
    pub fn occurs_from(&self, var: Var, position: u32) -> bool {
        self.occurrences[var as usize].last().is_some_and(|&last| last >= position)
    }

    /// Whether the variable occurs in any of these ranges, which are in order.
    pub fn occurs_in(&self, var: Var, mut ranges: &[Positions]) -> bool {
        let positions = self.occurrences[var as usize];
        while let Some(first) = ranges.first() {
            let next = positions.partition_point(|&position| position < first.start);
            let Some(&position) = positions.get(next) else { break };
            if position < first.end {
                return true;
            }
            ranges = &ranges[ranges.partition_point(|range| range.end <= position)..];
        }
        false
    }
}

/// Goals are numbered in the order of the text, so the goals inside one are a range.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Positions {
    pub start: u32,
    pub end: u32,
}

impl Positions {
    pub fn of(goals: &[Goal]) -> Self {
        match (goals.first(), goals.last()) {
            (Some(first), Some(last)) => Self { start: first.at.start, end: last.at.end },
            _ => Self::default(),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Goal<'a> {
    pub kind: GoalKind<'a>,
    pub at: Positions,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum GoalKind<'a> {
    Unify(Term<'a>, Term<'a>),
    Is(Term<'a>, Term<'a>),
    Test(Test<'a>),
    Builtin(Builtin, &'a [Term<'a>]),
    Call(SymbolId, &'a [Term<'a>]),
    /// `call/N`.
    CallTerm(&'a [Term<'a>]),
    Fail,
    /// Lets a new variable stand for the newest choice point.
    Mark(Var),
    /// Cuts back to a level that this clause marked.
    Cut(Var),
    /// Cuts back to a level that came from elsewhere.
    CutTerm(Term<'a>),
    /// Removes just the choice point at a level, for `*->`.
    Disarm(Var),
    /// An if-then-else whose condition needs no choice point: if it fails, it has bound nothing.
    If {
        condition: &'a [Goal<'a>],
        then: &'a [Goal<'a>],
        otherwise: &'a [Goal<'a>],
    },
    /// A disjunction, with a choice point.
    Or(&'a [Goal<'a>], &'a [Goal<'a>]),
}

impl GoalKind<'_> {
    /// Visits each occurrence of a variable, but not those in the goals inside this one.
    pub fn for_each_var(self, visit: &mut impl FnMut(Var)) {
        use GoalKind::*;
        let mut visit_term = |term: Term| term.for_each_var(visit);
        match self {
            Unify(a, b) | Is(a, b) => [a, b].into_iter().for_each(visit_term),
            Test(test) => test.terms().for_each(visit_term),
            Builtin(_, terms) | Call(_, terms) | CallTerm(terms) => {
                terms.iter().copied().for_each(visit_term);
            }
            Mark(var) | Cut(var) | Disarm(var) => visit_term(Term::Var(var)),
            CutTerm(term) => visit_term(term),
            Fail | If { .. } | Or(..) => {}
        }
    }
}

impl<'a> Goal<'a> {
    /// Visits this goal and those inside it.
    pub fn walk(&self, visit: &mut impl FnMut(&GoalKind<'a>)) {
        visit(&self.kind);
        let parts = match self.kind {
            GoalKind::If { condition, then, otherwise } => [condition, then, otherwise],
            GoalKind::Or(left, right) => [left, right, &[]],
            _ => return,
        };
        parts.into_iter().flatten().for_each(|goal| goal.walk(visit));
    }

    /// Whether it leaves the frame and the choice points alone, so that temporaries survive it.
    pub fn is_flat(&self) -> bool {
        use GoalKind::*;
        let mut flat = true;
        self.walk(&mut |kind| {
            flat &= matches!(kind, Unify(..) | Is(..) | Test(_) | Builtin(..) | Fail | If { .. });
        });
        flat
    }
}

/// A goal that binds nothing.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Test<'a> {
    Type(TypeTest, Term<'a>),
    Compare(Comparison, Relation, Term<'a>, Term<'a>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Comparison {
    /// Of the values of two expressions.
    Numbers,
    /// In the standard order of terms.
    Order,
    /// `==` and `\==`.
    Identity,
    /// `\=`, whose relation is always [`Relation::NOT_EQUAL`].
    Unifiability,
}

/// The outcomes of a comparison under which a test holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Relation(u8);

impl Relation {
    pub const LESS: Self = Self(1);
    pub const EQUAL: Self = Self(2);
    pub const GREATER: Self = Self(4);
    pub const LESS_OR_EQUAL: Self = Self(3);
    pub const NOT_EQUAL: Self = Self(5);
    pub const GREATER_OR_EQUAL: Self = Self(6);
    pub const ANY: Self = Self(7);

    /// Its name in the machine's `relation` family.
    pub fn name(self) -> &'static str {
        ["", "<", "=:=", "=<", ">", "=\\=", ">="][self.0 as usize]
    }

    pub fn of(ordering: std::cmp::Ordering) -> Self {
        Self(1 << (ordering as i8 + 1))
    }

    pub fn negated(self) -> Self {
        Self(!self.0 & 7)
    }

    /// The relation with its operands exchanged.
    pub fn flipped(self) -> Self {
        Self(self.0 & 2 | self.0 >> 2 | (self.0 & 1) << 2)
    }

    pub fn and(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    /// Whether `test` holds, if knowing this relation settles that.
    pub fn decides(self, test: Self) -> Option<bool> {
        decides(self.0, test.0)
    }
}

fn decides(possible: u8, wanted: u8) -> Option<bool> {
    match (possible & wanted != 0, possible & !wanted != 0) {
        (true, true) => None,
        (holds, _) => Some(holds),
    }
}

/// A set of the kinds of term.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Kinds(u8);

impl Kinds {
    pub const PLAIN_VAR: Self = Self(1);
    /// With attributes or without.
    pub const VAR: Self = Self(1 | 128);
    pub const ATOM: Self = Self(2);
    pub const INTEGER: Self = Self(4);
    pub const FLOAT: Self = Self(8);
    pub const COMPOUND: Self = Self(16);
    pub const STRING: Self = Self(64);
    pub const NUMBER: Self = Self(4 | 8);
    pub const NONVAR: Self = Self(30 | Self::STRING.0);
    /// What a hash table knows only some bits of.
    pub const HASHED: Self = Self(Self::NUMBER.0 | Self::STRING.0);
    pub const ANY: Self = Self(Self::VAR.0 | Self::NONVAR.0);

    pub fn and(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    pub fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    pub fn is_within(self, other: Self) -> bool {
        self.decides(other) == Some(true)
    }

    pub fn is_variable(self) -> bool {
        self.is_within(Self::VAR)
    }

    pub fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    /// Whether a term of these kinds is one of `test`, if that is settled.
    pub fn decides(self, test: Self) -> Option<bool> {
        decides(self.0, test.0)
    }
}

/// A member of the machine's `type_test` family.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct TypeTest {
    pub name: &'static str,
    pub kinds: Kinds,
}

impl TypeTest {
    pub const VAR: Self = Self { name: "var", kinds: Kinds::VAR };
    pub const PLAIN_VAR: Self = Self { name: "plain_var", kinds: Kinds::PLAIN_VAR };
    pub const NONVAR: Self = Self { name: "nonvar", kinds: Kinds::NONVAR };
    pub const INTEGER: Self = Self { name: "integer", kinds: Kinds::INTEGER };
    pub const NUMBER: Self = Self { name: "number", kinds: Kinds::NUMBER };

    pub const ALL: [Self; 9] = [
        Self::VAR,
        Self::NONVAR,
        Self::INTEGER,
        Self { name: "atom", kinds: Kinds::ATOM },
        Self { name: "float", kinds: Kinds::FLOAT },
        Self::NUMBER,
        Self { name: "atomic", kinds: Kinds(2 | Kinds::HASHED.0) },
        Self { name: "compound", kinds: Kinds::COMPOUND },
        Self { name: "callable", kinds: Kinds(2 | 16) },
    ];

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|test| test.name == name)
    }
}

impl<'a> Test<'a> {
    /// The test that holds just when this one fails, if there is one.
    pub fn negated(self) -> Option<Self> {
        match self {
            Test::Type(TypeTest::VAR, term) => Some(Test::Type(TypeTest::NONVAR, term)),
            Test::Type(TypeTest::NONVAR, term) => Some(Test::Type(TypeTest::VAR, term)),
            Test::Type(..) | Test::Compare(Comparison::Unifiability, ..) => None,
            Test::Compare(comparison, relation, left, right) => {
                Some(Test::Compare(comparison, relation.negated(), left, right))
            }
        }
    }

    pub fn terms(self) -> impl Iterator<Item = Term<'a>> {
        match self {
            Test::Type(_, term) => [Some(term), None],
            Test::Compare(_, _, left, right) => [Some(left), Some(right)],
        }
        .into_iter()
        .flatten()
    }
}
