//! The interpreter's own promises. The back ends' tests check its arithmetic against theirs.

use wamgen_ir::interpret::Interpreter;
use wamgen_ir::{parse, verify};

#[test]
fn the_example_in_the_manual_runs() {
    let example = include_str!("../../../docs/ir.md").split("```\n").nth(1).unwrap();
    let module = parse(example).unwrap();
    verify(&module).unwrap();
    assert_eq!(module.to_string(), example);
    assert_eq!(Interpreter::new(&module).call("gcd", &[1071, 462]), Ok(21));
}

const ACCESSES: &str = r#"layout i32 big
data @constant {
    "abcd"
}
import function @twice(i32) -> i32
function @double(v0: i32) {
block0:
    v1: i32 = load [v0]
    v1: i32 = call @twice(v1)
    store [v0], v1
    return
}
function @spin() {
block0:
    jump block1
block1:
    jump block1
}"#;

#[test]
fn memory_has_the_byte_order_of_the_module() {
    let module = parse(ACCESSES).unwrap();
    let mut interpreter = Interpreter::new(&module);
    interpreter.import("twice", |_, args| Ok(args[0] * 2));
    let cell = interpreter.memory.allocate_bytes([0, 0, 0, 0x81]);
    interpreter.call("double", &[cell]).unwrap();
    assert_eq!(interpreter.memory.read(cell, 4).unwrap(), [0, 0, 1, 2]);
}

#[test]
fn undefined_behaviour_traps() {
    let module = parse(ACCESSES).unwrap();
    let mut interpreter = Interpreter::new(&module);
    interpreter.import("twice", |_, _| Ok(0));
    interpreter.fuel = 100;
    let cell = interpreter.memory.allocate(8);
    let constant = interpreter.address("constant").unwrap();
    let mut trap = |name, args: &[u64]| interpreter.call(name, args).unwrap_err().0;
    assert!(trap("double", &[cell + 8]).starts_with("@double, block0: cannot read 4 bytes"));
    assert!(trap("double", &[cell + 2]).ends_with("is not aligned for i32"));
    assert!(trap("double", &[constant]).contains("cannot write"));
    assert_eq!(trap("spin", &[]), "@spin, block1: out of fuel");
}
