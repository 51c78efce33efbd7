//! Any bytes, in either dialect, give terms or diagnostics, and a ground term reads back as it prints.

#![no_main]

use wamgen_fuzz::show;
use wamgen_syntax::{Sources, Syntax, canonical, read_all};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut sources = Sources::new();
    let file = match sources.add_bytes("input", bytes) {
        Ok(file) => file,
        Err(error) => return show(&sources, &[error]),
    };
    show(&sources, &read_all(&sources, file, &mut Syntax::improlog()).1);

    let mut syntax = Syntax::prolog();
    let (sentences, errors) = read_all(&sources, file, &mut syntax);
    show(&sources, &errors);
    for sentence in sentences {
        syntax.show(&sentence.term, &sentence.variables);
        if sentence.variables.is_empty() {
            let text = canonical(&sentence.term);
            let copy = sources.add("copy", format!("{text} ."));
            let (again, errors) = read_all(&sources, copy, &mut Syntax::prolog());
            let is_too_deep = errors.iter().any(|error| error.message.contains("deep"));
            let again: Vec<_> = again.iter().map(|again| canonical(&again.term)).collect();
            assert!(is_too_deep || again == [text.clone()], "{text} reads back as {again:?}");
        }
    }
});
