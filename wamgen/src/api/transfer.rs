//! Copying terms into an engine and out of it, without recursion.

use std::cell::Cell;

use rustc_hash::FxHashMap;
use wamgen_runtime::{Coroutine, View, Word};

use super::integer;
use crate::{Error, Term};

/// The copies of one turn, which agree on the numbers of variables.
pub(super) struct Transfer<'a> {
    machine: &'a Coroutine,
    numbers: FxHashMap<Word<'a>, usize>,
    variables: FxHashMap<usize, Word<'a>>,
    /// How many more bytes the copies in Rust may take. A term that shares its parts can be vast as a tree.
    allowance: usize,
}

/// A compound term or a list whose parts are being read.
struct Open<'a> {
    /// `None` for a list, whose last part is its tail.
    name: Option<&'a [u8]>,
    unread: &'a [Cell<Word<'a>>],
    parts: Vec<Term>,
}

impl<'a> Transfer<'a> {
    pub fn new(machine: &'a Coroutine, allowance: usize) -> Self {
        Transfer {
            machine,
            numbers: FxHashMap::default(),
            variables: FxHashMap::default(),
            allowance,
        }
    }

    pub fn read(&mut self, word: Word<'a>) -> Result<Term, Error> {
        if !self.machine.is_acyclic(word) {
            return Err(if self.machine.is_raising() { Error::OutOfMemory } else { Error::Cyclic });
        }
        let (mut open, mut view) = (Vec::<Open>::new(), self.machine.inspect(word));
        loop {
            self.charge(&view)?;
            let mut finished = match view {
                View::Variable(variable) => Some(Term::Variable(self.number(variable))),
                View::Atom(name) => Some(Term::atom(String::from_utf8_lossy(name))),
                View::String(text) => Some(Term::string(String::from_utf8_lossy(text))),
                View::Integer(value) => Some(Term::Integer(value)),
                View::Big { negative, limbs } => Some(integer::from_limbs(negative, limbs)),
                View::Float(value) => Some(Term::Float(value)),
                View::Compound(b".", unread @ [_, _]) => {
                    match open.last_mut() {
                        Some(list @ Open { name: None, unread: [], .. }) => list.unread = unread,
                        _ => open.push(Open { name: None, unread, parts: Vec::new() }),
                    }
                    None
                }
                View::Compound(name, unread) => {
                    let parts = Vec::with_capacity(unread.len());
                    open.push(Open { name: Some(name), unread, parts });
                    None
                }
            };
            view = loop {
                let Some(parent) = open.last_mut() else {
                    return Ok(finished.expect("a term with no parent has been finished"));
                };
                parent.parts.extend(finished.take());
                match parent.unread.split_off_first() {
                    Some(part) => break self.machine.inspect(part.get()),
                    None => finished = open.pop().map(Open::close),
                }
            };
        }
    }

    fn charge(&mut self, view: &View) -> Result<(), Error> {
        let extra = match view {
            View::Atom(text) | View::String(text) | View::Compound(text, _) => text.len(),
            View::Big { limbs, .. } => size_of_val(*limbs),
            _ => 0,
        };
        let rest = self.allowance.checked_sub(size_of::<Term>() + extra);
        self.allowance = rest.ok_or(Error::OutOfMemory)?;
        Ok(())
    }

    fn number(&mut self, variable: Word<'a>) -> usize {
        let next = self.numbers.len();
        let number = *self.numbers.entry(variable).or_insert(next);
        self.variables.insert(number, variable);
        number
    }

    /// `None` if the engine has raised an error.
    pub fn write(&mut self, term: &Term) -> Option<Word<'a>> {
        let mut pending = Vec::new();
        let word = self.write_outermost(term, &mut pending)?;
        while let Some((cell, term)) = pending.pop() {
            cell.set(self.write_outermost(term, &mut pending)?);
        }
        Some(word)
    }

    /// Leaves the cells for the term's parts in `pending`.
    fn write_outermost<'t>(
        &mut self,
        term: &'t Term,
        pending: &mut Vec<(&'a Cell<Word<'a>>, &'t Term)>,
    ) -> Option<Word<'a>> {
        let machine = self.machine;
        match term {
            Term::Variable(number) => {
                let variable =
                    self.variables.get(number).copied().or_else(|| machine.variable())?;
                self.variables.insert(*number, variable);
                Some(variable)
            }
            Term::Atom(name) => machine.atom(name),
            Term::String(text) => machine.string(text),
            Term::Integer(value) => machine.integer(*value),
            Term::BigInteger(value) => {
                let (negative, magnitude) = value.parts();
                machine.big_integer(negative, &magnitude)
            }
            Term::Float(value) => machine.float(*value),
            Term::Compound(compound) => {
                let (word, cells) =
                    machine.compound(compound.name(), compound.arguments().len())?;
                pending.extend(cells.iter().zip(compound.arguments()).rev());
                Some(word)
            }
            Term::List(list) => {
                // A tail is never a list, so this goes one level deep at most.
                let mut word = match list.tail() {
                    Some(tail) => self.write_outermost(tail, pending)?,
                    None => machine.atom("[]")?,
                };
                for item in list.items().iter().rev() {
                    let (longer, cells) = machine.compound(".", 2)?;
                    cells[1].set(std::mem::replace(&mut word, longer));
                    pending.push((&cells[0], item));
                }
                Some(word)
            }
        }
    }
}

impl Open<'_> {
    fn close(mut self) -> Term {
        match self.name {
            Some(name) => Term::compound(&String::from_utf8_lossy(name), self.parts),
            None => {
                let tail = self.parts.pop().expect("a list has a tail");
                Term::list_with_tail(self.parts, tail)
            }
        }
    }
}
