//! Markdown tables that also line up in a terminal.

use std::fmt;

pub struct Table {
    rows: Vec<Vec<String>>,
}

impl Table {
    pub fn new(corner: &str, headings: impl IntoIterator<Item: Into<String>>) -> Self {
        let mut table = Self { rows: Vec::new() };
        table.row(corner, headings);
        table
    }

    pub fn row(&mut self, name: &str, cells: impl IntoIterator<Item: Into<String>>) {
        let cells = std::iter::once(name.to_owned()).chain(cells.into_iter().map(Into::into));
        self.rows.push(cells.map(|cell| cell.replace('|', "\\|")).collect());
    }
}

/// A figure with about three significant digits, or a dash for one that is missing.
pub fn figure(value: Option<f64>) -> String {
    match value {
        None => "-".into(),
        Some(value) if value >= 99.95 => format!("{value:.0}"),
        Some(value) if value >= 9.995 => format!("{value:.1}"),
        Some(value) => format!("{value:.2}"),
    }
}

impl fmt::Display for Table {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let widths: Vec<usize> = (0..self.rows[0].len())
            .map(|column| self.rows.iter().map(|row| row[column].chars().count()).fold(3, Ord::max))
            .collect();
        for (index, row) in self.rows.iter().enumerate() {
            write!(out, "| {:1$} |", row[0], widths[0])?;
            for (cell, width) in row.iter().zip(&widths).skip(1) {
                write!(out, " {cell:>width$} |")?;
            }
            if index == 0 {
                write!(out, "\n|{}|", "-".repeat(widths[0] + 2))?;
                for width in &widths[1..] {
                    write!(out, "{}:|", "-".repeat(width + 1))?;
                }
            }
            writeln!(out)?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_line_up_and_bars_stay_text() {
        let mut table = Table::new("program", ["a|b", "c"]);
        table.row("tak", [figure(Some(1234.4)), figure(None)]);
        table.row("fib", [figure(Some(9.999)), figure(Some(0.5))]);
        let expected = "| program | a\\|b |    c |\n\
                        |---------|-----:|-----:|\n\
                        | tak     | 1234 |    - |\n\
                        | fib     | 10.0 | 0.50 |\n";
        assert_eq!(table.to_string(), expected);
    }
}
