//! The first step: the command line, checked and with its files of C read.

use std::path::PathBuf;

use wamgen_ir::toolchain::{self, Source};
use wamgen_pipeline::{Failure, Generation, Result, read_file};
use wamgen_syntax::Diagnostic;

use crate::cli::board::Board;
use crate::cli::build::Arguments;
use crate::cli::emit::Emit;
use crate::cli::options::has_extension;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    /// The result is the user's to keep.
    Build,
    /// `wamgen run` is about to run it under qemu.
    Run,
}

/// What has been asked for. No two of its parts contradict each other.
pub(super) struct Order {
    /// Its files are now only those of the program.
    pub arguments: Arguments,
    pub purpose: Purpose,
    pub generation: Generation,
    pub board: Option<Board>,
    /// The user's C sources and objects.
    pub foreign: toolchain::Inputs,
    /// The text of the `--platform` file.
    pub port: Option<String>,
}

impl Order {
    pub fn new(mut arguments: Arguments, purpose: Purpose) -> Result<Order> {
        let Arguments { program, generation: options, emit, platform, .. } = &mut arguments;
        options.take_spec_from(program)?;
        let foreign = read_foreign(&program.take_files(&["c", "h", "o"]))?;
        if let Some(needed) = emit.and_then(Emit::backend)
            && options.backend.get_or_insert_with(|| needed.to_owned()) != needed
        {
            return Err(Failure::new(format!(
                "only the {needed} back end can emit that; leave out --backend"
            )));
        }
        let (generation, board) = (options.generation()?, options.board()?);
        let port = platform.as_deref().map(read_file).transpose()?;
        let port = port.map(|(_, bytes)| String::from_utf8_lossy(&bytes).into_owned());
        let order = Order { arguments, purpose, generation, board, foreign, port };
        match order.contradiction() {
            Some((problem, advice)) => Err(Diagnostic::general(problem).help(advice).into()),
            None => Ok(order),
        }
    }

    /// What is wrong with the options together, and what to do about it.
    fn contradiction(&self) -> Option<(&'static str, &'static str)> {
        let (Arguments { native, report_size, .. }, emit) = (&self.arguments, self.emit());
        let (is_hosted, has_board) = (self.is_hosted(), self.board.is_some());
        let faults = [
            (
                *native && (!self.has_program() || emit == Emit::Image),
                "--native compiles a program into the output, with its emulator",
                "name the program's files, and emit anything but an image",
            ),
            (
                is_hosted && emit.flash_format().is_some(),
                "only firmware can be written to flash",
                "name a board with --board",
            ),
            (
                *report_size && (is_hosted || !emit.is_linked()),
                "--report-size is about linked firmware",
                "name a board with --board, and emit exe, bin or hex",
            ),
            (
                has_board && self.port.is_some(),
                "a board has its own platform layer, so it takes no --platform",
                "change a copy of the board, made by `wamgen new DIR --from NAME`",
            ),
            (
                has_board && matches!(emit, Emit::Lib | Emit::Obj),
                "--board makes whole firmware, with its start-up",
                "for code to link into other firmware, give --target, --cpu and --platform",
            ),
        ];
        faults.into_iter().find(|fault| fault.0).map(|(_, problem, advice)| (problem, advice))
    }

    /// For a machine. imProlog that declares none has another default.
    pub fn emit(&self) -> Emit {
        self.arguments.emit.unwrap_or(Emit::Exe)
    }

    pub fn is_hosted(&self) -> bool {
        self.generation.target.is_hosted()
    }

    pub fn names_program(&self) -> bool {
        let program = &self.arguments.program;
        !program.files.is_empty() || !program.goals.is_empty()
    }

    /// Whether the output is for one program, perhaps an empty one, and not an emulator for any.
    pub fn has_program(&self) -> bool {
        self.names_program() || self.purpose == Purpose::Run
    }

    pub fn has_foreign_code(&self) -> bool {
        !self.foreign.sources.is_empty() || !self.foreign.objects.is_empty()
    }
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
