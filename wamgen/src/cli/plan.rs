//! What `wamgen build` makes. A plan is checked whole before any code is generated, which is the slow part.

use std::path::PathBuf;

use wamgen_bytecode::{Linked, Program};
use wamgen_compiler::generator;
use wamgen_ir::toolchain::{self, Source, Toolchain};
use wamgen_ir::{Linkage, Module};
use wamgen_loader::Start;
use wamgen_pipeline::{Compiled, Failure, Generation, Package, Result, read_file};
use wamgen_runtime::platform;
use wamgen_syntax::{Diagnostic, Sources};

use super::build::Arguments;
use super::c_sources;
use super::emit::Emit;
use super::options::has_extension;
use super::output::tell;
use crate::session::{Custom, Inputs, Session, cache};

pub(crate) struct Plan {
    pub emit: Emit,
    pub generation: Generation,
    subject: Subject,
    /// The user's C sources and objects.
    foreign: toolchain::Inputs,
}

enum Subject {
    /// imProlog that declares no machine.
    Predicates(Module),
    Image(Vec<u8>),
    Emulator(Box<Packaged>),
}

struct Packaged {
    session: Session,
    program: Linked,
    native: Option<Native>,
    /// Whether the user named any of the program, which otherwise is only the library.
    has_program: bool,
    /// `None` for a machine with no `machine_main`, which the user's own C starts.
    package: Option<Package>,
}

/// The program with its native code.
enum Native {
    /// To be linked with the emulator's object, which is the same for every program.
    Apart(Module),
    WithEmulator(Module),
}

impl Plan {
    /// With `has_program`, an emulator with no files and no goal opens the top level and takes no options.
    pub fn new(mut arguments: Arguments, has_program: bool, sources: &mut Sources) -> Result<Plan> {
        let Arguments { program, generation: options, emit, native, .. } = &mut arguments;
        options.take_spec_from(program)?;
        let foreign = read_foreign(&program.take_files(&["c", "h", "o"]))?;
        if let Some(needed) = emit.and_then(Emit::backend)
            && options.backend.get_or_insert_with(|| needed.to_owned()) != needed
        {
            return Err(Failure::new(format!(
                "only the {needed} back end can emit that; leave out --backend"
            )));
        }
        let has_program = has_program || !program.files.is_empty() || !program.goals.is_empty();
        let (generation, spec, emit) = (options.generation()?, options.spec()?, *emit);
        if *native && (!has_program || emit == Some(Emit::Image)) {
            let error = Diagnostic::general(
                "--native compiles a program into the output, with its emulator",
            );
            return Err(error
                .help("name the program's files, and emit anything but an image")
                .into());
        }
        let session = if options.is_stock()? && !emit.is_some_and(Emit::is_text) {
            Session::stock(sources)?
        } else {
            let description = spec.describe(sources, &generation.target)?;
            if description.machine.is_none() {
                if has_program || emit == Some(Emit::Image) {
                    let root = spec.root().display();
                    return Err(Failure::new(format!(
                        "{root} declares no machine, so it runs no program"
                    )));
                }
                let module = generator::optimise(description.module);
                let links = exports(&module, "main")
                    || !foreign.sources.is_empty()
                    || !foreign.objects.is_empty();
                let emit = emit.unwrap_or(if links { Emit::Exe } else { Emit::Obj });
                return Ok(Plan {
                    emit,
                    generation,
                    subject: Subject::Predicates(module),
                    foreign,
                });
            }
            Session::Custom(Box::new(Custom::described(
                description,
                &spec,
                generation.clone(),
                sources,
            )?))
        };
        let emit = emit.unwrap_or(Emit::Exe);
        let subject = match emit {
            Emit::Image => Subject::Image(image(&arguments, &session, sources)?),
            _ => Subject::Emulator(Box::new(Packaged::new(
                &arguments,
                session,
                has_program,
                sources,
            )?)),
        };
        Ok(Plan { emit, generation, subject, foreign })
    }

