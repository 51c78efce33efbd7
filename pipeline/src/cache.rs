//! Objects that were generated before, under a hash of all that went into them.
//!
//! The cache only saves time: an entry that is missing, damaged or cannot be written is no error.

use std::fmt::{self, Write};
use std::fs;
use std::os::unix::fs::DirBuilderExt;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use wamgen_ir::toolchain::write_atomically;
use xxhash_rust::xxh3::{Xxh3, xxh3_128};

/// Beyond this many, the entries that were used longest ago are removed.
const MOST_ENTRIES: usize = 64;

const EXTENSION: &str = "wamgen-object";

#[derive(Clone, Debug)]
pub struct Cache {
    folder: Option<PathBuf>,
    generator: String,
    most_entries: usize,
}

impl Cache {
    /// `WAMGEN_CACHE` names another folder, or is `off`. `generator` identifies the code that makes
    /// objects from IR.
    pub fn new(folder: Option<PathBuf>, generator: &str) -> Cache {
        let folder = match std::env::var_os("WAMGEN_CACHE").filter(|setting| !setting.is_empty()) {
            Some(setting) => (setting != "off").then(|| setting.into()),
            None => folder,
        };
        Cache { folder, generator: generator.to_owned(), most_entries: MOST_ENTRIES }
    }

    /// A cache in exactly this folder, which keeps everything.
    pub fn unbounded(folder: &Path, generator: &str) -> Cache {
        let (folder, generator) = (Some(folder.to_owned()), generator.to_owned());
        Cache { folder, generator, most_entries: usize::MAX }
    }

    pub fn get_or_make<E>(
        &self,
        inputs: fmt::Arguments,
        make: impl FnOnce() -> Result<Vec<u8>, E>,
    ) -> Result<Vec<u8>, E> {
        let Some(folder) = &self.folder else { return make() };
        let mut key = Hasher(Xxh3::new());
        let _ = write!(key, "{}\n{inputs}", self.generator);
        let path = folder.join(format!("{:032x}.{EXTENSION}", key.0.digest128()));
        if let Some(object) = fetch(&path) {
            return Ok(object);
        }
        let object = make()?;
        if fs::DirBuilder::new().recursive(true).mode(0o700).create(folder).is_ok() {
            let _ = write_atomically(
                &path,
                &[&object[..], &xxh3_128(&object).to_le_bytes()].concat(),
                false,
            );
            evict(folder, self.most_entries);
        }
        Ok(object)
    }
}

struct Hasher(Xxh3);

impl Write for Hasher {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.0.update(text.as_bytes());
        Ok(())
    }
}

/// An entry is the object and then its checksum.
fn fetch(path: &Path) -> Option<Vec<u8>> {
    let entry = fs::read(path).ok()?;
    let (object, checksum) = entry.split_last_chunk()?;
    let _ = fs::File::open(path).and_then(|file| file.set_modified(SystemTime::now()));
    (xxh3_128(object) == u128::from_le_bytes(*checksum)).then(|| object.to_vec())
}

fn evict(folder: &Path, most_entries: usize) {
    let paths = folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path());
    let ours =
        paths.filter(|path| path.extension().is_some_and(|extension| extension == EXTENSION));
    let mut entries: Vec<_> =
        ours.filter_map(|path| Some((path.metadata().ok()?.modified().ok()?, path))).collect();
    entries.sort();
    for (_, path) in entries.iter().rev().skip(most_entries) {
        let _ = fs::remove_file(path);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn get(cache: &Cache, input: usize, made: &str) -> String {
        let object = cache.get_or_make(format_args!("{input}"), || Ok::<_, ()>(made.into()));
        String::from_utf8(object.unwrap()).unwrap()
    }

    #[test]
    fn an_entry_serves_the_same_inputs_until_it_is_damaged() {
        let folder = tempfile::tempdir().unwrap();
        let cache = Cache::unbounded(folder.path(), "one");
        assert_eq!(get(&cache, 1, "first"), "first");
        assert_eq!(get(&cache, 1, "second"), "first");
        let entry = folder.path().read_dir().unwrap().next().unwrap().unwrap().path();
        fs::write(entry, [0; 21]).unwrap();
        assert_eq!(get(&cache, 1, "third"), "third");
        assert_eq!(get(&Cache { generator: "two".into(), ..cache }, 1, "fourth"), "fourth");
    }

    #[test]
    fn old_entries_go_and_other_files_stay() {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("notes"), "").unwrap();
        let cache = Cache { most_entries: MOST_ENTRIES, ..Cache::unbounded(folder.path(), "") };
        (0..MOST_ENTRIES + 5).for_each(|input| drop(get(&cache, input, "")));
        assert_eq!(folder.path().read_dir().unwrap().count(), MOST_ENTRIES + 1);
        assert!(folder.path().join("notes").exists());
    }
}
