//! Running goals.

use wamgen::{Error, Term};

use crate::{answers, ball, engine, error, value};

#[test]
fn solutions_come_in_order_with_their_names() {
    let engine = &mut engine();
    assert_eq!(
        answers(engine, "member(Z-A, [1-a, 2-b]), _Hidden = Z."),
        "Z = 1, A = a ; Z = 2, A = b"
    );
    assert_eq!(answers(engine, "true ; true"), "true ; true");
    assert_eq!(answers(engine, "fail"), "");
    assert_eq!(answers(engine, "member(X, [1, 2]), !"), "X = 1");
    assert_eq!(answers(engine, "X = f(Y, _, Y), Y = Z"), "X = f(_0,_1,_0), Y = _0, Z = _0");
}

#[test]
fn solutions_are_found_only_when_asked_for() {
    let engine = &mut engine();
    let solutions = engine.query("between(1, inf, X), write(X)").into_iter().take(3);
    let found: Vec<_> =
        solutions.map(|solution| solution.unwrap()["X"].as_integer().unwrap()).collect();
    assert_eq!(found, [1, 2, 3]);
    assert_eq!(engine.take_output(), "123");
    drop(engine.query("write(never)").into_iter());
    assert_eq!(engine.take_output(), "");
}

#[test]
fn bound_values_are_never_read_as_text() {
    let engine = &mut engine();
    let solution = engine.query("atom_length(_Name, X)").bind("_Name", "é'), halt. %\0").first();
    assert_eq!(solution.unwrap().unwrap().to_string(), "X = 13");
    let shared = engine.query("A = 1").bind("A", Term::Variable(7)).first();
    assert_eq!(shared.unwrap().unwrap().to_string(), "A = 1");
    assert_eq!(engine.query("X = X").bind("X", 1).bind("X", 2).first().unwrap(), None);
    let goal = Term::compound("succ", [Term::from(1), Term::Variable(0)]);
    let solution =
        engine.query("_Goal, X = X").bind("_Goal", goal).bind("X", Term::Variable(0)).first();
    assert_eq!(solution.unwrap().unwrap().to_string(), "X = 2");
    let unknown = engine.query("X = 1").bind("Y", 1).first().unwrap_err();
    assert!(matches!(unknown, Error::UnknownVariable(name) if name == "Y"));
}

#[test]
fn dropping_the_solutions_runs_clean_up() {
    let engine = &mut engine();
    let goal = "setup_call_cleanup(write('<'), member(_, [1, 2]), write('>'))";
    let mut solutions = engine.query(goal).into_iter();
    solutions.next().unwrap().unwrap();
    drop(solutions);
    assert_eq!(engine.take_output(), "<>");

    let mut solutions = engine.query(goal).into_iter();
    solutions.next().unwrap().unwrap();
    std::mem::forget(solutions);
    assert_eq!(answers(engine, "write(next)"), "true");
    assert_eq!(engine.take_output(), "<>next");

    let thrown = engine.query("call_cleanup(member(_, [1, 2]), throw(late))").first();
    assert_eq!(ball(thrown.unwrap_err()), "late");
}

#[test]
fn an_exception_has_its_term_and_a_sentence_and_ends_the_solutions() {
    let engine = &mut engine();
    let items: Vec<_> = engine.query("member(Y, [1, 0, 2]), X is 6 // Y").into_iter().collect();
    let [Ok(first), Err(second)] = &items[..] else { panic!("{items:?}") };
    assert_eq!(first["X"], Term::from(6));
    assert!(second.to_string().contains("division by zero"), "{second}");
    assert!(ball(second.clone()).starts_with("error(evaluation_error(zero_divisor),"));
    assert_eq!(error(engine, "throw(oops(1))").to_string(), "unhandled exception: oops(1)");
    assert!(error(engine, "membr(_, _)").to_string().contains("did you mean member/2"));
    assert!(ball(error(engine, "_")).starts_with("error(instantiation_error,"));
    assert_eq!(value(engine, "X = fine"), Term::from("fine"));
}

#[test]
fn a_syntax_error_has_its_place() {
    let engine = &mut engine();
    for (goal, line, column) in
        [("true,\n  foo bar", 2, 7), ("", 1, 1), ("write(a). write(b).", 1, 9)]
    {
        let Error::Syntax(errors) = error(engine, goal) else { panic!("{goal}") };
        let place = errors[0].place().unwrap();
        assert_eq!((&*place.file, place.line, place.column), ("<query>", line, column), "{goal}");
    }
    assert_eq!(engine.take_output(), "");
    assert!(matches!(error(engine, "atom_to_term('a b', _, _)"), Error::Exception(_)));
}

#[test]
fn halting_ends_the_engine_and_not_the_process() {
    let engine = &mut engine();
    assert!(matches!(error(engine, "write(bye), halt(3)"), Error::Halted(3)));
    assert_eq!(engine.take_output(), "bye");
    assert!(matches!(error(engine, "true"), Error::Halted(3)));
    assert!(matches!(engine.load("a."), Err(Error::Halted(3))));
    assert!(matches!(engine.define("a", 0, |_| Ok(true)), Err(Error::Halted(3))));
}

#[test]
fn variables_and_inputs_survive_the_collector() {
    let engine = &mut engine();
    answers(engine, "set_prolog_flag(gc_stress, true)");
    let goal = "member(_N, _Sizes), numlist(1, _N, _L), msort(_L, _S), sum_list(_S, Sum), atomic_list_concat([_Name, Sum], X)";
    let solutions =
        engine.query(goal).bind("_Sizes", [10, 500, 3]).bind("_Name", "new").all().unwrap();
    let found: Vec<_> = solutions.iter().map(|solution| solution["X"].to_string()).collect();
    assert_eq!(found, ["new55", "new125250", "new6"]);
}
