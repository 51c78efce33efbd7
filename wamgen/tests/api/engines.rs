//! Limits, interrupts and threads.

use std::sync::mpsc::channel;
use std::thread;

use wamgen::{Backend, Dispatch, Emulator, Engine, Error, Interrupter, Solution, Term};

use crate::{STOCK, answers, engine, error, value};

const _: () = {
    const fn is_shared<T: Send + Sync>() {}
    const fn can_move<T: Send>() {}
    is_shared::<(Emulator, Interrupter, Term, Solution, Error)>();
    can_move::<Engine>();
};

#[test]
fn the_memory_limit_is_an_error_that_the_engine_outlives() {
    let engine =
        &mut STOCK.engine_builder().memory_limit(8 << 20).capture_output().build().unwrap();
    engine.load("grow(L) :- grow([x|L]), L = []. :- dynamic(fact/1).").unwrap();
    for goal in ["grow([])", "repeat, assertz(fact(f(1))), fail", "findall(x, repeat, _)"] {
        assert!(matches!(error(engine, goal), Error::OutOfMemory), "{goal}");
        assert_eq!(answers(engine, "retractall(fact(_)), length(_L, 100000)"), "true");
    }
    assert_eq!(
        value(engine, "catch(grow([]), error(X, _), true)").to_string(),
        "resource_error(memory)"
    );
    assert!(matches!(error(engine, "repeat, write('more and more'), fail"), Error::Exception(_)));
}

#[test]
fn any_small_limit_is_refused_or_works() {
    let mut worked = false;
    for limit in (0..2 << 20).step_by(10_000) {
        let engine =
            STOCK.engine_builder().memory_limit(limit).error_output(std::io::sink()).build();
        match engine
            .and_then(|mut engine| engine.load("a(1).").map(|_| answers(&mut engine, "a(X)")))
        {
            Ok(answer) => worked = answer == "X = 1",
            Err(error) => assert!(matches!(error, Error::OutOfMemory), "{limit}: {error}"),
        }
    }
    assert!(worked);
}

#[test]
fn an_interrupt_stops_the_query_in_progress_and_no_other() {
    let engine = &mut engine();
    let ((started, has_started), interrupter) = (channel(), engine.interrupter());
    engine.define("started", 0, move |_| Ok(started.send(()).is_ok())).unwrap();
    engine.load("spin :- spin.").unwrap();
    interrupter.interrupt();
    assert_eq!(answers(engine, "X = 1"), "X = 1");
    let watcher = thread::spawn(move || has_started.recv().map(|()| interrupter.interrupt()));
    let goal = "call_cleanup(catch((started, spin), _, true), write(clean))";
    assert!(matches!(error(engine, goal), Error::Interrupted));
    watcher.join().unwrap().unwrap();
    assert_eq!((answers(engine, "X = 2"), engine.take_output()), ("X = 2".into(), "clean".into()));
}

#[test]
fn a_flood_of_interrupts_does_no_harm() {
    let mut engine = engine();
    let interrupter = engine.interrupter();
    let worker = thread::spawn(move || {
        for _ in 0..3000 {
            match engine.query("between(1, 3, X), ( X < 3 -> true ; throw(end) )").all() {
                Err(Error::Interrupted | Error::Exception(_)) => {}
                other => panic!("{other:?}"),
            }
        }
        engine
    });
    while !worker.is_finished() {
        interrupter.interrupt();
    }
    assert_eq!(answers(&mut worker.join().unwrap(), "X = 1"), "X = 1");
    interrupter.interrupt();
}

#[test]
fn engines_on_threads_share_nothing() {
    let work = |number: i64| {
        let mut engine = engine();
        engine.load(&format!(":- dynamic(n/1). step({number}).")).unwrap();
        let goal = "step(_S), forall(between(1, 20000, _), assertz(n(_S))), findall(_N, n(_N), _L), sum_list(_L, X)";
        thread::spawn(move || value(&mut engine, goal))
    };
    let workers: Vec<_> = (1..=4).map(work).collect();
    let sums: Vec<_> = workers.into_iter().map(|worker| worker.join().unwrap()).collect();
    assert_eq!(sums, [20_000, 40_000, 60_000, 80_000].map(Term::from));
}

#[test]
fn bad_options_and_descriptions_are_explained() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("bad.ipl"), ":- machine(m).\np :- q(.").unwrap();
    let builder = || Emulator::builder().backend(Backend::Cranelift);
    for (builder, expected) in [
        (builder().transformations("im,xx"), "xx"),
        (builder().dispatch(Dispatch::Threaded), "threaded"),
        (builder().description(folder.path().join("missing")), "cannot read"),
        (builder().description(folder.path().join("bad.ipl")), "bad.ipl:2:"),
    ] {
        let error = builder.build().unwrap_err();
        assert!(
            matches!(error, Error::Generation(_)) && error.to_string().contains(expected),
            "{error}"
        );
    }
}
