//! An engine that takes turns with its host: the Rust side of the machine's `embedding/` folder.

use std::cell::Cell;
use std::ffi::{CStr, c_void};
use std::marker::PhantomData;
use std::mem::MaybeUninit;
use std::sync::Arc;

use wamgen_bytecode::Linked;

use crate::engine::aligned;
use crate::host::Bridge;
use crate::protocol::{self, HostReport, Launch, TermView, ValueKind};
use crate::{Command, Emulator, Engine, Event, Host, Interrupter, Service};

macro_rules! exports {
    ($($name:ident,)*) => {
        /// The exports that a machine needs in order to be embedded.
        #[derive(Clone, Copy)]
        pub(crate) struct Exports {
            $($name: protocol::$name,)*
            /// An older copy of the machine has no strings.
            wam_make_string: Option<protocol::wam_make_string>,
        }

        impl Exports {
            /// # Safety
            ///
            /// As for [`Emulator::new`].
            pub unsafe fn find(address: impl Fn(&str) -> Option<*const c_void>) -> Option<Exports> {
                // SAFETY: the caller vouches for its type.
                let wam_make_string = address("wam_make_string").map(|function| unsafe {
                    std::mem::transmute::<*const c_void, protocol::wam_make_string>(function)
                });
                Some(Exports {wam_make_string, $(
                    // SAFETY: the caller vouches for the type of each function.
                    $name: unsafe {
                        std::mem::transmute::<*const c_void, protocol::$name>(address(stringify!($name))?)
                    },
                )*})
            }
        }
    };
}

exports! {
    wam_start, wam_resume, wam_stop, wam_inspect, wam_is_acyclic, wam_unify, wam_is_raising,
    wam_make_variable, wam_make_atom, wam_make_integer, wam_make_big_integer, wam_make_float,
    wam_make_compound, wam_parse, wam_load_image, wam_hold, wam_held,
}

/// A term, good until its engine next runs. It must not be given to another engine.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct Word<'a>(usize, PhantomData<&'a Coroutine>);

/// A term that outlasts a turn: see `handles.ipl`.
#[derive(Clone, Copy, Debug)]
pub struct Handle(isize);

