//! Terms on their way in and out.

use wamgen::{Error, Term};

use crate::{ball, engine, error, value};

#[test]
fn each_kind_of_term_makes_the_round_trip_and_prints_as_it_reads() {
    let engine = &mut engine();
    let integers = [0, 1 << 60, 1 << 63, 1 << 64, i128::MAX];
    let integers = integers.into_iter().flat_map(|it| [it - 1, it, -it, -it - 1]).map(Term::from);
    let others = [
        Term::from(""),
        Term::from("Grüße, 世界\n"),
        Term::from("[]"),
        Term::from(-0.5),
        Term::from(1e100),
        Term::from([vec![], vec![1], vec![2, 3]]),
        Term::compound("-", [1, 2]),
        Term::compound(".", ["a", "b"]),
        Term::compound(".", ["a"]),
        Term::list_with_tail(["a", "b"], Term::compound("f", [[Term::Variable(0)]])),
        Term::compound("f", [Term::Variable(0), Term::Variable(1), Term::Variable(0)]),
    ];
    for term in integers.chain(others) {
        let echo = engine.query("X = _In").bind("_In", &term).first().unwrap().unwrap();
        assert_eq!(echo["X"], term);
        assert_eq!(value(engine, &format!("X = ({term})")), term);
    }
    assert_eq!(value(engine, "X is -(2 ^ 63)"), Term::Integer(i64::MIN));
    assert_eq!(value(engine, "X is 7 ^ 30").to_string(), 7u128.pow(30).to_string());
}

#[test]
fn different_terms_are_unequal() {
    let terms = [
        Term::from(1),
        Term::from(1.0),
        Term::Variable(1),
        Term::from("f"),
        Term::from("[]"),
        Term::from([1]),
        Term::from([1, 2]),
        Term::list_with_tail([1], Term::from(2)),
        Term::compound("f", [1]),
        Term::compound("f", [2]),
        Term::compound("f", [1, 1]),
        Term::compound("g", [1]),
    ];
    for (i, left) in terms.iter().enumerate() {
        for (j, right) in terms.iter().enumerate() {
            assert_eq!(left == right, i == j, "{left} and {right}");
        }
    }
    assert_eq!(Term::list_with_tail([1], Term::from([2])), Term::from([1, 2]));
}

#[test]
fn long_and_deep_terms_need_no_stack() {
    const SIZE: usize = 1_000_000;
    let check = || {
        let engine = &mut engine();
        let nest = |wrap: fn(Term) -> Term| (0..SIZE).fold(Term::from(0), |inner, _| wrap(inner));
        for term in [
            Term::list(0..SIZE),
            nest(|inner| Term::compound("f", [inner, Term::from(1)])),
            nest(|inner| Term::list([inner])),
        ] {
            let echo =
                engine.query("copy_term(_In, X)").bind("_In", &term).first().unwrap().unwrap();
            assert!(echo["X"] == term);
            assert!(echo["X"].clone().to_string().len() > 2 * SIZE);
        }
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(check).unwrap().join().unwrap();
}

#[test]
fn terms_that_rust_or_the_engine_cannot_hold_are_errors() {
    let engine = &mut engine();
    assert!(matches!(error(engine, "X = f(X)"), Error::Cyclic));
    assert!(matches!(error(engine, "X = [a|X]"), Error::Cyclic));
    assert!(matches!(error(engine, "X = f(X), throw(X)"), Error::Cyclic));
    assert_eq!(value(engine, "_Y = f(_Y), X = 1"), Term::from(1));
    let nan = engine.query("X = X").bind("X", f64::NAN).first().unwrap_err();
    assert!(ball(nan).starts_with("error(evaluation_error(undefined),"));

    let engine = &mut crate::STOCK.engine_builder().memory_limit(4 << 20).build().unwrap();
    engine.load("double(0, a) :- !. double(N, T+T) :- M is N - 1, double(M, T).").unwrap();
    assert!(matches!(error(engine, "double(100, X)"), Error::OutOfMemory));
    let large = engine.query("is_list(_L)").bind("_L", Term::list(0..1_000_000)).first();
    assert!(matches!(large, Err(Error::OutOfMemory)));
    assert_eq!(value(engine, "double(1, X)").to_string(), "+(a,a)");
}

#[test]
fn a_string_is_neither_an_atom_nor_a_list() {
    let engine = &mut engine();
    let text = Term::string("a\0\"é");
    let query = engine.query("string_concat(_In, _In, X), string_length(X, N)").bind("_In", &text);
    let answer = query.first().unwrap().unwrap();
    assert_eq!(answer["X"].as_string(), Some("a\0\"éa\0\"é"));
    assert_eq!(answer["N"], Term::from(8));
    assert_eq!(value(engine, "atom_string(abc, X)"), Term::string("abc"));
    assert_ne!(Term::string("abc"), Term::from("abc"));
    assert_eq!(Term::string("a\"b").to_string(), r#""a\"b""#);
}
