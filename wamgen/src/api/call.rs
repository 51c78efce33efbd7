//! Predicates that are Rust closures.

use wamgen_runtime::{Command, Coroutine};

use super::console::Mailbox;
use super::transfer::Transfer;
use crate::{Error, Term};

pub(super) type Closure = Box<dyn FnMut(&mut Call) -> Result<bool, Term> + Send>;

/// One call of a predicate that [`Engine::define`](crate::Engine::define) made.
///
/// Arguments are numbered from zero, and a number past the last one panics. The methods that read an
/// argument give the ISO error for one of another type, which `?` throws.
#[derive(Debug)]
pub struct Call<'a> {
    goal: &'a Term,
    outputs: Vec<(usize, Term)>,
}

impl<'a> Call<'a> {
    /// The arguments as they were when the predicate was called.
    pub fn arguments(&self) -> &'a [Term] {
        self.goal.arguments()
    }

    /// The name of an atom.
    pub fn atom(&self, index: usize) -> Result<&'a str, Term> {
        self.typed(index, "atom", Term::as_atom)
    }

    /// An integer that fits.
    pub fn integer(&self, index: usize) -> Result<i64, Term> {
        if let Term::BigInteger(_) = self.arguments()[index] {
            return Err(self.error(Term::compound("representation_error", ["int64"])));
        }
        self.typed(index, "integer", Term::as_integer)
    }

    /// A float, or an integer that fits `i64`, converted.
    pub fn float(&self, index: usize) -> Result<f64, Term> {
        self.typed(index, "float", |term| term.as_float().or(term.as_integer().map(|it| it as f64)))
    }

    /// The items of a list that ends in `[]`.
    pub fn list(&self, index: usize) -> Result<&'a [Term], Term> {
        self.typed(index, "list", Term::as_list)
    }

    /// Unifies an argument with a value once the closure has succeeded. If they differ, the call fails.
    pub fn unify(&mut self, index: usize, value: impl Into<Term>) {
        let arity = self.arguments().len();
        assert!(index < arity, "there is no argument {index} in a call that has {arity}");
        self.outputs.push((index, value.into()));
    }

    /// `error(Formal, context(Name/Arity, _))`, for the closure to throw.
    pub fn error(&self, formal: impl Into<Term>) -> Term {
        let (name, arity) = self.goal.functor().unwrap_or_default();
        let indicator = Term::compound("/", [Term::atom(name), arity.into()]);
        let context = Term::compound("context", [indicator, Term::Variable(usize::MAX)]);
        Term::compound("error", [formal.into(), context])
    }

    fn typed<T>(
        &self,
        index: usize,
        kind: &str,
        read: fn(&'a Term) -> Option<T>,
    ) -> Result<T, Term> {
        let argument = &self.arguments()[index];
        let end = if let Term::List(list) = argument { list.tail() } else { None };
        read(argument).ok_or_else(|| match end.filter(|_| kind == "list").unwrap_or(argument) {
            Term::Variable(_) => self.error("instantiation_error"),
            _ => self.error(Term::compound("type_error", [&Term::atom(kind), argument])),
        })
    }
}

/// Runs the closure for the call that the engine has reported, and gives the command that answers it.
pub(super) fn answer(
    machine: &Coroutine,
    closure: &mut Closure,
    mailbox: &Mailbox,
    allowance: usize,
) -> Command {
    let Some((word, _)) = machine.subject() else { return Command::FailCall };
    let mut transfer = Transfer::new(machine, allowance);
    let ball = match transfer.read(word) {
        Ok(goal) => {
            let mut call = Call { goal: &goal, outputs: Vec::new() };
            match mailbox.guard(|| closure(&mut call)) {
                Some(Ok(true)) => {
                    let mut unify = |(index, value): &(usize, Term)| {
                        let pair = machine.argument(word, *index).zip(transfer.write(value));
                        pair.is_some_and(|(argument, value)| machine.unify(argument, value))
                    };
                    let holds = call.outputs.iter().all(&mut unify);
                    return if holds { Command::SucceedCall } else { Command::FailCall };
                }
                Some(Ok(false)) => return Command::FailCall,
                Some(Err(ball)) => ball,
                None => Term::atom("$aborted"),
            }
        }
        Err(error) => {
            let formal = match error {
                Error::Cyclic => Term::compound("representation_error", ["acyclic_term"]),
                _ => Term::compound("resource_error", ["memory"]),
            };
            Term::compound("error", [formal, Term::Variable(usize::MAX)])
        }
    };
    machine.pass(transfer.write(&ball));
    Command::ThrowFromCall
}
