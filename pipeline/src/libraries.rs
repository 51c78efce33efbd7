//! Compiled libraries that can be used again. Most edits of a machine leave its library as it was.

use wamgen_bytecode::{InstructionSet, read_image, write_image};
use wamgen_loader::Library;
use wamgen_syntax::{Diagnostic, FileId, Sources};
use xxhash_rust::xxh3::Xxh3;

use crate::{Cache, Result};

#[derive(Default)]
pub struct Libraries {
    /// The one that is built into wamgen, with its [`key`].
    pub stock: Option<(u128, Library)>,
    pub cache: Option<Cache>,
}

/// A hash of all that compiling a library looks at.
pub fn key(set: &InstructionSet, files: &[FileId], sources: &Sources) -> u128 {
    let mut hash = Xxh3::new();
    hash.update(format!("{:?}", (&set.machine, &set.kinds, &set.basics)).as_bytes());
    for &file in files {
        hash.update(sources.text(file).as_bytes());
        hash.update(&[0]);
    }
    hash.digest128()
}

impl Libraries {
    /// The library and any warnings. One that has warnings is never kept.
    pub(crate) fn get(
        &self,
        set: &InstructionSet,
        files: &[FileId],
        sources: &Sources,
    ) -> Result<(Library, Vec<Diagnostic>)> {
        let key = key(set, files, sources);
        if let Some((_, stock)) = self.stock.as_ref().filter(|(stock, _)| *stock == key) {
            return Ok((stock.clone(), Vec::new()));
        }
        let Some(cache) = &self.cache else { return Ok(Library::compile(sources, files, set)?) };
        let mut fresh = None;
        let kept = cache.get_or_make(format_args!("library {key}"), || {
            match fresh.insert(Library::compile(sources, files, set)) {
                Ok((library, warnings)) if warnings.is_empty() => to_bytes(library, set).ok_or(()),
                _ => Err(()),
            }
        });
        let found = || Some(Ok((from_bytes(&kept.ok()?, set)?, Vec::new())));
        Ok(fresh.or_else(found).unwrap_or_else(|| Library::compile(sources, files, set))?)
    }
}

/// The interface on one line, and then the image.
fn to_bytes(library: &Library, set: &InstructionSet) -> Option<Vec<u8>> {
    let interface = serde_json::to_vec(&library.interface).ok()?;
    Some([interface, vec![b'\n'], write_image(library.program(), &set.machine).ok()?].concat())
}

fn from_bytes(bytes: &[u8], set: &InstructionSet) -> Option<Library> {
    let end = bytes.iter().position(|&byte| byte == b'\n')?;
    let program = read_image(&bytes[end + 1..], &set.machine).ok()?;
    Some(Library::new(serde_json::from_slice(&bytes[..end]).ok()?, || program))
}
