//! Terms as bytes, in the format of the machine's `terms/packing.ipl`.

use num_bigint::{BigInt, Sign};
use wamgen_syntax::{Atom, Kind, MAX_TERM_DEPTH, Sentence, Span, Term};

const VARIABLE: u8 = 0;
const ATOM: u8 = 1;
const INTEGER: u8 = 2;
const BIG: u8 = 3;
const FLOAT: u8 = 4;
const COMPOUND: u8 = 5;
const LIST: u8 = 6;
const STRING: u8 = 7;

/// Writes terms one after another. A compound's arguments follow it.
#[derive(Default)]
pub(crate) struct Packer(pub Vec<u8>);

impl Packer {
    pub fn of_atom(name: &str) -> Vec<u8> {
        let mut packer = Packer::default();
        packer.atom(name);
        packer.0
    }

    /// With no arguments it is an atom.
    pub fn compound(&mut self, name: &str, arity: usize) -> &mut Self {
        if arity == 0 {
            self.0.push(ATOM);
        } else {
            self.0.push(COMPOUND);
            self.number(arity as u64);
        }
        self.number(name.len() as u64);
        self.0.extend(name.as_bytes());
        self
    }

    pub fn atom(&mut self, name: &str) -> &mut Self {
        self.compound(name, 0)
    }

    pub fn integer(&mut self, value: i64) -> &mut Self {
        self.0.push(INTEGER);
        self.number(((value << 1) ^ (value >> 63)) as u64);
        self
    }

    pub fn list<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        mut write: impl FnMut(&mut Self, T) -> &mut Self,
    ) -> &mut Self {
        for item in items {
            self.0.push(LIST);
            write(self, item);
        }
        self.atom("[]")
    }

    fn number(&mut self, mut number: u64) {
        while number >= 0x80 {
            self.0.push(number as u8 | 0x80);
            number >>= 7;
        }
        self.0.push(number as u8);
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unreadable {
    Malformed,
    /// The compilers recurse on terms.
    TooDeep,
}

/// Reads the parts of one term, or terms one after another.
#[derive(Clone)]
pub(crate) struct Unpacker<'a> {
    pub rest: &'a [u8],
    /// Every term gets it.
    pub span: Span,
    variables: u32,
}

/// A term that still lacks some of its parts.
enum Unfinished {
    Compound(Atom, usize, Vec<Term>),
    /// Its next part is an item, or else its tail.
    List {
        items: Vec<Term>,
        wants_item: bool,
    },
}

impl<'a> Unpacker<'a> {
    pub fn new(rest: &'a [u8]) -> Self {
        Unpacker { rest, span: Span::default(), variables: 0 }
    }

    /// The name and arity of an atom or a compound, whose arguments then follow.
    pub fn functor(&mut self) -> Result<(&'a str, usize), Unreadable> {
        let arity = match self.take(1)?[0] {
            ATOM => 0,
            COMPOUND => self.number()? as usize,
            _ => return Err(Unreadable::Malformed),
        };
        Ok((std::str::from_utf8(self.text()?).map_err(|_| Unreadable::Malformed)?, arity))
    }

    /// A term that shares no variable with those that come after it.
    pub fn sentence(&mut self) -> Result<Sentence, Unreadable> {
        let term = self.term()?;
        Ok(self.close(term))
    }

    /// Makes a sentence of a term that is built from those since the last.
    pub fn close(&mut self, term: Term) -> Sentence {
        let count = std::mem::take(&mut self.variables) as usize;
        Sentence { term, variables: vec!["_".into(); count] }
    }

