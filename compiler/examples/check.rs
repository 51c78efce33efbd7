//! Checks an imProlog file with the front end alone, which builds in a moment.

use std::path::Path;
use std::process::ExitCode;

use wamgen_compiler::{Disk, Options, compile};
use wamgen_ir::{Layout, Type};
use wamgen_syntax::Sources;

const USAGE: &str = "usage: check FILE.ipl [--word32] [--bare] [--ir]";

fn main() -> ExitCode {
    let mut options = Options::new(Layout { word: Type::I64, big_endian: false });
    let (mut file, mut show_ir) = (None, false);
    for argument in std::env::args().skip(1) {
        match argument.as_str() {
            "--word32" => options.layout = Layout { word: Type::I32, big_endian: true },
            "--bare" => options.hosted = false,
            "--ir" => show_ir = true,
            name if !name.starts_with('-') && file.is_none() => file = Some(argument),
            _ => return refuse(USAGE),
        }
    }
    let Some(file) = file else { return refuse(USAGE) };

    let mut sources = Sources::new();
    let module = match compile(&mut sources, Path::new(&file), &Disk, &options) {
        Ok(description) => description.module,
        Err(errors) => {
            sources.report(&errors);
            return ExitCode::from(2);
        }
    };
    if show_ir {
        print!("{module}");
    }
    match wamgen_ir::verify(&module) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => refuse(&format!("the front end made invalid IR: {error}")),
    }
}

fn refuse(message: &str) -> ExitCode {
    eprintln!("{message}");
    ExitCode::from(2)
}
