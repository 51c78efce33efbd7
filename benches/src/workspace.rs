//! Where things are: the checkout, the wamgen binary and a scratch folder.

use std::cell::{Cell, OnceCell};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;
use std::{env, fs};

use tempfile::TempDir;

use crate::cli::Cli;
use crate::error::{Error, Result};

pub struct Workspace {
    pub root: PathBuf,
    pub timeout: Duration,
    wamgen: OnceCell<PathBuf>,
    scratch: TempDir,
    folders: Cell<u32>,
}

impl Workspace {
    /// Uses the checkout around the current folder, or else the one that the harness was built in.
    pub fn new(cli: &Cli) -> Result<Self> {
        let here = env::current_dir().map_err(Error::at("."))?;
        let root = (here.ancestors().chain(Path::new(env!("CARGO_MANIFEST_DIR")).parent()))
            .find(|folder| folder.join("benches/programs").is_dir())
            .ok_or_else(|| Error::Setup("run this inside a checkout of wamgen".into()))?;
        let wamgen = match &cli.wamgen {
            Some(path) => OnceCell::from(path.canonicalize().map_err(Error::at(path))?),
            None => OnceCell::new(),
        };
        Ok(Self {
            root: root.to_owned(),
            timeout: Duration::from_secs(cli.timeout),
            wamgen,
            scratch: TempDir::with_prefix("wamgen-bench").map_err(Error::at(env::temp_dir()))?,
            folders: Cell::new(0),
        })
    }

    /// A new empty folder, which is removed when the harness ends.
    pub fn folder(&self) -> Result<PathBuf> {
        let number = self.folders.replace(self.folders.get() + 1);
        let folder = self.scratch.path().join(number.to_string());
        fs::create_dir(&folder).map_err(Error::at(&folder))?;
        Ok(folder)
    }

    pub fn file(&self, contents: &str) -> Result<PathBuf> {
        let file = self.folder()?.join("program.pl");
        fs::write(&file, contents).map_err(Error::at(&file))?;
        Ok(file)
    }

    /// The binary that was asked for, or else the release build, made on first use.
    pub fn wamgen(&self) -> Result<&Path> {
        if let Some(binary) = self.wamgen.get() {
            return Ok(binary);
        }
        let target = self.root.join(env::var_os("CARGO_TARGET_DIR").unwrap_or("target".into()));
        let status = Command::new("cargo")
            .args(["build", "--release", "--package", "wamgen", "--target-dir"])
            .arg(&target)
            .current_dir(&self.root)
            .status()
            .map_err(Error::at("cargo"))?;
        if !status.success() {
            return Err(Error::Setup("the release build of wamgen failed".into()));
        }
        Ok(self.wamgen.get_or_init(|| target.join("release/wamgen")))
    }
}
