//! The variants of the WAM that `wamgen explore` makes all agree.

use crate::support::{Folder, Run, repository};

fn results(folder: &Folder) -> serde_json::Value {
    serde_json::from_slice(&folder.read("explore/results.json")).unwrap()
}

/// Checks the WAM's variants against each other, on programs that between them use most of it.
fn check_wam(arguments: &str) -> Folder {
    let folder = Folder::new();
    let names = ["json_roundtrip", "script_exceptions", "type_inference", "pi_digits"];
    let programs = names.map(|name| repository(&format!("tests/cases/programs/{name}.pl")));
    folder.wamgen(&format!("explore --check -g main {arguments}")).args(programs).run().exits(0);
    folder
}

/// Each option is on in some of these and off in others, with and without merging.
const SPREAD: &str = "--opt im,ie,ur,cc --opt ib,ts,rw";

#[test]
fn all_96_variants_of_the_wam_agree() {
    let folder = check_wam("--backend cranelift");
    let sizes: Vec<_> = results(&folder)["variants"]
        .as_array()
        .unwrap()
        .iter()
        .map(|it| it["code_bytes"].clone())
        .collect();
    let variants = results(&folder)["variants"].as_array().unwrap().clone();
    let options: Vec<_> = variants.iter().map(|it| it["options"].as_str().unwrap()).collect();
    assert_eq!(options.len(), 96);
    let size = |set: &str| &sizes[options.iter().position(|it| *it == set).unwrap()];
    for option in ["ie", "ib", "ur", "ts", "cc", "rw"] {
        assert_ne!(size(&format!("im,{option}")), size("im"), "{option} changes nothing");
    }
    assert_ne!(size("im"), size("none"));
}

#[test]
fn variants_agree_through_c() {
    check_wam(&format!("--backend c {SPREAD}"));
}

#[test]
#[cfg(feature = "llvm")]
fn variants_agree_through_llvm_and_on_powerpc() {
    check_wam(&format!("--backend llvm --dispatch switch {SPREAD}"));
    let folder = check_wam(&format!("--backend llvm --target powerpc {SPREAD}"));
    assert_eq!(results(&folder)["setting"]["emulated"], true);
}
