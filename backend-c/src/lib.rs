//! The C back end: readable C11, for any target that has a C compiler.
//!
//! This crate is internal to wamgen and makes no promise of stability.

mod block;
mod control;
mod data;
mod expression;
mod helper;
mod names;
mod operator;
mod prepare;
mod structure;
mod unit;
mod variables;

use libloading::Library;
use wamgen_ir::toolchain::{Scratch, Source, Toolchain};
use wamgen_ir::{
    Backend, Capabilities, Dispatch, Error, Family, Jit, Linkage, Module, Optimisation, Options,
    Symbols, Target,
};

pub use expression::c_type;

#[derive(Clone, Copy, Debug)]
pub struct C;

impl C {
    /// The text for a file that has other declarations too. An import or an export whose name
    /// `may_clash` with those has that name only for the linker.
    pub fn text_avoiding(
        &self,
        module: &Module,
        options: &Options,
        may_clash: fn(&str) -> bool,
    ) -> Result<String, Error> {
        self.admit(module, &options.target)?;
        Ok(unit::translate(module, &Symbols::new(module), &[], may_clash))
    }
}

/// Runs the target's compiler. `goal` is the flags that say what it should make.
fn compile(text: String, options: &Options, goal: &[&str]) -> Result<Vec<u8>, Error> {
    let mut flags = vec![if options.position_independent { "-fPIC" } else { "-fno-pie" }];
    // An export may have the name of a library function, and another meaning.
    flags.push("-fno-builtin");
    if options.optimisation == Optimisation::Quick && options.target.is_hosted() {
        flags.push("-O1");
    }
    if options.target.family() == Family::X86 {
        // The older x87 unit would round floats twice.
        flags.extend(["-msse2", "-mfpmath=sse"]);
    }
    let flags: Vec<_> = flags.iter().chain(goal).map(|flag| flag.to_string()).collect();
    Toolchain::new(&options.target).compile(&Source::new("generated.c", text), &flags)
}

impl Backend for C {
    fn name(&self) -> &'static str {
        "c"
    }

    fn capabilities(&self, target: &Target) -> Result<Capabilities, Error> {
        // Where GCC makes a jump of any call whose arguments are all in registers.
        let handler_arguments = match target.family() {
            Family::X86_64 => 6,
            Family::Aarch64 => 8,
            _ => 0,
        };
        let mut dispatch = vec![Dispatch::Threaded, Dispatch::Switch];
        if handler_arguments > 0 {
            dispatch.insert(1, Dispatch::Tail);
        }
        Ok(Capabilities { dispatch, handler_arguments, pinned_registers: target.spare_registers() })
    }

    fn identity(&self, options: &Options) -> Result<String, Error> {
        // The predefined macros name the compiler, its version and the processor's features.
        let macros = compile(String::new(), options, &["-E", "-dM"])?;
        Ok(format!("{:?}\n{}", Toolchain::new(&options.target), String::from_utf8_lossy(&macros)))
    }

    fn text(&self, module: &Module, options: &Options) -> Result<String, Error> {
        self.text_avoiding(module, options, |_| false)
    }

    fn assembly(&self, module: &Module, options: &Options) -> Result<String, Error> {
        let text = compile(self.text(module, options)?, options, &["-S"])?;
        Ok(String::from_utf8_lossy(&text).into_owned())
    }

    fn object(&self, module: &Module, options: &Options) -> Result<Vec<u8>, Error> {
        compile(self.text(module, options)?, options, &["-c"])
    }

    fn jit(
        &self,
        module: &Module,
        options: &Options,
        imports: &[(&str, usize)],
    ) -> Result<Jit, Error> {
        let options = options.for_jit()?;
        self.admit(module, &options.target)?;
        if Toolchain::new(&options.target).sanitizers().any(|name| name != "undefined") {
            let message = "code with this sanitizer cannot be loaded into a running process; \
                           build an executable, or take -fsanitize out of CFLAGS";
            return Err(Error::Unsupported(message.to_owned()));
        }
        let symbols = Symbols::new(module);
        let text = unit::translate(module, &symbols, &symbols.resolve_imports(imports)?, |_| false);
        // The process may export the same names, and the library must keep to its own.
        let shared = compile(text, &options, &["-shared", "-Wl,-Bsymbolic"])?;
        let scratch = Scratch::new()?;
        let path = scratch.write("generated.so", &shared)?;
        // SAFETY: the library is the C that was just generated, which runs nothing when it loads.
        let library = unsafe { Library::new(path) }.map_err(failure)?;
        let exports = symbols.with_linkage(Linkage::Export).map(|(_, name)| {
            // SAFETY: only the address is taken, and nothing is assumed of what stands there.
            let symbol = unsafe { library.get::<*const u8>(name.as_bytes()) };
            Ok((name.to_owned(), *symbol.map_err(failure)? as usize))
        });
        Ok(Jit::new(exports.collect::<Result<Vec<_>, Error>>()?, library))
    }
}

fn failure(cause: libloading::Error) -> Error {
    Error::Generation { backend: "c", message: cause.to_string() }
}
