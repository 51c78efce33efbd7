//! One machine with one set of options, and the programs compiled for it.

use std::borrow::Cow;
use std::panic::resume_unwind;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};

use wamgen_accelerator::Accelerator;
use wamgen_bytecode::Linked;
use wamgen_compiler::Description;
use wamgen_ir::{Module, Target};
use wamgen_loader::{Dialect, Input, Job, Live, Recorder, Start};
use wamgen_pipeline::{
    Cache, Compiled, Failure, Generation, Libraries, Machine, Request, Result, Spec,
};
use wamgen_runtime::{Emulator, Engine};
use wamgen_syntax::{Diagnostic, Sources};

use crate::backends;
use crate::stock::{self, Stock};

pub(crate) enum Session {
    /// The built-in machine on the host, with the default options.
    Stock(Box<Stock>),
    Custom(Box<Custom>),
}

/// A machine whose emulator is generated when it is asked for.
pub(crate) struct Custom {
    pub generation: Generation,
    pub description: Description,
    pub machine: Machine,
    /// About the library.
    pub warnings: Vec<Diagnostic>,
}

/// The user's program.
#[derive(Clone, Copy, Default)]
pub(crate) struct Inputs<'a> {
    pub files: &'a [PathBuf],
    pub goals: &'a [String],
    pub keep: &'a [String],
}

impl Custom {
    pub fn new(spec: &Spec, generation: Generation, sources: &mut Sources) -> Result<Custom> {
        let description = spec.describe(sources, &generation.target)?;
        Custom::described(description, spec, generation, sources)
    }

    /// Also JIT-compiles the emulator, while the library is being compiled.
    pub fn with_emulator(
        spec: &Spec,
        generation: Generation,
        sources: &mut Sources,
    ) -> Result<(Custom, Result<Emulator>)> {
        let description = spec.describe(sources, &generation.target)?;
        let jit = || generation.jit_on_demand(generation.emulator(&description)?.module);
        let ((machine, warnings), emulator) = std::thread::scope(|scope| {
            let thread = wamgen_ir::parallel::worker().spawn_scoped(scope, jit);
            let machine = Machine::new(
                generation.instruction_set(&description)?,
                spec,
                &libraries(),
                sources,
            )?;
            let emulator = thread.map_or_else(
                |_| jit(),
                |it| it.join().unwrap_or_else(|panic| resume_unwind(panic)),
            );
            Result::Ok((machine, emulator))
        })?;
        Ok((Custom { generation, description, machine, warnings }, emulator))
    }

    pub fn described(
        description: Description,
        spec: &Spec,
        generation: Generation,
        sources: &mut Sources,
    ) -> Result<Custom> {
        let (machine, warnings) =
            Machine::new(generation.instruction_set(&description)?, spec, &libraries(), sources)?;
        Ok(Custom { generation, description, machine, warnings })
    }
}

impl Session {
    pub fn stock(sources: &mut Sources) -> Result<Session> {
        match stock::load() {
            Some(stock) => Ok(Session::Stock(stock)),
            None => {
                let generation =
                    Generation::new(backends::named("cranelift")?, Target::host(), None)?;
                Ok(Session::Custom(Box::new(Custom::new(&built_in_spec(), generation, sources)?)))
            }
        }
    }

    pub fn machine(&self) -> &Machine {
        match self {
            Session::Stock(stock) => &stock.machine,
            Session::Custom(custom) => &custom.machine,
        }
    }

    pub fn in_dialect(mut self, dialect: Dialect) -> Session {
        match &mut self {
            Session::Stock(stock) => stock.machine.dialect = dialect,
            Session::Custom(custom) => custom.machine.dialect = dialect,
        }
        self
    }

    pub fn compile(&self, inputs: Inputs, start: Start, sources: &mut Sources) -> Result<Compiled> {
        self.record(self.job(inputs, start, sources)?, start, sources)
    }

