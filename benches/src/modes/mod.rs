//! The things that the harness measures, and the report that each one writes.

pub mod backends;
pub mod lua;
pub mod programs;
pub mod whole_runs;

use crate::grid::{Cell, Row};
use crate::process::Sample;
use crate::system::System;
use crate::table::{Table, figure};

pub struct Report {
    /// Markdown.
    pub text: String,
    /// Whether every run that had to give the right answer did.
    pub passed: bool,
}

impl Report {
    fn new() -> Self {
        Self { text: String::new(), passed: true }
    }

    fn section(&mut self, title: &str, body: impl ToString) {
        self.text += &format!("### {title}\n\n{}\n", body.to_string());
    }

    fn notes(&mut self, title: &str, notes: &[String]) {
        if !notes.is_empty() {
            self.section(title, notes.iter().map(|note| format!("- {note}\n")).collect::<String>());
        }
    }

    /// Explains each dash in the tables. Only the systems that are `required` can fail the report.
    fn gaps(&mut self, rows: &[Row], systems: &[System], required: fn(&System) -> bool) {
        let mut notes = Vec::new();
        for row in rows {
            for (cell, system) in row.cells.iter().zip(systems) {
                let reason = match cell {
                    Cell::Measured(_) => continue,
                    Cell::NoBigIntegers => "not run, for lack of big integers".into(),
                    Cell::NoTwin => "not run, for lack of a version for it".into(),
                    Cell::Failed(failure) => {
                        self.passed &= !required(system);
                        failure.to_string()
                    }
                };
                notes.push(format!("{} on {}: {reason}", row.name, system.name));
            }
        }
        self.notes("Not measured", &notes);
    }
}

/// One quantity, with a row for each job and a column for each system.
fn quantity_table(rows: &[Row], systems: &[System], quantity: fn(Sample) -> f64) -> Table {
    let mut table = Table::new("program", systems.iter().map(|system| &system.name));
    for row in rows {
        table.row(&row.name, row.cells.iter().map(|cell| figure(cell.sample().map(quantity))));
    }
    table
}

fn geometric_mean(values: impl Iterator<Item = f64>) -> Option<f64> {
    let (sum, count) =
        values.fold((0.0, 0.0), |(sum, count), value| (sum + value.ln(), count + 1.0));
    (count > 0.0).then(|| f64::exp(sum / count))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_geometric_mean_balances_ratios() {
        assert!((geometric_mean([8.0, 0.5].into_iter()).unwrap() - 2.0).abs() < 1e-12);
        assert_eq!(geometric_mean(std::iter::empty()), None);
    }
}
