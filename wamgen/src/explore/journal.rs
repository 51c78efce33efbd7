//! The times that an experiment has taken so far, a line each, so that it can be resumed.

use std::fs::{File, OpenOptions, TryLockError};
use std::io::{Read, Write};
use std::path::{Path, PathBuf};

use wamgen_ir::Error;
use wamgen_pipeline::{Failure, Result};

pub struct Journal {
    path: PathBuf,
    file: File,
    /// What it held when it was opened.
    earlier: String,
}

impl Journal {
    /// With `fresh`, earlier times are forgotten. Only one process can have a journal open.
    pub fn open(path: &Path, fresh: bool) -> Result<Journal> {
        let failed = || Error::io(format!("use {}", path.display()));
        let mut file =
            OpenOptions::new().read(true).append(true).create(true).open(path).map_err(failed())?;
        if let Err(TryLockError::WouldBlock) = file.try_lock() {
            return Err(Failure::new(format!("another experiment is using {}", path.display())));
        }
        let mut bytes = Vec::new();
        file.read_to_end(&mut bytes).map_err(failed())?;
        // An interruption may have left part of a line.
        let whole = bytes
            .iter()
            .rposition(|&byte| byte == b'\n')
            .filter(|_| !fresh)
            .map_or(0, |end| end + 1);
        file.set_len(whole as u64).map_err(failed())?;
        Ok(Journal {
            path: path.to_owned(),
            file,
            earlier: String::from_utf8_lossy(&bytes[..whole]).into_owned(),
        })
    }

    /// The variant and the seconds of each earlier run of the trial with this fingerprint.
    pub fn earlier<'a>(&'a self, fingerprint: &'a str) -> impl Iterator<Item = (usize, f64)> + 'a {
        self.earlier.lines().filter_map(move |line| {
            let (variant, seconds) = line.strip_prefix(fingerprint)?.trim().split_once(' ')?;
            Some((
                variant.parse().ok()?,
                seconds.parse().ok().filter(|it: &f64| it.is_normal() && *it > 0.0)?,
            ))
        })
    }

    pub fn record(&mut self, fingerprint: &str, variant: usize, seconds: f64) -> Result<()> {
        let line = format!("{fingerprint} {variant} {seconds}\n");
        Ok(self
            .file
            .write_all(line.as_bytes())
            .map_err(Error::io(format!("write {}", self.path.display())))?)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn whole_lines_of_the_same_trial_come_back() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("journal");
        std::fs::write(&path, "aa 0 1.5\nbb 1 2.5\naa 1 NaN\naa 2 0.").unwrap();
        let mut journal = Journal::open(&path, false).unwrap();
        journal.record("aa", 3, 0.25).unwrap();
        assert!(Journal::open(&path, false).is_err());
        drop(journal);
        let earlier =
            |fresh| Journal::open(&path, fresh).unwrap().earlier("aa").collect::<Vec<_>>();
        assert_eq!(earlier(false), [(0, 1.5), (3, 0.25)]);
        assert_eq!(earlier(true), []);
    }
}
