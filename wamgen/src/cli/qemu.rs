//! `wamgen run` for another processor: building, and running the result under qemu.

use std::ffi::OsString;

use wamgen_ir::toolchain::{Console, Scratch, Toolchain, write_atomically};
use wamgen_pipeline::{Failure, Result};
use wamgen_syntax::Sources;

use super::options::has_extension;
use super::{ERROR, build, relay};

pub(crate) fn run(
    build: build::Arguments,
    arguments: &[OsString],
    sources: &mut Sources,
) -> Result<u8> {
    let scratch = Scratch::new()?;
    let (path, target) = (scratch.path().join("program"), build.generation.target()?);
    let board = build.generation.board()?;
    let has_c = |path: &std::path::PathBuf| has_extension(path, "c") || has_extension(path, "o");
    let console =
        if build.program.files.iter().any(has_c) { Console::Stdio } else { Console::Platform };
    let mut command = match &board {
        Some(board) => board.command(&path)?,
        None => Toolchain::new(&target).command_with(&path, console)?,
    };
    if !arguments.is_empty() && !target.is_hosted() {
        let place = board.map_or_else(|| target.to_string(), |board| board.name);
        return Err(Failure::new(format!("a program on {place} takes no arguments")));
    }
    write_atomically(&path, &build::executable(&build, sources)?, true)?;
    if board.is_some() {
        return relay::run(command);
    }
    if !arguments.is_empty() {
        command.arg("--").args(arguments);
    }
    let status =
        command.status().map_err(wamgen_ir::Error::io(format!("run the program for {target}")))?;
    Ok(status.code().map_or(ERROR, |code| code as u8))
}
