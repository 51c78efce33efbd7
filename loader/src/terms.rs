//! Taking clauses apart and putting them together.

use std::fmt;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use wamgen_syntax::{Atom, Diagnostic, Kind, Sentence, Span, Term, quote_atom};

/// Names a predicate.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Indicator {
    pub name: Atom,
    pub arity: u32,
}

impl Indicator {
    pub fn new(name: &str, arity: u32) -> Self {
        Indicator { name: name.into(), arity }
    }

    /// The predicate that a head defines or a goal calls.
    pub(crate) fn of(term: &Term) -> Option<Indicator> {
        match &term.kind {
            Kind::Atom(name) | Kind::Compound(name, _) => {
                Some(Indicator { name: name.clone(), arity: term.arguments().len() as u32 })
            }
            _ => None,
        }
    }

    /// Reads `Name/Arity`, or `Name//Arity` for a grammar rule.
    pub(crate) fn parse(term: &Term) -> Result<Indicator, Diagnostic> {
        let expected = || Diagnostic::error(term.span, "expected Name/Arity");
        let (slash, hidden) = if term.functor() == Some(("//", 2)) { ("//", 2) } else { ("/", 0) };
        let [name, arity] = term.matching(slash).ok_or_else(expected)?;
        let name = name.as_atom().ok_or_else(expected)?;
        let arity =
            arity.as_integer().and_then(|arity| u16::try_from(arity).ok()).ok_or_else(expected)?;
        Ok(Indicator::new(name, u32::from(arity) + hidden))
    }

    pub(crate) fn is(&self, name: &str, arity: u32) -> bool {
        self.arity == arity && &*self.name == name
    }

    pub(crate) fn to_term(&self, span: Span) -> Term {
        let arity = Term { kind: Kind::Integer(self.arity.into()), span };
        Term::compound("/", vec![Term::atom(self.name.clone(), span), arity], span)
    }

    /// The clause `Head :- fail`, which defines the predicate and gives it no solution.
    pub(crate) fn failing_clause(&self) -> Sentence {
        let span = Span::default();
        let arguments =
            (0..self.arity).map(|index| Term { kind: Kind::Variable(index), span }).collect();
        let head = Term::compound(self.name.clone(), arguments, span);
        Sentence {
            term: rule(head, Term::atom("fail", span)),
            variables: vec!["_".into(); self.arity as usize],
        }
    }
}

impl fmt::Display for Indicator {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}/{}", quote_atom(&self.name), self.arity)
    }
}

pub(crate) fn head(clause: &Term) -> &Term {
    clause.matching(":-").map_or(clause, |[head, _]| head)
}

pub(crate) fn rule(head: Term, body: Term) -> Term {
    let span = head.span;
    Term::compound(":-", vec![head, body], span)
}

/// `name(Term)`
pub(crate) fn wrap(name: &str, term: Term) -> Term {
    let span = term.span;
    Term::compound(name, vec![term], span)
}

/// The goal of `:- Goal` or `?- Goal`.
pub(crate) fn directive(term: &Term) -> Option<&Term> {
    term.matching(":-").or_else(|| term.matching("?-")).map(|[goal]| goal)
}

/// The items of a list or of a conjunction, as declarations take either.
pub(crate) fn items(term: &Term) -> Vec<&Term> {
    let parts = term.operands(",").into_iter();
    parts.flat_map(|part| part.as_list().unwrap_or(std::slice::from_ref(part))).collect()
}

/// The items of a list, by value.
pub(crate) fn into_items(list: Term) -> Vec<Term> {
    match list.kind {
        Kind::List(items, _) => items,
        _ => Vec::new(),
    }
}

/// The fact `name(Term)`.
pub(crate) fn fact(name: &str, Sentence { term, variables }: Sentence) -> Sentence {
    Sentence { term: wrap(name, term), variables }
}

/// The goal that calls a closure with one more argument.
pub(crate) fn apply(closure: &Term, argument: Term) -> Term {
    let name = closure.functor().map_or("call", |(name, _)| name);
    Term::compound(
        name,
        closure.arguments().iter().cloned().chain([argument]).collect(),
        closure.span,
    )
}

/// A path written as an atom or as `folder/name`.
pub(crate) fn path(term: &Term) -> Option<String> {
    Some(term.operands("/").into_iter().map(Term::as_atom).collect::<Option<Vec<_>>>()?.join("/"))
}

/// Numbers the variables of a term from zero, and counts them.
pub(crate) fn renumber_variables(term: &mut Term) -> usize {
    let mut numbers = FxHashMap::default();
    change_each(term, |term| {
        if let Kind::Variable(index) = &mut term.kind {
            let next = numbers.len() as u32;
            *index = *numbers.entry(*index).or_insert(next);
        }
    });
    numbers.len()
}

/// Changes a term, and then each of its subterms.
pub(crate) fn change_each(term: &mut Term, mut change: impl FnMut(&mut Term)) {
    let mut pending = vec![term];
    while let Some(term) = pending.pop() {
        change(term);
        match &mut term.kind {
            Kind::Compound(_, arguments) => pending.extend(arguments),
            Kind::List(items, tail) => pending.extend(items.iter_mut().chain([&mut **tail])),
            _ => {}
        }
    }
}
