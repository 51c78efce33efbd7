//! From the user's files to bytecode for one machine.

use std::path::{Path, PathBuf};

use wamgen_bytecode::{InstructionSet, Linked, Program, Symbol};
use wamgen_loader::{Dialect, Input, Job, Library, Recorder, Start, Target};
use wamgen_syntax::{Diagnostic, Sources, Span, read_bounded};

use crate::{Failure, Libraries, Result, Spec};

/// What programs are compiled against.
#[derive(Clone, Debug)]
pub struct Machine {
    pub set: InstructionSet,
    /// `None` for a machine that does not run Prolog.
    pub library: Option<Library>,
    /// The library as the build script linked it, if this is the stock machine.
    pub stock_library: Option<Linked>,
    pub dialect: Dialect,
}

pub struct Request<'a> {
    /// Prolog text, images, and assembly text in `.asm` files.
    pub files: &'a [PathBuf],
    pub goals: &'a [String],
    /// Predicates to keep on a board, as `Name/Arity`.
    pub keep: &'a [String],
    /// How the program starts. One that has a goal never opens the top level.
    pub start: Start,
}

/// Symbolic code, in the order of linking, which comes after the library.
#[derive(Debug)]
pub struct Compiled {
    /// The images and assembly files, and last the Prolog files together.
    pub programs: Vec<Program>,
    /// How a Prolog program starts, and the code for that.
    pub start: Option<(Start, Program)>,
    pub warnings: Vec<Diagnostic>,
}

impl Compiled {
    fn all(&self) -> impl Iterator<Item = &Program> {
        self.programs.iter().chain(self.start.iter().map(|(_, start)| start))
    }
}

impl Machine {
    /// Compiles the library, if the machine runs Prolog: such a machine starts by calling
    /// `'$library boot'/0`. Any warnings come with it.
    pub fn new(
        set: InstructionSet,
        spec: &Spec,
        libraries: &Libraries,
        sources: &mut Sources,
    ) -> Result<(Machine, Vec<Diagnostic>)> {
        let machine = Machine { set, library: None, stock_library: None, dialect: Dialect::Iso };
        if !machine.set.symbols.contains(&Symbol::new("$library boot", 0)) {
            return Ok((machine, Vec::new()));
        }
        let files = spec.library_files(sources)?;
        let (library, warnings) = libraries.get(&machine.set, &files, sources)?;
        Ok((Machine { library: Some(library), ..machine }, warnings))
    }

