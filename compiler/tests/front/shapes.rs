//! The code has the form that later passes and C callers rely on.

use wamgen_ir::{Comparison, Function, Hint, Linkage, Module, Statement, Terminator, Type};

use crate::accepted;

fn function<'m>(module: &'m Module, name: &str) -> &'m Function {
    module.functions.values().find(|function| function.name == name).unwrap()
}

fn statements(function: &Function) -> impl Iterator<Item = &Statement> {
    function.body.iter().flat_map(|body| body.blocks.values()).flat_map(|block| &block.statements)
}

/// The export `test`, given its assertion and then its clauses.
fn test_function(arity: usize, text: &str) -> Function {
    let colour = ":- regtype colour/1.\ncolour := red | green | blue.";
    let module = accepted(&format!("{colour}\n:- export(test/{arity}).\n:- pred {text}")).module;
    function(&module, "test").clone()
}

#[test]
fn determinism_decides_the_result() {
    for (types, clauses, can_fail) in [
        ("colour * colour", "test(red, _). test(green, _). test(blue, _).", false),
        ("colour * colour", "test(red, _). test(green, _).", true),
        ("colour * colour", "test(X, _) :- ( X = red -> true ; X \\= red ).", false),
        (
            "colour * colour",
            "test(red, red). test(X, _) :- X \\= red. test(red, Y) :- Y \\= red.",
            false,
        ),
        ("int8 * int8", "test(X, Y) :- X < Y. test(X, Y) :- Y =< X.", false),
        ("int8 * int8", "test(X, _) :- X < 0. test(0, _). test(X, _) :- X >= 1.", false),
        ("int8 * int8", "test(0, _). test(X, _) :- X > 0.", true),
        ("uint8 * uint8", "test(0, _). test(X, _) :- X > 0.", false),
        ("float64 * float64", "test(X, Y) :- X < Y. test(X, Y) :- X >= Y.", true),
        ("float64 * float64", "test(X, _) :- X < 0.0. test(X, _) :- X >= 0.0.", true),
        ("int8 * int8", "test(X, Y) :- ( X > 0 -> test(X - 1, Y) ; true ).", false),
        (
            "int8 * int8",
            "test(X, Y) :- a(X, Y). a(X, Y) :- ( X > 0 -> b(Y) ; true ). b(Y) :- Y > 0, a(Y, Y).",
            true,
        ),
        ("int8 * int8", "test(X, _) :- ( word_bits =:= 16 -> X > 0 ; true ).", false),
        ("int8 * int8", "test(X, _) :- ( X > 0 -> true ; unreachable ).", false),
        (
            "int8 * int8",
            "test(X, _) :- odd(X). test(X, _) :- \\+ odd(X). odd(X) :- X /\\ 1 =:= 1.",
            false,
        ),
        ("ptr(colour) * int8", "test(P, _) :- ( P@ = red -> true ; P@ \\= red ).", false),
        ("ptr(colour) * int8", "test(P, _) :- ( P@ = red -> true ; P <- red, P@ \\= red ).", true),
    ] {
        let function = test_function(2, &format!("test(+, +) :: {types}.\n{clauses}"));
        assert_eq!(function.signature.result, can_fail.then_some(Type::Bool), "{clauses}");
    }
}

#[test]
fn arguments_follow_the_reference_modes() {
    let text = "test(+, -, +, -) :: int16 * int16 * mut(int16) * mut(int16).\ntest(X, X, M, M).";
    assert_eq!(
        test_function(4, text).signature.params,
        [Type::I16, Type::I64, Type::I64, Type::I64]
    );
}

#[test]
fn a_mutable_that_stays_local_needs_no_memory_and_its_value_is_known() {
    let text =
        "test(-) :: int32.\ntest(Y) :- M = initmut(int32, 1), M <- M@ + 2, M@ > 2, Y = M@ * 2.";
    let function = test_function(1, text);
    assert!(function.body.as_ref().unwrap().slots.is_empty());
    assert_eq!(function.signature.result, None);
    let stored = statements(&function).find_map(|statement| match statement {
        Statement::Store { value, .. } => value.as_const(),
        _ => None,
    });
    assert_eq!(stored, Some(6));
}

#[test]
fn tail_recursion_leaves_no_call() {
    for clauses in [
        "test(0, 0) :- !. test(N, R) :- test(N - 1, R).",
        "test(N) := ( N =:= 0 -> 0 ; ~test(N - 1) ).",
        "test(N, R) :- ( N > 0 -> test(N - 1, S), R = S ; R = N ).",
        "test(N, R) :- ( N > 0 -> step(N, R) ; R = N ). step(N) := ~test(N - 1). :- pred step/2 + unfold.",
        "test(N) := ~down(N) + 1. down(N) := ( N > 0 -> ~down(N - 2) ; N ). :- pred down/2 + unfold.",
    ] {
        let function = test_function(2, &format!("test(+, -) :: int32 * int32.\n{clauses}"));
        assert!(!statements(&function).any(|it| matches!(it, Statement::Call { .. })), "{clauses}");
    }
}

#[test]
fn a_clause_set_is_a_chain_of_equality_tests_on_one_value() {
    let text = "test(+, -) :: colour * int8.\ntest(red, 5). test(green, 6). test(blue, 7).";
    let function = test_function(2, text);
    let compared = statements(&function).filter_map(|statement| match statement {
        Statement::Compare { op, left, right, .. } => {
            Some((*op, left.as_local()?.0, right.as_const()?))
        }
        _ => None,
    });
    assert_eq!(
        compared.collect::<Vec<_>>(),
        [(Comparison::Equal, 0, 0), (Comparison::Equal, 0, 1)]
    );
}

#[test]
fn hints_reach_the_branches() {
    for (body, expected) in [
        ("( X > 0 -> work ; true )", Hint::None),
        ("( likely(X > 0) -> work ; true )", Hint::Likely),
        ("( unlikely(X > 0) -> work ; true )", Hint::Unlikely),
        ("( unlikely(\\+ X > 0) -> work ; true )", Hint::Likely),
        ("( X > 0 -> work, rare ; true )", Hint::Unlikely),
        ("( X > 0 -> work ; rare )", Hint::Likely),
    ] {
        let text =
            format!("test(+) :: int8.\ntest(X) :- {body}.\nwork. rare. :- pred rare + cold.");
        let blocks = test_function(1, &text).body.unwrap().blocks;
        let hints = blocks.values().filter_map(|block| match block.terminator {
            Terminator::Branch { hint, .. } => Some(hint),
            _ => None,
        });
        assert_eq!(hints.collect::<Vec<_>>(), [expected], "{body}");
    }
}

#[test]
fn only_what_is_reached_is_emitted_once_for_each_way_of_calling() {
    let module = accepted(
        r#":- export(test/2).
        :- pred test(+, +) :: int8 * int64.
        test(A, B) :- positive(A), positive(B), positive(A + 1).
        positive(X) :- X > 0.
        :- pred say(+) :: ptr(uint8) + foreign.
        :- pred unused.
        unused :- say("never")."#,
    )
    .module;
    let names: Vec<_> = module.functions.values().map(|it| (&*it.name, it.linkage)).collect();
    let private = Linkage::Private;
    assert_eq!(
        names,
        [("test", Linkage::Export), ("positive/1", private), ("positive/1.2", private)]
    );
    assert!(module.data.is_empty());
}
