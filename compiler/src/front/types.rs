//! Types, how they are encoded, and the unification of those that are still open.
//!
//! A literal has no type until a place gives it one. Where it must be stored before that, its type is
//! *open*: only a [`Class`] is known, and a later use settles it.

use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use wamgen_ir::{Layout, Type};
use wamgen_syntax::Atom;

use super::program::{Mode, Name, Scope};

/// In the order of the first constants of [`Ty`].
pub const NUMBER_TYPES: [&str; 11] = [
    "int8", "uint8", "int16", "uint16", "int32", "uint32", "int64", "uint64", "intptr", "uintptr",
    "float64",
];

/// An index into [`Types`]. Two settled types are the same when they resolve to one index.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Ty(u32);

impl Ty {
    pub const UINT8: Ty = Ty(1);
    pub const INT16: Ty = Ty(2);
    pub const UINT16: Ty = Ty(3);
    pub const INT32: Ty = Ty(4);
    pub const UINT32: Ty = Ty(5);
    pub const INT64: Ty = Ty(6);
    pub const UINT64: Ty = Ty(7);
    pub const INTPTR: Ty = Ty(8);
    pub const UINTPTR: Ty = Ty(9);
    pub const FLOAT64: Ty = Ty(10);
    pub const CODE: Ty = Ty(11);
    pub const CASES: Ty = Ty(12);
    pub const INSTRUCTION: Ty = Ty(13);
    /// `ptr(uint8)`
    pub const BYTES: Ty = Ty(14);

