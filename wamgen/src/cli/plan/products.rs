//! The last step: generating, compiling and linking.

use wamgen_ir::Module;
use wamgen_ir::toolchain::{self, Source, StartUp, Toolchain};
use wamgen_pipeline::{Failure, Package, Result};
use wamgen_runtime::platform;
use wamgen_syntax::Diagnostic;

use super::Plan;
use super::emulator::{self, Emulator, Native};
use super::subject::Subject;
use crate::cli::emit::Emit;
use crate::cli::{board, c_sources, size_report};
use crate::session::cache;

impl Plan {
    /// The output. For a file to flash, this is the firmware that [`Plan::convert`] makes it of.
    pub fn make(&self) -> Result<Vec<u8>> {
        let generation = &self.order.generation;
        let (backend, options) = (generation.backend, generation.backend_options(false));
        let toolchain = Toolchain::new(&generation.target);
        Ok(match (self.emit, &self.subject) {
            (_, Subject::Image(bytes)) => bytes.clone(),
            (Emit::Exe | Emit::Bin | Emit::Hex, _) => toolchain
                .executable(&self.link_inputs()?)
                .map_err(|it| self.explain_overflow(it))?,
            (Emit::Lib, _) => toolchain.archive(&self.link_inputs()?)?,
            (Emit::Obj, _) => toolchain.object(&self.link_inputs()?)?,
            (Emit::C, _) => self.c_file()?.into_bytes(),
            (Emit::Llvm | Emit::Clif, _) => backend.text(&self.module()?, &options)?.into_bytes(),
            (Emit::Asm, _) => backend.assembly(&self.module()?, &options)?.into_bytes(),
            (Emit::Ir | Emit::Image, _) => self.module()?.to_string().into_bytes(),
        })
    }

    /// The file to flash, if one is wanted.
    pub fn convert(&self, firmware: &[u8]) -> Result<Option<Vec<u8>>> {
        let toolchain = Toolchain::new(&self.order.generation.target);
        Ok(self.emit.flash_format().map(|it| toolchain.flash_file(firmware, it)).transpose()?)
    }

    pub fn size_report(&self, firmware: &[u8]) -> Result<String> {
        let contents = match &self.subject {
            Subject::Emulator(emulator) => emulator.origins.as_ref().zip(Some(&emulator.program)),
            _ => None,
        };
        Ok(size_report::of(firmware, &self.module()?, contents))
    }

    /// The header that goes beside a library.
    pub fn header(&self) -> Option<platform::File> {
        let Subject::Emulator(emulator) = &self.subject else { return None };
        emulator.package.as_ref().filter(|package| package.has_api).map(|_| platform::API_HEADER)
    }

    /// Everything that a C compiler needs, the generated code first.
    pub fn c_files(&self) -> Result<Vec<Source>> {
        let generation = &self.order.generation;
        let text = generation.backend.text(&self.module()?, &generation.backend_options(false))?;
        Ok([vec![Source::new("generated.c", text)], self.platform()?].concat())
    }

    fn c_file(&self) -> Result<String> {
        if self.order.board.is_some() {
            let error = Diagnostic::general("a board has a memory map, so its C is not one file");
            return Err(error.help("name a folder with -o").into());
        }
        let (mut module, platform) = (self.module()?, self.platform()?);
        let options = self.order.generation.backend_options(false);
        if platform.is_empty() {
            return Ok(self.order.generation.backend.text(&module, &options)?);
        }
        c_sources::prefix_private_names(&mut module);
        let text = wamgen_backend_c::C.text_avoiding(&module, &options, c_sources::may_clash)?;
        Ok(c_sources::join(&module, &text, &platform))
    }

    /// The C that goes with the generated code. A board's is needed by any `main`.
    fn platform(&self) -> Result<Vec<Source>> {
        let sources = match (&self.subject, &self.order.board) {
            (Subject::Emulator(emulator), _) if let Some(package) = &emulator.package => {
                package.sources()
            }
            (_, None) => Vec::new(),
            _ => Package { has_main: false, ..emulator::package(&self.order, None) }.sources(),
        };
        let is_repeated = |(at, file): &(usize, &Source)| {
            sources[..*at].iter().any(|earlier| earlier.name == file.name)
        };
        match sources.iter().enumerate().find(is_repeated) {
            None => Ok(sources),
            Some((_, Source { name, .. })) => Err(Failure::new(format!(
                "the board's file {name} has the name of one of wamgen's own; rename it"
            ))),
        }
    }

