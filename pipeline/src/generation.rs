//! From a description to machine code.

use std::sync::Arc;

use wamgen_bytecode::InstructionSet;
use wamgen_compiler::Description;
use wamgen_compiler::generator::{self, Transformations};
use wamgen_ir::toolchain::Toolchain;
use wamgen_ir::{Backend, Dispatch, Module, Options, Target};
use wamgen_runtime::{Emulator, platform};

use crate::{Cache, Failure, Result};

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
        let tools = (name == "c").then(|| Toolchain::new(&self.target));
        let inputs = format_args!("{name} {options:?} {tools:?}\n{module}");
        Ok(cache.get_or_make(inputs, || self.backend.object(module, &options))?)
    }

    /// Compiles an emulator into this process, where it finds the platform layer and `imports`.
    pub fn jit(&self, module: &Module, imports: &[(&str, usize)]) -> Result<Emulator> {
        let imports = [imports, &platform::functions()].concat();
        let code = Arc::new(self.backend.jit(module, &self.backend_options(false), &imports)?);
        // SAFETY: a description that exports these names gives them the meaning of `machine.h`, and
        // `code` owns their memory.
        let emulator = unsafe { Emulator::new(|name| code.address(name), code.clone()) };
        emulator.ok_or_else(|| {
            Failure::new("the machine cannot be started: it does not export machine_main/2")
        })
    }
}
