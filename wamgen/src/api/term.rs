//! Prolog terms as Rust values. Nothing here recurses, so a term may be of any depth.

use std::fmt;
use std::sync::Arc;

use wamgen_syntax::{Kind, Span, canonical, quote_atom};

use crate::BigInteger;

/// A Prolog term. It belongs to no engine, and a clone shares its parts.
///
/// ```
/// use wamgen::Term;
///
/// let term = Term::compound("route", [Term::from(["a", "B"]), Term::from(2.5), Term::Variable(0)]);
/// assert_eq!(term.to_string(), "route([a,'B'],2.5,_0)");
/// assert_eq!(term.functor(), Some(("route", 3)));
/// assert_eq!(term.arguments()[1].as_float(), Some(2.5));
/// ```
#[derive(Clone)]
#[non_exhaustive]
pub enum Term {
    /// An unbound variable. Within one solution, call or query, equal numbers are the same variable.
    Variable(usize),
    /// An atom other than `[]`.
    Atom(String),
    /// An integer that fits.
    Integer(i64),
    /// Any other integer.
    BigInteger(BigInteger),
    /// A float. No engine accepts NaN.
    Float(f64),
    /// A compound term that is not a list.
    Compound(Compound),
    /// A list, which may be empty or have an open tail.
    List(List),
    /// A string, which is what double quotes make in the dialect `swi`.
    String(String),
}

/// A name with at least one argument. See [`Term::compound`].
#[derive(Clone, PartialEq)]
pub struct Compound(Arc<(Box<str>, Parts)>);

/// The items of a list, and its tail. See [`Term::list`].
#[derive(Clone, PartialEq)]
pub struct List {
    parts: Arc<Parts>,
    /// Whether the last part is a tail other than `[]`.
    has_tail: bool,
}

#[derive(PartialEq)]
struct Parts(Vec<Term>);

impl Drop for Parts {
    fn drop(&mut self) {
        let mut pending = std::mem::take(&mut self.0);
        while let Some(term) = pending.pop() {
            let last_owned = match term {
                Term::Compound(compound) => Arc::into_inner(compound.0).map(|(_, parts)| parts),
                Term::List(list) => Arc::into_inner(list.parts),
                _ => None,
            };
            if let Some(mut parts) = last_owned {
                pending.append(&mut parts.0);
            }
        }
    }
}

impl Compound {
    /// Its name.
    pub fn name(&self) -> &str {
        &self.0.0
    }

    /// Its arguments.
    pub fn arguments(&self) -> &[Term] {
        &self.0.1.0
    }
}

impl List {
    /// The items before the tail.
    pub fn items(&self) -> &[Term] {
        &self.parts.0[..self.parts.0.len() - usize::from(self.has_tail)]
    }

    /// `None` for a list that ends in `[]`.
    pub fn tail(&self) -> Option<&Term> {
        self.parts.0.last().filter(|_| self.has_tail)
    }
}

impl Term {
    /// An atom, or the empty list if the name is `[]`. `Term::from` does the same.
    pub fn atom(name: impl Into<String>) -> Term {
        match name.into() {
            name if name == "[]" => Term::list(Vec::<Term>::new()),
            name => Term::Atom(name),
        }
    }

    /// A string. `Term::from` makes an atom instead.
    pub fn string(text: impl Into<String>) -> Term {
        Term::String(text.into())
    }

    /// A compound term. With no arguments it is an atom, and `'.'/2` is a list.
    pub fn compound(name: &str, arguments: impl IntoIterator<Item = impl Into<Term>>) -> Term {
        let mut arguments: Vec<Term> = arguments.into_iter().map(Into::into).collect();
        match (name, arguments.len()) {
            (_, 0) => Term::atom(name),
            (".", 2) => {
                let tail = arguments.remove(1);
                Term::list_with_tail(arguments, tail)
            }
            _ => Term::Compound(Compound(Arc::new((name.into(), Parts(arguments))))),
        }
    }

    /// A list that ends in `[]`.
    pub fn list(items: impl IntoIterator<Item = impl Into<Term>>) -> Term {
        let parts = Arc::new(Parts(items.into_iter().map(Into::into).collect()));
        Term::List(List { parts, has_tail: false })
    }

    /// `[Items | Tail]`, or the tail itself if there are no items.
    pub fn list_with_tail(items: impl IntoIterator<Item = impl Into<Term>>, tail: Term) -> Term {
        let mut parts: Vec<Term> = items.into_iter().map(Into::into).collect();
        let has_tail = match tail {
            tail if parts.is_empty() => return tail,
            Term::List(rest) => {
                parts.extend_from_slice(&rest.parts.0);
                rest.has_tail
            }
            Term::Atom(name) if name == "[]" => false,
            tail => {
                parts.push(tail);
                true
            }
        };
        Term::List(List { parts: Arc::new(Parts(parts)), has_tail })
    }

    /// The name, if this is an atom.
    pub fn as_atom(&self) -> Option<&str> {
        self.functor().filter(|(_, arity)| *arity == 0).map(|(name, _)| name)
    }

