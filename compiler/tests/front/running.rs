//! Accepted programs compute what they should.

use std::cell::RefCell;

use wamgen_compiler::Options;
use wamgen_ir::Type;
use wamgen_ir::interpret::Interpreter;

use crate::{NARROW, WIDE, accepted, accepted_files, samples};

/// Added to each file of `run`.
pub const HARNESS: &str = r"
:- export(main/0).
:- pred main + semidet.
:- pred record(+, +) :: int64 * int64 + foreign.
:- pred expect/2 + unfold.
expect(Actual, Expected) :- record(cast(int64, Actual), cast(int64, Expected)).
";

#[test]
fn every_expectation_holds() {
    for (name, text) in samples("run") {
        let lines: Vec<&str> = text.lines().filter(|line| line.contains("expect(")).collect();
        for layout in [WIDE, NARROW] {
            let source = format!("{text}{HARNESS}");
            let module = accepted_files(&[(&name, &source)], &Options::new(layout)).module;
            let records = RefCell::new(Vec::new());
            let mut interpreter = Interpreter::new(&module);
            interpreter.import("record", |_, pair| {
                records.borrow_mut().push((pair[0] as i64, pair[1] as i64));
                Ok(0)
            });
            let state = interpreter.call("machine_state_bytes", &[]).ok();
            let state =
                state.map(|bytes| interpreter.memory.allocate_bytes(vec![0; bytes as usize]));
            let outcome = interpreter.call("main", state.as_slice());

            let records = records.borrow();
            for (line, (actual, expected)) in lines.iter().zip(records.iter()) {
                assert_eq!(actual, expected, "{name}, {layout:?}: {line}");
            }
            assert_eq!(outcome, Ok(1), "{name}, before {:?}", lines.get(records.len()));
            assert_eq!(records.len(), lines.len(), "{name}");
        }
    }
}

#[test]
fn lights_follows_the_c_convention() {
    let module = accepted(include_str!("../../../tests/cases/improlog/lights.ipl")).module;
    let mut interpreter = Interpreter::new(&module);
    let output = interpreter.memory.allocate(4);
    let mut result = |name, inputs: &[u64]| {
        interpreter.call(name, &[inputs, &[output]].concat()).unwrap();
        interpreter.memory.load(Type::I32, output).unwrap()
    };
    // More steps than the interpreter has frames.
    assert_eq!(result("after", &[0, 200_000]), 2);
    assert_eq!(result("undone", &[5]), 2);
    assert_eq!(result("undone", &[Type::I32.wrap(-5i64 as u64)]), 1);
    assert_eq!([0, 1, 2].map(|colour| interpreter.call("may_go", &[colour]).unwrap()), [0, 1, 1]);
}

#[test]
fn foreign_predicates_follow_their_assertions() {
    let text = "
        :- export(run/2).
        :- pred twice(+, -) :: int32 * int32 + foreign(c_twice) + returns.
        :- pred halve(+, -) :: int32 * int32 + foreign + semidet.
        :- pred bump(+) :: mut(int32) + foreign.
        :- pred run(+, -) :: int32 * int32.
        run(X, Y) :-
            M = initmut(int32, ~twice(X)),
            ( bump(M), halve(X, Half) -> Y = M@ + Half ; call(pred(twice/2), M@, Y) ).";
    let module = accepted(text).module;
    let mut interpreter = Interpreter::new(&module);
    interpreter.import("c_twice", |_, arguments| Ok(arguments[0] * 2));
    interpreter.import("halve", |memory, arguments| {
        memory.store(Type::I32, arguments[1], arguments[0] / 2)?;
        Ok((arguments[0] % 2 == 0).into())
    });
    interpreter.import("bump", |memory, arguments| {
        let old = memory.load(Type::I32, arguments[0])?;
        memory.store(Type::I32, arguments[0], old + 1).map(|()| 0)
    });
    let output = interpreter.memory.allocate(4);
    for (input, expected) in [(10, 26), (7, 28)] {
        assert_eq!(interpreter.call("run", &[input, output]), Ok(1));
        assert_eq!(interpreter.memory.load(Type::I32, output), Ok(expected));
    }
}
