//! The options that several commands share.

use std::path::{Path, PathBuf};

use clap::{Args, ValueHint};
use wamgen_compiler::generator::Transformations;
use wamgen_ir::{Dispatch, Target};
use wamgen_loader::Dialect;
use wamgen_pipeline::{Failure, Generation, Result, Spec};
use wamgen_syntax::Sources;

use super::board::Board;
use crate::backends;
use crate::session::{Custom, Inputs, Session, built_in_spec};

#[derive(Args, Clone, Default)]
pub(crate) struct ProgramOptions {
    /// Prolog (.pl), imProlog (.ipl), assembly text (.asm) or images (.img)
    #[arg(value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub files: Vec<PathBuf>,
    /// The goal to run once the files are loaded; may be repeated
    #[arg(short, long = "goal", value_name = "GOAL", allow_hyphen_values = true)]
    pub goals: Vec<String>,
    /// The most memory that the engine may use, such as 64M [default: 1G; all the spare RAM of a board]
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    pub memory: Option<u64>,
}

#[derive(Args, Clone, Default)]
#[command(next_help_heading = "Generation")]
pub(crate) struct GenerationOptions {
    /// llvm, c or cranelift [default: the first that has the target]
    #[arg(long, value_name = "NAME")]
    pub backend: Option<String>,
    /// A name from `wamgen targets`, or a triple [default: host]
    #[arg(long, value_name = "NAME")]
    pub target: Option<String>,
    /// A board from `wamgen targets`, or a folder that describes one
    #[arg(long, value_name = "NAME|DIR", conflicts_with = "target", value_hint = ValueHint::DirPath)]
    pub board: Option<PathBuf>,
    /// The processor model, or `native`
    #[arg(long, value_name = "NAME")]
    pub cpu: Option<String>,
    /// The C compiler that compiles and links for the target, with any flags
    #[arg(long, value_name = "COMMAND")]
    pub linker: Option<String>,
    /// A machine description or tuning file, or a folder with one [default: the built-in WAM]
    #[arg(long, value_name = "PATH", value_hint = ValueHint::AnyPath)]
    pub spec: Option<PathBuf>,
    /// The transformations: `none`, or some of im,ie,ib,ur,ts,cc,rw [default: all]
    #[arg(long, value_name = "LIST")]
    pub opt: Option<Transformations>,
    /// switch, threaded or tail [default: the target's fastest]
    #[arg(long, value_name = "FORM")]
    pub dispatch: Option<Dispatch>,
    /// iso, or swi for SWI-Prolog's modules and habits [default: WAMGEN_DIALECT, or else iso]
    #[arg(long, value_name = "NAME", help_heading = None::<&str>)]
    pub dialect: Option<Dialect>,
}

impl ProgramOptions {
    pub fn inputs(&self) -> Inputs<'_> {
        Inputs { files: &self.files, goals: &self.goals, keep: &[] }
    }

    /// Removes and returns the files that have one of these extensions.
    pub fn take_files(&mut self, extensions: &[&str]) -> Vec<PathBuf> {
        self.files
            .extract_if(.., |path| extensions.iter().any(|wanted| has_extension(path, wanted)))
            .collect()
    }

    pub fn memory_for(&self, target: &Target) -> u64 {
        /// With the stack and the C library's variables, this fits 128 KB.
        const BOARD_MEMORY: u64 = 112 << 10;
        let default =
            if target.is_hosted() { wamgen_pipeline::DEFAULT_MEMORY } else { BOARD_MEMORY };
        let addressable =
            if target.layout().word == wamgen_ir::Type::I32 { u32::MAX.into() } else { u64::MAX };
        self.memory.unwrap_or(default).min(addressable)
    }
}

