//! What an experiment found, and its forms as CSV, as JSON and as a summary.

use serde::Serialize;
use serde_json::json;

use crate::timing::{Comparison, mean};

/// The paper's order. The first three change the instruction set, and the rest only the handlers.
pub const OPTIONS: [&str; 7] = ["ie", "ib", "im", "ts", "cc", "ur", "rw"];

/// The version of the JSON.
const VERSION: u32 = 1;

/// One emulator. The first of an experiment is its baseline.
#[derive(Clone, Debug, Serialize)]
pub struct Variant {
    pub backend: String,
    pub dispatch: String,
    /// As `--opt` takes them.
    pub options: String,
    pub code_bytes: u64,
}

/// How the experiment was run.
#[derive(Clone, Debug, Serialize)]
pub struct Setting {
    pub machine: String,
    pub target: String,
    pub processor: Option<String>,
    pub runner: Option<String>,
    /// The times are those of a simulated processor.
    pub emulated: bool,
    pub clock: &'static str,
    pub repeats: usize,
}

pub struct ProgramResults {
    pub name: String,
    /// By variant, the seconds of each run.
    pub samples: Vec<Vec<f64>>,
    /// By variant, how it departed from the baseline. Such a variant has no samples.
    pub faults: Vec<Option<String>>,
}

pub struct Results {
    pub setting: Setting,
    pub variants: Vec<Variant>,
    pub programs: Vec<ProgramResults>,
    /// By program.
    pub comparisons: Vec<Comparison>,
    pub overall: Comparison,
}

impl Variant {
    pub fn has(&self, option: &str) -> bool {
        self.options.split(',').any(|it| it == option)
    }

    pub fn flags(&self) -> String {
        format!("--backend {} --dispatch {} --opt {}", self.backend, self.dispatch, self.options)
    }
}

impl Results {
    pub fn new(setting: Setting, variants: Vec<Variant>, programs: Vec<ProgramResults>) -> Self {
        let comparisons: Vec<_> = programs.iter().map(|it| Comparison::of(&it.samples)).collect();
        let overall = Comparison::overall(&comparisons);
        Results { setting, variants, programs, comparisons, overall }
    }

    pub fn arithmetic_speedup(&self, variant: usize) -> Option<f64> {
        let speedups = self.comparisons.iter().map(|comparison| comparison.speedup(variant));
        mean(&speedups.collect::<Option<Vec<_>>>()?)
    }

    /// A sentence for each variant that went wrong on a program.
    pub fn faults(&self) -> Vec<String> {
        let faults = self.programs.iter().flat_map(|program| {
            let pairs = self.variants.iter().zip(&program.faults);
            pairs.filter_map(|(variant, fault)| {
                Some(format!("{} with {}: {}", program.name, variant.flags(), fault.as_ref()?))
            })
        });
        faults.collect()
    }

    /// The findings, a sentence each.
    pub fn summary(&self) -> Vec<String> {
        let (variants, programs) =
            (count(self.variants.len(), "variant"), count(self.programs.len(), "program"));
        let mut lines = vec![match self.faults().len() {
            0 => format!("{variants} gave the same output on {programs}."),
            faults => {
                format!("{variants} ran {programs}, and {} went wrong.", count(faults, "run"))
            }
        }];
        let ranking = self.overall.ranking();
        let [best, .., worst] = ranking[..] else { return lines };
        for (title, variant) in [("Fastest", best), ("Slowest", worst)] {
            let Some(speedup) = self.overall.speedup(variant) else { continue };
            let flags = self.variants[variant].flags();
            lines.push(match variant {
                0 => format!("{title}: the baseline, {flags}."),
                _ if self.overall.is_tie(0, variant) => {
                    format!("{title}: {flags}, at {speedup:.2} times the baseline, which is within noise.")
                }
                _ => format!("{title}: {flags}, at {speedup:.2} times the baseline."),
            });
        }
        let (noise, ties) = (self.overall.noise_text(), ties(&self.overall, best));
        lines.push(match self.overall.noise {
            None => "Runs were not repeated, so any difference may be noise.".to_owned(),
            Some(_) if ties == 0 => format!("Noise is {noise}, and the fastest is ahead by more."),
            Some(_) => format!(
                "Noise is {noise}, and the fastest is within noise of {}.",
                count(ties, "other variant")
            ),
        });
        if self.setting.emulated {
            lines.push(
                "These times are emulated: a real processor may rank the variants otherwise."
                    .to_owned(),
            );
        }
        lines
    }

    /// A row for each program and variant.
    pub fn to_csv(&self) -> Vec<u8> {
        let mut writer = csv::Writer::from_writer(Vec::new());
        let figures = ["code_bytes", "runs", "seconds", "speedup", "noise", "emulated", "fault"];
        let heading = [&["program", "backend", "dispatch", "opt"][..], &OPTIONS, &figures].concat();
        let mut rows = vec![heading.into_iter().map(str::to_owned).collect::<Vec<_>>()];
        let number =
            |value: Option<f64>| value.map(|value| format!("{value:.6}")).unwrap_or_default();
        for (program, comparison) in self.programs.iter().zip(&self.comparisons) {
            for (index, variant) in self.variants.iter().enumerate() {
                let names = [&program.name, &variant.backend, &variant.dispatch, &variant.options];
                let mut row = names.map(|name| inert(name)).to_vec();
                row.extend(OPTIONS.map(|option| u8::from(variant.has(option)).to_string()));
                row.extend([
                    variant.code_bytes.to_string(),
                    program.samples[index].len().to_string(),
                    number(comparison.seconds[index]),
                    number(comparison.speedup(index)),
                    number(comparison.noise),
                    self.setting.emulated.to_string(),
                    inert(program.faults[index].as_deref().unwrap_or_default()),
                ]);
                rows.push(row);
            }
        }
        rows.iter().try_for_each(|row| writer.write_record(row)).expect("rows have one length");
        writer.into_inner().expect("memory can be written")
    }

    pub fn to_json(&self) -> String {
        let variants = self.variants.iter().enumerate().map(|(index, variant)| {
            let mut object = json!(variant);
            object["geometric_speedup"] = json!(self.overall.speedup(index));
            object["arithmetic_speedup"] = json!(self.arithmetic_speedup(index));
            object
        });
        let programs = self.programs.iter().zip(&self.comparisons).map(|(program, comparison)| {
            let results = (0..self.variants.len()).map(|index| {
                json!({
                    "samples": program.samples[index],
                    "seconds": comparison.seconds[index],
                    "speedup": comparison.speedup(index),
                    "fault": program.faults[index],
                })
            });
            json!({"name": program.name, "noise": comparison.noise, "results": results.collect::<Vec<_>>()})
        });
        let document = json!({
            "format": "wamgen explore",
            "version": VERSION,
            "setting": self.setting,
            "noise": self.overall.noise,
            "variants": variants.collect::<Vec<_>>(),
            "programs": programs.collect::<Vec<_>>(),
        });
        format!("{document:#}\n")
    }
}

/// How many other variants noise cannot tell from this one.
pub fn ties(comparison: &Comparison, variant: usize) -> usize {
    let others = (0..comparison.seconds.len()).filter(|&other| other != variant);
    others.filter(|&other| comparison.is_tie(variant, other)).count()
}

pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// Text that a spreadsheet will not take for a formula.
fn inert(text: &str) -> String {
    let is_risky = text.trim_start_matches(' ').starts_with(['=', '+', '-', '@', '\t', '\r', '\n']);
    format!("{}{}", if is_risky { "'" } else { "" }, text.replace('\0', "\\0"))
}
