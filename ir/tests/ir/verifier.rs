//! Each file of tests/verifier must get exactly the errors that its comments state.

use wamgen_ir::{LocalId, Statement, parse, verify};

#[test]
fn errors_are_where_the_comments_say() {
    let directory = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/verifier");
    for entry in std::fs::read_dir(directory).unwrap() {
        let path = entry.unwrap().path();
        let text = std::fs::read_to_string(&path).unwrap();
        let errors = verify(&parse(&text).unwrap()).unwrap_err().0;
        let expected: Vec<_> = text.lines().filter_map(|l| l.split_once("; error: ")).collect();
        assert_eq!(errors.len(), expected.len(), "{}: {errors:#?}", path.display());
        for (error, (code, message)) in errors.iter().zip(expected) {
            let is_statement = code.starts_with(' ');
            let ending = match is_statement {
                true => format!("`{}`: {message}", code.trim()),
                false => format!(": {message}"),
            };
            assert!(error.starts_with('@') && error.ends_with(&ending), "{error} <> {ending}");
        }
    }
}

#[test]
fn a_missing_local_is_named() {
    let mut module = parse("function @f() {\nblock0:\nreturn\n}").unwrap();
    let body = module.functions.values_mut().next().unwrap().body.as_mut().unwrap();
    let copy = Statement::Copy { to: LocalId(4), from: LocalId(5).into() };
    body.blocks.values_mut().next().unwrap().statements.push(copy);
    let error = verify(&module).unwrap_err().to_string();
    assert_eq!(error, "@f, block0, `v4: ? = copy v5`: v4 does not exist");
}
