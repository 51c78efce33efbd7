//! From the user's files to bytecode for one machine.

use std::path::{Path, PathBuf};

use wamgen_bytecode::{InstructionSet, Linked, Program, Symbol};
use wamgen_loader::{Library, Loader, Start, StartHelper};
use wamgen_syntax::{Diagnostic, Sources, Span, read_bounded};

use crate::{Failure, Result, Spec};

/// What programs are compiled against.
#[derive(Clone, Debug)]
pub struct Machine {
    pub set: InstructionSet,
    /// `None` for a machine that does not run Prolog.
    pub library: Option<Library>,
}

pub struct Request<'a> {
    /// Prolog text, images, and assembly text in `.asm` files.
    pub files: &'a [PathBuf],
    pub goals: &'a [String],
    /// Predicates to keep on a board, as `Name/Arity`.
    pub keep: &'a [String],
    /// How the program starts. One that has a goal never opens the top level.
    pub start: Start,
    pub start_helper: StartHelper<'a>,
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

impl Machine {
    /// Compiles the library, if the machine runs Prolog: such a machine starts by calling
    /// `'$library boot'/0`. Any warnings come with it.
    pub fn new(
        set: InstructionSet,
        spec: &Spec,
        sources: &mut Sources,
    ) -> Result<(Machine, Vec<Diagnostic>)> {
        if !set.symbols.contains(&Symbol::new("$library boot", 0)) {
            return Ok((Machine { set, library: None }, Vec::new()));
        }
        let files = spec.library_files(sources)?;
        let (library, warnings) = Library::compile(sources, &files, &set)?;
        Ok((Machine { set, library: Some(library) }, warnings))
    }

    pub fn compile(&self, request: &Request, sources: &mut Sources) -> Result<Compiled> {
        let (mut programs, mut texts) = (Vec::new(), Vec::new());
        for path in request.files {
            let (path, bytes) = read_file(path)?;
            match self.read_code(&path, &bytes, sources)? {
                Some(program) => programs.push((texts.len(), program)),
                None => texts.push((path, bytes)),
            }
        }
        let Some(library) = &self.library else {
            let name = &self.set.machine;
            if let Some(prolog) = texts
                .first()
                .map(|(path, _)| path.display().to_string())
                .or(request.goals.first().cloned())
            {
                let error = Diagnostic::general(format!(
                    "cannot use {prolog}: the machine {name} does not run Prolog"
                ));
                return Err(error.help("give it .asm files or images").into());
            }
            let programs = programs.into_iter().map(|(_, program)| program).collect();
            return Ok(Compiled { programs, start: None, warnings: Vec::new() });
        };
        if matches!(request.start, Start::CommandLine | Start::Helper) {
            let start = Some((request.start, request.start.compile(&self.set)?));
            return Ok(Compiled { programs: Vec::new(), start, warnings: Vec::new() });
        }
        let mut loader = Loader::new(sources, &library.interface, request.start_helper);
        let mut images = programs.into_iter().peekable();
        for position in 0..=texts.len() {
            while let Some((_, image)) = images.next_if(|(before, _)| *before == position) {
                loader.load_image(image);
            }
            if let Some((path, bytes)) = texts.get(position) {
                loader.load_file(path, bytes);
            }
        }
        request.keep.iter().for_each(|names| loader.keep(names));
        let loaded = loader.finish(request.goals, request.start == Start::TopLevel, &self.set)?;
        let halts = loaded.has_goal && request.start != Start::Embedded;
        let start = if halts { Start::Program } else { request.start };
        let programs = loaded.images.into_iter().chain([loaded.program]).collect();
        Ok(Compiled {
            programs,
            start: Some((start, start.compile(&self.set)?)),
            warnings: loaded.warnings,
        })
    }

    /// The library, the program and the code that starts it.
    pub fn programs<'a>(&'a self, compiled: &'a Compiled) -> Vec<&'a Program> {
        let library = self.library.iter().map(|library| &library.program);
        library
            .chain(&compiled.programs)
            .chain(compiled.start.iter().map(|(_, start)| start))
            .collect()
    }

    pub fn link(&self, compiled: &Compiled) -> Result<Linked> {
        Ok(wamgen_bytecode::link(&self.set, &self.programs(compiled))?)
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

/// The path and bytes of a file named on the command line, where `.pl` may be left off.
pub fn read_file(path: &Path) -> Result<(PathBuf, Vec<u8>)> {
    let completed = path.with_added_extension("pl");
    let path = if !path.exists() && completed.is_file() { &completed } else { path };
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
