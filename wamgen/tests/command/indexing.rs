//! Compiled predicates go straight to the clauses that fit, and leave no choice point after the last.

use std::fmt::Write;

use crate::support::{Folder, Run, run_main};

/// `check(Row, Call)`: the call finds that row alone, and leaves nothing behind. A scan would leave a
/// choice point at every row but the last.
const CHECK: &str = "
check(Row, Call) :-
    (   call_cleanup(Call, Done = true), ( Done == true -> true ; !, complain(choice_point(Row)) )
    ->  ( Call == Row -> true ; complain(wrong(Row, Call)) )
    ;   complain(missed(Row))
    ).
complain(Problem) :- print(Problem), nl, halt(1).
";

fn facts(count: usize, row: impl Fn(usize) -> String) -> String {
    (0..count).map(|n| row(n) + ".\n").collect()
}

/// Each `(Row, Call)` is a pattern for the rows, and a call that shares the variables to bind.
fn check_rows(facts: &str, calls: &[(&str, &str)]) {
    let mut text = format!("{facts}{CHECK}main :- ");
    for (row, call) in calls {
        write!(text, "forall({row}, check({row}, {call})), ").unwrap();
    }
    run_main(&(text + "write(done).")).prints("done");
}

/// Many agree in their low bits, which are all that a hash table sees.
fn awkward_numbers() -> Vec<String> {
    let powers = (28..100).flat_map(|power| [1_i128 << power, -1 << power, (1 << power) + 7]);
    let floats = (0..40_u64).map(|n| format!("{:?}", f64::from_bits(1 << 62 | n << 29)));
    let others = ["0", "7", "-7", "0.0", "-0.0", "7.0", "1.0e300", "1700000000", "1700000060"];
    powers.map(|n| n.to_string()).chain(floats).chain(others.map(String::from)).collect()
}

fn numbers_program() -> String {
    let numbers = awkward_numbers();
    let mut text = format!("{CHECK}main :- \\+ some(_), write(done).\n");
    let mut tables = String::new();
    // Every fifth pair and triple, and then all of them.
    let small = [2, 3].into_iter().flat_map(|size| numbers.chunks(size).rev().step_by(5));
    let namesakes = numbers.iter().step_by(3).skip(4).take(3).cloned().collect::<Vec<_>>();
    for (index, keys) in small.chain([&namesakes[..], &numbers[..]]).enumerate() {
        let rows = |n: usize| format!("t{index}({0}, {0}, f({0}), [x, {0}], {0})", keys[n]);
        tables += &facts(keys.len(), rows);
        tables += &facts(keys.len(), |n| format!("r{index}({}, N) :- N is {n}", keys[n]));
        for call in
            ["A, _, _, _, _", "_, B, _, _, _", "_, _, C, _, _", "_, _, _, D, _", "_, _, _, _, E"]
        {
            let row = format!("t{index}(A, B, C, D, E)");
            writeln!(text, "some(_) :- {row}, check({row}, t{index}({call})), fail.").unwrap();
        }
        writeln!(text, "some(_) :- r{index}(A, N), check(r{index}(A, N), r{index}(A, _)), fail.")
            .unwrap();
    }
    text + &tables
}

#[test]
fn numbers_of_every_size_are_keys() {
    run_main(&numbers_program()).prints("done");
}

#[test]
fn numbers_are_keys_in_narrow_words_too() {
    let folder = Folder::with(&[("main.pl", &numbers_program())]);
    folder.wamgen("run main.pl -g main --target powerpc").run().prints("done");
}

#[test]
fn a_number_passes_the_clauses_of_its_namesakes() {
    let text = "p(_, any).  p(4294967296, low).  p(8589934592, high).  p(2.5, real).
        main :- check(p(17179869184, any), p(17179869184, _)), check(p(1.5, any), p(1.5, _)),
                findall(X, p(8589934592, X), Xs), findall(Y, p(_, Y), Ys), write(Xs-Ys).";
    run_main(&format!("{text}{CHECK}")).prints("[any,high]-[any,low,high,real]");
}

#[test]
fn a_table_is_indexed_on_any_argument() {
    let table = facts(2000, |n| {
        format!("t({}, {n}, k{n}, {n}.5, {}, {}, {}, z{n})", n % 2, n << 32, n % 50, n / 50)
    });
    let row = "t(A, B, C, D, E, F, G, H)";
    let calls = [
        "t(_, B, _, _, _, _, _, _)",
        "t(_, _, C, _, _, _, _, _)",
        "t(_, _, _, D, _, _, _, _)",
        "t(_, _, _, _, E, _, _, _)",
        "t(_, _, _, _, _, F, G, _)",
        "t(A, _, _, _, _, _, _, H)",
    ];
    check_rows(&table, &calls.map(|call| (row, call)));
}

#[test]
fn a_table_is_indexed_inside_structures_and_lists() {
    let links = facts(2000, |n| format!("link(e(a{n}, {n}), f(g(h(i(j(k{n}))))))"));
    let names = facts(2000, |n| format!("name_of({n}, \"customer number {}\")", n * 7));
    let calls = [
        ("link(e(A, B), C)", "link(e(A, _), _)"),
        ("link(e(A, B), C)", "link(e(_, B), _)"),
        ("link(e(A, B), C)", "link(_, C)"),
        ("name_of(A, B)", "name_of(_, B)"),
    ];
    check_rows(&(links + &names), &calls);
}

/// No tree of a reasonable size suits every call of this table.
#[test]
fn a_table_of_bits_gives_the_answers_of_a_scan() {
    let bits = |n: usize| (0..10).map(|bit| (n >> bit & 1).to_string()).collect::<Vec<_>>();
    let table = facts(1024, |n| format!("t({})", bits(n * 389).join(", ")));
    let main = "
        main :- functor(Row, t, 10), findall(Row, Row, Rows), forall(Row, check(Row, Row)),
            forall(( between(0, 250, N), functor(Call, t, 10), Seed is N * 233, bind(10, Seed, Call) ),
                   ( findall(Call, Call, Found), findall(Call, member(Call, Rows), Found) )),
            write(done).
        bind(0, _, _) :- !.
        bind(I, Seed, Call) :-
            Digit is Seed mod 3, ( Digit < 2 -> arg(I, Call, Digit) ; true ),
            J is I - 1, Rest is Seed // 3, bind(J, Rest, Call).";
    run_main(&format!("{table}{CHECK}{main}")).prints("done");
}