    /// Looks at each file, and reads those that the loader cannot.
    pub fn job<'a>(&self, request: &Request<'a>, sources: &mut Sources) -> Result<Job<'a>> {
        let inputs = request.files.iter().map(|path| {
            let (path, bytes) = read_file(path)?;
            Ok(match self.read_code(&path, &bytes, sources)? {
                Some(program) => Input::Image(program),
                None => text_input(path, &bytes, sources)?,
            })
        });
        Ok(Job {
            dialect: self.dialect,
            inputs: inputs.collect::<Result<_>>()?,
            goals: request.goals,
            keep: request.keep,
            opens_top_level: request.start == Start::TopLevel,
        })
    }

    /// The `recorder` is asked for only if there is Prolog to load.
    pub fn compile(
        &self,
        job: Job,
        start: Start,
        recorder: impl FnOnce() -> Result<Recorder>,
        sources: &mut Sources,
    ) -> Result<Compiled> {
        let Some(library) = &self.library else { return self.without_prolog(job, sources) };
        library.check_dialect(job.dialect)?;
        if !start.has_program() {
            let start = Some((start, start.compile(&self.set, job.dialect)?));
            return Ok(Compiled { programs: Vec::new(), start, warnings: Vec::new() });
        }
        let target = Target {
            set: &self.set,
            library,
            is_recorders_library: self.stock_library.is_some(),
            earlier: None,
        };
        let loaded = recorder()?.record(job, target, sources)?;
        let start =
            if loaded.has_goal && start != Start::Embedded { Start::Program } else { start };
        Ok(Compiled {
            programs: loaded.images.into_iter().chain([loaded.program]).collect(),
            start: Some((start, start.compile(&self.set, self.dialect)?)),
            warnings: loaded.warnings,
        })
    }

    fn without_prolog(&self, job: Job, sources: &Sources) -> Result<Compiled> {
        let refuse = |prolog: &str| {
            let name = &self.set.machine;
            let error = Diagnostic::general(format!(
                "cannot use {prolog}: the machine {name} does not run Prolog"
            ));
            Failure::from(error.help("give it .asm files or images"))
        };
        let programs = job.inputs.into_iter().map(|input| match input {
            Input::Image(program) => Ok(program),
            Input::File(path) => Err(refuse(&path.display().to_string())),
            Input::Text(file) => Err(refuse(sources.name(file))),
        });
        let programs = programs.collect::<Result<_>>()?;
        match job.goals.first() {
            Some(goal) => Err(refuse(goal)),
            None => Ok(Compiled { programs, start: None, warnings: Vec::new() }),
        }
    }

    /// The library, the program and the code that starts it.
    pub fn programs<'a>(&'a self, compiled: &'a Compiled) -> Vec<&'a Program> {
        self.library.iter().map(Library::program).chain(compiled.all()).collect()
    }

    pub fn link(&self, compiled: &Compiled) -> Result<Linked> {
        Ok(match &self.stock_library {
            Some(library) => {
                wamgen_bytecode::link_onto(&self.set, library, &Vec::from_iter(compiled.all()))?
            }
            None => wamgen_bytecode::link(&self.set, &self.programs(compiled))?,
        })
    }

    /// The library alone, ready to take a job from its host.
    pub fn link_loader(&self) -> Result<Linked> {
        let start = Some((Start::Loader, Start::Loader.compile(&self.set, self.dialect)?));
        self.link(&Compiled { programs: Vec::new(), start, warnings: Vec::new() })
    }

    /// The code in an image or an assembly file, or `None` for any other file.
    pub fn read_code(
        &self,
        path: &Path,
        bytes: &[u8],
        sources: &mut Sources,
    ) -> Result<Option<Program>> {
        let extension = path.extension().unwrap_or_default();
        if wamgen_bytecode::is_image(bytes) || extension == "img" {
            let refuse =
                |reason: String| Failure::new(format!("cannot load {}: {reason}", path.display()));
            let image = wamgen_bytecode::read_image(bytes, &self.set.machine)
                .map_err(|error| refuse(error.to_string()))?;
            wamgen_bytecode::check(&self.set, &image).map_err(|error| refuse(error.to_string()))?;
            return Ok(Some(image));
        }
        if extension != "asm" {
            return Ok(None);
        }
        let file = sources.add_bytes(path.display().to_string(), bytes)?;
        let diagnostic = |error: wamgen_bytecode::AssemblyError| {
            Diagnostic::error(
                Span { file, start: error.span.start as u32, end: error.span.end as u32 },
                error.message,
            )
        };
        let program = wamgen_bytecode::assemble(&self.set, sources.text(file));
        program.map(Some).map_err(|errors| Failure(errors.into_iter().map(diagnostic).collect()))
    }
}

/// The loader reads a file itself, unless it is a pipe or has a name that no atom can hold. A text that
/// is not UTF-8 from its start is decoded here first, for the sake of the message if that fails.
pub fn text_input(path: PathBuf, bytes: &[u8], sources: &mut Sources) -> Result<Input> {
    let is_for_loader = path.is_file()
        && path.to_str().is_some()
        && !path.starts_with("/dev/fd")
        && !path.starts_with("/dev/stdin");
    if is_for_loader && !bytes.iter().take(4).any(|byte| matches!(byte, 0 | 0xfe | 0xff)) {
        return Ok(Input::File(path));
    }
    let file = sources.add_bytes(path.display().to_string(), bytes)?;
    Ok(if is_for_loader { Input::File(path) } else { Input::Text(file) })
}

/// The path and bytes of a file named on the command line, where the extension of Prolog may be left off.
pub fn read_file(path: &Path) -> Result<(PathBuf, Vec<u8>)> {
    let completed = ["pl", "prolog", "pro"].map(|extension| path.with_added_extension(extension));
    let path = completed.iter().find(|it| !path.exists() && it.is_file()).map_or(path, |it| it);
    match read_bounded(path) {
        Ok(bytes) => Ok((path.to_owned(), bytes)),
        Err(cause) => {
            let neighbours = path.with_file_name(".").read_dir().into_iter().flatten().flatten();
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            let others = neighbours
                .filter_map(|entry| entry.file_name().into_string().ok())
                .filter(|other| *other != name);
            Err(Diagnostic::general(format!("cannot read {}: {cause}", path.display()))
                .suggest(&name, others)
                .into())
        }
    }
}
