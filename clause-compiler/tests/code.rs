//! The code for small predicates. Each shows one optimisation; `cargo insta review` updates them.

use wamgen_bytecode::{Encoding, InstructionSet, Member, OperandKind, listing};
use wamgen_clause_compiler::{Options, Predicate, called, compile};
use wamgen_syntax::{Sentence, Sources, Syntax, read_all};

fn instruction_set() -> InstructionSet {
    let kind = |name: &str, members: &[&str]| OperandKind {
        name: name.into(),
        encoding: Encoding::Predicate {
            members: members.iter().map(|&name| Member { name: name.into() }).collect(),
        },
    };
    InstructionSet {
        machine: "wam".into(),
        big_endian: false,
        symbol_encoding: Default::default(),
        symbols: Vec::new(),
        kinds: vec![kind("evaluable2", &["+", "-", "mod"]), kind("function2", &["arg"])],
        basics: Vec::new(),
        entries: Vec::new(),
    }
}

fn read(text: &str) -> Vec<Sentence> {
    let mut sources = Sources::new();
    let file = sources.add("test.pl", text);
    let (sentences, problems) = read_all(&sources, file, &mut Syntax::prolog());
    assert!(problems.is_empty(), "{}", sources.render_all(&problems, false));
    sentences
}

fn predicates(text: &str) -> Vec<Predicate> {
    let mut predicates: Vec<Predicate> = Vec::new();
    for clause in read(text) {
        let head = clause.term.matching(":-").map_or(&clause.term, |[head, _]| head);
        let (name, arity) = head.functor().unwrap();
        if predicates.last().is_none_or(|last| (&*last.name, last.arity) != (name, arity as u32)) {
            predicates.push(Predicate {
                name: name.into(),
                arity: arity as u32,
                clauses: Vec::new(),
                flags: 1,
            });
        }
        predicates.last_mut().unwrap().clauses.push(clause);
    }
    predicates
}

fn code(text: &str) -> String {
    listing(&compile(&predicates(text), &instruction_set(), &Options::default()).unwrap(), "wam")
}

macro_rules! snapshots {
    ($($name:ident: $text:literal,)*) => {
        $(#[test]
        fn $name() {
            insta::assert_snapshot!(format!("{}\n\n{}", $text, code($text)));
        })*
    };
}

snapshots! {
    arguments_are_read_into_place: "app([], L, L).\napp([H|T], L, [H|R]) :- app(T, L, R).",
    opposite_guards_need_no_choice: "max(X, Y, X) :- X >= Y.\nmax(X, Y, Y) :- X < Y.",
    an_unbound_output_commits:
        "keep([X|Xs], Y, [X|Ks]) :- X =< Y, !, keep(Xs, Y, Ks).\nkeep([_|Xs], Y, Ks) :- keep(Xs, Y, Ks).",
    a_base_case_is_passed_by: "count(0, S, S) :- !.\ncount(N, S0, S) :- M is N - 1, S1 is S0 + N, count(M, S1, S).",
    a_repeated_variable_is_compared: "mem(X, [X|_]).\nmem(X, [_|T]) :- mem(X, T).",
    indexing_looks_inside_terms: "step([push(X)|T], X, T).\nstep([pop|T], none, T).",
    tables_are_hashed: "v(a, 1).\nv(e, 2).\nv(i, 3).\nv(o, 4).\nv(u, 5).",
    branches_join_in_registers: "p(X, R) :- ( X mod 2 =:= 0 -> Y = even ; Y = odd ), q(Y, R).",
    a_disjunction_uses_the_frame: "p(X) :- ( q(X, Y) ; Y = none ), r(X, Y).",
    arguments_rotate_through_a_spare_register: "p(A, B, C) :- p(B, C, A).",
    a_function_result_stays_in_a_register: "p(T) :- arg(1, T, A), q(A).",
    a_caught_conjunction_is_compiled: "p(X) :- catch((q(X), r(X)), _, true).",
}

#[test]
fn a_program_can_replace_a_built_in() {
    let text = code("p(T) :- arg(1, T, A), q(A).\narg(_, _, _).");
    assert!(!text.contains("function2"), "{text}");
}

#[test]
fn a_number_is_no_goal() {
    let problems =
        compile(&predicates("p :- q, (r ; 3)."), &instruction_set(), &Options::default());
    assert_eq!(problems.unwrap_err()[0].span().map(|span| span.start), Some(13));
}

#[test]
fn code_grows_with_the_number_of_clauses_and_no_faster() {
    let size = |count: usize| {
        let clause = |n| match n % 3 {
            0 => format!("p(k{n}, Y, a) :- Y > {n}.\n"),
            1 => format!("p(X, {n}, X) :- X \\== k{n}, !.\n"),
            _ => format!("p(X, Y, f(X)) :- X + Y < {n}.\n"),
        };
        code(&(0..count).map(clause).collect::<String>()).lines().count()
    };
    assert!(size(3000) < 12 * size(300));
}

#[test]
fn calls_are_found_through_meta_predicates() {
    let found = called(&read("p :- a, findall(X, (b(X) ; c), _), d(e).")[0]);
    let names: Vec<_> = found.iter().map(|(name, arity, _)| format!("{name}/{arity}")).collect();
    assert_eq!(names, ["a/0", "findall/3", "b/1", "c/0", "d/1"]);
}
