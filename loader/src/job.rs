//! What the loader is asked to do.

use std::path::PathBuf;
use std::str::FromStr;

use wamgen_bytecode::Program;
use wamgen_syntax::{FileId, Sources};

use crate::hidden;
use crate::packing::Packer;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Dialect {
    #[default]
    Iso,
    Swi,
}

impl FromStr for Dialect {
    type Err = &'static str;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        match name {
            "iso" => Ok(Dialect::Iso),
            "swi" => Ok(Dialect::Swi),
            _ => Err("the dialects are iso and swi"),
        }
    }
}

/// The step that a program in SWI-Prolog's dialect starts with.
pub(crate) const ENTER_SWI: &str = "enter_swi_dialect";

impl Dialect {
    /// The one that a program was recorded in.
    pub fn of(program: &Program) -> Dialect {
        let mark = hidden::name(ENTER_SWI);
        if program.symbols.iter().any(|it| it.name == mark) { Dialect::Swi } else { Dialect::Iso }
    }
}

pub enum Input {
    /// The engine reads it.
    File(PathBuf),
    /// One that is not on disk, or cannot be read twice.
    Text(FileId),
    Image(Program),
}

#[derive(Default)]
pub struct Job<'a> {
    pub dialect: Dialect,
    pub inputs: Vec<Input>,
    /// They replace any that the files name.
    pub goals: &'a [String],
    /// Predicates to keep on a board, as `Name/Arity`.
    pub keep: &'a [String],
    /// With no goal, the program keeps its text for `listing/1`.
    pub opens_top_level: bool,
}

impl Job<'_> {
    /// The answer to `job`. The texts of options join the sources.
    pub(crate) fn pack(&self, mode: &str, sources: &mut Sources) -> Vec<u8> {
        let mut packer = Packer::default();
        packer.compound("mode", 1).atom(mode);
        if self.dialect == Dialect::Swi {
            packer.compound("dialect", 1).atom("swi");
        }
        let mut images = 0..;
        for input in &self.inputs {
            match input {
                Input::File(path) => packer.compound("file", 1).atom(&path.to_string_lossy()),
                Input::Text(file) => {
                    packer.compound("text", 3).integer(file.0.into());
                    packer.atom(sources.name(*file)).atom(sources.text(*file))
                }
                Input::Image(_) => packer.compound("image", 1).integer(images.next().unwrap_or(0)),
            };
        }
        for (item, option, texts) in [("keep", "--keep", self.keep), ("goal", "-g", self.goals)] {
            for text in texts {
                let is_whole = text.trim().is_empty() || text.trim_end().ends_with('.');
                let file =
                    sources.add(option, if is_whole { text.clone() } else { format!("{text} .") });
                packer.compound(item, 2).integer(file.0.into()).atom(sources.text(file));
            }
        }
        packer.0
    }
}
