//! What the fuzz targets share. `docs/fuzzing.md` says how to run them.

use std::path::Path;

use wamgen_compiler::{Description, Disk, Options, compile};
use wamgen_ir::{Layout, Type};
use wamgen_syntax::{Diagnostic, Sources};

pub const WIDE: Layout = Layout { word: Type::I64, big_endian: false };
pub const NARROW: Layout = Layout { word: Type::I32, big_endian: true };

/// Compiles a description in the repository.
pub fn describe(path: &str, layout: Layout) -> Description {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path);
    let mut sources = Sources::new();
    compile(&mut sources, &root, &Disk, &Options::new(layout))
        .unwrap_or_else(|errors| panic!("{}", sources.render_all(&errors, false)))
}

/// Shows the first and the last diagnostic, since showing is slow.
pub fn show(sources: &Sources, diagnostics: &[Diagnostic]) {
    for diagnostic in diagnostics.first().into_iter().chain(diagnostics.last()) {
        assert!(!diagnostic.message.is_empty());
        sources.render(diagnostic, false);
    }
}
