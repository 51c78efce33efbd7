//! A program's profile as tables for people.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use wamgen_bytecode::Name;

use super::file::ProgramProfile;

/// The longest sequences that the report lists.
const LONGEST_SEQUENCE: usize = 4;

/// Instructions, sequences and units, the `rows` most frequent of each.
pub fn report(program: &ProgramProfile, unit_noun: &str, rows: usize) -> String {
    let total = program.total();
    let share = |count: u64| format!("{:.1}%", 100.0 * count as f64 / total.max(1) as f64);
    let mut text = format!("{}: {} instructions\n", program.name, grouped(total));

    text += &format!("\n{:>15} {:>7}  instruction\n", "count", "share");
    let mut instructions = sequences(program, 1);
    for (name, count) in &program.elsewhere {
        *instructions.entry(name.clone()).or_default() += count;
    }
    for (name, count) in most(instructions, rows, |count| *count) {
        text += &format!("{:>15} {:>7}  {name}\n", grouped(count), share(count));
    }

    text += &format!("\n{:>15} {:>7}  sequence\n", "count", "saves");
    let merged = (2..=LONGEST_SEQUENCE).flat_map(|length| {
        let saved = move |(name, count)| (name, (count, count * (length as u64 - 1)));
        sequences(program, length).into_iter().map(saved)
    });
    for (name, (count, saved)) in most(merged, rows, |(_, saved)| *saved) {
        text += &format!("{:>15} {:>7}  {name}\n", grouped(count), share(saved));
    }

    text += &format!("\n{:>15} {:>7} {:>15}  {unit_noun}\n", "instructions", "share", "entered");
    let units = program.units.iter().map(|unit| {
        let count: u64 = unit.runs.iter().flatten().map(|executed| executed.0).sum();
        (format!("{}/{}", Name(&unit.name), unit.arity), (count, unit.entered))
    });
    for (name, (count, entered)) in most(units, rows, |(count, _)| *count) {
        text += &format!(
            "{:>15} {:>7} {:>15}  {name}\n",
            grouped(count),
            share(count),
            grouped(entered)
        );
    }
    text
}

/// How often each sequence of `length` instructions that could be merged ran to its end.
fn sequences(program: &ProgramProfile, length: usize) -> BTreeMap<String, u64> {
    let mut counts = BTreeMap::new();
    for window in program.runs().flat_map(|run| run.windows(length)) {
        let names: Vec<&str> = window.iter().map(|executed| executed.1.as_str()).collect();
        *counts.entry(names.join(" + ")).or_default() += window[length - 1].0;
    }
    counts
}

fn most<T>(
    rows: impl IntoIterator<Item = (String, T)>,
    limit: usize,
    weight: impl Fn(&T) -> u64,
) -> Vec<(String, T)> {
    let mut rows: Vec<_> = rows.into_iter().filter(|(_, row)| weight(row) > 0).collect();
    rows.sort_by_key(|(_, row)| Reverse(weight(row)));
    rows.truncate(limit);
    rows
}

/// As in 1,234,567.
fn grouped(count: u64) -> String {
    indicatif::HumanCount(count).to_string()
}
