//! Terms as they were read.

use std::sync::Arc;

use num_bigint::BigInt;

pub type Atom = Arc<str>;

/// Names one of the texts that were read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FileId(pub u32);

/// A range of bytes in a decoded text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub file: FileId,
    pub start: u32,
    pub end: u32,
}

/// Two terms are equal when their kinds are, wherever they stand.
#[derive(Clone, Debug)]
pub struct Term {
    pub kind: Kind,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    /// An index into [`Sentence::variables`]. Each `_` has an index of its own.
    Variable(u32),
    Atom(Atom),
    Integer(i64),
    /// An integer that does not fit `i64`.
    BigInteger(Box<BigInt>),
    Float(f64),
    /// Double-quoted text in imProlog, or a string that an engine has read.
    Text(Atom),
    /// At least one argument, and never `'.'/2`.
    Compound(Atom, Vec<Term>),
    /// At least one element, and a tail that is not itself a `List`. Kept flat so that a long list
    /// is not a deep term.
    List(Vec<Term>, Box<Term>),
}

impl PartialEq for Term {
    fn eq(&self, other: &Self) -> bool {
        self.kind == other.kind
    }
}

/// A term that ends in a full stop.
#[derive(Clone, Debug, PartialEq)]
pub struct Sentence {
    pub term: Term,
    pub variables: Vec<Atom>,
}

impl Span {
    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Span) -> Span {
        Span { end: last.end, ..self }
    }
}

impl Term {
    pub fn atom(name: impl Into<Atom>, span: Span) -> Term {
        Term { kind: Kind::Atom(name.into()), span }
    }

    /// An atom if there are no arguments, and a list if this is `'.'/2`.
    pub fn compound(name: impl Into<Atom>, mut arguments: Vec<Term>, span: Span) -> Term {
        let name = name.into();
        if arguments.is_empty() {
            return Term::atom(name, span);
        }
        if arguments.len() == 2 && &*name == "." {
            let tail = arguments.remove(1);
            return Term::list(arguments, tail, span);
        }
        Term { kind: Kind::Compound(name, arguments), span }
    }

    /// The tail itself if there are no items.
    pub fn list(mut items: Vec<Term>, tail: Term, span: Span) -> Term {
        let kind = match tail.kind {
            kind if items.is_empty() => kind,
            Kind::List(more, tail) => {
                items.extend(more);
                Kind::List(items, tail)
            }
            _ => Kind::List(items, Box::new(tail)),
        };
        Term { kind, span }
    }

    pub fn as_atom(&self) -> Option<&str> {
        match &self.kind {
            Kind::Atom(name) => Some(name),
            _ => None,
        }
    }

    pub fn as_integer(&self) -> Option<i64> {
        match self.kind {
            Kind::Integer(value) => Some(value),
            _ => None,
        }
    }

    /// The items of a list that ends in `[]`.
    pub fn as_list(&self) -> Option<&[Term]> {
        match &self.kind {
            Kind::List(items, tail) if tail.as_atom() == Some("[]") => Some(items),
            Kind::Atom(name) if &**name == "[]" => Some(&[]),
            _ => None,
        }
    }

    /// The name and arity of an atom or a [`Kind::Compound`].
    pub fn functor(&self) -> Option<(&str, usize)> {
        match &self.kind {
            Kind::Atom(name) => Some((name, 0)),
            Kind::Compound(name, arguments) => Some((name, arguments.len())),
            _ => None,
        }
    }

    /// The arguments of a [`Kind::Compound`]. Any other term has none.
    pub fn arguments(&self) -> &[Term] {
        match &self.kind {
            Kind::Compound(_, arguments) => arguments,
            _ => &[],
        }
    }

    /// The arguments, if this is `name/N`.
    pub fn matching<const N: usize>(&self, name: &str) -> Option<&[Term; N]> {
        if self.functor()?.0 == name { self.arguments().try_into().ok() } else { None }
    }

    /// The terms that a binary operator joins, from left to right, however they are grouped.
    pub fn operands(&self, operator: &str) -> Vec<&Term> {
        let (mut found, mut pending) = (Vec::new(), vec![self]);
        while let Some(term) = pending.pop() {
            match term.matching(operator) {
                Some([left, right]) => pending.extend([right, left]),
                None => found.push(term),
            }
        }
        found
    }

    /// This term and every term inside it, in the order of the text.
    pub fn subterms(&self) -> impl Iterator<Item = &Term> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let term = pending.pop()?;
            match &term.kind {
                Kind::Compound(_, arguments) => pending.extend(arguments.iter().rev()),
                Kind::List(items, tail) => pending.extend(items.iter().chain([&**tail]).rev()),
                _ => {}
            }
            Some(term)
        })
    }
}
