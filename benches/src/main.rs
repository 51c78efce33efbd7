//! Times wamgen beside other Prolog systems and prints Markdown tables. `docs/benchmarks.md`
//! describes the method.

mod cli;
mod error;
mod grid;
mod modes;
mod process;
mod suite;
mod system;
mod table;
mod workspace;

use std::io::Write;
use std::process::ExitCode;

use clap::Parser;

use crate::cli::{Cli, Mode};
use crate::error::{Error, Result};
use crate::workspace::Workspace;

fn main() -> ExitCode {
    match run(&Cli::parse()) {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::from(1),
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::from(2)
        }
    }
}

/// Prints the report, and says whether every run gave the right answer.
fn run(cli: &Cli) -> Result<bool> {
    let workspace = Workspace::new(cli)?;
    let report = match cli.mode {
        Mode::Programs => modes::programs::run(cli, &workspace),
        Mode::Hard => modes::whole_runs::hard(cli, &workspace),
        Mode::Load => modes::whole_runs::load(cli, &workspace),
        Mode::Startup => modes::whole_runs::startup(cli, &workspace),
        Mode::Lua => modes::lua::run(cli, &workspace),
        Mode::Backends => modes::backends::run(cli, &workspace),
    }?;
    std::io::stdout().write_all(report.text.as_bytes()).map_err(Error::at("standard output"))?;
    Ok(report.passed)
}