    /// The text, if this is a string.
    pub fn as_string(&self) -> Option<&str> {
        if let Term::String(text) = self { Some(text) } else { None }
    }

    /// The value, if this is an integer that fits.
    pub fn as_integer(&self) -> Option<i64> {
        if let Term::Integer(value) = self { Some(*value) } else { None }
    }

    /// The value, if this is a float.
    pub fn as_float(&self) -> Option<f64> {
        if let Term::Float(value) = self { Some(*value) } else { None }
    }

    /// The items, if this is a list that ends in `[]`.
    pub fn as_list(&self) -> Option<&[Term]> {
        match self {
            Term::List(list) if !list.has_tail => Some(list.items()),
            _ => None,
        }
    }

    /// The name and arity of an atom, `[]` too, or of a [`Compound`].
    pub fn functor(&self) -> Option<(&str, usize)> {
        match self {
            Term::Atom(name) => Some((name, 0)),
            Term::List(list) if list.items().is_empty() => Some(("[]", 0)),
            Term::Compound(compound) => Some((compound.name(), compound.arguments().len())),
            _ => None,
        }
    }

    /// The arguments of a [`Compound`]. Any other term has none.
    pub fn arguments(&self) -> &[Term] {
        if let Term::Compound(compound) = self { compound.arguments() } else { &[] }
    }
}

impl PartialEq for Term {
    fn eq(&self, other: &Term) -> bool {
        let (mut next, mut pending) = (Some((self, other)), Vec::new());
        while let Some(pair) = next.take().or_else(|| pending.pop()) {
            let is_alike = match pair {
                (Term::Variable(left), Term::Variable(right)) => left == right,
                (Term::Integer(left), Term::Integer(right)) => left == right,
                (Term::BigInteger(left), Term::BigInteger(right)) => left == right,
                (Term::Float(left), Term::Float(right)) => left == right,
                (Term::String(left), Term::String(right)) => left == right,
                (Term::List(left), Term::List(right)) => {
                    pending.extend(left.parts.0.iter().zip(&right.parts.0));
                    (left.items().len(), left.has_tail) == (right.items().len(), right.has_tail)
                }
                (left, right) => {
                    pending.extend(left.arguments().iter().zip(right.arguments()));
                    left.functor().is_some() && left.functor() == right.functor()
                }
            };
            if !is_alike {
                return false;
            }
        }
        true
    }
}

fn literal(kind: Kind) -> String {
    canonical(&wamgen_syntax::Term { kind, span: Span::default() })
}

/// Text that reads back as the same term: quoted, and without operators.
impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        // The parts still to write of each open bracket, whether the last is a tail, and the bracket.
        let mut open: Vec<(&[Term], bool, &str)> = Vec::new();
        let mut term = self;
        loop {
            let opened = open.len();
            match term {
                Term::Variable(number) => write!(f, "_{number}")?,
                Term::Atom(name) => f.write_str(&quote_atom(name))?,
                Term::Integer(value) => write!(f, "{value}")?,
                Term::BigInteger(value) => write!(f, "{value}")?,
                Term::Float(value) => f.write_str(&literal(Kind::Float(*value)))?,
                Term::String(text) => f.write_str(&literal(Kind::Text(text.as_str().into())))?,
                Term::Compound(compound) => {
                    write!(f, "{}(", quote_atom(compound.name()))?;
                    open.push((compound.arguments(), false, ")"));
                }
                Term::List(list) => {
                    f.write_str("[")?;
                    open.push((&list.parts.0, list.has_tail, "]"));
                }
            }
            let is_first = open.len() > opened;
            term = loop {
                let is_first = is_first && open.len() > opened;
                let Some((parts, has_tail, bracket)) = open.last_mut() else { return Ok(()) };
                let Some(part) = parts.split_off_first() else {
                    f.write_str(bracket)?;
                    open.pop();
                    continue;
                };
                if !is_first {
                    f.write_str(if *has_tail && parts.is_empty() { "|" } else { "," })?;
                }
                break part;
            };
        }
    }
}

impl fmt::Debug for Term {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl fmt::Debug for Compound {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        Term::Compound(self.clone()).fmt(f)
    }
}

impl fmt::Debug for List {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        Term::List(self.clone()).fmt(f)
    }
}

impl From<&Term> for Term {
    fn from(term: &Term) -> Term {
        term.clone()
    }
}

impl From<&str> for Term {
    fn from(name: &str) -> Term {
        Term::atom(name)
    }
}

impl From<String> for Term {
    fn from(name: String) -> Term {
        Term::atom(name)
    }
}

impl From<f64> for Term {
    fn from(value: f64) -> Term {
        Term::Float(value)
    }
}

impl<T: Into<Term>> From<Vec<T>> for Term {
    fn from(items: Vec<T>) -> Term {
        Term::list(items)
    }
}

impl<T: Into<Term>, const N: usize> From<[T; N]> for Term {
    fn from(items: [T; N]) -> Term {
        Term::list(items)
    }
}