    pub fn job<'a>(
        &self,
        inputs: Inputs<'a>,
        start: Start,
        sources: &mut Sources,
    ) -> Result<Job<'a>> {
        let Inputs { files, goals, keep } = inputs;
        let sizes = files.iter().filter_map(|path| Some(path.metadata().ok()?.len()));
        if sizes.sum::<u64>() > LARGE_PROGRAM_BYTES {
            keep_no_free_pages();
        }
        self.machine().job(&Request { files, goals, keep, start }, sources)
    }

    pub fn record(&self, job: Job, start: Start, sources: &mut Sources) -> Result<Compiled> {
        let size = |input: &Input| match input {
            Input::File(path) => path.metadata().map_or(0, |it| it.len()),
            _ => 0,
        };
        let is_large = job.inputs.iter().map(size).sum::<u64>() > LARGE_PROGRAM_BYTES;
        let compiled = self.machine().compile(job, start, || self.recorder(), sources);
        if is_large {
            return_free_pages();
        }
        compiled
    }

    /// Recording runs on the stock machine, whatever the target and whatever has been done to this one.
    pub fn recorder(&self) -> Result<Recorder> {
        static SHARED: Mutex<Option<Recorder>> = Mutex::new(None);
        let make = |stock: &Session| {
            Ok(Recorder {
                emulator: stock.emulator()?,
                program: Arc::new(stock.machine().link_loader()?),
            })
        };
        if let Session::Stock(_) = self {
            return make(self);
        }
        let mut shared = SHARED.lock().unwrap_or_else(PoisonError::into_inner);
        match &*shared {
            Some(recorder) => Ok(recorder.clone()),
            None => Ok(shared.insert(make(&Session::stock(&mut Sources::new())?)?).clone()),
        }
    }

    /// What a running engine of this machine may ask for. `None` if it does not run Prolog.
    pub fn into_live(self) -> Option<Live> {
        let Machine { set, library, .. } = match self {
            Session::Stock(stock) => stock.machine,
            Session::Custom(custom) => custom.machine,
        };
        Some(Live::new(Arc::new(set), &library?.interface))
    }

    /// The emulator as IR.
    pub fn module(&self) -> Result<Module> {
        match self {
            Session::Stock(_) => {
                Err(Failure::new("the stock emulator is kept only as machine code"))
            }
            Session::Custom(custom) => Ok(custom.generation.emulator(&custom.description)?.module),
        }
    }

    /// The emulator, in this process.
    pub fn emulator(&self) -> Result<Emulator> {
        match self {
            Session::Stock(stock) => Ok(stock.emulator.clone()),
            Session::Custom(custom) => custom.generation.jit(&self.module()?, &[]),
        }
    }

    /// Makes [`Session::emulator`] one that native code can be added to, as the stock emulator is.
    pub fn open_to_native_code(&mut self) {
        if let Session::Custom(custom) = self {
            custom.generation = custom.generation.clone().open_to_native_code();
        }
    }

    /// What the emulator is made by, and a way to get what it is made from.
    fn origin(&self) -> Result<(Generation, impl FnOnce() -> Result<Description> + use<>)> {
        let (generation, description) = match self {
            Session::Custom(custom) => {
                (custom.generation.clone(), Some(custom.description.clone()))
            }
            // The build script makes the same choices.
            Session::Stock(_) => (
                Generation::new(backends::ALL[0], Target::host(), None)?.open_to_native_code(),
                None,
            ),
        };
        let built_in = || built_in_spec().describe(&mut Sources::new(), &Target::host());
        Ok((generation, move || description.map_or_else(built_in, Ok)))
    }

    /// See [`Generation::native_module`].
    pub fn native_module(&self, compiled: &Compiled, linked: &Linked) -> Result<Module> {
        let (generation, describe) = self.origin()?;
        generation.native_module(&describe()?, compiled, linked)
    }

    /// Compiles the hot parts of the program to native code while the engine runs it.
    ///
    /// # Safety
    ///
    /// The engine must be on this session's emulator, and must end before the accelerator is stopped.
    pub unsafe fn accelerate(&self, engine: &mut Engine, program: &Linked) -> Result<Accelerator> {
        let (generation, describe) = self.origin()?;
        // SAFETY: the emulator was made from these, and the caller vouches for the rest.
        unsafe { Accelerator::start(engine, program, generation, describe) }
    }

    /// The emulator as an object file, for a static `executable` or for any use.
    pub fn object(&self, executable: bool) -> Result<Cow<'static, [u8]>> {
        match self {
            Session::Stock(stock) => Ok(stock.object.into()),
            Session::Custom(custom) => {
                Ok(custom.generation.object(&self.module()?, executable, &cache())?.into())
            }
        }
    }
}

/// Recording less text than this leaves too little free memory to matter.
const LARGE_PROGRAM_BYTES: u64 = 1 << 20;

/// The recorder held every clause, and the allocator would keep those pages for small blocks.
fn return_free_pages() {
    #[cfg(target_env = "gnu")]
    // SAFETY: it touches only memory that is free.
    unsafe {
        libc::malloc_trim(0);
    }
}

/// The command's allocator waits a while before it gives pages back, which suits the generator. With
/// the buffers of a large program that would add a third to the peak.
fn keep_no_free_pages() {
    #[cfg(feature = "cli")]
    {
        use mimalloc as _;
        use std::ffi::{c_int, c_long};
        /// `mi_option_purge_delay`, which the crate does not name.
        const PURGE_DELAY: c_int = 15;
        unsafe extern "C" {
            safe fn mi_option_set(option: c_int, value: c_long);
        }
        mi_option_set(PURGE_DELAY, 0);
    }
}

pub(crate) fn built_in_spec() -> Spec {
    Spec::built_in(wamgen_wam_spec::FILES)
}

fn libraries() -> Libraries {
    let stock = stock::load().and_then(|it| Some((it.library_key, it.machine.library?)));
    Libraries { stock, cache: Some(cache()) }
}

pub(crate) fn cache() -> Cache {
    Cache::new(user_folder("XDG_CACHE_HOME", ".cache"), env!("WAMGEN_GENERATOR"))
}

/// wamgen's folder under one of the user's base directories.
pub(crate) fn user_folder(variable: &str, default: &str) -> Option<PathBuf> {
    let absolute =
        |name| std::env::var_os(name).map(PathBuf::from).filter(|path| path.is_absolute());
    Some(absolute(variable).or_else(|| Some(absolute("HOME")?.join(default)))?.join("wamgen"))
}

#[cfg(test)]
mod tests;
