//! What can be chosen about an emulator.

use std::fmt;
use std::str::FromStr;

use wamgen_ir::{Capabilities, Dispatch, did_you_mean};

use super::Error;

/// Room for the entry points of a large program, in memory that costs nothing until it is used.
pub const HOST_NATIVE_SLOTS: u16 = 16384;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Options {
    pub transformations: Transformations,
    pub dispatch: Dispatch,
    pub capabilities: Capabilities,
    /// Each handler first calls the import [`super::HOOK`].
    pub hook: bool,
    /// How many opcodes to leave for native code that is compiled apart. With any, the emulator
    /// imports [`super::native::ENTRIES`].
    pub native_slots: u16,
}

impl Options {
    /// Every transformation, no hook and no native slots.
    pub fn new(dispatch: Dispatch, capabilities: Capabilities) -> Self {
        let transformations = Transformations::ALL;
        Self { transformations, dispatch, capabilities, hook: false, native_slots: 0 }
    }
}

/// A choice among the paper's seven transformations. It reads and prints as `--opt` takes it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Transformations {
    /// Instruction merging.
    pub im: bool,
    /// One instruction for a run of the same. It needs `im`.
    pub ie: bool,
    /// Instructions for built-ins.
    pub ib: bool,
    /// Unfolding rules.
    pub ur: bool,
    /// Tag switching by table.
    pub ts: bool,
    /// Connected continuations.
    pub cc: bool,
    /// Read/write mode specialisation.
    pub rw: bool,
}

impl Transformations {
    pub const NAMES: [&str; 7] = ["im", "ie", "ib", "ur", "ts", "cc", "rw"];
    pub const NONE: Self = Self::from_flags([false; 7]);
    pub const ALL: Self = Self::from_flags([true; 7]);

    const fn from_flags([im, ie, ib, ur, ts, cc, rw]: [bool; 7]) -> Self {
        Self { im, ie, ib, ur, ts, cc, rw }
    }

    /// In the order of [`Transformations::NAMES`].
    pub fn flags(self) -> [bool; 7] {
        [self.im, self.ie, self.ib, self.ur, self.ts, self.cc, self.rw]
    }

    fn is_valid(self) -> bool {
        self.im || !self.ie
    }

    /// All 96, from none to all.
    pub fn valid_sets() -> impl Iterator<Item = Self> {
        let set = |bits: u8| Self::from_flags(std::array::from_fn(|index| bits >> index & 1 == 1));
        (0..128).map(set).filter(|set| set.is_valid())
    }
}

impl fmt::Display for Transformations {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let chosen = Self::NAMES.into_iter().zip(self.flags()).filter(|&(_, on)| on);
        match chosen.map(|(name, _)| name).collect::<Vec<_>>() {
            names if names.is_empty() => f.pad("none"),
            names => f.pad(&names.join(",")),
        }
    }
}

impl FromStr for Transformations {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let mut flags = [text == "all"; 7];
        for name in text.split(',').map(str::trim).filter(|_| !matches!(text, "none" | "all")) {
            let index = Self::NAMES.iter().position(|&known| known == name);
            let index = index.ok_or_else(|| unknown_transformation(name, text))?;
            flags[index] = true;
        }
        let set = Self::from_flags(flags);
        set.is_valid()
            .then_some(set)
            .ok_or_else(|| Error::new("the transformation `ie` needs `im`"))
    }
}

fn unknown_transformation(name: &str, list: &str) -> Error {
    // Every name of two letters is near several others, so only the words are suggested.
    let words = ["none", "all"].into_iter().filter(|_| name.len() > 2 && !list.contains(','));
    let (advice, names) = (did_you_mean(name, words), Transformations::NAMES.join(","));
    Error::new(format!(
        "unknown transformation `{name}`{advice} (give `none`, `all` or some of {names})"
    ))
}
