//! Generation time, code size and speed of the emulator from each back end and dispatch form.

use super::{Report, programs};
use crate::cli::Cli;
use crate::error::{Error, Result};
use crate::process::Invocation;
use crate::suite;
use crate::system::{self, Generated, System};
use crate::table::{Table, figure};
use crate::workspace::Workspace;

pub fn run(cli: &Cli, workspace: &Workspace) -> Result<Report> {
    let programs = suite::select(&workspace.root, &cli.sets, &cli.programs)?;
    let (mut systems, refusals) = emulators(workspace)?;
    if systems.is_empty() {
        return Err(Error::Setup(format!("no emulator was built:\n{}", refusals.join("\n"))));
    }
    systems.extend(system::select(cli, &[], workspace)?);
    let reference = programs::reference(cli, &systems)?;
    let rows = programs::measure(&programs, &systems, cli, workspace)?;
    let sets = programs::by_set(&programs, &rows);

    let costs = ["generation, s".into(), "code, KB".into()].into_iter();
    let speeds = sets.iter().map(|(set, _)| format!("speed on {}", set.name()));
    let mut table = Table::new("emulator", costs.chain(speeds));
    for (column, system) in systems.iter().enumerate() {
        let generated = system.generated().and_then(|outcome| outcome.as_ref().ok());
        let seconds = generated.map(|generated| generated.cost.wall_ms / 1e3);
        let size = generated.and_then(|generated| code_kb(generated, workspace));
        let speeds = sets.iter().map(|(_, rows)| programs::mean_speed(rows, column, &[reference]));
        table.row(&system.name, [seconds, size].into_iter().chain(speeds).map(figure));
    }

    let mut report = Report::new();
    report
        .section(&format!("Back ends, with speed relative to {}", systems[reference].name), table);
    report.notes("Not built", &refusals);
    report.gaps(&rows, &systems, |_| true);
    Ok(report)
}

/// The emulators that wamgen builds, and what it said of the others.
fn emulators(workspace: &Workspace) -> Result<(Vec<System>, Vec<String>)> {
    let (mut built, mut refusals) = (Vec::new(), Vec::new());
    for backend in ["llvm", "c", "cranelift"] {
        for dispatch in ["threaded", "tail", "switch"] {
            let recipe = format!("emulator --backend {backend} --dispatch {dispatch}");
            let system = System::configured(&format!("{backend} {dispatch}"), &recipe, workspace)?;
            match system.generated() {
                Some(Err(failure)) => refusals.push(format!("{}: {failure}", system.name)),
                _ => built.push(system),
            }
        }
    }
    Ok((built, refusals))
}

/// The size of the executable's `.text` section, according to binutils.
fn code_kb(generated: &Generated, workspace: &Workspace) -> Option<f64> {
    let size = Invocation::new("size", &workspace.folder().ok()?).arg("-A");
    let size = size.arg(&generated.executable);
    size.run(workspace.timeout).ok()?;
    let sections = String::from_utf8(size.output().ok()?).ok()?;
    let columns = sections.lines().find_map(|line| line.strip_prefix(".text "))?;
    Some(columns.split_whitespace().next()?.parse::<f64>().ok()? / 1024.0)
}
