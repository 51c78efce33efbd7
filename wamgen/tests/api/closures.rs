//! Predicates in Rust.

use std::panic::{AssertUnwindSafe, catch_unwind};

use wamgen::Term;

use crate::{STOCK, answers, ball, engine, error};

#[test]
fn a_closure_reads_binds_fails_and_keeps_state() {
    let engine = &mut engine();
    let mut total = 0;
    let add = move |call: &mut wamgen::Call| {
        let amount = call.integer(0)?;
        total += amount;
        call.unify(1, total);
        Ok(amount != 0)
    };
    engine.define("add", 2, add).unwrap();
    assert_eq!(answers(engine, "member(_N, [1, 0, 2]), add(_N, X)"), "X = 1 ; X = 3");
    assert_eq!(answers(engine, "add(1, 100)"), "");
    assert!(engine.load("twice(X) :- add(1, _), add(1, X).").unwrap().is_empty());
    assert_eq!(answers(engine, "twice(X)"), "X = 6");
    engine.define("add", 2, |_| Ok(false)).unwrap();
    assert_eq!(answers(engine, "twice(X)"), "");
}

#[test]
fn variables_keep_their_identity() {
    let engine = &mut engine();
    let reverse = |call: &mut wamgen::Call| {
        call.unify(1, Term::list(call.list(0)?.iter().rev()));
        Ok(true)
    };
    engine.define("reverse", 2, reverse).unwrap();
    assert_eq!(
        answers(engine, "reverse([A, f(B)], X), A = 1, B = 2"),
        "A = 1, B = 2, X = [f(2),1]"
    );
    assert!(ball(error(engine, "reverse([a|_], _)")).starts_with("error(instantiation_error,"));
    assert!(ball(error(engine, "_X = [_X], reverse(_X, _)")).contains("acyclic_term"));
}

#[test]
fn a_closure_throws_what_prolog_can_catch() {
    let engine = &mut engine();
    engine.define("refuse", 1, |call| Err(Term::compound("no", [call.float(0)?]))).unwrap();
    assert_eq!(answers(engine, "catch(refuse(2), no(X), true)"), "X = 2.0");
    let expected = "error(type_error(float,a),context(/(refuse,1),_0))";
    assert_eq!(ball(error(engine, "refuse(a)")), expected);
}

#[test]
fn a_closure_replaces_any_predicate_but_an_iso_one() {
    let engine = &mut engine();
    let refused = engine.define("atom_length", 2, |_| Ok(true)).unwrap_err();
    assert!(ball(refused).starts_with("error(permission_error(modify,static_procedure,"));
    assert!(
        ball(engine.define("wide", usize::MAX, |_| Ok(true)).unwrap_err()).contains("max_arity")
    );
    engine.define("succ", 2, |_| Ok(true)).unwrap();
    engine.load("mine :- succ(a, b).").unwrap();
    assert_eq!(answers(engine, "mine, atom_length(ab, X)"), "X = 2");
}

#[test]
fn a_panic_reaches_the_caller_and_leaves_the_engine_whole() {
    let engine = &mut engine();
    engine.define("explode", 0, |_| panic!("boom")).unwrap();
    for goal in [
        "call_cleanup(catch(explode, _, true), write(clean))",
        "catch(explode, '$aborted', write(clean)) ; true",
        "call_cleanup(member(_, [1, 2]), (write(clean), explode))",
    ] {
        let panic = catch_unwind(AssertUnwindSafe(|| engine.query(goal).first())).unwrap_err();
        assert_eq!(panic.downcast_ref(), Some(&"boom"));
        assert_eq!(engine.take_output(), "clean");
        assert_eq!(answers(engine, "X = 1"), "X = 1");
    }
}

#[test]
fn a_writer_that_panics_or_fails_does_not_end_the_process() {
    struct Broken;
    impl std::io::Write for Broken {
        fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
            assert!(bytes != b"panic");
            Err(std::io::ErrorKind::BrokenPipe.into())
        }

        fn flush(&mut self) -> std::io::Result<()> {
            Ok(())
        }
    }
    let engine = &mut STOCK.engine_builder().output(Broken).error_output(Broken).build().unwrap();
    assert!(ball(error(engine, "write(a)")).starts_with("error(io_error("));
    assert!(ball(error(engine, "write(user_error, a)")).starts_with("error(io_error("));
    assert!(catch_unwind(AssertUnwindSafe(|| engine.query("write(panic)").first())).is_err());
    assert_eq!(answers(engine, "X = 1"), "X = 1");
}
