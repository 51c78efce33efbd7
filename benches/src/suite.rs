//! The benchmark programs, and the loop that the harness adds to each.
//!
//! A program defines `benchmark/0`, which does the work once and fails on a wrong answer, and has
//! the line `iterations(N).`. The line `needs(big_integers).` keeps it off systems without them,
//! and in a set that tuning uses, the line `held_out.` keeps it out of tuning. For a program
//! of `constraints`, GNU Prolog gets the file of the same name in `benches/gprolog`.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use clap::ValueEnum;
use wamgen_syntax::{Sentence, Sources, Syntax, quote_atom, read_all};

use crate::error::{Error, Result};

#[derive(Clone, Copy, PartialEq, ValueEnum)]
#[value(rename_all = "snake_case")]
pub enum Set {
    /// Versions of the paper's fifteen programs
    Classic,
    /// Programs in other styles, which tuning may use
    Training,
    /// Programs that tuning never uses
    HeldOut,
    /// Tabled programs
    Tabling,
    /// Finite-domain constraint problems
    Constraints,
}

impl Set {
    /// Whether its programs need more than ISO Prolog. Such a set is run only when asked for.
    pub fn is_extension(self) -> bool {
        matches!(self, Self::Tabling | Self::Constraints)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Classic => "classic",
            Self::Training => "training",
            Self::HeldOut => "held_out",
            Self::Tabling => "tabling",
            Self::Constraints => "constraints",
        }
    }
}

pub struct Program {
    pub name: String,
    pub set: Set,
    pub iterations: u64,
    pub needs_big_integers: bool,
    pub is_held_out: bool,
    text: String,
    gprolog_text: Option<String>,
}

/// Where the twins are, from the folder of a set.
const GPROLOG_FOLDER: &str = "../../gprolog";

/// What a program with its loop prints when every iteration succeeds.
pub const CHECKED: &[u8] = b"checked\n";

impl Program {
    fn read(path: &Path, set: Set) -> Result<Self> {
        let text = fs::read_to_string(path).map_err(Error::at(path))?;
        let iterations = text
            .lines()
            .find_map(|line| line.strip_prefix("iterations(")?.strip_suffix(").")?.parse().ok())
            .ok_or_else(|| Error::Setup(format!("{}: no `iterations(N).`", path.display())))?;
        let has_line = |wanted| text.lines().any(|line| line == wanted);
        let twin = path.with_file_name(GPROLOG_FOLDER).join(path.file_name().unwrap_or_default());
        let gprolog_text =
            (set == Set::Constraints && twin.exists()).then(|| fs::read_to_string(&twin));
        Ok(Self {
            name: stem(path),
            set,
            iterations,
            needs_big_integers: has_line("needs(big_integers)."),
            is_held_out: has_line("held_out."),
            gprolog_text: gprolog_text.transpose().map_err(Error::at(&twin))?,
            text,
        })
    }

    pub fn declare_dynamic(&mut self) {
        let mut sources = Sources::new();
        let file = sources.add(&self.name, &self.text);
        let declaration = |Sentence { term, .. }: &Sentence| {
            let rule = term.matching(":-").map(|[head, _]| (head, 0));
            let (head, extra) =
                rule.or(term.matching("-->").map(|[head, _]| (head, 2))).unwrap_or((term, 0));
            let (name, arity) = head.functor().filter(|(name, _)| *name != ":-")?;
            Some(format!(":- dynamic(({})/{}).\n", quote_atom(name), arity + extra))
        };
        let (sentences, _) = read_all(&sources, file, &mut Syntax::prolog());
        let declarations: BTreeSet<_> = sentences.iter().filter_map(declaration).collect();
        self.text.insert_str(0, &String::from_iter(declarations));
    }

    pub fn with_loop(&self, iterations: u64) -> String {
        format!("{}\n{}", self.text, driver(iterations))
    }

    /// Nothing for a program that uses an extension and has no twin.
    pub fn for_gprolog(&self, iterations: u64) -> Option<String> {
        let own = (!self.set.is_extension()).then_some(&self.text);
        let text = self.gprolog_text.as_ref().or(own)?;
        Some(format!("{text}\n{}", driver(iterations)))
    }
}

/// A program that does nothing, but prints what the others do.
pub fn empty_program() -> String {
    format!("benchmark.\n{}", driver(0))
}

/// Backtracking out of each iteration frees its memory on systems that have no collector.
fn driver(iterations: u64) -> String {
    format!(
        "main :- ( bench_loop({iterations}) -> write(checked) ; write(wrong_answer) ), nl.\n\
         bench_loop(0) :- !.\n\
         bench_loop(N) :- \\+ \\+ benchmark, M is N - 1, bench_loop(M).\n"
    )
}

/// The programs of `sets` that have one of `names`. With no names it takes all, and with no
/// sets those of ISO Prolog, unless there are names to look for.
pub fn select(root: &Path, sets: &[Set], names: &[String]) -> Result<Vec<Program>> {
    let mut programs = Vec::new();
    for &set in Set::value_variants() {
        let folder = root.join("benches/programs").join(set.name());
        let is_implied = !set.is_extension() || (!names.is_empty() && folder.is_dir());
        if !(sets.contains(&set) || (sets.is_empty() && is_implied)) {
            continue;
        }
        for path in prolog_files(&folder)? {
            programs.push(Program::read(&path, set)?);
        }
    }
    keep_named(programs, names, |program| program.name.clone())
}

pub fn keep_named<T>(
    mut items: Vec<T>,
    names: &[String],
    name: impl Fn(&T) -> String,
) -> Result<Vec<T>> {
    let known: Vec<String> = items.iter().map(&name).collect();
    if let Some(unknown) = names.iter().find(|name| !known.contains(name)) {
        let known = known.join(", ");
        return Err(Error::Setup(format!("no program is called `{unknown}`; there are {known}")));
    }
    items.retain(|item| names.is_empty() || names.contains(&name(item)));
    Ok(items)
}

/// The `.pl` files of a folder, in order of name.
pub fn prolog_files(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut paths: Vec<PathBuf> = fs::read_dir(folder)
        .and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect())
        .map_err(Error::at(folder))?;
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "pl"));
    paths.sort();
    Ok(paths)
}

pub fn stem(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}
