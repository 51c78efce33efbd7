//! What a host that embeds an engine relies on: its threads, its files and its build.

use std::process::Command;

use wamgen::Error;

use crate::{answers, engine, value};

#[test]
fn processor_time_goes_on_in_another_thread() {
    let mut engine = engine();
    let before = value(&mut engine, "repeat, statistics(runtime, [X, _]), X > 50, !");
    let after = std::thread::spawn(move || value(&mut engine, "statistics(runtime, [X, _])"));
    assert!(after.join().unwrap().as_integer() >= before.as_integer());
}

#[test]
fn a_text_file_is_never_an_image() {
    let (engine, folder) = (&mut engine(), tempfile::tempdir().unwrap());
    let path = folder.path().join("rules.pl");
    std::fs::write(&path, "size(1).").unwrap();
    engine.load_text_file(&path).unwrap();
    std::fs::write(&path, include_bytes!("../command/kept/version1.img")).unwrap();
    let Err(Error::File(problem)) = engine.load_text_file(&path) else { panic!("it was loaded") };
    assert!(problem.to_string().contains("it is an image"), "{problem}");
    assert_eq!(answers(engine, "size(X)"), "X = 1");
}

/// docs.rs has no LLVM, and builds the crate in this way too.
#[test]
fn without_default_features_the_crate_is_light() {
    let mut tree = Command::new(env!("CARGO"));
    tree.args(
        "tree --locked --package wamgen --no-default-features --edges no-dev --prefix none"
            .split(' '),
    );
    let crates = String::from_utf8(tree.output().unwrap().stdout).unwrap();
    let has = |name| crates.lines().any(|line| line.split(' ').next() == Some(name));
    assert!(has("wamgen-runtime"), "{crates}");
    for name in ["clap", "csv", "indicatif", "llvm-sys", "rustyline", "wamgen-measure"] {
        assert!(!has(name), "{name}");
    }
    let manifest = include_str!("../../Cargo.toml");
    assert!(manifest.contains("[package.metadata.docs.rs]\nno-default-features = true"));
}
