//! The command line.

use std::path::PathBuf;

use clap::{Parser, ValueEnum};

use crate::suite::Set;

/// Times wamgen beside other Prolog systems and prints Markdown tables.
#[derive(Parser)]
#[command(name = "bench")]
pub struct Cli {
    #[arg(value_enum, default_value = "programs")]
    pub mode: Mode,

    /// Systems to time: the peers yap, ciao, gplc and swipl, and the wamgen configurations wamgen
    /// (run), jit (run --native), consult (run, through consult/1), source (text on
    /// ./wam), built (build), native (build --native), llvm, c and cranelift
    /// (that back end's emulator) [default: wamgen and the mode's peers that are on PATH]
    #[arg(short, long = "system", value_delimiter = ',', value_name = "NAMES")]
    pub systems: Vec<String>,

    /// One more wamgen configuration, such as 'plain=emulator --backend c --opt none'. KIND is
    /// run, consult, source, build or emulator; a path before it names another wamgen binary
    #[arg(short, long = "config", value_name = "NAME=KIND FLAGS")]
    pub configs: Vec<String>,

    /// Sets of programs [default: classic, training and held_out]
    #[arg(long = "set", value_enum, value_delimiter = ',')]
    pub sets: Vec<Set>,

    /// Programs or hard cases, by name [default: all]
    #[arg(short, long = "program", value_delimiter = ',', value_name = "NAMES")]
    pub programs: Vec<String>,

    /// How often to run each program on each system
    #[arg(short = 'n', long, default_value_t = 5, value_parser = clap::value_parser!(u32).range(1..))]
    pub runs: u32,

    /// Report the median run rather than the best
    #[arg(long)]
    pub median: bool,

    /// Multiplies each program's iterations, or in load mode the numbers of facts
    #[arg(long, default_value_t = 1.0, value_parser = scale)]
    pub scale: f64,

    /// Count start-up and loading, rather than subtracting them
    #[arg(long)]
    pub with_startup: bool,

    /// Declare every predicate of the programs dynamic
    #[arg(long)]
    pub dynamic: bool,

    /// Also print each program's peak memory, as the sets tabling and constraints always do
    #[arg(long)]
    pub memory: bool,

    /// The system whose speed counts as 1 [default: the first peer]
    #[arg(long, value_name = "NAME")]
    pub reference: Option<String>,

    /// Also plot the programs' speeds, as SVG
    #[arg(long, value_name = "FILE")]
    pub plot: Option<PathBuf>,

    /// Give up on a run or a compilation after this long
    #[arg(long, default_value_t = 120, value_name = "SECONDS")]
    pub timeout: u64,

    /// The wamgen binary [default: the release build, which is brought up to date]
    #[arg(long, value_name = "PATH")]
    pub wamgen: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Mode {
    /// Speed on the programs in benches/programs
    Programs,
    /// Wall time and memory on tests/cases/hard
    Hard,
    /// Wall time and memory to load 20,000, 200,000 and 2,000,000 facts
    Load,
    /// Wall time and memory of a program that prints one line
    Startup,
    /// Generation time, code size and speed of each back end and dispatch form
    Backends,
    /// Speed of the example register machine, beside lua5.4
    Lua,
}

impl Cli {
    /// `count` times the scale, and at least 1.
    pub fn scaled(&self, count: u64) -> u64 {
        ((count as f64 * self.scale).round() as u64).max(1)
    }
}

fn scale(text: &str) -> Result<f64, &'static str> {
    let usable = |scale: &f64| scale.is_finite() && *scale >= 0.0;
    text.parse().ok().filter(usable).ok_or("expected a number that is not negative")
}
