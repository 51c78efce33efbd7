//! Where a machine's description and its library come from.

use std::borrow::Cow;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use wamgen_compiler::{Description, Disk, Embedded, Files, STOCK_FOLDER};
use wamgen_ir::Target;
use wamgen_syntax::{Diagnostic, FileId, Sources};

use crate::{Failure, Result};

/// The paths and texts of the WAM's files.
pub type BuiltIn = &'static [(&'static str, &'static str)];

/// The usual places of a description in its folder.
const ROOTS: [&str; 3] = ["machine/wam.ipl", "wam.ipl", "machine.ipl"];

#[derive(Clone, Debug)]
pub struct Spec {
    root: PathBuf,
    /// Unset for the built-in library. A file that the root includes may bring one, so this is known
    /// only after [`Spec::describe`].
    library: OnceLock<PathBuf>,
    built_in: BuiltIn,
}

impl Spec {
    pub fn built_in(built_in: BuiltIn) -> Spec {
        Spec { root: Path::new(STOCK_FOLDER).join("wam.ipl"), library: OnceLock::new(), built_in }
    }

    /// `path` is a root file, or a folder that holds one: in a usual place, or as its only `.ipl` file.
    pub fn locate(path: &Path, built_in: BuiltIn) -> Result<Spec> {
        if !path.is_dir() {
            path.metadata().map_err(|error| {
                Failure::new(format!("cannot read {}: {error}", path.display()))
            })?;
            return Ok(Spec { root: path.to_owned(), library: OnceLock::new(), built_in });
        }
        let root = root_in(path)?.ok_or_else(|| {
            Diagnostic::general(format!(
                "cannot tell which file in {} describes the machine",
                path.display()
            ))
            .help("name the .ipl file, or a folder with machine/wam.ipl, wam.ipl or machine.ipl")
        })?;
        Ok(Spec {
            root,
            library: library_in(path).map(OnceLock::from).unwrap_or_default(),
            built_in,
        })
    }

    pub fn root(&self) -> &Path {
        &self.root
    }

    pub fn describe(&self, sources: &mut Sources, target: &Target) -> Result<Description> {
        let options = wamgen_compiler::Options {
            hosted: target.is_hosted(),
            ..wamgen_compiler::Options::new(target.layout())
        };
        Ok(wamgen_compiler::compile(sources, &self.root, self, &options)?)
    }

    /// The library of the folder that `file` is the root of.
    fn library_beside(&self, file: &Path) -> Option<PathBuf> {
        // A lone file that is named by itself may be a tuning, among a program's own folders.
        if file == self.root && !ROOTS.iter().any(|name| file.ends_with(name)) {
            return None;
        }
        let file = std::path::absolute(file).ok()?;
        file.ancestors().skip(1).take(2).find_map(|folder| {
            library_in(folder)
                .filter(|_| root_in(folder).is_ok_and(|it| it.as_ref() == Some(&file)))
        })
    }

    pub fn library_files(&self, sources: &mut Sources) -> Result<Vec<FileId>> {
        match self.library.get() {
            Some(folder) => {
                files_under(folder, "pl")?.iter().map(|path| Ok(sources.load(path)?)).collect()
            }
            None => {
                let files = self.built_in.iter().filter(|(name, _)| name.starts_with("library/"));
                Ok(files
                    .map(|(name, text)| sources.add(format!("{STOCK_FOLDER}/{name}"), text))
                    .collect())
            }
        }
    }
}

/// The disk, on which a `wam.ipl` that is missing is the built-in one.
impl Files for Spec {
    fn read(&self, path: &Path) -> io::Result<Cow<'_, [u8]>> {
        if let Some(inside) = inside_built_in(path) {
            return Embedded(self.built_in).read(&inside).map(|bytes| bytes.into_owned().into());
        }
        if path != self.root && path.ends_with("wam.ipl") && !path.exists() {
            return Ok(b":- include(stock(wam)).".into());
        }
        if let Some(library) = self.library_beside(path) {
            self.library.get_or_init(|| library);
        }
        Disk.read(path)
    }

    fn identity(&self, path: &Path) -> PathBuf {
        match inside_built_in(path) {
            Some(inside) => Path::new(STOCK_FOLDER).join(Embedded(self.built_in).identity(&inside)),
            None => Disk.identity(path),
        }
    }
}

fn root_in(folder: &Path) -> Result<Option<PathBuf>> {
    let only = <[PathBuf; 1]>::try_from(files_in(folder, "ipl")?).ok().map(|[only]| only);
    Ok(ROOTS.iter().map(|name| folder.join(name)).find(|root| root.is_file()).or(only))
}

fn library_in(folder: &Path) -> Option<PathBuf> {
    Some(folder.join("library")).filter(|library| library.is_dir())
}

fn inside_built_in(path: &Path) -> Option<PathBuf> {
    let mut components = path.components();
    components.find(|component| component.as_os_str() == STOCK_FOLDER)?;
    Some(Path::new("machine").join(components))
}

/// As [`files_in`], with those of the folders directly inside.
fn files_under(folder: &Path, extension: &str) -> Result<Vec<PathBuf>> {
    let mut paths = files_in(folder, extension)?;
    // An older library's folders were no part of it.
    if folder.join("loader/host.pl").is_file() {
        for inner in entries_in(folder)?.iter().filter(|path| path.is_dir()) {
            paths.extend(files_in(inner, extension)?);
        }
    }
    paths.sort();
    Ok(paths)
}

/// The files with an extension in a folder, in order.
fn files_in(folder: &Path, extension: &str) -> Result<Vec<PathBuf>> {
    let mut paths = entries_in(folder)?;
    paths.retain(|path| path.extension().is_some_and(|found| found == extension));
    Ok(paths)
}

/// Editors' hidden files do not count.
fn entries_in(folder: &Path) -> Result<Vec<PathBuf>> {
    let entries = folder.read_dir().and_then(|entries| entries.collect::<io::Result<Vec<_>>>());
    let entries = entries
        .map_err(|error| Failure::new(format!("cannot read {}: {error}", folder.display())))?;
    let visible =
        entries.iter().filter(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
    let mut paths: Vec<_> = visible.map(|entry| entry.path()).collect();
    paths.sort();
    Ok(paths)
}