    pub fn make(self) -> Result<Vec<u8>> {
        let (backend, options) = (self.generation.backend, self.generation.backend_options(false));
        let toolchain = Toolchain::new(&self.generation.target);
        Ok(match (self.emit, &self.subject) {
            (_, Subject::Image(bytes)) => bytes.clone(),
            (Emit::Exe, _) => toolchain.executable(&self.link_inputs()?)?,
            (Emit::Lib, _) => toolchain.archive(&self.link_inputs()?)?,
            (Emit::Obj, _) => toolchain.object(&self.link_inputs()?)?,
            (Emit::C, _) => self.c_file()?.into_bytes(),
            (Emit::Llvm | Emit::Clif, _) => backend.text(&self.module()?, &options)?.into_bytes(),
            (Emit::Asm, _) => backend.assembly(&self.module()?, &options)?.into_bytes(),
            (Emit::Ir | Emit::Image, _) => self.module()?.to_string().into_bytes(),
        })
    }

    /// The header that goes beside a library.
    pub fn header(&self) -> Option<platform::File> {
        let Subject::Emulator(packaged) = &self.subject else { return None };
        packaged.package.as_ref().filter(|package| package.has_api).map(|_| platform::API_HEADER)
    }

    /// Everything that a C compiler needs, the generated code first.
    pub fn c_files(&self) -> Result<Vec<Source>> {
        let text = self
            .generation
            .backend
            .text(&self.module()?, &self.generation.backend_options(false))?;
        Ok([vec![Source::new("generated.c", text)], self.platform()].concat())
    }

    fn c_file(&self) -> Result<String> {
        let (mut module, platform) = (self.module()?, self.platform());
        if platform.is_empty() {
            return Ok(self
                .generation
                .backend
                .text(&module, &self.generation.backend_options(false))?);
        }
        c_sources::prefix_private_names(&mut module);
        let options = self.generation.backend_options(false);
        let text = wamgen_backend_c::C.text_avoiding(&module, &options, c_sources::may_clash)?;
        Ok(c_sources::join(&module, &text, &platform))
    }

    fn platform(&self) -> Vec<Source> {
        match &self.subject {
            Subject::Emulator(packaged) => {
                packaged.package.iter().flat_map(Package::sources).collect()
            }
            _ => Vec::new(),
        }
    }

    /// The generated code as one module, with the bytecode as data.
    fn module(&self) -> Result<Module> {
        match &self.subject {
            Subject::Predicates(module) => Ok(module.clone()),
            Subject::Emulator(packaged) => {
                if let Some(Native::WithEmulator(module)) = &packaged.native {
                    return Ok(module.clone());
                }
                let mut module = packaged.session.module()?;
                if packaged.has_program || (self.emit == Emit::C && packaged.package.is_some()) {
                    wamgen_pipeline::add_program(&mut module, &packaged.program);
                }
                Ok(module)
            }
            Subject::Image(_) => Ok(Module::new(self.generation.target.layout())),
        }
    }

    fn link_inputs(&self) -> Result<toolchain::Inputs> {
        let (mut inputs, executable) = (self.foreign.clone(), self.emit == Emit::Exe);
        let Subject::Emulator(packaged) = &self.subject else {
            inputs.objects.push(self.generation.object(&self.module()?, executable, &cache())?);
            return Ok(inputs);
        };
        if executable
            && packaged.package.is_none()
            && inputs.sources.is_empty()
            && inputs.objects.is_empty()
        {
            let error = Diagnostic::general(
                "the machine cannot be started: it does not export machine_main/2",
            );
            return Err(error.help("give a C file with a main function, or use --emit obj").into());
        }
        inputs.sources.extend(self.platform());
        let options = self.generation.backend_options(executable);
        let compile = |module: &Module| self.generation.backend.object(module, &options);
        if let Some(Native::WithEmulator(module)) = &packaged.native {
            inputs.objects.push(compile(module)?);
            return Ok(inputs);
        }
        inputs.objects.push(packaged.session.object(executable)?.into_owned());
        if let Some(Native::Apart(module)) = &packaged.native {
            inputs.objects.extend(self.generation.objects(module, executable)?);
        } else {
            let layout = self.generation.target.layout();
            inputs
                .objects
                .push(compile(&wamgen_pipeline::program_module(layout, &packaged.program))?);
        }
        Ok(inputs)
    }
}

