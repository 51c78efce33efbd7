//! Files as editors save them.

use crate::read;

const CLEAN: &str = "% é\na('é').\nb('x\\\ny').\n";

#[test]
fn every_form_gives_the_clean_result() {
    let marked = format!("\u{feff}{CLEAN}");
    let latin1 = |text: &str| text.chars().map(|c| c as u8).collect::<Vec<_>>();
    let forms = [
        marked.clone().into_bytes(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        CLEAN.replace('\n', "\r\n").into_bytes(),
        CLEAN.replace('\n', "\r").into_bytes(),
        CLEAN.trim_end().into(),
        format!("#!/usr/bin/env wamgen\n\x0c\t{CLEAN}").into_bytes(),
        format!(":- encoding(utf8).\n{CLEAN}").into_bytes(),
        latin1(&format!(":- encoding(iso_latin_1).\n{CLEAN}")),
        latin1(CLEAN),
        [&latin1("/* ü */"), CLEAN.as_bytes()].concat(),
    ];
    for form in forms {
        assert_eq!(read(&form), ["a('é')", "b(xy)"], "{form:?}");
    }
}

#[test]
fn declared_latin1_is_not_taken_for_utf8() {
    assert_eq!(read(b":- encoding(iso_latin_1).\n'\xc3\xa9'."), ["'Ã©'"]);
}

#[test]
fn a_directive_governs_only_what_follows_it() {
    let latin1 = ":- encoding(iso_latin_1).";
    let text = format!(
        "/*\n{latin1}\n*/ a('é\\\n'). {latin1} b('é'). % c\n:- encoding(utf8).\nc('é', octet)."
    );
    for line_end in ["\n", "\r\n", "\r"] {
        assert_eq!(read(text.replace('\n', line_end)), ["a('é')", "b('Ã©')", "c('é',octet)"]);
    }
}

#[test]
fn other_encodings_are_named() {
    assert!(read(b"a\0.\0")[0].contains("UTF-16 without a byte-order mark"));
    assert!(read(b"\xff\xfea\0.")[0].contains("not valid UTF-16"));
    assert_eq!(read(":- encoding(koi8)."), ["1:13 unknown encoding `koi8`"]);
    assert_eq!(read(":- encoding(X)."), ["1:13 unknown encoding `X`"]);
}
