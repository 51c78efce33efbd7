//! Terms as the compiler sees them: small, copied freely, and with their names interned.

use std::cmp::Ordering;

use bumpalo::Bump;
use num_bigint::{BigInt, Sign};
use wamgen_bytecode::{ProgramBuilder, SymbolId};
use wamgen_syntax::{self as syntax, Atom, Kind};

/// A variable of a clause.
pub(crate) type Var = u32;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Term<'a> {
    Var(Var),
    Constant(Constant),
    Number(Number<'a>),
    /// The UTF-8 of a string.
    Text(&'a [u8]),
    /// A list cell is `'.'/2`.
    Compound(SymbolId, &'a [Term<'a>]),
}

/// What fits an operand and a word of either size.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Constant {
    Atom(SymbolId),
    Small(i32),
}

/// A number that may need a box.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Number<'a> {
    Wide(i64),
    /// The bits of a float.
    Float(u64),
    /// 1 if negative and 0 if not, then the magnitude, least significant byte first.
    Big(&'a [u8]),
}

/// The low `bits` of an integer.
fn wrap(value: i64, bits: u32) -> i32 {
    (value << (i64::BITS - bits) >> (i64::BITS - bits)) as i32
}

impl Number<'_> {
    /// The key that the machine's `switch_on_key` finds this number by: as much of it as a
    /// constant operand holds.
    pub fn key(self, small_bits: u32) -> i32 {
        let all = match self {
            Number::Wide(value) => value,
            Number::Float(bits) => (bits ^ (bits >> (u64::BITS - small_bits))) as i64,
            Number::Big(digits) => {
                let low =
                    digits[1..5].iter().rev().fold(0, |low, &byte| low << 8 | i64::from(byte));
                if digits[0] == 1 { -low } else { low }
            }
        };
        wrap(all, small_bits)
    }

    /// An upper bound on the heap cells of its box.
    fn cells(self) -> u32 {
        match self {
            Number::Wide(_) | Number::Float(_) => 4,
            Number::Big(digits) => digits.len() as u32 / 4 + 4,
        }
    }
}

/// The key that the machine's `switch_on_key` finds a string by: its `text_hash`, which is
/// Fowler-Noll-Vo, cut to a constant operand.
pub(crate) fn text_key(text: &[u8], small_bits: u32) -> i32 {
    let mix = |hash: u32, &byte: &u8| (hash ^ u32::from(byte)).wrapping_mul(16_777_619);
    let hash = text.iter().fold(2_166_136_261, mix);
    wrap((hash ^ (hash >> 15)).into(), small_bits)
}

impl<'a> Term<'a> {
    pub fn functor(self) -> Option<SymbolId> {
        match self {
            Term::Constant(Constant::Atom(name)) | Term::Compound(name, _) => Some(name),
            _ => None,
        }
    }

    pub fn arguments(self) -> &'a [Term<'a>] {
        match self {
            Term::Compound(_, arguments) => arguments,
            _ => &[],
        }
    }

    /// Visits the term and every term inside it. A long list costs no stack.
    pub fn walk(self, visit: &mut impl FnMut(Term<'a>)) {
        let mut term = self;
        loop {
            visit(term);
            let Some((last, others)) = term.arguments().split_last() else { return };
            others.iter().for_each(|argument| argument.walk(visit));
            term = *last;
        }
    }

    /// A copy in which `change` has replaced each term, the inner ones first.
    pub fn map(self, arena: &'a Bump, change: &mut impl FnMut(Term<'a>) -> Term<'a>) -> Term<'a> {
        let (mut spine, mut term) = (Vec::new(), self);
        while let Term::Compound(functor, [others @ .., last]) = term {
            spine.push((functor, others));
            term = *last;
        }
        term = change(term);
        for (functor, others) in spine.into_iter().rev() {
            let arguments = arena.alloc_slice_fill_with(others.len() + 1, |index| {
                others.get(index).map_or(term, |other| other.map(arena, change))
            });
            term = change(Term::Compound(functor, arguments));
        }
        term
    }

    /// Whether it takes a register of its own when it is an argument.
    pub fn is_nested(self) -> bool {
        matches!(self, Term::Compound(..) | Term::Number(_) | Term::Text(_))
    }

    pub fn for_each_var(self, visit: &mut impl FnMut(Var)) {
        self.walk(&mut |term| {
            if let Term::Var(var) = term {
                visit(var);
            }
        });
    }

    pub fn contains(self, wanted: Var) -> bool {
        let mut found = false;
        self.for_each_var(&mut |var| found |= var == wanted);
        found
    }

    /// An upper bound on the heap cells that building it takes.
    pub fn cells(self) -> u32 {
        let mut cells = 0;
        self.walk(&mut |term| match term {
            Term::Compound(_, arguments) => cells += arguments.len() as u32 + 1,
            Term::Number(number) => cells += number.cells(),
            // A cell has four bytes or more, and an index adds less than an eighth.
            Term::Text(text) => cells += text.len() as u32 / 3 + 5,
            Term::Var(_) | Term::Constant(_) => {}
        });
        cells
    }
}

