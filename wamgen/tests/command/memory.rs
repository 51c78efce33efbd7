//! Under a small limit, what is no longer needed is reclaimed, and running out can be survived.

use crate::support::{Folder, Run};

const PROGRAM: &str = "
:- dynamic(fact/1).
:- dynamic(counter/1).

repeat_times(0, _) :- !.
repeat_times(N, Goal) :- call(Goal, N), M is N - 1, repeat_times(M, Goal).

new_atom(N, Atom) :- atomic_list_concat([a_rather_long_name_, N], Atom).
new_symbols(N) :- new_atom(N, Atom), functor(_, Atom, 2).

% The atoms that only a clause, a global variable, a bag, a ball or a frame holds must stay.
atoms :-
    \\+ \\+ ( new_atom(-1, A), assertz(fact(A)), new_atom(-2, B), nb_setval(kept, B) ),
    new_atom(-3, InFrame),
    findall(C, ( new_atom(-4, C) ; repeat_times(300000, new_symbols), fail ), Bag),
    fact(InClause), nb_getval(kept, InGlobal),
    write([InClause, InGlobal, InFrame|Bag]).

step(_) :- retract(counter(N)), !, M is N + 1, assertz(counter(M)).

% A search that is under way keeps only the clauses that it can see.
clauses :-
    assertz(counter(0)), assertz(counter(0)),
    counter(_), repeat_times(400000, step), !,
    findall(N, counter(N), Counts), write(Counts).

globals :-
    forall(between(1, 400000, N), nb_setval(last, f(N, 0.5, [N]))),
    aggregate_all(sum(N * 0.5), between(1, 400000, N), Sum),
    nb_getval(last, Last), write(Last-Sum).

abandon_bag(_) :- catch(findall(N, ( between(1, 500, N) ; throw(up) ), _), up, true).
bags :- repeat_times(3000, abandon_bag), write(done).

exhaust(Goal) :- catch(Goal, error(resource_error(_), _), write(caught)), nl.
hoard(N, Atoms) :- new_atom(N, Atom), M is N + 1, hoard(M, [Atom|Atoms]).

exhaustion :-
    exhaust(findall(f(N), between(1, inf, N), _)),
    exhaust(forall(between(1, inf, N), assertz(fact(N)))),
    retractall(fact(_)),
    exhaust(hoard(0, [])),
    exhaust(_ is 1 << 100000000),
    exhaust(( Big is 1 << 40000000, _ is Big * Big )),
    exhaust(( length(Long, 10000000), is_list(Long) )),
    exhaust(length(_, 1000000000000)),
    numlist(1, 50000, List), msort(List, Sorted), last(Sorted, Last), write(Last).
";

fn check(goal: &str, expected: &str) {
    let folder = Folder::with(&[("memory.pl", PROGRAM)]);
    folder.wamgen(&format!("run memory.pl --memory 8M -g {goal}")).run().prints(expected);
}

#[test]
fn unused_atoms_are_reclaimed() {
    let names = [1, 2, 3, 4].map(|number| format!("a_rather_long_name_-{number}"));
    check("atoms", &format!("[{}]", names.join(",")));
}

#[test]
fn retracted_clauses_are_reclaimed() {
    check("clauses", "[200000,200000]");
}

#[test]
fn old_values_of_global_variables_are_reclaimed() {
    check("globals", "f(400000,0.5,[400000])-40000100000.0");
}

#[test]
fn abandoned_bags_are_dropped() {
    check("bags", "done");
}

#[test]
fn the_engine_goes_on_after_running_out() {
    check("exhaustion", &format!("{}50000", "caught\n".repeat(7)));
}