    /// The generated code as one module, with the bytecode as data.
    fn module(&self) -> Result<Module> {
        let emulator = match &self.subject {
            Subject::Predicates(module) => return Ok(module.clone()),
            Subject::Image(_) => return Ok(Module::new(self.order.generation.target.layout())),
            Subject::Emulator(emulator) => emulator,
        };
        if let Some(Native::WithEmulator(module)) = &emulator.native {
            return Ok(module.clone());
        }
        let mut module = emulator.session.module()?;
        if self.order.has_program() || (self.emit == Emit::C && emulator.package.is_some()) {
            wamgen_pipeline::add_program(&mut module, &emulator.program);
        }
        Ok(module)
    }

    fn link_inputs(&self) -> Result<toolchain::Inputs> {
        let mut inputs = self.order.foreign.clone();
        inputs.sources.extend(self.platform()?);
        inputs.objects.extend(match &self.subject {
            Subject::Emulator(emulator) => self.objects(emulator)?,
            _ => vec![self.order.generation.object(
                &self.module()?,
                self.emit.is_linked(),
                &cache(),
            )?],
        });
        if self.order.board.is_some() {
            inputs.start_up = StartUp::Given;
            inputs.link_flags.push(format!("-T{}", board::MEMORY_MAP));
        } else if self.order.port.is_some() {
            inputs.start_up = StartUp::Unattended;
        }
        Ok(inputs)
    }

    fn objects(&self, emulator: &Emulator) -> Result<Vec<Vec<u8>>> {
        let (generation, is_linked) = (&self.order.generation, self.emit.is_linked());
        if is_linked && emulator.package.is_none() && !self.order.has_foreign_code() {
            let error = Diagnostic::general(
                "the machine cannot be started: it does not export machine_main/2",
            );
            return Err(error.help("give a C file with a main function, or use --emit obj").into());
        }
        let options = generation.backend_options(is_linked);
        let compile = |module: &Module| generation.backend.object(module, &options);
        let program = match &emulator.native {
            Some(Native::WithEmulator(module)) => return Ok(vec![compile(module)?]),
            Some(Native::Apart(module)) => generation.objects(module, is_linked)?,
            None => {
                // This is only data. Cranelift starts sooner than LLVM, and makes fewer copies of it.
                let quickest = crate::backends::named("cranelift")?;
                let is_stock = matches!(emulator.session, crate::session::Session::Stock(_));
                let suits = is_stock && quickest.capabilities(&generation.target).is_ok();
                let module =
                    wamgen_pipeline::program_module(generation.target.layout(), &emulator.program);
                vec![if suits { quickest.object(&module, &options)? } else { compile(&module)? }]
            }
        };
        Ok([emulator.session.object(is_linked)?.into_owned()].into_iter().chain(program).collect())
    }

    /// Says plainly if the linker has found that firmware does not fit.
    fn explain_overflow(&self, error: wamgen_ir::Error) -> Failure {
        let wamgen_ir::Error::ToolFailed { output, .. } = &error else { return error.into() };
        let overflows = output.lines().filter_map(|line| {
            let (region, amount) = line.split_once("region `")?.1.split_once("' overflowed by ")?;
            let advice = match region {
                "ram" => "give a smaller --memory",
                _ if !self.order.names_program() => {
                    "a top level has the whole library; name a program"
                }
                _ => "build with --report-size for a larger board, to see what takes the room",
            };
            let message = format!("the firmware does not fit: {region} overflowed by {amount}");
            Some(Diagnostic::general(message).help(advice))
        });
        let overflows: Vec<_> = overflows.collect();
        if overflows.is_empty() { error.into() } else { Failure(overflows) }
    }
}
