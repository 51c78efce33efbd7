//! `wamgen check`

use std::path::PathBuf;

use clap::ValueHint;
use wamgen_loader::Start;
use wamgen_pipeline::{Failure, Result};
use wamgen_syntax::{Diagnostic, Sources};

use super::ERROR;
use super::options::{GenerationOptions, has_extension};
use crate::session::{Custom, Inputs, Session};

const EXAMPLES: &str = "\
Examples:
  wamgen check main.pl lists.pl              The Prolog files are checked as one program
  wamgen check lights.ipl --target powerpc
  wamgen check machine.ipl squares.asm       A machine, and a program for it
  wamgen check my-wam                        A folder with a machine and its library";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Arguments {
    /// Prolog (.pl), imProlog (.ipl), assembly text (.asm), images (.img) or folders as for --spec
    #[arg(value_name = "FILE", required_unless_present = "spec", value_hint = ValueHint::AnyPath)]
    files: Vec<PathBuf>,
    #[command(flatten)]
    generation: GenerationOptions,
}

pub(crate) fn run(arguments: &Arguments, sources: &mut Sources) -> Result<u8> {
    let options = &arguments.generation;
    let (mut specs, files): (Vec<_>, Vec<_>) = arguments
        .files
        .iter()
        .cloned()
        .partition(|path| has_extension(path, "ipl") || path.is_dir());
    if files.is_empty() {
        specs.extend(options.spec.clone());
    }
    let (mut diagnostics, mut machines, mut is_any_broken) = (Vec::new(), Vec::new(), false);
    for spec in specs {
        match check_spec(&GenerationOptions { spec: Some(spec), ..options.clone() }, sources) {
            Ok(None) => {}
            Ok(Some(mut custom)) => {
                diagnostics.append(&mut custom.warnings);
                machines.push(custom);
            }
            Err(Failure(errors)) => {
                diagnostics.extend(errors);
                is_any_broken = true;
            }
        }
    }
    // The program is for the machines that are named beside it, if they can run it.
    let is_prolog =
        files.iter().any(|path| !has_extension(path, "asm") && !has_extension(path, "img"));
    machines.retain(|it| options.spec.is_none() && (!is_prolog || it.machine.library.is_some()));
    let mut sessions: Vec<_> =
        machines.into_iter().map(|it| Ok(Session::Custom(it.into()))).collect();
    if sessions.is_empty() && !files.is_empty() && (is_prolog || !is_any_broken) {
        sessions.push(options.session(sources));
    }
    for session in sessions.into_iter().filter(|_| !files.is_empty()) {
        let outcome = session.and_then(|session| check_program(&session, &files, sources));
        diagnostics.extend(outcome.unwrap_or_else(|Failure(all)| all));
    }
    sources.report(&diagnostics);
    Ok(if diagnostics.iter().any(Diagnostic::is_error) { ERROR } else { 0 })
}

fn check_program(
    session: &Session,
    files: &[PathBuf],
    sources: &mut Sources,
) -> Result<Vec<Diagnostic>> {
    let compiled =
        session.compile(Inputs { files, ..Inputs::default() }, Start::Program, sources)?;
    session.machine().link(&compiled)?;
    Ok(compiled.warnings)
}

/// `None` for imProlog that declares no machine.
fn check_spec(options: &GenerationOptions, sources: &mut Sources) -> Result<Option<Custom>> {
    let (spec, generation) = (options.spec()?, options.generation()?);
    let description = spec.describe(sources, &generation.target)?;
    if description.machine.is_none() {
        return Ok(None);
    }
    let custom = Custom::described(description, &spec, generation, sources)?;
    if let Some(library) = &custom.machine.library {
        wamgen_bytecode::check(&custom.machine.set, library.program())?;
    }
    Ok(Some(custom))
}
