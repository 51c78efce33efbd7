//! Random programs give the same answers as in SWI-Prolog, however they are run.
//!
//! `WAMGEN_RANDOM_PROGRAMS=10000` makes a long run of it.

mod generator;

use generator::{DRIVER, Generator};

use crate::support::{Folder, Run};

const PROGRAMS_PER_FILE: u64 = 100;

/// SWI-Prolog 9.0 compiles `p(1) :- _ = f(A), q(A, A)` as if the last two were different variables. So its
/// unifications are made into calls.
const SWIPL: &str = "swipl --traditional -q -t halt \
    -g 'assertz(goal_expansion(A = B, same(A, B))), consult(main), main'";

/// Each script prints the answers of `main.pl`. `quick` is how many programs to try, unless more are asked for.
fn agree_with_swipl(scripts: &[&str], quick: u64) {
    let total =
        std::env::var("WAMGEN_RANDOM_PROGRAMS").map_or(quick, |count| count.parse().unwrap());
    let mut differences = Vec::new();
    for first in (0..total).step_by(PROGRAMS_PER_FILE as usize) {
        let programs: String = (first..first + PROGRAMS_PER_FILE).map(Generator::program).collect();
        let folder =
            Folder::with(&[("main.pl", &format!(":- discontiguous(query/2).{DRIVER}{programs}"))]);
        let expected = folder.shell(SWIPL).run().exits(0).stdout;
        assert!(expected.lines().count() > PROGRAMS_PER_FILE as usize);
        for script in scripts {
            let found = folder.shell(script).run().exits(0).stdout;
            let mut lines = found.lines().zip(expected.lines());
            match lines.find(|(found, expected)| found != expected) {
                None => assert_eq!(found.len(), expected.len()),
                Some((found, expected)) => {
                    let number = expected.split(':').next().unwrap().parse().unwrap();
                    let program = Generator::program(number);
                    differences
                        .push(format!("{script} on\n{program}found {found}\nswipl {expected}"));
                }
            }
        }
    }
    assert!(differences.is_empty(), "{}", differences.join("\n\n"));
}

#[test]
fn compiled() {
    agree_with_swipl(
        &[
            "$WAMGEN run main.pl -g main",
            "$WAMGEN run main.pl -g 'set_prolog_flag(gc_stress, true), main'",
        ],
        400,
    );
}

#[test]
fn consulted() {
    agree_with_swipl(
        &["$WAMGEN run -g 'set_prolog_flag(gc_stress, true), consult(main), main'"],
        400,
    );
}

#[test]
fn on_other_variants() {
    let variants = ["none", "im,ie,ur", "ib,ts,cc,rw"];
    let scripts = variants
        .map(|options| format!("$WAMGEN run main.pl -g main --backend cranelift --opt {options}"));
    agree_with_swipl(&scripts.each_ref().map(String::as_str), 100);
}

#[test]
fn as_native_code() {
    let build = "$WAMGEN build main.pl -g main --native -o main && ./main";
    agree_with_swipl(&[build], 100);
}

/// Adds every clause of `main.pl` to the database. After its first rounds each has been compiled.
const ASSERTING: &str = "open('main.pl', read, Text), repeat, read(Text, Clause), \
    ( Clause == end_of_file -> ! ; Clause = (:- _) -> fail ; assertz(Clause), fail )";

/// Scripts that run `./wam`, which has only the quick compiler.
fn with_the_quick_compiler(build: &str, run: &str) {
    let folder = Folder::new();
    folder.wamgen(build).run().exits(0);
    let run = format!("{run} {}", folder.path("wam").display());
    let warm_up = "forall(between(1, 40, _), with_output_to(atom(_), main))";
    agree_with_swipl(
        &[
            &format!("{run} main.pl -g main"),
            &format!("{run} main.pl --dialect swi -g 'set_prolog_flag(gc_stress, true), main'"),
            &format!("{run} -g \"{ASSERTING}\" -g main"),
            &format!("{run} -g \"{ASSERTING}\" -g '{warm_up}' -g main"),
        ],
        200,
    );
}

#[test]
fn consulted_and_asserted_without_a_host() {
    with_the_quick_compiler("build", "");
}

#[test]
#[cfg(feature = "llvm")]
fn consulted_and_asserted_on_powerpc() {
    with_the_quick_compiler("build --target powerpc", "qemu-ppc");
}
