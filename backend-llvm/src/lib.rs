//! The LLVM back end: the fastest code, for every target.
//!
//! This crate is internal to wamgen and makes no promise of stability.

mod function;
mod jit;
mod library;
mod machine;
mod operator;
mod unit;

use inkwell::context::Context;
use inkwell::targets::FileType;
use wamgen_ir::{
    Backend, Callee, Capabilities, Dispatch, Error, Jit, Module, Optimisation, Options, Statement,
    Symbols, Target, Terminator, passes,
};

use machine::Machine;
use unit::Unit;

#[derive(Clone, Copy, Debug)]
pub struct Llvm;

impl Llvm {
    /// Translates and optimises the module, and hands the result to `finish`.
    fn compile<T>(
        &self,
        module: &Module,
        options: &Options,
        finish: impl FnOnce(&Machine, &inkwell::module::Module) -> Result<T, Error>,
    ) -> Result<T, Error> {
        self.admit(module, &options.target)?;
        library::open()?;
        let machine = Machine::new(options)?;
        let module = &prepare(module, &machine);
        let context = Context::create();
        let code = Unit::translate(&context, module, &machine).map_err(failure)?;
        machine.optimise(&code)?;
        finish(&machine, &code)
    }
}

impl Backend for Llvm {
    fn name(&self) -> &'static str {
        "llvm"
    }

    fn capabilities(&self, target: &Target) -> Result<Capabilities, Error> {
        let architecture = machine::Architecture::of(target)?;
        let dispatch = match architecture.handler_arguments {
            0 => vec![Dispatch::Threaded, Dispatch::Switch],
            1..8 => vec![Dispatch::Threaded, Dispatch::Tail, Dispatch::Switch],
            _ => vec![Dispatch::Tail, Dispatch::Threaded, Dispatch::Switch],
        };
        let handler_arguments = architecture.handler_arguments;
        Ok(Capabilities { dispatch, handler_arguments, pinned_registers: target.spare_registers() })
    }

    fn identity(&self, options: &Options) -> Result<String, Error> {
        library::open()?;
        let architecture = machine::Architecture::of(&options.target)?;
        Ok(format!("{:?} {architecture:?}", inkwell::support::get_llvm_version()))
    }

    fn text(&self, module: &Module, options: &Options) -> Result<String, Error> {
        self.compile(module, options, |_, code| Ok(code.to_string()))
    }

    fn assembly(&self, module: &Module, options: &Options) -> Result<String, Error> {
        let text =
            self.compile(module, options, |machine, code| machine.emit(code, FileType::Assembly))?;
        Ok(String::from_utf8_lossy(&text).into_owned())
    }

    fn object(&self, module: &Module, options: &Options) -> Result<Vec<u8>, Error> {
        self.compile(module, options, |machine, code| machine.emit(code, FileType::Object))
    }

    fn jit(
        &self,
        module: &Module,
        options: &Options,
        imports: &[(&str, usize)],
    ) -> Result<Jit, Error> {
        let options = options.for_jit()?;
        let symbols = Symbols::new(module);
        let imports = symbols.resolve_imports(imports)?;
        jit::load(&self.object(module, &options)?, &symbols, &imports)
    }
}

/// Rewrites the module where LLVM would make poor code of it.
fn prepare(module: &Module, machine: &Machine) -> Module {
    let mut module = module.clone();
    let bodies = module.functions.values_mut().filter_map(|function| function.body.as_mut());
    bodies.for_each(passes::condense_switches);
    let (options, words) = (&machine.options, machine.architecture.handler_words);
    if words > 0 && options.target.is_hosted() && options.optimisation == Optimisation::Full {
        passes::outline_calls(&mut module, words);
    }
    for id in module.functions.keys() {
        let Some(mut body) = module.functions[id].body.take() else { continue };
        let cold = passes::cold_blocks(&body, |callee| module.functions[callee].cold);
        for (block, is_cold) in body.blocks.values_mut().zip(cold) {
            // LLVM would make the call conditional, and could then not lay cold code aside.
            if is_cold
                && matches!(
                    block.terminator,
                    Terminator::TailCall { callee: Callee::Direct(_), .. }
                )
            {
                block.statements.push(Statement::Fence);
            }
        }
        module.functions[id].body = Some(body);
    }
    module
}

fn failure(cause: impl ToString) -> Error {
    Error::Generation { backend: "llvm", message: cause.to_string() }
}
