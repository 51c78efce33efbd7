//! Speed on the benchmark programs: times, ratios and their geometric means, for each set apart.

use std::fs;

use wamgen_measure::plot::{self, Mark, Plot, Shape};

use super::{Report, geometric_mean, quantity_table};
use crate::cli::Cli;
use crate::error::{Error, Result};
use crate::grid::{self, Job, Row};
use crate::process::Sample;
use crate::suite::{self, Program, Set};
use crate::system::{self, System};
use crate::table::{Table, figure};
use crate::workspace::Workspace;

pub fn run(cli: &Cli, workspace: &Workspace) -> Result<Report> {
    let mut programs = suite::select(&workspace.root, &cli.sets, &cli.programs)?;
    if cli.dynamic {
        programs.iter_mut().for_each(Program::declare_dynamic);
    }
    let systems = system::select(cli, &["wamgen", "yap", "ciao", "gplc", "swipl"], workspace)?;
    let main_reference = reference(cli, &systems)?;

    let mut report = Report::new();
    let mut lines = Vec::new();
    for programs in programs.chunk_by(|one, other| one.set == other.set) {
        let set = programs[0].set;
        let able: Vec<System> = systems.iter().filter(|it| it.can_run(set)).cloned().collect();
        if able.is_empty() {
            return Err(Error::Setup(format!("none of these systems can run `{}`", set.name())));
        }
        let chosen = able.iter().position(|system| system.name == systems[main_reference].name);
        let rows = measure(programs, &able, cli, workspace)?;
        if let Some(reference) = chosen {
            lines.extend(plot_lines(set, &rows, &able, reference, &systems));
        }
        let reference = chosen.unwrap_or_else(|| first_peer(&able));
        report_set(&mut report, programs, rows, &able, reference, cli);
    }

    if let Some(path) = &cli.plot {
        let title = format!("Speed relative to {}; right is faster", systems[main_reference].name);
        let legend = systems
            .iter()
            .enumerate()
            .map(|(colour, it)| (Shape::Dot(colour), &*it.name))
            .collect();
        let plot =
            Plot { axis: &title, is_logarithmic: true, rows: lines, legend, ..Plot::default() };
        // A plot that cannot be written must not cost the measurements.
        if let Err(error) = fs::write(path, plot.to_svg()) {
            eprintln!("error: {}", Error::at(path)(error));
            report.passed = false;
        }
    }
    Ok(report)
}

fn report_set(
    report: &mut Report,
    programs: &[Program],
    rows: Vec<Row>,
    systems: &[System],
    reference: usize,
    cli: &Cli,
) {
    let (set, name) = (programs[0].set, programs[0].set.name());
    report.section(&format!("{name}: time in ms, and speed"), times(&rows, systems, reference));
    if cli.memory || set.is_extension() {
        let memory = quantity_table(&rows, systems, |sample| sample.peak_mb);
        report.section(&format!("{name}: peak memory in MB"), memory);
    }
    report.section(&format!("{name}: geometric mean of speed"), means(&rows, systems));
    report.gaps(&rows, systems, |_| true);

    let pairs = rows.into_iter().zip(programs);
    let held_out: Vec<Row> = pairs.filter_map(|(row, it)| it.is_held_out.then_some(row)).collect();
    if !held_out.is_empty() {
        let names: Vec<&str> = held_out.iter().map(|row| &*row.name).collect();
        let title = format!("{name}: the same for those held out of tuning ({})", names.join(", "));
        report.section(&title, means(&held_out, systems));
    }
}

pub(super) fn measure(
    programs: &[Program],
    systems: &[System],
    cli: &Cli,
    workspace: &Workspace,
) -> Result<Vec<Row>> {
    let job = |program: &Program| {
        let iterations = cli.scaled(program.iterations);
        let source = workspace.file(&program.with_loop(iterations))?;
        let gprolog_source =
            program.for_gprolog(iterations).map(|text| workspace.file(&text)).transpose()?;
        let idle =
            (!cli.with_startup).then(|| workspace.file(&program.with_loop(0))).transpose()?;
        let job = Job::new(program.name.clone(), source, suite::CHECKED);
        Ok(Job { gprolog_source, idle, needs_big_integers: program.needs_big_integers, ..job })
    };
    let jobs: Vec<Job> = programs.iter().map(job).collect::<Result<_>>()?;
    grid::measure(&jobs, systems, cli, workspace)
}

/// The column of the system whose speed counts as 1.
pub(super) fn reference(cli: &Cli, systems: &[System]) -> Result<usize> {
    let Some(name) = &cli.reference else {
        return Ok(first_peer(systems));
    };
    (systems.iter().position(|system| system.name == *name))
        .ok_or_else(|| Error::Setup(format!("the reference `{name}` is not among the systems")))
}

fn first_peer(systems: &[System]) -> usize {
    systems.iter().position(System::is_peer).unwrap_or(0)
}

