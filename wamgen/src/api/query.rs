//! Queries and their solutions.

use std::fmt;
use std::iter::FusedIterator;
use std::ops::Index;
use std::sync::Arc;

use wamgen_runtime::{Command, Coroutine, Handle, View, Word};

use super::transfer::Transfer;
use crate::{Diagnostic, Engine, Error, Place, Term};

/// A goal that has not started. See [`Engine::query`].
#[derive(Debug)]
#[must_use = "a query does nothing until its solutions are asked for"]
pub struct Query<'e> {
    engine: &'e mut Engine,
    text: String,
    inputs: Vec<(String, Term)>,
}

/// The solutions of a query, each found when it is asked for. An error is the last item.
///
/// Dropping it cuts the query, which runs the clean-up goals of `setup_call_cleanup/3`.
#[derive(Debug)]
#[must_use = "a query does nothing until its solutions are asked for"]
pub struct Solutions<'e> {
    query: Query<'e>,
    stage: Stage,
}

#[derive(Debug)]
enum Stage {
    Unstarted,
    Open { names: Arc<[String]>, variables: Vec<Handle> },
    Ended,
}

/// The values of a query's variables, except those whose names start with `_`.
///
/// Indexing it by a name that it lacks panics. It prints as `X = 1, Y = a`, or as `true`.
#[derive(Clone, PartialEq)]
pub struct Solution {
    names: Arc<[String]>,
    values: Vec<Term>,
}

impl<'e> Query<'e> {
    pub(super) fn new(engine: &'e mut Engine, text: &str) -> Self {
        Query { engine, text: text.to_owned(), inputs: Vec::new() }
    }

    /// Gives a variable of the goal its value, which is never read as text. A name that starts with `_`
    /// saves copying the value back into each solution.
    pub fn bind(mut self, variable: &str, value: impl Into<Term>) -> Self {
        self.inputs.push((variable.to_owned(), value.into()));
        self
    }

    /// The first solution, or `None` if the goal fails.
    pub fn first(self) -> Result<Option<Solution>, Error> {
        let mut solutions = self.into_iter();
        let first = solutions.next().transpose()?;
        solutions.close().map(|()| first)
    }

    /// Every solution, in order.
    pub fn all(self) -> Result<Vec<Solution>, Error> {
        self.into_iter().collect()
    }

    /// Reads the goal, binds its inputs and passes it to the engine. `None` if it cannot succeed.
    fn prepare(&mut self) -> Result<Option<Stage>, Error> {
        self.engine.close()?;
        let machine = &self.engine.machine;
        let Some((goal, variables)) = machine.parse(&self.text) else {
            return self.engine.converse(Command::SolveGoal).map(|_| None).map_err(as_syntax_error);
        };
        let named = named_variables(machine, variables);
        let variable = |name: &String| {
            let found = named.iter().find(|(other, _)| other == name && name != "_");
            found.map(|(_, variable)| *variable).ok_or_else(|| Error::UnknownVariable(name.clone()))
        };
        let inputs = self.inputs.iter().map(|(name, value)| Ok((variable(name)?, value)));
        let inputs = inputs.collect::<Result<Vec<_>, Error>>()?;
        let mut transfer = Transfer::new(machine, 0);
        let agree = inputs.into_iter().all(|(variable, value)| {
            transfer.write(value).is_some_and(|value| machine.unify(variable, value))
        });
        if !agree && !machine.is_raising() {
            return Ok(None);
        }
        let shown = named.into_iter().filter(|(name, _)| !name.starts_with('_'));
        let (names, variables): (Vec<_>, _) =
            shown.filter_map(|(name, variable)| Some((name, machine.hold(variable)?))).unzip();
        machine.pass(Some(goal));
        Ok(Some(Stage::Open { names: names.into(), variables }))
    }
}

