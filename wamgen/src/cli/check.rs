//! `wamgen check`

use std::path::PathBuf;

use clap::ValueHint;
use wamgen_loader::Start;
use wamgen_pipeline::{Failure, Result};
use wamgen_syntax::{Diagnostic, Sources};

use super::ERROR;
use super::options::{GenerationOptions, has_extension};
use crate::session::{Custom, Inputs};

const EXAMPLES: &str = "\
Examples:
  wamgen check main.pl lists.pl              The Prolog files are checked as one program
  wamgen check lights.ipl --target powerpc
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
    let mut outcomes = Vec::new();
    if files.is_empty() {
        specs.extend(options.spec.clone());
    } else {
        outcomes.push(check_program(options, &files, sources));
    }
    for spec in specs {
        outcomes
            .push(check_spec(&GenerationOptions { spec: Some(spec), ..options.clone() }, sources));
    }
    let diagnostics: Vec<_> = outcomes
        .into_iter()
        .flat_map(|outcome| outcome.unwrap_or_else(|Failure(all)| all))
        .collect();
    sources.report(&diagnostics);
    Ok(if diagnostics.iter().any(Diagnostic::is_error) { ERROR } else { 0 })
}

fn check_program(
    options: &GenerationOptions,
    files: &[PathBuf],
    sources: &mut Sources,
) -> Result<Vec<Diagnostic>> {
    let session = options.session(sources)?;
    let compiled =
        session.compile(Inputs { files, ..Inputs::default() }, Start::Program, sources)?;
    session.machine().link(&compiled)?;
    Ok(compiled.warnings)
}

fn check_spec(options: &GenerationOptions, sources: &mut Sources) -> Result<Vec<Diagnostic>> {
    let (spec, generation) = (options.spec()?, options.generation()?);
    let description = spec.describe(sources, &generation.target)?;
    if description.machine.is_none() {
        return Ok(Vec::new());
    }
    let Custom { machine, warnings, .. } =
        Custom::described(description, &spec, generation, sources)?;
    if let Some(library) = &machine.library {
        wamgen_bytecode::check(&machine.set, &library.program)?;
    }
    Ok(warnings)
}
