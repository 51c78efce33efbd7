//! `wamgen build`

use std::path::{Path, PathBuf};

use clap::ValueHint;
use wamgen_ir::toolchain::Source;
use wamgen_pipeline::{Failure, Result};
use wamgen_syntax::Sources;

use super::emit::Emit;
use super::options::{GenerationOptions, ProgramOptions, has_extension};
use super::output::{Output, print, tell};
use super::plan::{Plan, Purpose};
use super::{signals, size_report};

const EXAMPLES: &str = "\
Examples:
  wamgen build hello.pl -g main                        Make ./hello, a static executable
  wamgen build hello.pl -g main --board stm32f405      Make hello.elf, firmware
  wamgen build hello.pl -g main --native               The same as ./hello, in native code
  wamgen build --target powerpc                        Make ./wam, an emulator with no program
  wamgen build hello.pl --emit image                   Make hello.img, for ./wam hello.img -g main
  wamgen build hello.pl -g main --emit c               Make hello.c, for cc hello.c -lm
  wamgen build rules.pl --emit lib                     Make librules.a and wamgen.h, for a C program
  wamgen build lights.ipl lights.c                     Compile imProlog and link it with C";

#[derive(clap::Args, Clone, Default)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Arguments {
    #[command(flatten)]
    pub program: ProgramOptions,
    /// Where to write, or - for standard output [default: named after the first file, or wam]
    #[arg(short, long, value_name = "OUT", value_hint = ValueHint::AnyPath)]
    pub output: Option<PathBuf>,
    /// What to make [default: exe; obj for imProlog with no main]
    #[arg(long, value_name = "KIND")]
    pub emit: Option<Emit>,
    /// Compile the program to native code, and not only to bytecode
    #[arg(long)]
    pub native: bool,
    /// On a board, keep a predicate that is only called by a computed name; may be repeated
    #[arg(long, value_name = "NAME/ARITY")]
    pub keep: Vec<String>,
    /// Say what the flash of firmware went on, and what pulled each large part in
    #[arg(long)]
    pub report_size: bool,
    /// A C file that replaces the platform layer's board.c or hosted.c
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub platform: Option<PathBuf>,
    #[command(flatten)]
    pub generation: GenerationOptions,
}

pub(crate) fn run(arguments: &Arguments, sources: &mut Sources) -> Result<u8> {
    signals::clean_up_when_ended();
    let plan = Plan::new(arguments.clone(), Purpose::Build, sources)?;
    let (emit, hosted) = (plan.emit, plan.is_hosted());
    let first = arguments.program.files.first().map(|path| &**path);
    let path = arguments.output.clone().unwrap_or_else(|| emit.default_path(first, hosted));
    let of_board = plan.board().into_iter().flat_map(|board| &board.paths);
    let inputs = arguments.program.files.iter().chain(&arguments.platform).chain(of_board);
    let inputs: Vec<_> = inputs.cloned().collect();
    let output = Output::new(&path, sources, &inputs)?;
    if emit == Emit::C && !output.is_standard() && !has_extension(&path, "c") {
        return write_folder(&path, &plan.c_files()?, sources, &inputs);
    }
    let header = match plan.header().filter(|_| !output.is_special()) {
        Some((name, _)) if path.ends_with(name) => {
            return Err(Failure::new(format!(
                "the library cannot be named {name}, as its header is"
            )));
        }
        Some((name, text)) => {
            Some((Output::new(&path.with_file_name(name), sources, &inputs)?, text))
        }
        None => None,
    };
    let bytes = plan.make()?;
    let status =
        output.write(plan.convert(&bytes)?.as_ref().unwrap_or(&bytes), emit == Emit::Exe)?;
    if let Some((header, text)) = header {
        header.write(text.as_bytes(), false)?;
        tell(&format!("wrote {} and {}", path.display(), header.path().display()));
        return Ok(status);
    }
    let is_firmware = emit.is_linked() && !hosted;
    let is_sized = arguments.program.memory.is_some();
    match is_firmware.then(|| size_report::summary(&bytes, is_sized)).flatten() {
        Some(summary) => tell(&format!("{}: {summary}", output.path().display())),
        None if arguments.output.is_none() => tell(&format!("wrote {}", path.display())),
        None => {}
    }
    match arguments.report_size.then(|| plan.size_report(&bytes)).transpose()? {
        Some(report) if output.is_standard() => tell(report.trim_end()),
        Some(report) => return print(report.as_bytes()),
        None => {}
    }
    Ok(status)
}

/// The executable that behaves as `wamgen run` would with these arguments.
pub(crate) fn executable(arguments: &Arguments, sources: &mut Sources) -> Result<Vec<u8>> {
    Plan::new(Arguments { emit: Some(Emit::Exe), ..arguments.clone() }, Purpose::Run, sources)?
        .make()
}

fn write_folder(
    folder: &Path,
    files: &[Source],
    sources: &Sources,
    inputs: &[PathBuf],
) -> Result<u8> {
    let outputs = files.iter().map(|file| Output::new(&folder.join(&file.name), sources, inputs));
    let outputs = outputs.collect::<Result<Vec<_>>>()?;
    std::fs::create_dir_all(folder)
        .map_err(wamgen_ir::Error::io(format!("make the folder {}", folder.display())))?;
    outputs
        .iter()
        .zip(files)
        .try_fold(0, |_, (output, file)| output.write(file.text.as_bytes(), false))
}
