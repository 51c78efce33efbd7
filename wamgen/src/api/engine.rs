//! Engines, and the turns that they take with their owner.

use std::fmt;
use std::io::Write;

use indexmap::IndexMap;
use wamgen_loader::History;
use wamgen_runtime::{Command, Coroutine, Event};

use super::call::{self, Closure};
use super::console::{Console, Mailbox, Sink};
use super::loading::Attendant;
use super::transfer::Transfer;
use crate::{Call, Emulator, Error, Exception, Query, Term};

/// A Prolog system of its own: a program, a database, atoms, streams and stacks.
///
/// It can move between threads, and shares nothing that changes with other engines. Dropping it closes
/// its files and frees its memory.
pub struct Engine {
    pub(super) machine: Coroutine,
    pub(super) emulator: Emulator,
    pub(super) dialect: Dialect,
    pub(super) attendant: Attendant,
    pub(super) history: History,
    pub(super) memory_limit: usize,
    /// The engine knows each by its position.
    closures: IndexMap<(String, usize), Closure>,
    mailbox: Mailbox,
}

/// The settings of an engine. See [`Emulator::engine_builder`].
#[must_use]
pub struct EngineBuilder {
    emulator: Emulator,
    memory_limit: usize,
    dialect: Dialect,
    console: Console,
}

/// The language of an engine's program, as `--dialect`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Dialect {
    /// ISO Prolog, with one namespace.
    #[default]
    Iso,
    /// That of SWI-Prolog 9, with its modules.
    Swi,
}

/// Stops an engine's query from another thread.
///
/// ```
/// use wamgen::{Emulator, Error};
///
/// let mut engine = Emulator::stock()?.engine()?;
/// let interrupter = engine.interrupter();
/// let worker = std::thread::spawn(move || engine.query("repeat, fail").first());
/// while !worker.is_finished() {
///     interrupter.interrupt();
/// }
/// assert!(matches!(worker.join().unwrap(), Err(Error::Interrupted)));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone)]
pub struct Interrupter(Option<wamgen_runtime::Interrupter>);

impl Interrupter {
    /// Ends the query in progress with [`Error::Interrupted`], at its next call of a predicate. Its
    /// clean-up goals run, and a `catch/3` of a variable does not stop it. With no query, nothing happens.
    pub fn interrupt(&self) {
        self.0.iter().for_each(wamgen_runtime::Interrupter::interrupt);
    }
}

impl EngineBuilder {
    pub(super) fn new(emulator: Emulator) -> Self {
        let memory_limit = wamgen_pipeline::DEFAULT_MEMORY as usize;
        EngineBuilder { emulator, memory_limit, dialect: Dialect::Iso, console: Console::default() }
    }

    /// The most bytes that stacks, atoms, clauses and loaded code may take together. The default is 1 GB,
    /// and an engine needs about 1 MB. Going past it raises a `resource_error`, which Prolog can catch.
    pub fn memory_limit(self, bytes: usize) -> Self {
        Self { memory_limit: bytes, ..self }
    }

    /// The default is [`Dialect::Iso`], whatever `WAMGEN_DIALECT` says.
    ///
    /// ```
    /// use wamgen::{Dialect, Emulator};
    ///
    /// let mut engine = Emulator::stock()?.engine_builder().dialect(Dialect::Swi).build()?;
    /// engine.load(":- module(vault, [open/1]).  open(X) :- secret(X).  secret(42).")?;
    /// assert_eq!(engine.query("open(X)").all()?[0].to_string(), "X = 42");
    /// assert!(engine.query("secret(X)").first().is_err());
    /// # Ok::<(), wamgen::Error>(())
    /// ```
    pub fn dialect(self, dialect: Dialect) -> Self {
        Self { dialect, ..self }
    }

    /// Keeps what is written to `user_output` for [`Engine::take_output`]. Writing more than the memory
    /// limit before it is taken is an I/O error.
    pub fn capture_output(mut self) -> Self {
        self.console.output = Sink::Captured;
        self
    }

    /// Sends `user_output` to a writer. It is flushed before each solution and each call of a closure.
    pub fn output(mut self, writer: impl Write + Send + 'static) -> Self {
        self.console.output = Sink::Writer(Box::new(writer));
        self
    }

    /// Sends `user_error` to a writer.
    pub fn error_output(mut self, writer: impl Write + Send + 'static) -> Self {
        self.console.error = Sink::Writer(Box::new(writer));
        self
    }

    /// Starts the engine. It has the library, and no program.
    pub fn build(self) -> Result<Engine, Error> {
        let EngineBuilder { emulator, memory_limit, dialect, console } = self;
        let (mailbox, attendant) = (console.mailbox.clone(), Attendant::new(&emulator));
        let host = Box::new(Console { most_captured: memory_limit, ..console });
        let (program, service) = (emulator.0.program.clone(), Box::new(attendant.clone()));
        let machine = Coroutine::start(&emulator.0.code, program, memory_limit, host, service);
        let (history, closures) = Default::default();
        let machine = machine.ok_or(Error::OutOfMemory)?;
        let mut engine = Engine {
            machine,
            emulator,
            dialect,
            attendant,
            history,
            memory_limit,
            closures,
            mailbox,
        };
        engine.enter_dialect()?;
        Ok(engine)
    }
}

