//! Compiles the hosted platform layer, lists its functions for emulators that are JIT-compiled, and
//! declares the machine's embedding protocol in Rust and in C.

mod c;
mod protocol;
mod rust;

use std::path::PathBuf;

use protocol::Protocol;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=platform");
    cc::Build::new()
        .files(["portable.c", "hosted.c", "guest.c", "system.c"].map(|it| format!("platform/{it}")))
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
    let protocol = Protocol::read(wamgen_wam_spec::FILES)?;
    for (name, text) in [
        ("functions.rs", format!("{{ unsafe extern \"C\" {{ {statics} }} vec![{entries}] }}")),
        ("protocol.rs", rust::declarations(&protocol)),
        ("protocol.h", c::header(&protocol, &header)),
    ] {
        std::fs::write(output.join(name), text)?;
    }
    Ok(())
}
