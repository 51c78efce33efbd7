//! A program as it was read: clauses and declarations, found by name but not yet understood.
//!
//! Declarations may come in any order, so types and constants stay terms until analysis needs them.

use std::fmt;
use std::ops::{Index, IndexMut};

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use wamgen_syntax::{Atom, Sentence, Span, Term, quote_atom};

/// Whose text a name stands in. The user sees the prelude's names behind their own, and the prelude
/// sees only itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Scope {
    User,
    Prelude,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Name {
    pub atom: Atom,
    pub scope: Scope,
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&quote_atom(&self.atom))
    }
}

/// Declarations in their order, by name and arity. Only predicates have an arity above zero.
#[derive(Debug)]
pub struct Namespace<V>(IndexMap<(Name, usize), V, FxBuildHasher>);

impl<V> Namespace<V> {
    pub fn find(&self, name: &Name, arity: usize) -> Option<usize> {
        let find_in =
            |scope| self.0.get_index_of(&(Name { atom: name.atom.clone(), scope }, arity));
        find_in(name.scope).or_else(|| find_in(Scope::Prelude))
    }

    pub fn entry(
        &mut self,
        name: Name,
        arity: usize,
    ) -> indexmap::map::Entry<'_, (Name, usize), V> {
        self.0.entry((name, arity))
    }

    pub fn name(&self, index: usize) -> &Name {
        &self.0.get_index(index).expect("indices come from `find`").0.0
    }

    /// The names that text in `scope` can use.
    pub fn visible(&self, scope: Scope) -> impl Iterator<Item = &str> {
        let names = self.0.keys().map(|(name, _)| name);
        names
            .filter(move |name| scope == Scope::User || name.scope == scope)
            .map(|name| &*name.atom)
    }

    pub fn iter(&self) -> impl Iterator<Item = (usize, &V)> {
        self.0.values().enumerate()
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }
}

impl<V> Default for Namespace<V> {
    fn default() -> Self {
        Self(IndexMap::default())
    }
}

impl<V> Index<usize> for Namespace<V> {
    type Output = V;

    fn index(&self, index: usize) -> &V {
        &self.0[index]
    }
}

impl<V> IndexMut<usize> for Namespace<V> {
    fn index_mut(&mut self, index: usize) -> &mut V {
        &mut self.0[index]
    }
}

/// An index into [`Program::predicates`].
pub type PredicateId = usize;

#[derive(Debug, Default)]
pub struct Program {
    pub predicates: Namespace<Predicate>,
    pub types: Namespace<Declared<TypeDefinition>>,
    /// Constants and registers, which share their names.
    pub values: Namespace<Declared<ValueDefinition>>,
    pub registers: Vec<Register>,
    pub exports: Vec<Indicator>,
    pub machine: Machine,
    pub hosted: bool,
}

impl Program {
    /// Whether functions take the address of the registers first.
    pub fn has_state(&self) -> bool {
        self.machine.name.is_some() || !self.registers.is_empty()
    }
}

#[derive(Debug)]
pub struct Declared<T> {
    pub definition: T,
    pub span: Span,
}

/// `Name/Arity` where it is mentioned.
#[derive(Clone, Debug)]
pub struct Indicator {
    pub name: Name,
    pub arity: usize,
    pub span: Span,
}

#[derive(Debug)]
pub enum TypeDefinition {
    /// Its members are the solutions of the predicate of the same name.
    Regtype {
        encoding: Option<Term>,
    },
    Named(Term),
    Struct(Vec<Field>),
}

#[derive(Debug)]
pub struct Field {
    pub name: Atom,
    pub ty: Term,
}

#[derive(Debug)]
pub enum ValueDefinition {
    Constant(Term),
    Predefined(i64),
    /// An index into [`Program::registers`].
    Register(usize),
}

#[derive(Debug)]
pub struct Register {
    pub name: Name,
    pub ty: Term,
    pub pinned: bool,
}

#[derive(Debug)]
pub struct Predicate {
    pub name: Name,
    pub clauses: Vec<Sentence>,
    /// One for each argument, whether or not an assertion says anything of it.
    pub arguments: Vec<Argument>,
    /// The head of its first assertion.
    pub assertion: Option<Span>,
    /// The operand kinds, if its assertion lists those and not modes.
    pub kinds: Option<Vec<Term>>,
    pub properties: Properties,
}

impl Predicate {
    pub fn new(name: Name, arity: usize) -> Self {
        Self {
            name,
            clauses: Vec::new(),
            arguments: vec![Argument::default(); arity],
            assertion: None,
            kinds: None,
            properties: Properties::default(),
        }
    }

    /// Whether the mode and the type of every argument is given.
    pub fn is_fully_asserted(&self) -> bool {
        self.arguments.iter().all(|argument| argument.mode.is_some() && argument.ty.is_some())
    }

    pub fn is_imported(&self) -> bool {
        self.properties.foreign.is_some() || self.properties.generated
    }

    /// Its assertion, or else its first clause.
    pub fn span(&self) -> Span {
        self.assertion.or(self.clauses.first().map(|clause| clause.term.span)).unwrap_or_default()
    }
}

impl fmt::Display for Predicate {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}/{}", self.name, self.arguments.len())
    }
}

#[derive(Clone, Debug, Default)]
pub struct Argument {
    pub mode: Option<Mode>,
    pub ty: Option<Term>,
    pub name: Option<Atom>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Mode {
    In,
    Out,
}

impl Mode {
    /// Takes `+X` or `-X` apart.
    pub fn of(term: &Term) -> Option<(Mode, &Term)> {
        match (term.matching("+"), term.matching("-")) {
            (Some([inner]), _) => Some((Mode::In, inner)),
            (_, Some([inner])) => Some((Mode::Out, inner)),
            _ => None,
        }
    }
}

#[derive(Debug, Default)]
pub struct Properties {
    pub unfold: bool,
    pub cold: bool,
    pub det: bool,
    pub semidet: bool,
    /// The C symbol.
    pub foreign: Option<Atom>,
    pub returns: bool,
    /// The emulator generator supplies the body.
    pub generated: bool,
    pub families: Vec<Membership>,
}

#[derive(Debug)]
pub struct Membership {
    pub family: Atom,
    /// What programs call the member.
    pub name: Atom,
    pub span: Span,
}

/// The declarations that make a program a machine description.
#[derive(Debug, Default)]
pub struct Machine {
    pub name: Option<Atom>,
    /// The first declaration that only a machine may have.
    pub first_use: Option<Span>,
    /// The type, the shift and the tag.
    pub symbols: Option<[Term; 3]>,
    pub families: Vec<Atom>,
    /// By the canonical text of their names, which may be compound.
    pub operands: IndexMap<String, OperandKind>,
    pub aliases: IndexMap<Atom, Alias>,
    pub entries: Vec<Entry>,
    pub failure: Option<Indicator>,
    pub mode: Option<Term>,
    /// The machine that each tuning file was made for.
    pub tuned: Vec<(Atom, Span)>,
}

#[derive(Debug)]
pub struct OperandKind {
    pub encoding: Term,
    pub decoder: Option<Indicator>,
    pub span: Span,
}

#[derive(Debug)]
pub struct Alias {
    pub predicate: Indicator,
    pub kinds: Vec<Term>,
    pub span: Span,
}

#[derive(Debug)]
pub struct Entry {
    pub pattern: Term,
    pub options: Vec<Term>,
}