pub(super) fn by_set<'a>(programs: &[Program], mut rows: &'a [Row]) -> Vec<(Set, &'a [Row])> {
    let sets = programs.chunk_by(|one, other| one.set == other.set);
    sets.filter_map(|set| Some((set[0].set, rows.split_off(..set.len())?))).collect()
}

fn time(row: &Row, column: usize) -> Option<f64> {
    row.cells[column].sample().map(|Sample { cpu_ms, .. }| cpu_ms)
}

/// How many times faster `column` is than the fastest of `rivals` that ran the program.
fn speed(row: &Row, column: usize, rivals: &[usize]) -> Option<f64> {
    let best = rivals.iter().filter_map(|&rival| time(row, rival)).min_by(f64::total_cmp)?;
    Some(best / time(row, column)?)
}

/// Over the programs that both sides ran.
pub(super) fn mean_speed(rows: &[Row], column: usize, rivals: &[usize]) -> Option<f64> {
    geometric_mean(rows.iter().filter_map(|row| speed(row, column, rivals)))
}

fn peers(systems: &[System]) -> Vec<usize> {
    (0..systems.len()).filter(|&column| systems[column].is_peer()).collect()
}

/// Every system's time, then each wamgen configuration's speed against the reference and the peers.
fn times(rows: &[Row], systems: &[System], reference: usize) -> Table {
    let peers = peers(systems);
    let mut ratios = Vec::new();
    for (column, system) in systems.iter().enumerate().filter(|(_, system)| !system.is_peer()) {
        if column != reference {
            let heading = format!("{} vs {}", system.name, systems[reference].name);
            ratios.push((heading, column, vec![reference]));
        }
        if peers.len() > 1 {
            ratios.push((format!("{} vs fastest peer", system.name), column, peers.clone()));
        }
    }
    let names = systems.iter().map(|system| &system.name);
    let mut table = Table::new("program", names.chain(ratios.iter().map(|ratio| &ratio.0)));
    for row in rows {
        let times = (0..systems.len()).map(|column| time(row, column));
        let speeds = ratios.iter().map(|(_, column, rivals)| speed(row, *column, rivals));
        table.row(&row.name, times.chain(speeds).map(figure));
    }
    table
}

/// Each system against each other one, against the fastest peer, and at its worst against that.
fn means(rows: &[Row], systems: &[System]) -> Table {
    let peers = peers(systems);
    let headings = systems.iter().map(|rival| format!("vs {}", rival.name));
    let mut table =
        Table::new("system", headings.chain(["vs fastest peer".into(), "at worst".into()]));
    for (column, system) in systems.iter().enumerate() {
        let means = (0..systems.len()).map(|rival| mean_speed(rows, column, &[rival]));
        let worst = (rows.iter().filter_map(|row| Some((speed(row, column, &peers)?, &row.name))))
            .min_by(|one, other| one.0.total_cmp(&other.0))
            .map_or(figure(None), |(speed, name)| format!("{} ({name})", figure(Some(speed))));
        let figures = means.chain([mean_speed(rows, column, &peers)]).map(figure);
        table.row(&system.name, figures.chain([worst]));
    }
    table
}

/// A system has the colour of its place in the `legend`.
fn plot_lines(
    set: Set,
    rows: &[Row],
    systems: &[System],
    reference: usize,
    legend: &[System],
) -> Vec<plot::Row> {
    let line = |label: String, rows: &[Row], is_bold| {
        let mark = |(column, system): (usize, &System)| {
            let value = mean_speed(rows, column, &[reference])?;
            let colour = legend.iter().position(|other| other.name == system.name)?;
            Some(Mark { value, shape: Shape::Dot(colour), title: system.name.clone() })
        };
        plot::Row { label, is_bold, marks: systems.iter().enumerate().filter_map(mark).collect() }
    };
    let programs = rows.chunks(1).map(|row| line(row[0].name.clone(), row, false));
    programs.chain([line(format!("{}, geometric mean", set.name()), rows, true)]).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::grid::Cell;

    fn row(times: [Option<f64>; 3]) -> Row {
        let measured = |cpu_ms| Cell::Measured(Sample { wall_ms: 0.0, cpu_ms, peak_mb: 0.0 });
        let cells = times.map(|time| time.map_or(Cell::NoBigIntegers, measured));
        Row { name: String::new(), cells: cells.into() }
    }

    #[test]
    fn means_cover_the_programs_that_both_sides_ran() {
        let rows = [row([Some(10.0), Some(80.0), Some(20.0)]), row([Some(10.0), Some(5.0), None])];
        let mean = |rivals: &[usize]| figure(mean_speed(&rows, 0, rivals));
        assert_eq!([mean(&[1]), mean(&[2]), mean(&[1, 2])], ["2.00", "2.00", "1.00"]);
    }
}