/// The items of the list are `variable(Name, Variable, Occurrences)`.
fn named_variables<'a>(machine: &'a Coroutine, mut list: Word<'a>) -> Vec<(String, Word<'a>)> {
    let mut named = Vec::new();
    while let View::Compound(_, [item, rest]) = machine.inspect(list) {
        if let View::Compound(_, [name, variable, _]) = machine.inspect(item.get())
            && let View::Atom(name) = machine.inspect(name.get())
        {
            named.push((String::from_utf8_lossy(name).into_owned(), variable.get()));
        }
        list = rest.get();
    }
    named
}

/// The reader throws `error(syntax_error(_), position(text, Line, Column))`.
fn as_syntax_error(error: Error) -> Error {
    if let Error::Exception(exception) = &error
        && let [_, position] = exception.term.arguments()
        && let &[_, Term::Integer(line), Term::Integer(column)] = position.arguments()
        && let Some((_, message)) = exception.sentence.split_once("syntax error: ")
    {
        let place = Place { file: "<query>".into(), line: line as usize, column: column as usize };
        return Error::Syntax(vec![Diagnostic {
            place: Some(place),
            ..Diagnostic::general(message)
        }]);
    }
    error
}

impl<'e> IntoIterator for Query<'e> {
    type Item = Result<Solution, Error>;
    type IntoIter = Solutions<'e>;

    fn into_iter(self) -> Solutions<'e> {
        Solutions { query: self, stage: Stage::Unstarted }
    }
}

impl Solutions<'_> {
    /// As dropping it, but an exception in a clean-up goal is not lost.
    pub fn close(mut self) -> Result<(), Error> {
        self.end()
    }

    fn end(&mut self) -> Result<(), Error> {
        match std::mem::replace(&mut self.stage, Stage::Ended) {
            Stage::Open { .. } => self.query.engine.close(),
            Stage::Unstarted | Stage::Ended => Ok(()),
        }
    }

    fn advance(&mut self) -> Result<Option<Solution>, Error> {
        let mut command = Command::NextSolution;
        if let Stage::Unstarted = self.stage {
            (command, self.stage) =
                (Command::SolveGoal, self.query.prepare()?.unwrap_or(Stage::Ended));
        }
        let (Stage::Open { names, variables }, engine) = (&self.stage, &mut *self.query.engine)
        else {
            return Ok(None);
        };
        if !engine.converse(command)? || engine.has_panicked() {
            return Ok(None);
        }
        let mut transfer = Transfer::new(&engine.machine, engine.memory_limit);
        let read =
            |&variable| transfer.read(engine.machine.held(variable).ok_or(Error::OutOfMemory)?);
        let values = variables.iter().map(read).collect::<Result<_, _>>()?;
        Ok(Some(Solution { names: names.clone(), values }))
    }
}

impl Iterator for Solutions<'_> {
    type Item = Result<Solution, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        if let Stage::Ended = self.stage {
            return None;
        }
        let outcome = self.advance();
        if let Ok(Some(solution)) = outcome {
            return Some(Ok(solution));
        }
        self.stage = Stage::Ended;
        let closed = self.query.engine.close();
        outcome.map(drop).and(closed).err().map(Err)
    }
}

impl FusedIterator for Solutions<'_> {}

impl Drop for Solutions<'_> {
    fn drop(&mut self) {
        let _ = self.end();
    }
}

impl Solution {
    /// The value of the variable that has this name.
    pub fn get(&self, variable: &str) -> Option<&Term> {
        self.iter().find(|(name, _)| *name == variable).map(|(_, value)| value)
    }

    /// Each name with its value, in the order of the goal.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &Term)> {
        self.names.iter().map(String::as_str).zip(&self.values)
    }
}

impl Index<&str> for Solution {
    type Output = Term;

    #[track_caller]
    fn index(&self, variable: &str) -> &Term {
        let Some(value) = self.get(variable) else {
            panic!("the solution has no variable {variable}")
        };
        value
    }
}

impl fmt::Display for Solution {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if self.values.is_empty() {
            return f.write_str("true");
        }
        self.iter().enumerate().try_for_each(|(index, (name, value))| {
            write!(f, "{}{name} = {value}", if index == 0 { "" } else { ", " })
        })
    }
}

impl fmt::Debug for Solution {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_map().entries(self.iter()).finish()
    }
}
