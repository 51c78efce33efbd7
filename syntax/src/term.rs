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
    /// Double-quoted text, in imProlog only: in Prolog the reader applies `double_quotes`.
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