/// What a term is. Names are UTF-8.
pub enum View<'a> {
    Variable(Word<'a>),
    Atom(&'a [u8]),
    String(&'a [u8]),
    Integer(i64),
    Big { negative: bool, limbs: &'a [usize] },
    Float(f64),
    Compound(&'a [u8], &'a [Cell<Word<'a>>]),
}

/// A running engine. Making a term fails only by raising an error, which the next turn reports.
pub struct Coroutine {
    engine: Engine,
    exports: Exports,
    report: HostReport,
    argument: Cell<usize>,
    /// The machine keeps pointers to all of these.
    launch: *mut Launch,
    bridge: *mut Bridge<'static>,
    host: *mut (dyn Host + Send),
    service: *mut *mut dyn Service,
    _program: (Arc<Linked>, Vec<u8>),
}

// SAFETY: the pointers are to boxes that it owns, the host and the service are `Send`, and a machine keeps nothing in the
// thread that ran it.
unsafe impl Send for Coroutine {}

impl Coroutine {
    /// `program` starts by serving a host, and was linked for `emulator`. `None` if the emulator cannot be
    /// embedded, or the memory is too little.
    pub fn start(
        emulator: &Emulator,
        program: Arc<Linked>,
        memory_limit: usize,
        host: Box<dyn Host + Send>,
        service: Box<dyn Service + Send>,
    ) -> Option<Coroutine> {
        let (exports, mut spare) = (emulator.embedding?, Vec::new());
        let host = Box::into_raw(host);
        // SAFETY: only the bridge uses the host, and `drop` frees the bridge first.
        let bridge = Box::into_raw(Box::new(Bridge::new(unsafe { &mut *host })));
        let launch = Box::into_raw(Box::new(Launch {
            program: aligned(program.bytes(), &mut spare).cast_mut().cast(),
            memory_limit,
            argc: 0,
            argv: std::ptr::null_mut(),
            context: bridge.cast(),
        }));
        let (engine, argument) = (Engine::new(emulator), Cell::new(0));
        let service = Box::into_raw(Box::new(Box::into_raw(service as Box<dyn Service>)));
        // SAFETY: the engine is new, and `drop` frees the service after stopping it.
        unsafe { engine.attach(service) };
        let report = HostReport { term: 0, sentence: 0, number: 0, event: Event::IsIdle };
        let coroutine = Coroutine {
            engine,
            exports,
            report,
            argument,
            launch,
            bridge,
            host,
            service,
            _program: (program, spare),
        };
        // SAFETY: the state is new, and all that `launch` points at lasts until `wam_stop`.
        unsafe { (exports.wam_start)(coroutine.state(), launch) }.then_some(coroutine)
    }

    fn state(&self) -> *mut c_void {
        self.engine.state()
    }

    pub fn interrupter(&self) -> Option<Interrupter> {
        self.engine.interrupter()
    }

    /// Gives the next command its term, or `None` because making it raised an error.
    pub fn pass(&self, term: Option<Word>) {
        self.argument.set(term.map_or(0, |term| term.0));
    }

    /// Runs until the next event. A command that takes a term needs [`Coroutine::pass`] first.
    pub fn resume(&mut self, command: Command) -> Event {
        let (state, argument) = (self.state(), self.argument.take());
        // SAFETY: the engine has started, and no `Word` outlives this borrow.
        unsafe { (self.exports.wam_resume)(state, command, argument, &raw mut self.report) };
        self.report.event
    }

    pub fn event(&self) -> Event {
        self.report.event
    }

    /// The exit status, or the number of the predicate that is called.
    pub fn number(&self) -> isize {
        self.report.number
    }

    /// The ball of an exception or the goal of a call, and then the sentence for a ball.
    pub fn subject(&self) -> Option<(Word<'_>, Word<'_>)> {
        let HostReport { term, sentence, event, .. } = self.report;
        matches!(event, Event::HasRaised | Event::CallsHost)
            .then_some((Word(term, PhantomData), Word(sentence, PhantomData)))
    }

    pub fn inspect<'a>(&'a self, term: Word<'a>) -> View<'a> {
        let mut view = MaybeUninit::<TermView>::zeroed();
        // SAFETY: the term is live, and zeros are a valid view.
        let view = unsafe {
            (self.exports.wam_inspect)(self.state(), term.0, view.as_mut_ptr());
            view.assume_init()
        };
        // SAFETY: for these kinds the view has the name's bytes, which stay until the engine runs.
        let name = || unsafe { std::slice::from_raw_parts(view.name, view.length) };
        match view.kind {
            ValueKind::AtomValue => View::Atom(name()),
            ValueKind::StringValue => View::String(name()),
            ValueKind::IntegerValue => View::Integer(view.integer),
            ValueKind::BigValue => {
                // SAFETY: the view has this many limbs, which never change.
                let limbs = unsafe { std::slice::from_raw_parts(view.parts, view.count as usize) };
                View::Big { negative: view.integer < 0, limbs }
            }
            ValueKind::RealValue => View::Float(view.real),
            // SAFETY: the view has this many cells, which stay until the engine runs.
            ValueKind::CompoundValue => View::Compound(name(), unsafe {
                std::slice::from_raw_parts(view.parts.cast(), view.count as usize)
            }),
            ValueKind::VariableValue => View::Variable(Word(view.term, PhantomData)),
        }
    }

    /// Arguments are numbered from zero.
    pub fn argument<'a>(&'a self, term: Word<'a>, index: usize) -> Option<Word<'a>> {
        let View::Compound(_, arguments) = self.inspect(term) else { return None };
        arguments.get(index).map(Cell::get)
    }

    /// Also false if looking took too much memory.
    pub fn is_acyclic(&self, term: Word) -> bool {
        // SAFETY: the term is live.
        unsafe { (self.exports.wam_is_acyclic)(self.state(), term.0) }
    }

    pub fn unify(&self, left: Word, right: Word) -> bool {
        // SAFETY: the terms are live.
        unsafe { (self.exports.wam_unify)(self.state(), left.0, right.0) }
    }

    /// Whether an error is waiting for the next turn.
    pub fn is_raising(&self) -> bool {
        // SAFETY: the engine has started, and is waiting.
        unsafe { (self.exports.wam_is_raising)(self.state()) }
    }

    fn make(&self, make: impl FnOnce(*mut usize) -> bool) -> Option<Word<'_>> {
        let mut term = 0;
        make(&raw mut term).then_some(Word(term, PhantomData))
    }

    pub fn variable(&self) -> Option<Word<'_>> {
        // SAFETY: the engine has started, and is waiting.
        self.make(|term| unsafe { (self.exports.wam_make_variable)(self.state(), term) })
    }

    pub fn atom(&self, name: &str) -> Option<Word<'_>> {
        // SAFETY: the length is that of the text, which the engine copies.
        self.make(|term| unsafe {
            (self.exports.wam_make_atom)(self.state(), name.as_ptr(), name.len(), term)
        })
    }

    /// On a machine that has no strings it is an atom.
    pub fn string(&self, text: &str) -> Option<Word<'_>> {
        let make = self.exports.wam_make_string.unwrap_or(self.exports.wam_make_atom);
        // SAFETY: the length is that of the text, which the engine copies.
        self.make(|term| unsafe { make(self.state(), text.as_ptr(), text.len(), term) })
    }

    pub fn integer(&self, value: i64) -> Option<Word<'_>> {
        // SAFETY: the engine has started, and is waiting.
        self.make(|term| unsafe { (self.exports.wam_make_integer)(self.state(), value, term) })
    }

    /// The least significant byte of the magnitude comes first.
    pub fn big_integer(&self, negative: bool, magnitude: &[u8]) -> Option<Word<'_>> {
        let bytes = [&[u8::from(negative)], magnitude].concat();
        // SAFETY: the length is that of the bytes.
        self.make(|term| unsafe {
            (self.exports.wam_make_big_integer)(self.state(), bytes.as_ptr(), bytes.len(), term)
        })
    }

    pub fn float(&self, value: f64) -> Option<Word<'_>> {
        // SAFETY: the engine has started, and is waiting.
        self.make(|term| unsafe { (self.exports.wam_make_float)(self.state(), value, term) })
    }

    /// The term and its arguments, which are variables unless they are overwritten.
    pub fn compound(&self, name: &str, arity: usize) -> Option<(Word<'_>, &[Cell<Word<'_>>])> {
        let (name, mut cells) = (self.atom(name)?, std::ptr::null_mut());
        let count = isize::try_from(arity).unwrap_or(isize::MAX);
        // SAFETY: the name is a live atom, and the arity is not negative.
        let term = self.make(|term| unsafe {
            (self.exports.wam_make_compound)(self.state(), name.0, count, term, &raw mut cells)
        })?;
        // SAFETY: the engine has made this many cells, which stay until it runs.
        Some((term, unsafe { std::slice::from_raw_parts(cells.cast(), arity) }))
    }

    /// The term, and a list of `variable(Name, Variable, Occurrences)`.
    pub fn parse(&self, text: &str) -> Option<(Word<'_>, Word<'_>)> {
        let (mut variables, parse) = (0, self.exports.wam_parse);
        // SAFETY: the length is that of the text, which the engine only reads.
        let term = self.make(|term| unsafe {
            parse(self.state(), text.as_ptr(), text.len(), term, &raw mut variables)
        })?;
        Some((term, Word(variables, PhantomData)))
    }

    pub fn hold(&self, term: Word) -> Option<Handle> {
        let mut handle = 0;
        // SAFETY: the term is live.
        unsafe { (self.exports.wam_hold)(self.state(), term.0, &raw mut handle) }
            .then_some(Handle(handle))
    }

    /// `None` once the handle has been released.
    pub fn held(&self, handle: Handle) -> Option<Word<'_>> {
        // SAFETY: the engine checks the handle.
        self.make(|term| unsafe { (self.exports.wam_held)(self.state(), handle.0, term) })
    }

    /// Installs an image's predicates, or says why not. [`Command::RunSteps`] comes next.
    pub fn load_image(&mut self, image: &[u8]) -> Result<(), String> {
        let (mut problem, load) = (std::ptr::null(), self.exports.wam_load_image);
        // SAFETY: the length is that of the bytes, which the engine only reads.
        unsafe { load(self.state(), image.as_ptr(), image.len(), &raw mut problem) };
        if problem.is_null() {
            return Ok(());
        }
        // SAFETY: a problem is a literal of the machine, which ends in a zero.
        Err(unsafe { CStr::from_ptr(problem.cast()) }.to_string_lossy().into_owned())
    }
}

impl Drop for Coroutine {
    fn drop(&mut self) {
        // SAFETY: stopping is due after any start, and then nothing else points at the boxes.
        unsafe {
            (self.exports.wam_stop)(self.state());
            drop((Box::from_raw(self.launch), Box::from_raw(self.bridge)));
            drop((Box::from_raw(self.host), Box::from_raw(*Box::from_raw(self.service))));
        }
    }
}
