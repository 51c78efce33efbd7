//! The example register machine beside Lua, on the algorithms that are written for both.

use std::fs;
use std::path::Path;

use super::Report;
use crate::cli::Cli;
use crate::error::{Error, Result};
use crate::process::Invocation;
use crate::table::{Table, figure};
use crate::workspace::Workspace;

const PROGRAMS: [&str; 3] = ["fibonacci", "sieve", "integral"];

/// The name and flags of each way to build a program.
const BUILDS: [(&str, &[&str]); 3] =
    [("unmerged", &["--opt", "none"]), ("emulator", &[]), ("native", &["--native"])];

pub fn run(cli: &Cli, workspace: &Workspace) -> Result<Report> {
    if let Some(name) = cli.programs.iter().find(|name| !PROGRAMS.contains(&name.as_str())) {
        return Err(Error::Setup(format!("{name} is not one of {}", PROGRAMS.join(", "))));
    }
    let builds = BUILDS.map(|(name, _)| name);
    let mut times = Table::new("program", ["lua5.4"].into_iter().chain(builds));
    let mut speeds = Table::new("program", builds);
    for name in PROGRAMS {
        if cli.programs.is_empty() || cli.programs.iter().any(|wanted| wanted == name) {
            let best = measure(name, cli.runs, workspace)?;
            times.row(name, best.iter().map(|time| figure(Some(*time))));
            speeds.row(name, best[1..].iter().map(|time| figure(Some(best[0] / time))));
        }
    }
    let mut report = Report::new();
    report.section("Processor time (ms)", times);
    report.section("Speed relative to lua5.4", speeds);
    Ok(report)
}

/// The best time of Lua, and then of each build. The runs are interleaved.
fn measure(name: &str, runs: u32, workspace: &Workspace) -> Result<Vec<f64>> {
    let machine = workspace.root.join("examples/abacus");
    let answer = machine.join(format!("programs/{name}.out"));
    let expected = fs::read(&answer).map_err(Error::at(&answer))?;
    let script = machine.join(format!("lua/{name}.lua"));
    let mut systems = vec![("lua5.4", Invocation::new("lua5.4", &workspace.folder()?).arg(script))];
    for (system, flags) in BUILDS {
        systems.push((system, build(&machine, name, flags, workspace)?));
    }
    let mut best = vec![f64::INFINITY; systems.len()];
    for _ in 0..runs {
        for ((system, invocation), best) in systems.iter().zip(&mut best) {
            let sample = invocation
                .check(&expected, workspace.timeout)
                .map_err(|failure| Error::Setup(format!("{name} on {system}: {failure}")))?;
            *best = f64::min(*best, sample.cpu_ms);
        }
    }
    Ok(best)
}

fn build(machine: &Path, name: &str, flags: &[&str], workspace: &Workspace) -> Result<Invocation> {
    let folder = workspace.folder()?;
    Invocation::new(workspace.wamgen()?, &folder)
        .args(["build", "-o", name, "--spec"])
        .arg(machine)
        .arg(machine.join(format!("programs/{name}.asm")))
        .args(flags)
        .run(workspace.timeout)
        .map_err(|failure| Error::Setup(format!("building {name}: {failure}")))?;
    Ok(Invocation::new(folder.join(name), &folder))
}
