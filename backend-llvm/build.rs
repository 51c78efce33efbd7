//! Writes a stub for each function of LLVM's C API, so that the library can be opened late.
//! See `src/library.rs`.

use std::fmt::Write;
use std::path::PathBuf;
use std::process::Command;
use std::{env, fs};

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(stubs)");
    // Without stubs the library is linked as usual, and every run pays for loading it.
    let Some((library, stubs, names)) = stubs() else { return };
    let folder = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    fs::write(folder.join("stubs.s"), stubs).expect("OUT_DIR is writable");
    fs::write(folder.join("names.txt"), names.join("\n")).expect("OUT_DIR is writable");
    println!("cargo::rustc-env=WAMGEN_LLVM_LIBRARY={}", library.display());
    fs::write(folder.join("count.rs"), names.len().to_string()).expect("OUT_DIR is writable");
    println!("cargo::rustc-cfg=stubs");
}

fn output(command: &mut Command) -> Option<String> {
    let output = command.output().ok().filter(|output| output.status.success())?;
    String::from_utf8(output.stdout).ok()
}

/// The shared library, the assembly text, and the names in the order of the table.
fn stubs() -> Option<(PathBuf, String, Vec<String>)> {
    if !env::var("TARGET").ok()?.starts_with("x86_64-unknown-linux-gnu") {
        return None;
    }
    let mut config = Command::new(env::var_os("DEP_LLVM_22_CONFIG_PATH")?);
    let library =
        fs::canonicalize(output(config.args(["--libfiles", "--link-shared"]))?.trim()).ok()?;
    let symbols = output(Command::new("nm").args(["--dynamic", "--defined-only"]).arg(&library))?;
    let names: Vec<String> = (symbols.lines())
        .filter_map(|line| line.split_once(" T ")?.1.split('@').next())
        .filter(|name| name.starts_with("LLVM"))
        .map(String::from)
        .collect();
    let mut text = String::new();
    for (index, name) in names.iter().enumerate() {
        // Weak, so that a program can link LLVM statically as well.
        writeln!(text, ".weak {name}\n.hidden {name}\n{name}:").ok()?;
        writeln!(text, "lea r11, [rip + {{table}} + {}]\njmp 2f", 8 * index).ok()?;
    }
    Some((library, text, names))
}
