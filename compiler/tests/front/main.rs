//! The imProlog front end, tested on files.
//!
//! | folder | each file |
//! |---|---|
//! | `run` | has a `main/0` whose every `expect(Actual, Expected)` holds on the IR interpreter |
//! | `pass` | compiles to IR that the verifier accepts |
//! | `fail` | is refused with exactly the errors that its `% error:` comments give, on their lines |

mod files;
mod limits;
mod machines;
mod mutation;
mod refusals;
mod running;
mod shapes;

use std::path::{Path, PathBuf};

use wamgen_compiler::description::Description;
use wamgen_compiler::{Embedded, Options, compile};
use wamgen_ir::{Layout, Type};
use wamgen_syntax::{Diagnostic, Sources};

const WIDE: Layout = Layout { word: Type::I64, big_endian: false };
const NARROW: Layout = Layout { word: Type::I32, big_endian: true };

/// Compiles the first of some files. What is accepted has passed the verifier.
fn compile_files(
    files: &[(&str, &str)],
    options: &Options,
) -> Result<Description, (Sources, Vec<Diagnostic>)> {
    let mut sources = Sources::new();
    let result = compile(&mut sources, Path::new(files[0].0), &Embedded(files), options);
    let description = result.map_err(|errors| (sources, errors))?;
    if let Err(error) = wamgen_ir::verify(&description.module) {
        panic!("{error}\n{}", files[0].1);
    }
    Ok(description)
}

fn accepted_files(files: &[(&str, &str)], options: &Options) -> Description {
    compile_files(files, options).unwrap_or_else(|(sources, errors)| {
        panic!("{}", errors.iter().map(|error| sources.render(error, false)).collect::<String>())
    })
}

fn accepted(text: &str) -> Description {
    accepted_files(&[("test.ipl", text)], &Options::new(WIDE))
}

/// The line and the message of each error.
fn refused(files: &[(&str, &str)]) -> Vec<(usize, String)> {
    let Err((sources, errors)) = compile_files(files, &Options::new(WIDE)) else {
        panic!("{} is accepted", files[0].0);
    };
    let line = |error: &Diagnostic| error.span().map_or(0, |span| sources.line_column(span).0);
    errors.iter().map(|error| (line(error), error.message.clone())).collect()
}

/// The name and the text of each `.ipl` file in a folder, given from this one.
fn samples(folder: &str) -> Vec<(String, String)> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/front").join(folder);
    let mut paths: Vec<PathBuf> = folder.read_dir().unwrap().map(|it| it.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|it| it == "ipl"));
    paths.sort();
    assert!(!paths.is_empty(), "{} has no samples", folder.display());
    let name = |path: &Path| path.file_name().unwrap().to_string_lossy().into_owned();
    paths.iter().map(|path| (name(path), std::fs::read_to_string(path).unwrap())).collect()
}
