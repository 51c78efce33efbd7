//! Engines give back all that they take. This is a program of its own, since it measures the process.

use wamgen::Emulator;

/// Bytes of address space, bytes that are resident, and open files.
fn usage() -> [usize; 3] {
    let status = std::fs::read_to_string("/proc/self/status").unwrap();
    let bytes = |field| {
        let line = status.lines().find_map(|line| line.strip_prefix(field)).unwrap();
        line.trim().trim_end_matches(" kB").parse::<usize>().unwrap() << 10
    };
    [bytes("VmSize:"), bytes("VmRSS:"), std::fs::read_dir("/proc/self/fd").unwrap().count()]
}

#[track_caller]
fn stays_flat(rounds: usize, mut round: impl FnMut(usize)) {
    (0..rounds / 10).for_each(&mut round);
    let before = usage();
    (0..rounds).for_each(&mut round);
    let after = usage();
    let grew = |index: usize| after[index].saturating_sub(before[index]);
    assert!(grew(0) < 1 << 20 && grew(1) < 1 << 20 && grew(2) == 0, "{before:?} became {after:?}");
}

#[test]
fn memory_stays_flat() {
    let emulator = Emulator::stock().unwrap();
    stays_flat(10_000, |round| {
        let mut engine = emulator.engine_builder().capture_output().build().unwrap();
        let ballast = vec![1u8; 4096];
        engine.define("weight", 0, move |_| Ok(!ballast.is_empty())).unwrap();
        if round % 20 == 0 {
            engine.load("fact(1). fact(2).").unwrap();
        }
        let goal =
            "weight, assertz(kept(f(_))), open('/dev/null', read, _), write(a), member(_, [1, 2])";
        let mut solutions = engine.query(goal).into_iter();
        solutions.next().unwrap().unwrap();
    });

    let mut engine = emulator.engine().unwrap();
    stays_flat(100_000, |round| {
        let query = engine.query("atom_length(Name, _), member(_, [1, 2])");
        assert!(query.bind("Name", format!("atom {round}")).first().unwrap().is_some());
    });

    stays_flat(20, |_| drop(Emulator::stock().unwrap().engine().unwrap()));
}
