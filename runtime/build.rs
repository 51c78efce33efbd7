//! Compiles the hosted platform layer, and lists its functions for emulators that are JIT-compiled.

use std::path::PathBuf;

fn main() -> std::io::Result<()> {
    println!("cargo::rerun-if-changed=platform");
    cc::Build::new()
        .files(["platform/portable.c", "platform/hosted.c"])
        .opt_level(2)
        .compile("wamplatform");
    println!("cargo::rustc-link-lib=m");

    let header = std::fs::read_to_string("platform/platform.h")?;
    let names = header.lines().filter_map(|line| line.split_once('(')?.0.rsplit([' ', '*']).next());
    let names: Vec<_> = names.filter(|name| name.starts_with("wam_")).collect();
    let statics: String = names.iter().map(|name| format!("static {name}: u8;")).collect();
    let entries: String =
        names.iter().map(|name| format!("({name:?}, &raw const {name} as usize),")).collect();
    let output = PathBuf::from(std::env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    std::fs::write(
        output.join("functions.rs"),
        format!("{{ unsafe extern \"C\" {{ {statics} }} vec![{entries}] }}"),
    )
}
