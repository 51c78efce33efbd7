//! Code compiled into this process.

use std::cell::RefCell;
use std::sync::atomic::{AtomicU32, Ordering};

use wamgen_ir::{Backend, Error, Jit, Optimisation, Options};

use crate::suite::Suite;
use crate::{BACKENDS, C, Cranelift, Llvm, module, options};

thread_local!(static ANSWERS: RefCell<Vec<u64>> = const { RefCell::new(Vec::new()) });

extern "C" fn report(answer: u64) {
    ANSWERS.with_borrow_mut(|answers| answers.push(answer));
}

/// Calls an export that takes no arguments. If it has no result, the number means nothing.
fn call(jit: &Jit, name: &str) -> u64 {
    // SAFETY: the tests name only functions of this type, or ones that differ by having no result.
    let function: extern "C" fn() -> u64 =
        unsafe { std::mem::transmute(jit.address(name).unwrap()) };
    function()
}

fn run(backend: &dyn Backend, optimisation: Optimisation) {
    let options = Options { optimisation, ..options("host") };
    let suite = Suite::new(backend, &options.target);
    let jit = backend.jit(&suite.module, &options, &[("report", report as *const () as usize)]);
    call(&jit.unwrap(), "run_all");
    suite.check(&ANSWERS.take(), backend.name());
}

#[test]
fn llvm() {
    run(&Llvm, Optimisation::Quick);
    run(&Llvm, Optimisation::Full);
}

#[test]
fn cranelift() {
    run(&Cranelift, Optimisation::Quick);
    run(&Cranelift, Optimisation::Full);
}

#[test]
fn c() {
    run(&C, Optimisation::Full);
}

const FIRST: &str = r#"
export data @seven {
    "\07"
}
export handler @finish(v0: word, v1: word, v2: word, v3: word, v4: word, v5: i64) -> i64 {
block0:
    return v5
}"#;

const SECOND: &str = "
import data @seven
import handler @finish(word, word, word, word, word, i64) -> i64
handler @start(v0: word, v1: word, v2: word, v3: word, v4: word, v5: i64) -> i64 {
block0:
    v6: i8 = load [@seven]
    v7: i64 = zext v6
    v5: i64 = mul v5, v7
    tail_call @finish(v0, v1, v2, v3, v4, v5)
}
export function @answer() -> i64 {
block0:
    v0: i64 = call @start(0:word, 0:word, 0:word, 0:word, 0:word, 6:i64)
    return v0
}";

#[test]
fn modules_from_other_threads_use_each_other() {
    let options = &options("host");
    for backend in BACKENDS {
        let compile = |text, imports| backend.jit(&module(text, &options.target), options, imports);
        let first = compile(FIRST, &[]).unwrap();
        let imports = ["seven", "finish"].map(|name| (name, first.address(name).unwrap()));
        let others = std::thread::scope(|scope| {
            let threads = [(); 2].map(|()| scope.spawn(|| compile(SECOND, &imports).unwrap()));
            threads.map(|thread| thread.join().unwrap())
        });
        for other in others {
            assert_eq!((call(&other, "answer"), other.address("start")), (42, None));
        }
        assert!(
            matches!(compile(SECOND, &[]), Err(Error::UndefinedSymbol(name)) if name == "seven")
        );
    }
}

const POLL: &str = "
import data @flags
export function @poll() -> i64 {
block0:
    v0: i32 = load [@flags]
    store [@flags, 4], 1:i32
    jump block1
block1:
    fence
    v1: i32 = load [@flags]
    v2: bool = eq v1, v0
    branch v2, block1, block2
block2:
    v3: i64 = zext v1
    return v3
}";

#[test]
fn a_loop_sees_what_another_thread_writes() {
    let options = &options("host");
    for backend in BACKENDS {
        let flags @ [signal, started] = &[AtomicU32::new(0), AtomicU32::new(0)];
        let imports = [("flags", flags.as_ptr() as usize)];
        let jit = backend.jit(&module(POLL, &options.target), options, &imports).unwrap();
        std::thread::scope(|scope| {
            let poller = scope.spawn(|| call(&jit, "poll"));
            while started.load(Ordering::SeqCst) == 0 {
                std::thread::yield_now();
            }
            signal.store(5, Ordering::SeqCst);
            assert_eq!(poller.join().unwrap(), 5);
        });
    }
}
