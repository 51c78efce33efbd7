//! What the tests made so far have found out about a call.

use wamgen_bytecode::SymbolId;

use super::paths::Path;
use crate::code::Temp;
use crate::goal::{Comparison, Kinds, Relation, TypeTest};
use crate::term::{Constant, Number, Term, text_key};

/// What tells a term from others.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Key<'a> {
    Constant(Constant),
    Functor(SymbolId),
    /// A number that no operand holds, so it is built in order to be compared.
    Boxed(Number<'a>),
    /// So is a string.
    Text(&'a [u8]),
    /// What a hash table knows of a number or a string. Others share it.
    Hashed(i32),
}

impl<'a> Key<'a> {
    pub fn of(pattern: Term<'a>) -> Option<Self> {
        match pattern {
            Term::Var(_) => None,
            Term::Constant(constant) => Some(Key::Constant(constant)),
            Term::Number(number) => Some(Key::Boxed(number)),
            Term::Text(text) => Some(Key::Text(text)),
            Term::Compound(functor, _) => Some(Key::Functor(functor)),
        }
    }

    /// The key as a hash table sees it: there a small integer is just another number.
    pub fn hashed(self, small_bits: u32) -> Self {
        match self {
            Key::Constant(Constant::Small(value)) => Key::Hashed(value),
            Key::Boxed(number) => Key::Hashed(number.key(small_bits)),
            Key::Text(text) => Key::Hashed(text_key(text, small_bits)),
            other => other,
        }
    }

    pub fn operand(self) -> Constant {
        match self {
            Key::Constant(constant) => constant,
            Key::Functor(functor) => Constant::Atom(functor),
            Key::Hashed(key) => Constant::Small(key),
            Key::Boxed(_) | Key::Text(_) => unreachable!("a box is hashed or built"),
        }
    }

    fn kinds(self) -> Kinds {
        match self {
            Key::Constant(Constant::Atom(_)) => Kinds::ATOM,
            Key::Boxed(Number::Float(_)) => Kinds::FLOAT,
            Key::Constant(Constant::Small(_)) | Key::Boxed(_) => Kinds::INTEGER,
            Key::Functor(_) => Kinds::COMPOUND,
            Key::Text(_) => Kinds::STRING,
            Key::Hashed(_) => Kinds::HASHED,
        }
    }
}

/// The kinds of term that a pattern can match without binding.
pub(super) fn kinds_of(pattern: Term) -> Kinds {
    Key::of(pattern).map_or(Kinds::ANY, Key::kinds)
}

/// What is known of the term at one path.
#[derive(Clone, Copy, Debug)]
pub(super) struct Fact<'a> {
    pub temp: Option<Temp>,
    pub kinds: Kinds,
    /// Its exact key. The temporary then holds it dereferenced.
    pub key: Option<Key<'a>>,
    /// Its arguments are in temporaries, as far as any clause needs them.
    pub is_opened: bool,
    /// Another test of its key would tell nothing new.
    pub is_switched: bool,
    pub is_hashed: bool,
}

impl Fact<'_> {
    const NONE: Self = Fact {
        temp: None,
        kinds: Kinds::ANY,
        key: None,
        is_opened: false,
        is_switched: false,
        is_hashed: false,
    };
}

/// How two terms, written over paths, compared.
#[derive(Clone, Copy, Debug)]
pub(super) struct Outcome<'a> {
    pub comparison: Comparison,
    pub left: Term<'a>,
    pub right: Term<'a>,
    /// [`Relation::ANY`] records that a guard could not decide.
    pub relation: Relation,
    /// No binding can change it.
    pub is_stable: bool,
}

#[derive(Clone, Debug)]
pub(super) struct Knowledge<'a> {
    arity: u32,
    /// The test for a variable whose binding cannot fail.
    pub plain_variable: TypeTest,
    /// In the order of their paths.
    facts: Vec<(Path, Fact<'a>)>,
    outcomes: Vec<Outcome<'a>>,
    /// How many choice points the procedure has made.
    pub choices: u32,
    /// How many switches lead here.
    pub switches: u32,
    /// How many heap cells the tests may have pushed.
    pub pushed: u32,
}

impl<'a> Knowledge<'a> {
    pub fn new(arity: u32, plain_variable: TypeTest) -> Self {
        let (facts, outcomes) = Default::default();
        Self { arity, plain_variable, facts, outcomes, choices: 0, switches: 0, pushed: 0 }
    }

    pub fn fact(&self, path: Path) -> Fact<'a> {
        match self.position(path) {
            Ok(position) => self.facts[position].1,
            Err(_) => Fact { temp: (path.0 < self.arity).then_some(Temp(path.0)), ..Fact::NONE },
        }
    }

    fn position(&self, path: Path) -> Result<usize, usize> {
        self.facts.binary_search_by_key(&path, |(known, _)| *known)
    }

    pub fn facts(&self) -> impl Iterator<Item = (Path, Fact<'a>)> {
        self.facts.iter().copied()
    }

    pub fn update(&mut self, path: Path, change: impl FnOnce(&mut Fact<'a>)) {
        let mut fact = self.fact(path);
        change(&mut fact);
        match self.position(path) {
            Ok(position) => self.facts[position].1 = fact,
            Err(position) => self.facts.insert(position, (path, fact)),
        }
    }

    pub fn with(&self, path: Path, change: impl FnOnce(&mut Fact<'a>)) -> Self {
        let mut more = self.clone();
        more.update(path, change);
        more
    }

    pub fn with_kinds(&self, path: Path, kinds: Kinds) -> Self {
        self.with(path, |fact| fact.kinds = fact.kinds.and(kinds))
    }

    pub fn with_key(&self, path: Path, key: Key<'a>) -> Self {
        self.with(path, |fact| {
            fact.kinds = key.kinds();
            match key {
                Key::Hashed(_) => fact.is_hashed = true,
                _ => (fact.key, fact.is_switched) = (Some(key), true),
            }
        })
    }

    pub fn with_outcome(&self, outcome: Outcome<'a>) -> Self {
        let mut more = self.clone();
        more.outcomes.push(outcome);
        more
    }

    /// The recorded outcomes of comparing two terms, in this order.
    pub fn outcomes(
        &self,
        comparison: Comparison,
        left: Term<'a>,
        right: Term<'a>,
    ) -> impl Iterator<Item = Outcome<'a>> {
        self.outcomes.iter().filter(move |outcome| outcome.comparison == comparison).filter_map(
            move |&outcome| {
                if (outcome.left, outcome.right) == (left, right) {
                    Some(outcome)
                } else {
                    let flipped = Outcome { relation: outcome.relation.flipped(), ..outcome };
                    ((outcome.right, outcome.left) == (left, right)).then_some(flipped)
                }
            },
        )
    }

    /// Backtracking restores the arguments, but not what was read from them.
    pub fn after_backtracking(&self) -> Self {
        let mut less = self.clone();
        less.facts.retain(|(path, _)| path.0 < self.arity);
        less.facts.iter_mut().for_each(|(_, fact)| fact.is_opened = false);
        less
    }
}
