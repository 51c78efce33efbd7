//! The Cranelift back end: the quickest way from a description to running code.
//!
//! This crate is internal to wamgen and makes no promise of stability.

mod function;
mod isa;
mod operator;
mod unit;

use std::sync::Mutex;

use cranelift_jit::{ArenaMemoryProvider, JITBuilder, JITModule};
use cranelift_module::default_libcall_names;
use cranelift_object::{ObjectBuilder, ObjectModule};
use wamgen_ir::{Backend, Capabilities, Dispatch, Error, Jit, Linkage, Module, Options, Target};

use unit::Unit;

/// What Cranelift's `tail` convention passes in registers, on x86-64 and AArch64 alike.
const HANDLER_ARGUMENTS: usize = 6;

/// Room in a JIT's memory for rounding each kind of segment to whole pages, of any size.
const ARENA_SLACK: usize = 1 << 20;

#[derive(Clone, Copy, Debug)]
pub struct Cranelift;

impl Cranelift {
    fn unit<'a>(&self, module: &'a Module, options: &Options) -> Result<Unit<'a>, Error> {
        self.admit(module, &options.target)?;
        Ok(Unit::new(module, isa::build(options)?))
    }
}

impl Backend for Cranelift {
    fn name(&self) -> &'static str {
        "cranelift"
    }

    fn capabilities(&self, target: &Target) -> Result<Capabilities, Error> {
        isa::builder(target)?;
        Ok(Capabilities {
            dispatch: vec![Dispatch::Tail, Dispatch::Switch],
            handler_arguments: HANDLER_ARGUMENTS,
            pinned_registers: target.spare_registers(),
        })
    }

    fn identity(&self, options: &Options) -> Result<String, Error> {
        let flags: Vec<_> =
            isa::build(options)?.isa_flags().iter().map(ToString::to_string).collect();
        Ok(format!("{} {}", cranelift_codegen::VERSION, flags.join(" ")))
    }

    fn text(&self, module: &Module, options: &Options) -> Result<String, Error> {
        Ok(self.unit(module, options)?.text())
    }

    fn assembly(&self, module: &Module, options: &Options) -> Result<String, Error> {
        self.unit(module, options)?.listing()
    }

    fn object(&self, module: &Module, options: &Options) -> Result<Vec<u8>, Error> {
        let unit = self.unit(module, &Options { position_independent: true, ..options.clone() })?;
        let mut builder = ObjectBuilder::new(unit.isa.clone(), "wamgen", default_libcall_names())
            .map_err(failure)?;
        builder.per_function_section(true).per_data_object_section(true);
        let mut object = ObjectModule::new(builder);
        unit.define(&mut object, &unit.compile()?)?;
        object.finish().emit().map_err(failure)
    }

    fn jit(
        &self,
        module: &Module,
        options: &Options,
        imports: &[(&str, usize)],
    ) -> Result<Jit, Error> {
        // Cranelift's JIT writes absolute addresses into the code, and has no table of them.
        let options = Options { position_independent: false, ..options.for_jit()? };
        let unit = self.unit(module, &options)?;
        let imports = unit.symbols.resolve_imports(imports)?;
        let code = unit.compile()?;
        // One reservation keeps everything within reach of a relative address.
        let arena = ArenaMemoryProvider::new_with_size(unit.size(&code) + ARENA_SLACK);
        let mut builder = JITBuilder::with_isa(unit.isa.clone(), default_libcall_names());
        builder.memory_provider(Box::new(arena.map_err(failure)?));
        builder.symbols(imports.into_iter().map(|(name, address)| (name, address as *const u8)));
        let mut jit = JITModule::new(builder);
        unit.define(&mut jit, &code)?;
        jit.finalize_definitions().map_err(failure)?;
        let address = |symbol| jit.get_address(&unit.target(symbol)) as usize;
        let exports = unit.symbols.with_linkage(Linkage::Export);
        let exports: Vec<_> =
            exports.map(|(symbol, name)| (name.into(), address(symbol))).collect();
        Ok(Jit::new(exports, Memory(Mutex::new(Some(jit)))))
    }
}

/// Frees a JIT's code, which Cranelift would otherwise leak. The lock only makes it `Sync`.
struct Memory(Mutex<Option<JITModule>>);

impl Drop for Memory {
    fn drop(&mut self) {
        if let Ok(Some(jit)) = self.0.get_mut().map(Option::take) {
            // SAFETY: whoever calls the addresses of a `Jit` must keep it alive meanwhile.
            unsafe { jit.free_memory() }
        }
    }
}

fn failure(cause: impl ToString) -> Error {
    Error::Generation { backend: "cranelift", message: cause.to_string() }
}