impl Packaged {
    fn new(
        arguments: &Arguments,
        mut session: Session,
        has_program: bool,
        sources: &mut Sources,
    ) -> Result<Packaged> {
        let target = arguments.generation.target()?;
        let (hosted, emit) = (target.is_hosted(), arguments.emit.unwrap_or(Emit::Exe));
        let has_api = emit == Emit::Lib && session.machine().library.is_some();
        let start = match (hosted, has_program) {
            _ if has_api => Start::Embedded,
            (true, true) => Start::TopLevel,
            (true, false) => Start::CommandLine,
            (false, false) if emit == Emit::Exe => {
                let error = Diagnostic::general("firmware needs a program");
                return Err(error.help("name its files, and a goal with -g").into());
            }
            (false, _) => Start::Program,
        };
        let compiled = compile(arguments, &session, start, sources)?;
        if has_api && !arguments.program.goals.is_empty() {
            tell("Warning: a library runs no goal by itself; call it with wamgen_query");
        }
        let program = match &mut session {
            Session::Custom(custom) if !hosted && has_program => link_firmware(custom, &compiled)?,
            _ => session.machine().link(&compiled)?,
        };
        let native = match arguments.native {
            false => None,
            true if hosted && !emit.is_text() => {
                session.open_to_native_code();
                Some(Native::Apart(session.native_module(&compiled, &program)?))
            }
            true => Some(Native::WithEmulator(session.native_module(&compiled, &program)?)),
        };
        let port = arguments.platform.as_deref().map(read_file).transpose()?;
        let package = Package {
            hosted,
            memory: arguments.program.memory_for(&target),
            interactive: matches!(compiled.start, Some((Start::TopLevel | Start::CommandLine, _))),
            has_main: matches!(emit, Emit::Exe | Emit::C),
            has_api,
            port: port.map(|(_, bytes)| String::from_utf8_lossy(&bytes).into_owned()),
        };
        let can_start = match &session {
            Session::Stock(_) => true,
            Session::Custom(custom) => exports(&custom.description.module, "machine_main"),
        };
        Ok(Packaged {
            session,
            program,
            native,
            has_program,
            package: can_start.then_some(package),
        })
    }
}

fn compile(
    arguments: &Arguments,
    session: &Session,
    start: Start,
    sources: &mut Sources,
) -> Result<Compiled> {
    let compiled = session.compile(
        Inputs { keep: &arguments.keep, ..arguments.program.inputs() },
        start,
        sources,
    )?;
    sources.report(&compiled.warnings);
    Ok(compiled)
}

fn image(arguments: &Arguments, session: &Session, sources: &mut Sources) -> Result<Vec<u8>> {
    let (machine, files) = (session.machine(), &arguments.program.files);
    let code = match &files[..] {
        // Prolog text may be a pipe, which can be read only once.
        [only]
            if arguments.program.goals.is_empty() && only.extension() == Some("asm".as_ref()) =>
        {
            let (path, bytes) = read_file(only)?;
            machine.read_code(&path, &bytes, sources)?
        }
        _ => None,
    };
    let programs = match code {
        Some(program) => vec![program],
        None => compile(arguments, session, Start::Program, sources)?.programs,
    };
    match &programs[..] {
        [program] if !files.is_empty() => {
            wamgen_bytecode::check(&machine.set, program)?;
            Ok(wamgen_bytecode::write_image(program, &machine.set.machine)?)
        }
        _ => Err(Failure::new("an image is made from Prolog files, or from one assembly file")),
    }
}

/// Links only the code that the program can reach, and cuts the machine down to what that code uses.
fn link_firmware(custom: &mut Custom, compiled: &Compiled) -> Result<Linked> {
    let programs = wamgen_pipeline::leave_out_unreachable(&custom.machine, compiled);
    let programs: Vec<&Program> = programs.iter().collect();
    custom.description = generator::trim(&custom.description, &programs);
    custom.machine.set = custom.generation.instruction_set(&custom.description)?;
    Ok(wamgen_bytecode::link(&custom.machine.set, &programs)?)
}

fn exports(module: &Module, name: &str) -> bool {
    module
        .functions
        .values()
        .any(|function| function.linkage == Linkage::Export && function.name == name)
}

fn read_foreign(paths: &[PathBuf]) -> Result<toolchain::Inputs> {
    let mut inputs = toolchain::Inputs::default();
    for (index, path) in paths.iter().enumerate() {
        let (path, bytes) = read_file(path)?;
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        if has_extension(&path, "o") {
            inputs.objects.push(bytes);
        } else {
            // A source is renamed so as not to clash with the platform layer's; a header must keep its name.
            let name = if has_extension(&path, "c") {
                format!("{index}-{name}")
            } else {
                name.into_owned()
            };
            inputs.sources.push(Source::new(name, String::from_utf8_lossy(&bytes)));
        }
    }
    Ok(inputs)
}
