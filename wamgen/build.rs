//! Generates the stock emulator and compiles the library for it, so that `wamgen run` starts at once.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use wamgen_ir::toolchain::{Inputs, Toolchain, write_atomically};
use wamgen_ir::{Backend, Linkage, Module, Target};
use wamgen_pipeline::{Cache, Failure, Generation, Machine, Result, Spec};
use wamgen_syntax::Sources;
use xxhash_rust::xxh3::Xxh3;

#[cfg(feature = "llvm")]
const BACKEND: &dyn Backend = &wamgen_backend_llvm::Llvm;
#[cfg(not(feature = "llvm"))]
const BACKEND: &dyn Backend = &wamgen_backend_c::C;

fn main() -> ExitCode {
    let generator = generator_identity();
    println!("cargo::rustc-env=WAMGEN_GENERATOR={generator}");
    println!("cargo::rustc-check-cfg=cfg(stock)");
    println!("cargo::rerun-if-env-changed=WAMGEN_STOCK");
    // Documentation needs no emulator.
    let is_for_docs = std::env::var_os("DOCS_RS").is_some();
    if is_for_docs || std::env::var_os("WAMGEN_STOCK").is_some_and(|setting| setting == "off") {
        return ExitCode::SUCCESS;
    }
    let mut sources = Sources::new();
    match stacker::grow(256 << 20, || make_stock(&generator, &mut sources)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(Failure(diagnostics)) => {
            sources.report(&diagnostics);
            eprintln!(
                "WAMGEN_STOCK=off builds a wamgen that generates its emulator each time it runs."
            );
            ExitCode::FAILURE
        }
    }
}

fn make_stock(generator: &str, sources: &mut Sources) -> Result<()> {
    let variable = |name| {
        std::env::var_os(name).ok_or_else(|| Failure::new(format!("cargo did not set {name}")))
    };
    let folder = PathBuf::from(variable("OUT_DIR")?);
    let generation =
        Generation::new(BACKEND, Target::parse(&variable("TARGET")?.to_string_lossy())?, None)?
            .open_to_native_code();
    let spec = Spec::built_in(wamgen_wam_spec::FILES);
    let emulator = generation.emulator(&spec.describe(sources, &generation.target)?)?;
    let (Machine { set, library, .. }, _) =
        Machine::new(emulator.instruction_set, &spec, &Default::default(), sources)?;
    let key = wamgen_pipeline::library_key(&set, &spec.library_files(sources)?, sources);
    let library =
        library.ok_or_else(|| Failure::new("the built-in machine does not run Prolog"))?;

    let object = generation.object(
        &emulator.module,
        false,
        &Cache::new(Some(folder.join("cache")), generator),
    )?;
    let no_native_code = wamgen_pipeline::no_native_module(generation.target.layout());
    let no_native_code = BACKEND.object(&no_native_code, &generation.backend_options(false))?;
    let inputs = Inputs { objects: vec![object, no_native_code], ..Inputs::default() };
    let tables = serde_json::to_vec(&(&set, &library.interface, key))
        .map_err(|error| Failure::new(error.to_string()))?;
    for (name, bytes) in [
        ("stock.o", &inputs.objects[0]),
        ("libwamstock.a", &Toolchain::new(&generation.target).archive(&inputs)?),
        ("library.img", &wamgen_bytecode::write_image(library.program(), &set.machine)?),
        ("library.bin", &wamgen_bytecode::link(&set, &[library.program()])?.into_bytes()),
        ("tables.json", &tables),
        ("exports.rs", &export_table(&emulator.module).into_bytes()),
    ] {
        write_atomically(&folder.join(name), bytes, false)?;
    }
    println!("cargo::rustc-link-search=native={}", folder.display());
    println!("cargo::rustc-link-lib=static=wamstock");
    println!("cargo::rustc-cfg=stock");
    Ok(())
}

/// A Rust expression: the name and address of each function that the module exports.
fn export_table(module: &Module) -> String {
    let exported = module.functions.values().filter(|function| function.linkage == Linkage::Export);
    let (statics, entries): (String, String) = exported
        .map(|function| &function.name)
        .map(|name| {
            (format!("static {name}: u8;"), format!("({name:?}, &raw const {name} as usize),"))
        })
        .unzip();
    format!("{{ unsafe extern \"C\" {{ {statics} }} [{entries}] }}")
}

/// Changes whenever the same IR could give another object, or the same library other code. A release is
/// known by its version, and a checkout also by the text of its back ends and its clause compiler.
fn generator_identity() -> String {
    let mut hash = Xxh3::new();
    let crates = [
        "ir",
        "backend-c",
        "backend-llvm",
        "backend-cranelift",
        "syntax",
        "clause-compiler",
        "loader",
    ];
    let mut pending: Vec<PathBuf> =
        crates.iter().map(|name| Path::new("..").join(name).join("src")).collect();
    while let Some(path) = pending.pop() {
        if let Ok(entries) = path.read_dir() {
            pending.extend(entries.flatten().map(|entry| entry.path()));
            pending.sort();
        } else if let Ok(text) = std::fs::read(&path) {
            println!("cargo::rerun-if-changed={}", path.display());
            hash.update(&text);
        }
    }
    format!("{}-{:016x}", env!("CARGO_PKG_VERSION"), hash.digest())
}
