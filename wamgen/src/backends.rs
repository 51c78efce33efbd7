//! The back ends that this wamgen was built with.

use wamgen_ir::{Backend, Target};
use wamgen_pipeline::{Failure, Result};
use wamgen_syntax::Diagnostic;

/// The one that makes the fastest code comes first.
pub(crate) const ALL: &[&dyn Backend] = &[
    #[cfg(feature = "llvm")]
    &wamgen_backend_llvm::Llvm,
    &wamgen_backend_c::C,
    &wamgen_backend_cranelift::Cranelift,
];

pub(crate) fn named(name: &str) -> Result<&'static dyn Backend> {
    let names = || ALL.iter().map(|backend| backend.name());
    ALL.iter().copied().find(|backend| backend.name() == name).ok_or_else(|| {
        let error = match name {
            "llvm" => Diagnostic::general("this wamgen was built without the cargo feature `llvm`"),
            _ => Diagnostic::general(format!("unknown back end `{name}`")).suggest(name, names()),
        };
        Failure::from(
            error.note(format!("the back ends are {}", names().collect::<Vec<_>>().join(", "))),
        )
    })
}

/// The one that compiles soonest, for emulators whose own speed matters little.
pub(crate) fn quickest() -> &'static dyn Backend {
    let cranelift: &dyn Backend = &wamgen_backend_cranelift::Cranelift;
    if cranelift.capabilities(&Target::host()).is_ok() { cranelift } else { ALL[0] }
}

pub(crate) fn for_target(target: &Target) -> impl Iterator<Item = &'static dyn Backend> {
    ALL.iter().copied().filter(|backend| backend.capabilities(target).is_ok())
}
