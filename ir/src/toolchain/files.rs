//! Temporary files, and output that is either whole or absent.

use std::fs::Permissions;
use std::io::Write;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::Error;

/// The temporary files and directories that exist now.
static TEMPORARIES: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn temporaries() -> MutexGuard<'static, Vec<PathBuf>> {
    TEMPORARIES.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Removes every temporary file, for a process that is about to end without unwinding, as after
/// Ctrl-C. Threads that go on to make another wait for ever. Not for use inside a signal handler.
pub fn remove_temporaries() {
    let paths = temporaries();
    for path in paths.iter() {
        let _ = std::fs::remove_dir_all(path).or_else(|_| std::fs::remove_file(path));
    }
    std::mem::forget(paths);
}

/// Something temporary, which is listed in [`TEMPORARIES`] for as long as it exists.
struct Listed<T: AsRef<Path>>(Option<T>, PathBuf);

impl<T: AsRef<Path>> Listed<T> {
    fn new(create: impl FnOnce() -> std::io::Result<T>) -> std::io::Result<Self> {
        let mut paths = temporaries();
        let item = create()?;
        let path = item.as_ref().to_owned();
        paths.push(path.clone());
        Ok(Self(Some(item), path))
    }
}

impl<T: AsRef<Path>> Drop for Listed<T> {
    fn drop(&mut self) {
        self.0 = None;
        temporaries().retain(|path| *path != self.1);
    }
}

/// A directory that is removed when it is dropped.
pub struct Scratch(Listed<tempfile::TempDir>);

impl Scratch {
    pub fn new() -> Result<Scratch, Error> {
        let parent = std::env::temp_dir();
        Listed::new(|| tempfile::Builder::new().prefix("wamgen").tempdir_in(&parent))
            .map(Scratch)
            .map_err(Error::io(format!("make a temporary directory in {}", parent.display())))
    }

    pub fn path(&self) -> &Path {
        &self.0.1
    }

    /// Writes a file into the directory, and gives its path.
    pub fn write(&self, name: &str, bytes: &[u8]) -> Result<PathBuf, Error> {
        let path = self.path().join(name);
        std::fs::write(&path, bytes).map_err(Error::io(format!("write {}", path.display())))?;
        Ok(path)
    }
}

/// Replaces the file at `path` in one step, or leaves it as it was. A symbolic link is followed,
/// and a device or a pipe is written to directly.
pub fn write_atomically(path: &Path, bytes: &[u8], executable: bool) -> Result<(), Error> {
    let write = || {
        if path.metadata().is_ok_and(|metadata| !metadata.is_file()) {
            return std::fs::write(path, bytes);
        }
        let path = path.canonicalize().or_else(|_| std::path::absolute(path))?;
        let directory = path.parent().unwrap_or(&path);
        directory.metadata()?;
        let mut builder = tempfile::Builder::new();
        builder.permissions(Permissions::from_mode(if executable { 0o777 } else { 0o666 }));
        // The error would name the temporary file, which means nothing to the user.
        let create = || builder.tempfile_in(directory).map_err(|error| error.kind().into());
        let mut listed = Listed::new(create)?;
        let mut file = listed.0.take().expect("the file was just made");
        file.as_file_mut().write_all(bytes)?;
        file.into_temp_path().persist(&path).map_err(|error| error.error)
    };
    write().map_err(Error::io(format!("write {}", path.display())))
}
