//! Where the texts of a program come from.

use std::borrow::Cow;
use std::io;
use std::path::{Component, Path, PathBuf};

use wamgen_syntax::read_bounded;

/// Where `:- include(stock(name)).` looks. A [`Files`] that has built-in descriptions puts them here.
pub const STOCK_FOLDER: &str = "<stock>";

/// A source of files.
pub trait Files: Sync {
    fn read(&self, path: &Path) -> io::Result<Cow<'_, [u8]>>;

    /// A name that all paths to one file share.
    fn identity(&self, path: &Path) -> PathBuf {
        without_dots(path)
    }
}

/// The file system.
#[derive(Clone, Copy, Debug)]
pub struct Disk;

impl Files for Disk {
    fn read(&self, path: &Path) -> io::Result<Cow<'_, [u8]>> {
        Ok(read_bounded(path)?.into())
    }

    fn identity(&self, path: &Path) -> PathBuf {
        path.canonicalize().unwrap_or_else(|_| without_dots(path))
    }
}

/// Texts in memory, each after its path.
#[derive(Clone, Copy, Debug)]
pub struct Embedded<'a>(pub &'a [(&'a str, &'a str)]);

impl Files for Embedded<'_> {
    fn read(&self, path: &Path) -> io::Result<Cow<'_, [u8]>> {
        let path = without_dots(path);
        match self.0.iter().find(|(name, _)| Path::new(name) == path) {
            Some((_, text)) => Ok(text.as_bytes().into()),
            None => Err(io::Error::new(io::ErrorKind::NotFound, "there is no such file")),
        }
    }
}

fn without_dots(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir if plain.file_name().is_some() => drop(plain.pop()),
            _ => plain.push(component),
        }
    }
    plain
}

macro_rules! prelude {
    ($($name:literal),* $(,)?) => {
        Embedded(&[$((concat!("prelude/", $name), include_str!(concat!("../../prelude/", $name)))),*])
    };
}

/// What every machine can use. The first file includes the others.
pub const PRELUDE: Embedded = prelude![
    "prelude.ipl",
    "builder.ipl",
    "emulator.ipl",
    "program.ipl",
    "image.ipl",
    "image/encode.ipl",
    "image/input.ipl",
    "image/operands.ipl",
    "image/read.ipl",
    "image/rewrite.ipl",
    "image/table.ipl",
    "reach.ipl"
];
