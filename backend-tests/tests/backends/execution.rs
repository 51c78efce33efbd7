//! Builds the suite into executables and runs them, under qemu for other targets.

use wamgen_ir::toolchain::{Inputs, Scratch, Source, Toolchain, write_atomically};
use wamgen_ir::{Backend, Options};

use crate::suite::Suite;
use crate::{C, Cranelift, Llvm, module, options};

const MAIN: &str = r#"
#include <stdint.h>
#include <stdio.h>
void run_all(void);
void report(uint64_t answer) {
    printf("%08lx%08lx\n", (unsigned long)(answer >> 32), (unsigned long)(answer & 0xffffffff));
}
int main(void) { run_all(); return 0; }
"#;

fn run(backend: &dyn Backend, options: &Options) {
    let suite = Suite::new(backend, &options.target);
    run_object(&suite, backend.object(&suite.module, options).unwrap(), options);
}

fn run_object(suite: &Suite, object: Vec<u8>, options: &Options) {
    let toolchain = Toolchain::new(&options.target);
    let sources = vec![Source::new("main.c", MAIN)];
    let inputs = Inputs { objects: vec![object], sources, ..Inputs::default() };
    let scratch = Scratch::new().unwrap();
    let path = scratch.path().join("suite");
    write_atomically(&path, &toolchain.executable(&inputs).unwrap(), true).unwrap();
    let output = toolchain.command(&path).unwrap().output().unwrap();
    let lines = String::from_utf8_lossy(&output.stdout).into_owned();
    let answers: Vec<_> = lines.lines().map_while(|l| u64::from_str_radix(l, 16).ok()).collect();
    let complaints = String::from_utf8_lossy(&output.stderr);
    assert!(complaints.lines().all(|line| line.starts_with("qemu-system")), "{complaints}");
    suite.check(&answers, options.target.name());
    assert!(output.status.success());
}

/// The C compiler's warnings are errors.
fn strict(target: &str, flags: &str) -> Options {
    let target = options(target).target;
    let compiler = Toolchain::new(&target).compiler().to_owned();
    Options::new(target.with_linker(&format!("{compiler} -Wall -Wextra -Werror {flags}")))
}

fn fixed_address(options: Options) -> Options {
    Options { position_independent: false, ..options }
}

macro_rules! executions {
    ($($name:ident: $backend:ident, $options:expr;)+) => {
        $(#[test] fn $name() { run(&$backend, &$options) })+
    };
}

executions! {
    llvm_host: Llvm, fixed_address(options("host"));
    llvm_powerpc: Llvm, fixed_address(options("powerpc"));
    llvm_powerpc_at_any_address: Llvm, options("powerpc");
    llvm_powerpc64le: Llvm, fixed_address(options("powerpc64le"));
    llvm_aarch64: Llvm, fixed_address(options("aarch64"));
    llvm_cortex_m3: Llvm, options("cortex-m3");
    cranelift_host: Cranelift, options("host");
    cranelift_aarch64: Cranelift, options("aarch64");
    c_host_sanitized: C, strict("host", "-O1 -fsanitize=address,undefined");
    c_host_clang: C, Options::new(options("host").target.with_linker("clang -Wall -Wextra -Werror"));
    c_powerpc: C, fixed_address(strict("powerpc", ""));
    c_powerpc64le: C, strict("powerpc64le", "");
    c_aarch64: C, strict("aarch64", "");
    c_cortex_m3: C, strict("cortex-m3", "");
}

/// Without `__GNUC__` the generated file must get by on C11 alone.
#[test]
fn standard_c() {
    let options = options("host");
    let suite = Suite::standard(&options.target);
    let source = Source::new("suite.c", C.text(&suite.module, &options).unwrap());
    let flags = "-c -O0 -std=c11 -pedantic-errors -U__GNUC__ -fno-builtin -fsanitize=undefined";
    let flags: Vec<_> = flags.split(' ').map(str::to_owned).collect();
    let object = Toolchain::new(&options.target).compile(&source, &flags).unwrap();
    run_object(&suite, object, &strict("host", "-fsanitize=undefined"));
}

#[test]
fn generated_c_can_share_a_file_with_the_headers_of_the_library() {
    let options = options("host");
    let program = "import function @atoi(word) -> i32
        export function @link(v0: word) -> i32 {\nblock0:\nv1: i32 = call @atoi(v0)\nreturn v1\n}";
    let text = C.text_avoiding(&module(program, &options.target), &options, |_| true).unwrap();
    let source = Source::new("both.c", text + "#include <stdlib.h>\n#include <unistd.h>\n");
    let assembly = Toolchain::new(&options.target).compile(&source, &["-S".into()]).unwrap();
    let assembly = String::from_utf8(assembly).unwrap();
    assert!(assembly.contains("\nlink:") && assembly.contains("atoi"), "{assembly}");
}
