//! Large programs compile, and those past a limit are refused in plain words.

use std::fmt::Write;

use wamgen_ir::interpret::Interpreter;

use crate::{accepted, refused};

const TEST: &str = ":- export(test/1).\n:- pred test(+) :: int32.\n";

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).fold(String::new(), |mut text, index| {
        writeln!(text, "{}", line(index)).unwrap();
        text
    })
}

fn assert_refused(text: &str, message: &str) {
    let errors = refused(&[("test.ipl", &format!("{TEST}{text}"))]);
    assert!(
        errors.len() < 5 && errors.iter().all(|(_, found)| found.contains(message)),
        "{errors:?}"
    );
}

#[test]
fn unfolding_that_doubles_is_stopped() {
    let step = |n| format!(":- pred p{n}/1 + unfold. p{n}(X) :- p{0}(X + 1), p{0}(X * 3).", n + 1);
    assert_refused(
        &format!("test(X) :- p0(X).\n{}p60(X) :- X > 0.", lines(60, step)),
        "unfolding makes",
    );
}

#[test]
fn deep_nesting_is_refused() {
    assert_refused(&format!("test(X) :- X{} > 0.", " + 1".repeat(50_000)), "nests more than");
    assert_refused(&format!("test(X) :- {}X > 0.", "\\+ ".repeat(5_000)), "nests more than");
    let calls = lines(5_000, |n| format!("p{n}(X) :- p{}(X).", n + 1));
    assert_refused(&format!("test(X) :- p0(X).\n{calls}p5000(_)."), "nest more than");
}

#[test]
fn sizes_are_bounded() {
    assert_refused("test(_) :- _ = buffer(int64, 1 << 40).", "limit of 1 GB");
    assert_refused("test(X) :- X > 1 << (1 << 40).", "too large");
    assert_refused(":- pred wide/1000000000 + unfold.", "at most 255 arguments");
}

#[test]
fn a_machine_is_bounded_by_what_its_encodings_can_hold() {
    let refuses = |text: String, message| {
        assert_refused(&format!("test(_). a. :- machine(m). :- ins_alias(a, a).\n{text}"), message);
    };
    refuses(format!(":- ins_entry(a{}).", " + a".repeat(1_000)), "at most 1000 instructions");
    let modes = lines(17, |n| format!("way(w{n})."));
    refuses(
        format!(":- regtype way/1. :- register(mode, way). :- ins_mode(mode).\n{modes}"),
        "at most 16 members",
    );
    let members = lines(65_537, |n| format!("+ f(m{n})"));
    refuses(
        format!(":- family(f). :- operand(member, one_of(f, pred)). :- pred a {members}."),
        "at most 65536 predicates",
    );
}

#[test]
fn long_tables_bodies_and_chains_of_calls_compile() {
    let table = lines(3_000, |n| format!("square({}, {}).", n * 2, n * n));
    let chain =
        lines(5_000, |n| format!(":- pred p{n}(+) :: int32. p{n}(X) :- p{}(X + 1).", n + 1));
    let body = lines(3_000, |n| format!("X{} = X{n} + 1,", n + 1));
    let text = format!(
        "{TEST}test(X0) :- {body} p0(X3000).\n{chain}p5000(X) :- square(X - 8000, 49).\n{table}"
    );
    let module = accepted(&text).module;
    let mut interpreter = Interpreter::new(&module);
    assert_eq!([14, 15].map(|input| interpreter.call("test", &[input]).unwrap()), [1, 0]);
}

#[test]
fn long_tables_need_no_cuts_whatever_tells_their_clauses_apart() {
    let shuffled = |n: usize| n * 7919 % 3_000;
    let ranges = lines(3_000, |n| {
        format!("third(X, {0}) :- X >= {1}, X < {1} + 3.", shuffled(n), 3 * shuffled(n))
    });
    let pairs =
        lines(3_000, |n| format!("joined({}, {}, {}).", shuffled(n) % 2, shuffled(n) / 2, n % 2));
    let rule = "test(X) :- third(X, Y), joined(Y /\\ 1, Y >> 1, Z), Z = 1.";
    let module = accepted(&format!("{TEST}{rule}\n{ranges}{pairs}")).module;
    let mut interpreter = Interpreter::new(&module);
    let answers = [2, 3, 8_999, 9_000].map(|input| interpreter.call("test", &[input]).unwrap());
    assert_eq!(answers, [0, 1, 1, 0]);

    let overlap = "third(X, 0) :- X >= 4001, X < 4002.";
    assert_refused(&format!("{rule}\n{ranges}{overlap}\n{pairs}"), "more than one solution");
}
