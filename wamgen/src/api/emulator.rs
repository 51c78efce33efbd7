//! Choosing and generating an emulator.

use std::fmt;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError, Weak};

use wamgen_bytecode::{InstructionSet, Linked};
use wamgen_ir::Target;
use wamgen_loader::{Recorder, Start};
use wamgen_pipeline::{Failure, Generation, Machine, Spec};
use wamgen_syntax::Sources;

use crate::session::{Custom, Inputs, Session, built_in_spec};
use crate::{Diagnostic, Engine, EngineBuilder, Error, backends, stack};

/// The machine code of a Prolog machine, and its compiled library.
///
/// Clones share it, and so do its engines. It is freed with the last of them.
#[derive(Clone)]
pub struct Emulator(pub(super) Arc<Shared>);

pub(super) struct Shared {
    pub machine: Machine,
    pub code: wamgen_runtime::Emulator,
    /// The library, linked to serve a host.
    pub program: Arc<Linked>,
    pub recorder: Recorder,
    /// The machine's, for the services of its engines.
    pub set: Arc<InstructionSet>,
}

/// What turns the generated emulator into machine code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Backend {
    /// Makes the fastest code. It needs the cargo feature `llvm`, which is on by default.
    Llvm,
    /// Runs the system's C compiler.
    C,
    /// Is the quickest to generate.
    Cranelift,
}

/// How an emulator goes from one instruction to the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Dispatch {
    /// A loop around one switch.
    Switch,
    /// An indirect jump at the end of each instruction. Cranelift has none.
    Threaded,
    /// A function for each instruction, which calls the next last.
    Tail,
}

/// The options for generating an emulator, which are those of the command line.
///
/// ```no_run
/// use wamgen::{Backend, Dispatch, Emulator};
///
/// let emulator = Emulator::builder()
///     .description("my-wam")
///     .backend(Backend::Cranelift)
///     .dispatch(Dispatch::Tail)
///     .transformations("im,ts,rw")
///     .build()?;
/// # Ok::<(), wamgen::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct EmulatorBuilder {
    description: Option<PathBuf>,
    backend: Option<Backend>,
    dispatch: Option<Dispatch>,
    transformations: Option<String>,
}

impl Emulator {
    /// The emulator that was generated when this crate was built.
    pub fn stock() -> Result<Emulator, Error> {
        // Preparing it takes milliseconds and a few megabytes, so one that is still in use is shared.
        static LATEST: Mutex<Weak<Shared>> = Mutex::new(Weak::new());
        let mut latest = LATEST.lock().unwrap_or_else(PoisonError::into_inner);
        let emulator = latest
            .upgrade()
            .map_or_else(|| Emulator::new(Session::stock), |it| Ok(Emulator(it)))?;
        *latest = Arc::downgrade(&emulator.0);
        Ok(emulator)
    }

    /// Starts to choose an emulator to JIT-compile.
    pub fn builder() -> EmulatorBuilder {
        EmulatorBuilder::default()
    }

    /// An engine with the default settings.
    pub fn engine(&self) -> Result<Engine, Error> {
        self.engine_builder().build()
    }

    /// Starts to choose the settings of an engine.
    pub fn engine_builder(&self) -> EngineBuilder {
        EngineBuilder::new(self.clone())
    }

    fn new(
        session: impl FnOnce(&mut Sources) -> Result<Session, Failure>,
    ) -> Result<Emulator, Error> {
        let mut sources = Sources::new();
        let shared = stack::with_large_stack(|| Shared::new(session(&mut sources)?, &mut sources));
        let explain = |Failure(errors)| Error::Generation(Diagnostic::errors(errors, &sources));
        Ok(Emulator(Arc::new(shared.map_err(explain)?)))
    }
}

impl Shared {
    fn new(session: Session, sources: &mut Sources) -> Result<Shared, Failure> {
        let machine = session.machine().clone();
        let refuse = |why| Failure::new(format!("the machine {} {why}", machine.set.machine));
        if machine.library.is_none() {
            return Err(refuse("does not run Prolog"));
        }
        let program =
            machine.link(&session.compile(Inputs::default(), Start::Embedded, sources)?)?;
        let code = session.emulator()?;
        if !code.can_be_embedded() {
            return Err(refuse("lacks the exports of the WAM's embedding folder"));
        }
        let (recorder, set) = (session.recorder()?, Arc::new(machine.set.clone()));
        Ok(Shared { machine, code, program: Arc::new(program), recorder, set })
    }
}

impl EmulatorBuilder {
    /// As `--spec`: a description or a tuning file, or a folder with one. The default is the built-in WAM.
    ///
    /// A description becomes machine code in this process, so it must be trusted as a C library would be.
    pub fn description(self, path: impl Into<PathBuf>) -> Self {
        Self { description: Some(path.into()), ..self }
    }

    /// The default is LLVM, or C without the feature `llvm`.
    pub fn backend(self, backend: Backend) -> Self {
        Self { backend: Some(backend), ..self }
    }

    /// The default is the back end's fastest.
    pub fn dispatch(self, dispatch: Dispatch) -> Self {
        Self { dispatch: Some(dispatch), ..self }
    }

    /// As `--opt`: `none`, or some of `im,ie,ib,ur,ts,cc,rw`. The default is all of them.
    pub fn transformations(self, list: impl Into<String>) -> Self {
        Self { transformations: Some(list.into()), ..self }
    }

    /// Generates the emulator and compiles it, which takes seconds.
    pub fn build(self) -> Result<Emulator, Error> {
        Emulator::new(|sources| {
            let spec = match &self.description {
                Some(path) => Spec::locate(path, wamgen_wam_spec::FILES)?,
                None => built_in_spec(),
            };
            Ok(Session::Custom(Box::new(Custom::new(&spec, self.generation()?, sources)?)))
        })
    }

    fn generation(&self) -> Result<Generation, Failure> {
        let backend = match self.backend {
            Some(Backend::Llvm) => backends::named("llvm")?,
            Some(Backend::C) => backends::named("c")?,
            Some(Backend::Cranelift) => backends::named("cranelift")?,
            None => backends::ALL[0],
        };
        let dispatch = self.dispatch.map(|dispatch| match dispatch {
            Dispatch::Switch => wamgen_ir::Dispatch::Switch,
            Dispatch::Threaded => wamgen_ir::Dispatch::Threaded,
            Dispatch::Tail => wamgen_ir::Dispatch::Tail,
        });
        let generation = Generation::new(backend, Target::host(), dispatch)?;
        let Some(list) = &self.transformations else { return Ok(generation) };
        let transformations = list.parse().map_err(|error| Failure::new(format!("{error}")))?;
        Ok(generation.with_transformations(transformations))
    }
}

impl fmt::Debug for Emulator {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Emulator")
            .field("machine", &self.0.machine.set.machine.name)
            .finish_non_exhaustive()
    }
}
