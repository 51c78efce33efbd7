//! From a description to machine code.

use std::sync::Arc;

use wamgen_bytecode::{InstructionSet, Linked};
use wamgen_compiler::Description;
use wamgen_compiler::generator::{self, Transformations, native};
use wamgen_ir::{Backend, Dispatch, Jit, Module, Optimisation, Options, Target, parallel, passes};
use wamgen_runtime::{Emulator, platform};

use crate::on_demand::OnDemand;
use crate::package::PROGRAM_SYMBOL;
use crate::{Cache, Compiled, Failure, Result};

/// The choices that make one emulator of a description.
#[derive(Clone)]
pub struct Generation {
    pub backend: &'static dyn Backend,
    pub target: Target,
    pub options: generator::Options,
}

impl Generation {
    /// Every transformation, and the fastest dispatch unless another is wanted.
    pub fn new(
        backend: &'static dyn Backend,
        target: Target,
        dispatch: Option<Dispatch>,
    ) -> Result<Generation> {
        let dispatch = backend.choose_dispatch(&target, dispatch)?;
        let options = generator::Options::new(dispatch, backend.capabilities(&target)?);
        Ok(Generation { backend, target, options })
    }

    pub fn with_transformations(mut self, transformations: Transformations) -> Generation {
        self.options.transformations = transformations;
        self
    }

    /// Leaves room in the emulator for native code that is compiled apart, before it runs or meanwhile.
    pub fn open_to_native_code(mut self) -> Generation {
        self.options.native_slots = generator::HOST_NATIVE_SLOTS;
        self
    }

    /// The program, as [`add_program`](crate::add_program) names it, with native code for the user's units
    /// and for the library's that they lean on. The module has the emulator too, unless that is
    /// [open](Generation::open_to_native_code) and so can be linked with it.
    pub fn native_module(
        &self,
        description: &Description,
        compiled: &Compiled,
        linked: &Linked,
    ) -> Result<Module> {
        let own: usize = compiled.programs.iter().map(|program| program.units.len()).sum();
        let start = compiled.start.as_ref().map_or(0, |(_, start)| start.units.len());
        let units: Vec<_> = linked.units().collect();
        let own = &units[units.len().saturating_sub(own + start)..units.len() - start];
        let set = self.instruction_set(description)?;
        let selection = native::Selection {
            linked,
            units: &native::with_helpers(&set, linked, own),
            only: None,
            slow_paths: native::SlowPaths::guess(&set, linked, own),
        };
        let mut module = match self.options.native_slots {
            0 => native::generate(description, &self.options, selection)?.module,
            _ => native::Specialiser::new(description, &self.options)?.companion(selection),
        };
        for data in module.data.values_mut().filter(|data| data.name == native::PROGRAM) {
            data.name = PROGRAM_SYMBOL.to_owned();
        }
        Ok(module)
    }

    /// What [`Generation::emulator`] would accept, without generating it.
    pub fn instruction_set(&self, description: &Description) -> Result<InstructionSet> {
        Ok(generator::instruction_set(description, self.options.transformations)?)
    }

    pub fn emulator(&self, description: &Description) -> Result<generator::Emulator> {
        Ok(generator::generate(description, &self.options)?)
    }

    /// The options for code that goes into a static executable, or else may be linked anywhere.
    pub fn backend_options(&self, executable: bool) -> Options {
        let options = Options::new(self.target.clone());
        Options { position_independent: options.position_independent && !executable, ..options }
    }

    pub fn object(&self, module: &Module, executable: bool, cache: &Cache) -> Result<Vec<u8>> {
        let (name, options) = (self.backend.name(), self.backend_options(executable));
        let identity = self.backend.identity(&options)?;
        let inputs = format_args!("{name} {options:?} {identity}\n{module}");
        Ok(cache.get_or_make(inputs, || self.backend.object(module, &options))?)
    }

    /// Compiles a module of native code in parts, on every processor. The parts depend on the module alone.
    pub fn objects(&self, module: &Module, executable: bool) -> Result<Vec<Vec<u8>>> {
        const PART_SIZE: usize = 12_000;
        /// The generator has done most of the optimising, and the rest adds half to the time.
        const MOST_POLISHED_PARTS: usize = 12;
        let parts = passes::split_module(module, PART_SIZE, "wam_");
        let mut options = self.backend_options(executable);
        if parts.len() > MOST_POLISHED_PARTS {
            options.optimisation = Optimisation::Quick;
        }
        let objects = parallel::map(&parts, || (), |(), part| self.backend.object(part, &options));
        objects.into_iter().map(|object| Ok(object?)).collect()
    }

    /// Compiles an emulator into this process, where it finds the platform layer and `imports`.
    pub fn jit(&self, module: &Module, imports: &[(&str, usize)]) -> Result<Emulator> {
        let (options, imports) = (self.backend_options(false), with_platform(imports));
        let code = Arc::new(self.backend.jit(module, &options, &imports)?);
        emulator_in(code, Jit::address)
    }

    /// As [`Generation::jit`], but a built-in is compiled only when it is first called.
    pub fn jit_on_demand(&self, module: Module) -> Result<Emulator> {
        let options = self.backend_options(false);
        emulator_in(
            OnDemand::new(self.backend, options, module, &with_platform(&[]))?,
            OnDemand::address,
        )
    }
}

fn with_platform<'a>(imports: &[(&'a str, usize)]) -> Vec<(&'a str, usize)> {
    static NO_ENTRIES: usize = 0;
    let no_entries = (native::ENTRIES, (&raw const NO_ENTRIES).expose_provenance());
    [imports, &platform::functions(), &[no_entries]].concat()
}

fn emulator_in<Code: Send + Sync + 'static>(
    code: Arc<Code>,
    address: fn(&Code, &str) -> Option<usize>,
) -> Result<Emulator> {
    // SAFETY: a description that exports these names gives them the meaning of `machine.h`, and
    // `code` owns their memory.
    let emulator = unsafe { Emulator::new(|name| address(&code, name), code.clone()) };
    emulator.ok_or_else(|| {
        Failure::new("the machine cannot be started: it does not export machine_main/2")
    })
}