/// The symbols of the program being built.
pub(crate) struct Symbols {
    pub builder: ProgramBuilder,
    /// `'.'/2`.
    pub list: SymbolId,
    small_bits: u32,
}

impl Symbols {
    pub fn new(small_bits: u32) -> Self {
        let mut builder = ProgramBuilder::new();
        let list = builder.symbol(".", 2);
        Self { builder, list, small_bits }
    }

    pub fn intern(&mut self, name: &str, arity: usize) -> SymbolId {
        self.builder.symbol(name, arity as u32)
    }

    pub fn name(&self, symbol: SymbolId) -> &str {
        &self.builder.symbol_at(symbol).name
    }

    pub fn arity(&self, symbol: SymbolId) -> u32 {
        self.builder.symbol_at(symbol).arity
    }

    /// `name(arguments...)`, or the atom if there are none.
    pub fn apply<'a>(&mut self, name: &str, arguments: &[Term<'a>], arena: &'a Bump) -> Term<'a> {
        let symbol = self.intern(name, arguments.len());
        if arguments.is_empty() {
            Term::Constant(Constant::Atom(symbol))
        } else {
            Term::Compound(symbol, arena.alloc_slice_copy(arguments))
        }
    }

    pub fn import<'a>(&mut self, term: &syntax::Term, arena: &'a Bump) -> Term<'a> {
        match &term.kind {
            Kind::Variable(var) => Term::Var(*var),
            Kind::Atom(name) => self.atom(name),
            Kind::Text(text) => Term::Text(arena.alloc_slice_copy(text.as_bytes())),
            Kind::Integer(value) if i64::from(wrap(*value, self.small_bits)) == *value => {
                Term::Constant(Constant::Small(*value as i32))
            }
            Kind::Integer(value) => Term::Number(Number::Wide(*value)),
            Kind::BigInteger(value) => Term::Number(big(value, arena)),
            Kind::Float(value) => Term::Number(Number::Float(value.to_bits())),
            Kind::Compound(name, arguments) => {
                let functor = self.intern(name, arguments.len());
                let arguments = arguments.iter().map(|argument| self.import(argument, arena));
                Term::Compound(functor, arena.alloc_slice_fill_iter(arguments))
            }
            Kind::List(items, tail) => {
                let tail = self.import(tail, arena);
                items.iter().rev().fold(tail, |tail, item| {
                    let cell = [self.import(item, arena), tail];
                    Term::Compound(self.list, arena.alloc(cell))
                })
            }
        }
    }

    fn atom(&mut self, name: &Atom) -> Term<'static> {
        Term::Constant(Constant::Atom(self.intern(name, 0)))
    }
}

/// Orders two integers, or two floats.
pub(crate) fn compare_numbers(a: Term, b: Term) -> Ordering {
    let integer = |term| match term {
        Term::Constant(Constant::Small(value)) => BigInt::from(value),
        Term::Number(Number::Wide(value)) => BigInt::from(value),
        Term::Number(Number::Big([sign, digits @ ..])) => {
            BigInt::from_bytes_le(if *sign == 1 { Sign::Minus } else { Sign::Plus }, digits)
        }
        _ => unreachable!("the numbers are of one type"),
    };
    match (a, b) {
        (Term::Number(Number::Float(a)), Term::Number(Number::Float(b))) => {
            f64::from_bits(a).total_cmp(&f64::from_bits(b))
        }
        _ => integer(a).cmp(&integer(b)),
    }
}

fn big<'a>(value: &BigInt, arena: &'a Bump) -> Number<'a> {
    let (sign, mut digits) = value.to_bytes_le();
    digits.insert(0, u8::from(sign == Sign::Minus));
    Number::Big(arena.alloc_slice_copy(&digits))
}
