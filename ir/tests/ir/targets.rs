//! Names and properties of targets.

use wamgen_ir::{Layout, Target, Type};

#[test]
fn short_names_and_triples_mean_the_same() {
    let powerpc = Target::parse("powerpc").unwrap();
    assert_eq!(powerpc.layout(), Layout { word: Type::I32, big_endian: true });
    for name in ["ppc", "powerpc-linux-gnu", "powerpc-unknown-linux-gnu"] {
        assert_eq!(Target::parse(name).unwrap(), powerpc);
    }
    let board = Target::parse("thumbv7m-none-eabi").unwrap();
    assert_eq!((board.name(), board.cpu()), ("cortex-m3", Some("cortex-m3")));
    assert!(!board.is_hosted() && powerpc.is_hosted() && Target::host().is_host());
}

#[test]
fn refusals_say_why() {
    for (name, expected) in [
        ("powrpc", "unknown target `powrpc`; did you mean `powerpc`?"),
        ("Cortex_M3", "did you mean `cortex-m3`?"),
        ("aarch64-unknown-linux-gun", "did you mean `aarch64-unknown-linux-gnu`?"),
        ("", "unknown target `` (give one of x86-64, powerpc,"),
        ("msp430-none-elf", "addresses must have 32 or 64 bits"),
        ("wasm32-unknown-unknown", "only systems that use ELF objects"),
    ] {
        let message = Target::parse(name).unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
    }
}
