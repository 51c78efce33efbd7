//! Lists the files of the machine and its library, so that adding one needs no change to Rust code.

use std::io;
use std::path::{Path, PathBuf};

fn main() -> io::Result<()> {
    let mut files = Vec::new();
    for (folder, extension) in [("machine", "ipl"), ("library", "pl")] {
        println!("cargo::rerun-if-changed={folder}");
        collect(Path::new(folder), extension, &mut files)?;
    }
    files.sort();
    let entry = |path: &PathBuf| {
        format!(
            "({path:?}, include_str!(concat!(env!(\"CARGO_MANIFEST_DIR\"), \"/\", {path:?}))),\n"
        )
    };
    let output = PathBuf::from(std::env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    std::fs::write(
        output.join("files.rs"),
        format!("&[\n{}]", files.iter().map(entry).collect::<String>()),
    )
}

fn collect(folder: &Path, extension: &str, files: &mut Vec<PathBuf>) -> io::Result<()> {
    for entry in folder.read_dir()? {
        let path = entry?.path();
        if path.is_dir() {
            collect(&path, extension, files)?;
        } else if path.is_file() && path.extension().is_some_and(|found| found == extension) {
            files.push(path);
        }
    }
    Ok(())
}
