//! Wall time and peak memory of whole runs: the hard cases, loading many facts, and starting up.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use super::{Report, quantity_table};
use crate::cli::Cli;
use crate::error::{Error, Result};
use crate::grid::{self, Job};
use crate::workspace::Workspace;
use crate::{suite, system};

pub fn hard(cli: &Cli, workspace: &Workspace) -> Result<Report> {
    let job = |source: PathBuf| {
        let output = source.with_extension("out");
        let expected = fs::read(&output).map_err(Error::at(&output))?;
        let input = Some(source.with_extension("in")).filter(|input| input.exists());
        Ok(Job { input, ..Job::new(suite::stem(&source), source, &expected) })
    };
    let cases = suite::prolog_files(&workspace.root.join("tests/cases/hard"))?;
    let cases = suite::keep_named(cases, &cli.programs, |case| suite::stem(case))?;
    let jobs: Vec<Job> = cases.into_iter().map(job).collect::<Result<_>>()?;
    compare(&jobs, &["wamgen", "swipl"], cli, workspace)
}

pub fn load(cli: &Cli, workspace: &Workspace) -> Result<Report> {
    let job = |count| {
        let source = workspace.folder()?.join("facts.pl");
        write_facts(&source, count).map_err(Error::at(&source))?;
        Ok(Job::new(format!("{count} facts"), source, format!("part_{count}\n").as_bytes()))
    };
    let counts = [20_000, 200_000, 2_000_000].map(|count| cli.scaled(count));
    let jobs: Vec<Job> = counts.into_iter().map(job).collect::<Result<_>>()?;
    compare(&jobs, &["wamgen", "swipl"], cli, workspace)
}

/// Each fact has a new atom, a shared one and a structure. `main` looks up the last by its key.
fn write_facts(path: &Path, count: u64) -> io::Result<()> {
    let mut file = BufWriter::new(File::create(path)?);
    writeln!(file, "main :- part({count}, Name, _, _), write(Name), nl.")?;
    for key in 1..=count {
        let (depot, aisle, shelf) = (key % 100, key % 37, key % 11);
        writeln!(file, "part({key}, part_{key}, 'Depot {depot}', bin({aisle}, {shelf})).")?;
    }
    file.flush()
}

pub fn startup(cli: &Cli, workspace: &Workspace) -> Result<Report> {
    let job = Job::new("hello".into(), workspace.file("main :- write(hello), nl.\n")?, b"hello\n");
    compare(&[job], &["wamgen", "built", "yap", "ciao", "gplc", "swipl"], cli, workspace)
}

fn compare(jobs: &[Job], defaults: &[&str], cli: &Cli, workspace: &Workspace) -> Result<Report> {
    let systems = system::select(cli, defaults, workspace)?;
    let rows = grid::measure(jobs, &systems, cli, workspace)?;
    let mut report = Report::new();
    report.section("Wall time in ms", quantity_table(&rows, &systems, |sample| sample.wall_ms));
    report.section("Peak memory in MB", quantity_table(&rows, &systems, |sample| sample.peak_mb));
    // These programs are written for wamgen, so a peer may fairly differ on one.
    report.gaps(&rows, &systems, |system| !system.is_peer());
    Ok(report)
}
