//! The shape of generated code, where speed or readability depends on it.

use wamgen_ir::Backend;

use crate::suite::Suite;
use crate::{BACKENDS, C, Cranelift, Llvm, module, options};

#[test]
fn c_is_structured() {
    let options = options("x86-64");
    let programs =
        [include_str!("../../programs/control.ir"), include_str!("../../programs/threaded.ir")];
    let text = C.text(&module(&programs.concat(), &options.target), &options).unwrap();
    insta::assert_snapshot!(text[text.find("/* classify */").unwrap()..]);
}

#[test]
fn threaded_handlers_keep_a_jump_each() {
    let options = options("x86-64");
    let module = module(include_str!("../../programs/threaded.ir"), &options.target);
    for backend in [&Llvm as &dyn Backend, &C] {
        let assembly = backend.assembly(&module, &options).unwrap();
        let jumps = assembly.lines().filter(|line| line.contains("jmp") && line.contains('*'));
        assert!(jumps.count() >= 2, "{assembly}");
    }
}

#[test]
fn output_is_the_same_every_time() {
    let options = options("host");
    for backend in BACKENDS {
        let module = module(include_str!("../../programs/tail.ir"), &options.target);
        for make in [Backend::text, Backend::assembly] {
            let text = make(backend, &module, &options).unwrap();
            assert!(
                text.contains("count_down") && text == make(backend, &module, &options).unwrap()
            );
        }
    }
    // Only Cranelift shares the work among threads.
    let module = Suite::new(&Cranelift, &options.target).module;
    let object = || Cranelift.object(&module, &options).unwrap();
    assert!(object() == object());
}

#[test]
fn a_slow_path_gives_its_handler_no_frame() {
    let options = options("x86-64");
    let module = module(include_str!("../../programs/tail.ir"), &options.target);
    let assembly = Llvm.assembly(&module, &options).unwrap();
    let (_, handler) = assembly.split_once("\nsometimes_slow_:").unwrap();
    let (handler, _) = handler.split_once(".Lfunc_end").unwrap();
    assert!(!["push", "%rsp", "call"].iter().any(|word| handler.contains(word)), "{handler}");
}