impl Engine {
    /// Prepares a goal, which needs no full stop. It is read with the engine's operators when it starts.
    ///
    /// ```
    /// let mut engine = wamgen::Emulator::stock()?.engine()?;
    /// let mut splits = Vec::new();
    /// for solution in engine.query("append(Front, _, List)").bind("List", [1, 2]) {
    ///     splits.push(solution?["Front"].to_string());
    /// }
    /// assert_eq!(splits, ["[]", "[1]", "[1,2]"]);
    /// # Ok::<(), wamgen::Error>(())
    /// ```
    pub fn query(&mut self, goal: &str) -> Query<'_> {
        Query::new(self, goal)
    }

    /// Defines a predicate by a closure, in place of any other of that name and arity. The closure returns
    /// whether the call succeeds, or a term to throw.
    ///
    /// If it panics, the query is stopped as by an interrupt, and the panic goes on from the method that
    /// ran the query.
    ///
    /// ```
    /// let mut engine = wamgen::Emulator::stock()?.engine()?;
    /// engine.define("shout", 2, |call| {
    ///     call.unify(1, call.atom(0)?.to_uppercase());
    ///     Ok(true)
    /// })?;
    /// assert_eq!(engine.query("shout(hey, X)").first()?.unwrap()["X"].as_atom(), Some("HEY"));
    ///
    /// let error = engine.query("shout(1, X)").first().unwrap_err();
    /// assert_eq!(error.to_string(), "shout/2: type error: expected atom, found 1");
    /// # Ok::<(), wamgen::Error>(())
    /// ```
    pub fn define<F>(&mut self, name: &str, arity: usize, closure: F) -> Result<(), Error>
    where
        F: FnMut(&mut Call<'_>) -> Result<bool, Term> + Send + 'static,
    {
        self.close()?;
        let key = (name.to_owned(), arity);
        let (machine, number) = (&self.machine, self.closures.get_index_of(&key));
        let pair = || {
            let (pair, parts) = machine.compound("-", 2)?;
            parts[0].set(machine.compound(name, arity)?.0);
            parts[1].set(machine.integer(number.unwrap_or(self.closures.len()) as i64)?);
            Some(pair)
        };
        machine.pass(pair());
        self.perform(Command::DefinePredicate)?;
        self.closures.insert(key, Box::new(closure));
        Ok(())
    }

    /// What has been captured since the last time. See [`EngineBuilder::capture_output`].
    pub fn take_output(&mut self) -> String {
        let bytes = std::mem::take(&mut self.mailbox.open().captured);
        String::from_utf8(bytes)
            .unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into())
    }

    /// A handle for other threads. It may outlive the engine.
    pub fn interrupter(&self) -> Interrupter {
        Interrupter(self.machine.interrupter())
    }

    /// Gives a command and answers the calls that it leads to. The result says whether there is a solution.
    pub(super) fn converse(&mut self, mut command: Command) -> Result<bool, Error> {
        while self.machine.resume(command) == Event::CallsHost {
            let closure = self.closures.get_index_mut(self.machine.number() as usize);
            command = closure.map_or(Command::FailCall, |(_, closure)| {
                call::answer(&self.machine, closure, &self.mailbox, self.memory_limit)
            });
        }
        match self.machine.event() {
            Event::HasHalted => Err(Error::Halted(self.machine.number() as i32)),
            Event::HasRaised => Err(self.exception().map_or_else(|error| error, Error::Exception)),
            Event::WasInterrupted => Err(Error::Interrupted),
            Event::HasNoMemory => Err(Error::OutOfMemory),
            Event::HasSolution => Ok(true),
            Event::IsIdle | Event::HasFailed | Event::CallsHost => Ok(false),
        }
    }

    fn exception(&self) -> Result<Exception, Error> {
        let (ball, sentence) = self.machine.subject().ok_or(Error::OutOfMemory)?;
        let mut transfer = Transfer::new(&self.machine, self.memory_limit);
        let (term, sentence) = (transfer.read(ball)?, transfer.read(sentence)?);
        Ok(Exception { term, sentence: sentence.as_atom().unwrap_or_default().to_owned() })
    }

    /// Gives a command that only succeeds or throws.
    pub(super) fn perform(&mut self, command: Command) -> Result<(), Error> {
        let outcome = self.converse(command).map(drop);
        outcome.and(self.close())
    }

    pub(super) fn has_panicked(&self) -> bool {
        self.mailbox.open().panic.is_some()
    }

    /// Ends any query and frees its terms, and then goes on with any panic that it met.
    pub(super) fn close(&mut self) -> Result<(), Error> {
        let mut outcome = self.converse(Command::CloseQuery).map(drop);
        while !matches!(self.machine.event(), Event::IsIdle | Event::HasHalted) {
            outcome = outcome.and(self.converse(Command::CloseQuery).map(drop));
        }
        let panic = self.mailbox.open().panic.take();
        if let Some(panic) = panic.filter(|_| !std::thread::panicking()) {
            std::panic::resume_unwind(panic);
        }
        outcome
    }
}

macro_rules! opaque_debug {
    ($($name:ident)*) => {$(
        impl fmt::Debug for $name {
            fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
                f.debug_struct(stringify!($name)).finish_non_exhaustive()
            }
        }
    )*};
}

opaque_debug!(Engine EngineBuilder Interrupter);
