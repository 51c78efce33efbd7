//! Taking clauses apart and putting them together.

use std::fmt;

use wamgen_syntax::{Atom, Diagnostic, Kind, Sentence, Span, Term, quote_atom};

/// Names a predicate.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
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
        let term = unqualified(term);
        let (slash, hidden) = if term.functor() == Some(("//", 2)) { ("//", 2) } else { ("/", 0) };
        let [name, arity] = term.matching(slash).ok_or_else(expected)?;
        let name = unqualified(name).as_atom().ok_or_else(expected)?;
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

pub(crate) fn body(clause: &Term) -> Option<&Term> {
    clause.matching(":-").map(|[_, body]| body)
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

pub(crate) fn is_control(name: &str, arity: usize) -> bool {
    matches!((name, arity), ("," | ";" | "->" | "*->", 2) | ("\\+", 1))
}

pub(crate) fn unqualified(mut term: &Term) -> &Term {
    while let Some([Term { kind: Kind::Atom(_), .. }, inner]) = term.matching(":") {
        term = inner;
    }
    term
}

/// Drops `Module:` from a clause, its head and its goals, since there is one namespace.
pub(crate) fn drop_modules(clause: &mut Term) {
    let (mut next, mut pending) = (Some(clause), Vec::new());
    while let Some(term) = next.take().or_else(|| pending.pop()) {
        if term.functor() == Some((":", 2)) {
            *term = unqualified(term).clone();
        }
        if let Kind::Compound(name, arguments) = &mut term.kind
            && (&**name == ":-" || is_control(name, arguments.len()))
        {
            pending.extend(arguments);
        }
    }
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

/// The name of each atom and compound in a term.
pub(crate) fn names(term: &Term) -> impl Iterator<Item = &str> {
    term.subterms().filter_map(|term| term.functor().map(|(name, _)| name))
}
