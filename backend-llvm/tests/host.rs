//! A program that uses LLVM itself, before it uses the back end.

use inkwell::context::Context;
use wamgen_backend_llvm::Llvm;
use wamgen_ir::{Backend, Module, Options, Target};

#[test]
fn a_host_can_call_llvm_first() {
    let context = Context::create();
    assert_eq!(context.f64_type().const_float(2.5).get_constant(), Some((2.5, false)));
    let target = Target::host();
    let object = Llvm.object(&Module::new(target.layout()), &Options::new(target)).unwrap();
    assert!(object.starts_with(b"\x7fELF"));
}
