//! What a back end cannot do is refused in plain words, and never ends the process.

use wamgen_ir::{Backend, Dispatch, Options};

use crate::{BACKENDS, C, Cranelift, Llvm, module, options};

const TAIL: &str = include_str!("../../programs/tail.ir");
const THREADED: &str = include_str!("../../programs/threaded.ir");
const CALLS: &str = include_str!("../../programs/calls.ir");

fn refusal(backend: &dyn Backend, text: &str, options: &Options) -> String {
    backend.object(&module(text, &options.target), options).unwrap_err().to_string()
}

#[test]
fn missing_targets() {
    assert_eq!(
        refusal(&Cranelift, CALLS, &options("powerpc")),
        "the cranelift back end cannot generate code for powerpc, only for x86-64 and aarch64; \
         use --backend llvm or --backend c"
    );
    assert!(refusal(&Llvm, CALLS, &options("m68k-unknown-linux-gnu")).contains("the c back end"));
}

#[test]
fn missing_dispatch_forms() {
    for backend in [&Llvm as &dyn Backend, &C] {
        let message = refusal(backend, TAIL, &options("powerpc"));
        assert!(message.contains("no tail dispatch for powerpc"), "{message}");
        assert!(message.ends_with("use threaded or switch"), "{message}");
    }
    assert!(refusal(&Cranelift, THREADED, &options("x86-64")).ends_with("use tail or switch"));
    let typo = "thredded".parse::<Dispatch>().unwrap_err().to_string();
    assert!(typo.ends_with("did you mean `threaded`?"));
}

#[test]
fn unknown_processors() {
    let with = |target, cpu| Options::new(options(target).target.with_cpu(cpu));
    for backend in BACKENDS {
        let message = refusal(backend, CALLS, &with("x86-64", "haswel"));
        assert!(message.contains("did you mean") && message.contains("haswell"), "{message}");
    }
    // LLVM knows these, and would abort on them.
    for options in [with("x86-64", "i486"), with("armv7-unknown-linux-gnueabi", "cortex-m3")] {
        assert!(refusal(&Llvm, CALLS, &options).contains("knows no processor"));
    }
}

#[test]
fn another_target_cannot_run_here() {
    let options = options("powerpc");
    for backend in BACKENDS {
        let error = backend.jit(&module(CALLS, &options.target), &options, &[]).unwrap_err();
        assert!(error.to_string().starts_with("code for powerpc cannot run in this process"));
    }
}

#[test]
fn llvm_serves_triples_that_have_no_short_name() {
    let triples = "thumbv6m-none-eabi thumbv7em-none-eabihf thumbv8m.main-none-eabi \
        thumbv8m.base-none-eabi armv7-unknown-linux-gnueabihf arm-unknown-linux-gnueabi \
        armebv7r-none-eabi riscv32imac-unknown-none-elf riscv32i-unknown-none-elf \
        riscv64gc-unknown-linux-gnu i686-unknown-linux-gnu powerpc64-unknown-linux-gnu \
        powerpc-unknown-none-eabi aarch64-unknown-none aarch64_be-unknown-linux-gnu \
        x86_64-unknown-linux-musl x86_64-unknown-freebsd s390x-unknown-linux-gnu";
    for options in triples.split_whitespace().map(options) {
        let has_tail = Llvm.choose_dispatch(&options.target, Some(Dispatch::Tail)).is_ok();
        let text = [CALLS, THREADED, if has_tail { TAIL } else { "" }].concat();
        let object = Llvm.object(&module(&text, &options.target), &options).unwrap();
        assert!(object.starts_with(b"\x7fELF"));
    }
}