    pub fn term(&mut self) -> Result<Term, Unreadable> {
        let mut open = Vec::new();
        loop {
            if open.len() > MAX_TERM_DEPTH {
                return Err(Unreadable::TooDeep);
            }
            let Some(mut kind) = self.begin(&mut open)? else { continue };
            loop {
                let term = Term { kind, span: self.span };
                kind = match open.last_mut() {
                    None => return Ok(term),
                    Some(Unfinished::Compound(name, arity, arguments)) => {
                        arguments.push(term);
                        if arguments.len() < *arity {
                            break;
                        }
                        Kind::Compound(name.clone(), std::mem::take(arguments))
                    }
                    Some(Unfinished::List { items, wants_item: wants_item @ true }) => {
                        items.push(term);
                        *wants_item = false;
                        break;
                    }
                    Some(Unfinished::List { items, .. }) => {
                        Kind::List(std::mem::take(items), term.into())
                    }
                };
                open.pop();
            }
        }
    }

    /// Reads a leaf, or else opens a term.
    fn begin(&mut self, open: &mut Vec<Unfinished>) -> Result<Option<Kind>, Unreadable> {
        Ok(Some(match self.take(1)?[0] {
            VARIABLE => {
                let index = u32::try_from(self.number()?).map_err(|_| Unreadable::Malformed)?;
                if index > self.variables {
                    return Err(Unreadable::Malformed);
                }
                self.variables = self.variables.max(index + 1);
                Kind::Variable(index)
            }
            ATOM => Kind::Atom(self.name()?),
            STRING => Kind::Text(self.name()?),
            INTEGER => {
                self.number().map(|it| Kind::Integer((it >> 1) as i64 ^ -(it as i64 & 1)))?
            }
            BIG => {
                let (sign, magnitude) = self.text()?.split_first().ok_or(Unreadable::Malformed)?;
                let sign = if *sign == 0 { Sign::Plus } else { Sign::Minus };
                let value = BigInt::from_bytes_le(sign, magnitude);
                i64::try_from(&value).map_or_else(|_| Kind::BigInteger(value.into()), Kind::Integer)
            }
            FLOAT => {
                let bytes = self.take(8)?.try_into().map_err(|_| Unreadable::Malformed)?;
                Kind::Float(f64::from_le_bytes(bytes))
            }
            COMPOUND => {
                let arity = (self.number()? as usize).clamp(1, self.rest.len().max(1));
                open.push(Unfinished::Compound(self.name()?, arity, Vec::with_capacity(arity)));
                return Ok(None);
            }
            LIST => {
                match open.last_mut() {
                    Some(Unfinished::List { wants_item: wants_item @ false, .. }) => {
                        *wants_item = true
                    }
                    _ => open.push(Unfinished::List { items: Vec::new(), wants_item: true }),
                }
                return Ok(None);
            }
            _ => return Err(Unreadable::Malformed),
        }))
    }

    fn take(&mut self, count: usize) -> Result<&'a [u8], Unreadable> {
        self.rest.split_off(..count).ok_or(Unreadable::Malformed)
    }

    fn number(&mut self) -> Result<u64, Unreadable> {
        let mut number = 0;
        for shift in (0..u64::BITS).step_by(7) {
            let byte = self.take(1)?[0];
            number |= u64::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                return Ok(number);
            }
        }
        Err(Unreadable::Malformed)
    }

    fn text(&mut self) -> Result<&'a [u8], Unreadable> {
        let length = self.number()?;
        self.take(length as usize)
    }

    fn name(&mut self) -> Result<Atom, Unreadable> {
        Ok(String::from_utf8_lossy(self.text()?).into())
    }
}

#[cfg(test)]
mod tests {
    use wamgen_syntax::canonical;

    use super::*;

    #[test]
    fn what_is_packed_is_unpacked() {
        let mut packer = Packer::default();
        packer.compound("f", 3).integer(i64::MIN).atom("é");
        packer.list([[1, -1], [300, 0]], |packer, row| packer.list(row, Packer::integer));
        let mut unpacker = Unpacker::new(&packer.0);
        let text = canonical(&unpacker.term().unwrap());
        assert_eq!(text, "f(-9223372036854775808,'é',[[1,-1],[300,0]])");
        for length in 0..packer.0.len() {
            assert_eq!(Unpacker::new(&packer.0[..length]).term(), Err(Unreadable::Malformed));
        }
    }
}