impl GenerationOptions {
    /// An `.ipl` file among the others acts as `--spec`.
    pub fn take_spec_from(&mut self, program: &mut ProgramOptions) -> Result<()> {
        for path in program.take_files(&["ipl"]) {
            if let Some(first) = self.spec.replace(path.clone()) {
                let (first, second) = (first.display(), path.display());
                return Err(Failure::new(format!(
                    "{first} and {second} are both imProlog; give one, which may include the other"
                )));
            }
        }
        Ok(())
    }

    pub fn board(&self) -> Result<Option<Board>> {
        self.board.as_deref().map(Board::find).transpose()
    }

    pub fn target(&self) -> Result<Target> {
        let target = match self.board()? {
            Some(board) => board.target()?,
            None => self.target.as_deref().map_or_else(|| Ok(Target::host()), Target::parse)?,
        };
        let target = self.cpu.iter().fold(target, |target, cpu| target.with_cpu(cpu));
        Ok(self.linker.iter().fold(target, |target, linker| target.with_linker(linker)))
    }

    pub fn spec(&self) -> Result<Spec> {
        self.spec
            .as_deref()
            .map_or_else(|| Ok(built_in_spec()), |path| Spec::locate(path, wamgen_wam_spec::FILES))
    }

    pub fn generation(&self) -> Result<Generation> {
        let target = self.target()?;
        let backend = match &self.backend {
            Some(name) => backends::named(name)?,
            None if self.cpu.is_some() => backends::ALL[0],
            None => backends::for_target(&target).next().unwrap_or(backends::ALL[0]),
        };
        let generation = Generation::new(backend, target, self.dispatch)?;
        Ok(generation.with_transformations(self.opt.unwrap_or(Transformations::ALL)))
    }

    /// Whether the stock emulator is the one that these options ask for.
    pub fn is_stock(&self) -> Result<bool> {
        let GenerationOptions {
            backend,
            target: _,
            board: _,
            cpu,
            linker: _,
            spec,
            opt,
            dispatch,
            dialect: _,
        } = self;
        let chooses = backend.is_some()
            || cpu.is_some()
            || spec.is_some()
            || opt.is_some()
            || dispatch.is_some();
        Ok(!chooses && self.target()?.is_host())
    }

    pub fn dialect(&self) -> Result<Dialect> {
        let name = std::env::var_os("WAMGEN_DIALECT").filter(|name| !name.is_empty());
        match (self.dialect, name.as_ref().map(|name| name.to_string_lossy())) {
            (None, Some(name)) => name
                .parse()
                .map_err(|advice| Failure::new(format!("WAMGEN_DIALECT is {name}, but {advice}"))),
            (chosen, _) => Ok(chosen.unwrap_or_default()),
        }
    }

    pub fn session(&self, sources: &mut Sources) -> Result<Session> {
        let dialect = self.dialect()?;
        let session = if self.is_stock()? {
            Session::stock(sources)?
        } else {
            Session::Custom(Box::new(Custom::new(&self.spec()?, self.generation()?, sources)?))
        };
        Ok(session.in_dialect(dialect))
    }
}

pub(crate) fn has_extension(path: &Path, wanted: &str) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(wanted))
}

/// A size such as 65536, 512K, 64M or 1.5GB. Built executables accept the same.
pub(crate) fn parse_size(text: &str) -> std::result::Result<u64, &'static str> {
    let (number, unit) =
        text.split_at(text.find(|c: char| c.is_alphabetic()).unwrap_or(text.len()));
    let power = match unit.to_ascii_lowercase().as_str() {
        "" | "b" => Some(0),
        "k" | "kb" | "kib" => Some(1),
        "m" | "mb" | "mib" => Some(2),
        "g" | "gb" | "gib" => Some(3),
        "t" | "tb" | "tib" => Some(4),
        _ => None,
    };
    let size = number
        .parse::<f64>()
        .ok()
        .zip(power)
        .map(|(number, power)| (number * 1024f64.powi(power)) as u64);
    size.filter(|&size| size > 0).ok_or("expected a size, such as 512K, 64M or 2G")
}
