//! The sample programs give their recorded output on the other hosted targets.

#[path = "../command/cases/running.rs"]
mod running;

use running::check_pair;

#[test]
fn through_c() {
    for target in ["powerpc", "powerpc64le", "aarch64"] {
        check_pair("c", target);
    }
}

#[test]
#[cfg(feature = "llvm")]
fn through_llvm() {
    check_pair("llvm", "powerpc64le");
    check_pair("llvm", "aarch64");
}
