//! The text form prints what it reads, and refuses what it cannot read.

use wamgen_ir::{parse, verify};

const EVERYTHING: &str = include_str!("everything.ir");

#[test]
fn every_construct_reads_back() {
    let module = parse(EVERYTHING).unwrap();
    verify(&module).unwrap();
    assert_eq!(module.to_string(), EVERYTHING);
}

#[test]
fn errors_give_the_line_and_the_cause() {
    let function = |body| format!("function @f(v0: i8) {{\nblock0:\n{body}\n}}");
    for (body, expected) in [
        ("v1: i8 = frob v0", "line 3: expected an operator, found `frob`"),
        ("v0: i16 = copy v0", "line 3: v0 has type i8"),
        ("return 256:i8", "line 3: `256` is no value of i8"),
        ("return v7", "line 3: v7 is neither assigned nor declared"),
        ("call @g()", "line 3: `@g` is unknown"),
        ("return\nblock2:", "line 4: blocks are numbered in order, from 0"),
        ("block1:\nreturn", "line 3: the block before this one has no terminator"),
        ("v1: i8 = not v0", "line 3: the last block has no terminator"),
    ] {
        assert_eq!(parse(&function(body)).unwrap_err().to_string(), expected);
    }
}

#[test]
fn damaged_text_never_panics() {
    let mut refused = 0;
    for place in 0..EVERYTHING.len() {
        for replacement in ["", "é", "9"] {
            let text = [&EVERYTHING[..place], replacement, &EVERYTHING[place + 1..]].concat();
            refused += usize::from(parse(&text).map_or(true, |module| verify(&module).is_err()));
        }
    }
    assert!(refused > EVERYTHING.len());
}