    pub fn number(name: &str) -> Option<Ty> {
        NUMBER_TYPES.iter().position(|it| *it == name).map(|index| Ty(index as u32))
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum TypeKind {
    /// A value is accepted where its `parent` is expected.
    Integer {
        name: Name,
        encoding: Encoding,
        parent: Option<Ty>,
    },
    Float,
    Regtype {
        name: Name,
        encoding: Encoding,
        members: Rc<[Atom]>,
    },
    Pointer(Ty),
    Mutable(Ty),
    /// A pointer to bytes that has a name of its own.
    Opaque(&'static str),
    Predicate(Rc<[(Mode, Ty)]>),
    /// The number of an instruction, which is written as its name.
    Instruction,
    Struct(Name),
    Array(Ty, Option<u64>),
    /// The number tells it from other open types.
    Open(Class, u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Encoding {
    pub scalar: Type,
    pub signed: bool,
}

impl Encoding {
    pub fn range(self) -> (i128, i128) {
        let count = 1i128 << self.scalar.bits();
        if self.signed { (-count / 2, count / 2 - 1) } else { (0, count - 1) }
    }

    /// The number that the low bits of `value` stand for.
    pub fn wrap(self, value: i128) -> i128 {
        let bits = self.scalar.wrap(value as u64);
        if self.signed { self.scalar.signed(bits).into() } else { bits.into() }
    }
}

/// What is known of an open type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Class {
    /// An output of a recursive call.
    Any,
    Integer,
    /// The type of `null`.
    Address,
    /// The type of an atom that several regtypes have.
    Member,
}

#[derive(Debug)]
pub struct Types {
    pub layout: Layout,
    kinds: IndexSet<TypeKind, FxBuildHasher>,
    /// What each type has been unified with: itself, unless it is open.
    links: Vec<Ty>,
}

impl Types {
    pub fn new(layout: Layout) -> Self {
        let mut types = Self { layout, kinds: IndexSet::default(), links: Vec::new() };
        let scalars = [Type::I8, Type::I16, Type::I32, Type::I64, layout.word];
        for (index, name) in NUMBER_TYPES[..10].iter().enumerate() {
            let name = Name { atom: (*name).into(), scope: Scope::Prelude };
            let encoding = Encoding { scalar: scalars[index / 2], signed: index % 2 == 0 };
            types.intern(TypeKind::Integer { name, encoding, parent: None });
        }
        for kind in [
            TypeKind::Float,
            TypeKind::Opaque("code"),
            TypeKind::Opaque("cases"),
            TypeKind::Instruction,
            TypeKind::Pointer(Ty::UINT8),
        ] {
            types.intern(kind);
        }
        types
    }

    pub fn intern(&mut self, kind: TypeKind) -> Ty {
        let (index, is_new) = self.kinds.insert_full(kind);
        if is_new {
            self.links.push(Ty(index as u32));
        }
        Ty(index as u32)
    }

    pub fn open(&mut self, class: Class) -> Ty {
        self.intern(TypeKind::Open(class, self.links.len() as u32))
    }

    /// Every type made from now on is at least this.
    pub fn mark(&self) -> Ty {
        Ty(self.links.len() as u32)
    }

    pub fn resolve(&self, mut ty: Ty) -> Ty {
        while self.links[ty.0 as usize] != ty {
            ty = self.links[ty.0 as usize];
        }
        ty
    }

    pub fn kind(&self, ty: Ty) -> &TypeKind {
        &self.kinds[self.resolve(ty).0 as usize]
    }

    /// `None` for a settled type.
    pub fn class(&self, ty: Ty) -> Option<Class> {
        match self.kind(ty) {
            TypeKind::Open(class, _) => Some(*class),
            _ => None,
        }
    }

    pub fn is_in(&self, ty: Ty, class: Class) -> bool {
        match (class, self.kind(ty)) {
            (Class::Any, _) | (Class::Integer, TypeKind::Integer { .. }) => true,
            (Class::Member, TypeKind::Regtype { .. }) => true,
            (_, TypeKind::Pointer(_) | TypeKind::Opaque(_) | TypeKind::Predicate(_)) => {
                class == Class::Address
            }
            (_, TypeKind::Open(own, _)) => *own == class,
            _ => false,
        }
    }

    /// Whether `ty` is in the class, which it joins if nothing was known of it.
    pub fn restrict(&mut self, ty: Ty, class: Class) -> bool {
        if self.class(ty) == Some(Class::Any) {
            let narrower = self.open(class);
            self.unify(ty, narrower);
        }
        self.is_in(ty, class)
    }

    /// The link that would make two types the same: an open one, and what it becomes.
    fn link_between(&self, a: Ty, b: Ty) -> Option<(Ty, Ty)> {
        let (a, b) = (self.resolve(a), self.resolve(b));
        let (older, newer) = (a.min(b), a.max(b));
        let can_become = |open, other| self.class(open).is_some_and(|it| self.is_in(other, it));
        [(newer, older), (older, newer)]
            .into_iter()
            .find(|&(open, other)| open == other || can_become(open, other))
    }

    pub fn can_unify(&self, a: Ty, b: Ty) -> bool {
        self.link_between(a, b).is_some()
    }

    pub fn unify(&mut self, a: Ty, b: Ty) -> bool {
        self.link_between(a, b).map(|(open, other)| self.links[open.0 as usize] = other).is_some()
    }

    /// Whether a value of type `found` may stand where `wanted` is expected.
    pub fn accepts(&mut self, wanted: Ty, found: Ty) -> bool {
        self.unify(wanted, found)
            || match (self.kind(wanted), self.kind(found)) {
                (TypeKind::Mutable(content), TypeKind::Pointer(pointee)) => content == pointee,
                (_, &TypeKind::Integer { parent: Some(parent), .. }) => {
                    self.accepts(wanted, parent)
                }
                _ => false,
            }
    }

    /// A type that accepts both.
    pub fn common(&mut self, a: Ty, b: Ty) -> Option<Ty> {
        if self.accepts(a, b) {
            return Some(a);
        }
        match *self.kind(a) {
            TypeKind::Integer { parent: Some(parent), .. } => self.common(parent, b),
            _ => self.accepts(b, a).then_some(b),
        }
    }

    /// `None` for a struct, an array or an open type.
    pub fn encoding(&self, ty: Ty) -> Option<Encoding> {
        Some(match self.kind(ty) {
            TypeKind::Integer { encoding, .. } | TypeKind::Regtype { encoding, .. } => *encoding,
            TypeKind::Float => Encoding { scalar: Type::F64, signed: true },
            TypeKind::Instruction => Encoding { scalar: Type::I32, signed: true },
            TypeKind::Struct(_) | TypeKind::Array(..) | TypeKind::Open(..) => return None,
            _ => Encoding { scalar: self.layout.word, signed: false },
        })
    }

    pub fn is_float(&self, ty: Ty) -> bool {
        self.resolve(ty) == Ty::FLOAT64
    }

    pub fn is_mutable(&self, ty: Ty) -> bool {
        matches!(self.kind(ty), TypeKind::Mutable(_))
    }

    /// What a pointer points at.
    pub fn pointee(&self, ty: Ty) -> Option<Ty> {
        match self.kind(ty) {
            TypeKind::Pointer(pointee) => Some(*pointee),
            TypeKind::Opaque(_) => Some(Ty::UINT8),
            _ => None,
        }
    }

    /// The type of the address of a `ty`. An array is reached through its first element.
    pub fn address_of(&mut self, ty: Ty) -> Ty {
        match *self.kind(ty) {
            TypeKind::Array(element, _) => self.intern(TypeKind::Pointer(element)),
            _ => self.intern(TypeKind::Pointer(ty)),
        }
    }

    /// The number of a member of a regtype.
    pub fn member(&self, ty: Ty, atom: &Atom) -> Option<i128> {
        let TypeKind::Regtype { members, .. } = self.kind(ty) else { return None };
        members.iter().position(|member| member == atom).map(|index| index as i128)
    }

    /// The type as a program would write it, down to a few levels.
    pub fn show(&self, ty: Ty) -> String {
        self.show_levels(ty, 4)
    }

    fn show_levels(&self, ty: Ty, levels: usize) -> String {
        let inner = |ty| if levels == 0 { "...".into() } else { self.show_levels(ty, levels - 1) };
        match self.kind(ty) {
            TypeKind::Integer { name, .. } | TypeKind::Regtype { name, .. } => name.to_string(),
            TypeKind::Struct(name) => name.to_string(),
            TypeKind::Float => "float64".into(),
            TypeKind::Pointer(pointee) => format!("ptr({})", inner(*pointee)),
            TypeKind::Mutable(content) => format!("mut({})", inner(*content)),
            TypeKind::Opaque(name) => (*name).into(),
            TypeKind::Instruction => "instruction".into(),
            TypeKind::Array(element, None) => format!("array({})", inner(*element)),
            TypeKind::Array(element, Some(length)) => {
                format!("array({}, {length})", inner(*element))
            }
            TypeKind::Predicate(parameters) if parameters.is_empty() => "pred".into(),
            TypeKind::Predicate(parameters) => {
                let show = |&(mode, ty)| {
                    format!("{}{}", if mode == Mode::In { '+' } else { '-' }, inner(ty))
                };
                format!("pred({})", parameters.iter().map(show).collect::<Vec<_>>().join(", "))
            }
            TypeKind::Open(..) => "_".into(),
        }
    }

    /// The type as part of a message.
    pub fn describe(&self, ty: Ty) -> String {
        match self.class(ty) {
            Some(Class::Any) => "a value".into(),
            Some(Class::Integer) => "an integer".into(),
            Some(Class::Address) => "a pointer".into(),
            Some(Class::Member) => "a member of a regtype".into(),
            None => format!("`{}`", self.show(ty)),
        }
    }
}
