//! Profiles as they are stored: JSON that names instructions, so that it outlives any tuning.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use thiserror::Error;

const FORMAT: &str = "wamgen profile";
const VERSION: u32 = 1;

/// Years of running, and few enough that sums of counts cannot overflow.
const MOST_INSTRUCTIONS: u64 = 1 << 58;

/// What some programs did on one machine.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Profile {
    format: String,
    version: u32,
    pub machine: String,
    pub programs: Vec<ProgramProfile>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ProgramProfile {
    pub name: String,
    /// Only those that ran.
    pub units: Vec<UnitProfile>,
    /// Counts of the instructions that ran outside the linked program, by name.
    pub elsewhere: BTreeMap<String, u64>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct UnitProfile {
    pub name: String,
    pub arity: u32,
    /// How often its first instruction ran.
    pub entered: u64,
    /// Stretches of code that are entered only at their start, and so could be merged.
    pub runs: Vec<Vec<Executed>>,
}

/// How often an instruction ran, its name, and those of its operands that an entry could fix.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Executed(pub u64, pub String, pub Vec<Option<Constant>>);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
pub enum Constant {
    Integer(i64),
    Predicate(String),
    /// One that the description mentions.
    Symbol(String, u32),
}

#[derive(Debug, Error)]
pub enum ProfileError {
    #[error("this is not a wamgen profile")]
    NotAProfile,
    #[error("the profile is truncated")]
    Truncated,
    #[error("the profile is damaged: {0}")]
    Damaged(serde_json::Error),
    #[error(
        "the profile is newer than this wamgen: its format is version {0}, and the last one known \
         here is {VERSION}"
    )]
    Newer(u32),
    #[error("the profile was made on another machine: {found:?}, not {expected:?}")]
    OtherMachine { found: String, expected: String },
}

/// What every version of the format starts with.
#[derive(Deserialize)]
struct Heading {
    format: String,
    version: u32,
}

impl Profile {
    pub fn new(machine: &str, programs: Vec<ProgramProfile>) -> Self {
        Self { format: FORMAT.into(), version: VERSION, machine: machine.into(), programs }
    }

    /// Whether `bytes` start as a written profile does.
    pub fn is_start(bytes: &[u8]) -> bool {
        bytes.starts_with(format!("{{\"format\":\"{FORMAT}\"").as_bytes())
    }

    pub fn read(bytes: &[u8], machine: &str) -> Result<Self, ProfileError> {
        let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
        let heading: Heading = serde_json::from_slice(bytes).map_err(|error| {
            match (error.is_eof(), bytes.trim_ascii_start().starts_with(b"{")) {
                (true, true) => ProfileError::Truncated,
                (false, true) if error.is_syntax() => ProfileError::Damaged(error),
                _ => ProfileError::NotAProfile,
            }
        })?;
        if heading.format != FORMAT {
            return Err(ProfileError::NotAProfile);
        }
        if heading.version > VERSION {
            return Err(ProfileError::Newer(heading.version));
        }
        let profile: Self = serde_json::from_slice(bytes).map_err(ProfileError::Damaged)?;
        if profile.programs.iter().any(|program| program.total() > MOST_INSTRUCTIONS) {
            return Err(ProfileError::Damaged(serde::de::Error::custom(
                "its counts are too large",
            )));
        }
        if profile.machine != machine {
            return Err(ProfileError::OtherMachine {
                found: profile.machine,
                expected: machine.into(),
            });
        }
        Ok(profile)
    }

    pub fn to_text(&self) -> String {
        serde_json::to_string(self).expect("a profile has only text for keys") + "\n"
    }
}

impl ProgramProfile {
    pub fn runs(&self) -> impl Iterator<Item = &[Executed]> {
        self.units.iter().flat_map(|unit| &unit.runs).map(Vec::as_slice)
    }

    /// How many instructions it ran.
    pub fn total(&self) -> u64 {
        let counts = self.runs().flatten().map(|executed| executed.0);
        counts.chain(self.elsewhere.values().copied()).fold(0, u64::saturating_add)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// As release 0.1 wrote it. It stands for the profiles that users have kept.
    const VERSION_1: &str = r#"{"format":"wamgen profile","version":1,"machine":"toy","programs":[{"name":"p","units":[{"name":"f","arity":1,"entered":3,"runs":[[[3,"apply",["sum",7,null,["nil",0]]]]]}],"elsewhere":{"stop":1}}]}"#;

    fn refusal(text: &str) -> String {
        Profile::read(text.as_bytes(), "toy").unwrap_err().to_string()
    }

    #[test]
    fn a_version_1_profile_still_opens() {
        let profile = Profile::read(VERSION_1.as_bytes(), "toy").unwrap();
        assert_eq!(profile.programs[0].total(), 4);
        assert_eq!(profile.to_text().trim_end(), VERSION_1);
    }

    #[test]
    fn other_files_are_refused_by_name() {
        assert_eq!(refusal(&VERSION_1[..100]), "the profile is truncated");
        assert_eq!(refusal("main."), "this is not a wamgen profile");
        assert_eq!(refusal("{}"), "this is not a wamgen profile");
        assert!(refusal(r#"{"format":"wamgen profile","version":2}"#).contains("is newer"));
        assert!(refusal(&VERSION_1.replace("toy", "wam")).contains("another machine"));
        assert!(refusal(&VERSION_1.replace("[3,", "[-3,")).contains("is damaged"));
    }
}
