//! The types, constants and exports that the machine's description declares for its host. The build
//! script derives them, so their documentation is in `wam-spec/machine/embedding`.

// An export's type has the export's name, and the host needs only some of what is declared.
#![allow(non_camel_case_types, dead_code, clippy::enum_variant_names)]

use std::ffi::c_void;

include!(concat!(env!("OUT_DIR"), "/protocol.rs"));
