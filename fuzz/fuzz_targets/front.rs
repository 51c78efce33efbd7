//! Any imProlog text gives diagnostics, or IR that is valid before and after it is optimised.

#![no_main]

use std::path::Path;

use wamgen_compiler::{Embedded, Options, compile, generator};
use wamgen_fuzz::{NARROW, WIDE, show};
use wamgen_ir::verify;
use wamgen_syntax::Sources;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text = String::from_utf8_lossy(bytes);
    let options = Options::new([WIDE, NARROW][bytes.len() % 2]);
    let (mut sources, files) = (Sources::new(), Embedded(&[("input.ipl", &text)]));
    match compile(&mut sources, Path::new("input.ipl"), &files, &options) {
        Ok(description) => {
            verify(&description.module).unwrap();
            if description.machine.is_none() {
                verify(&generator::optimise(description.module)).unwrap();
            }
        }
        Err(errors) => {
            assert!(!errors.is_empty());
            show(&sources, &errors);
        }
    }
});
