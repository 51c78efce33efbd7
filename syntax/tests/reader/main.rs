//! The reader, from bytes to terms and messages.

mod files;
mod mistakes;
mod round_trip;
mod terms;

use wamgen_syntax::{Sources, Syntax, canonical, read_all};

/// Each sentence in canonical form, then each error as `line:column message`.
fn read_in(mut syntax: Syntax, bytes: &[u8]) -> Vec<String> {
    let mut sources = Sources::new();
    let file = match sources.add_bytes("test.pl", bytes) {
        Ok(file) => file,
        Err(error) => return vec![error.message],
    };
    let (sentences, errors) = read_all(&sources, file, &mut syntax);
    let errors = errors.iter().map(|error| {
        assert!(sources.render(error, false).contains("test.pl:"));
        let (line, column) = sources.line_column(error.span().unwrap());
        format!("{line}:{column} {}", error.message)
    });
    sentences.iter().map(|sentence| canonical(&sentence.term)).chain(errors).collect()
}

fn read(text: impl AsRef<[u8]>) -> Vec<String> {
    read_in(Syntax::prolog(), text.as_ref())
}
