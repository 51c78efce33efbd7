//! The engine's reader against the Rust reader, and its writer against both, on generated text.

use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;
use wamgen_syntax::{Reader, Sources, Syntax, canonical, quote_atom, read_all};

use crate::support::{Folder, Run};

const OPERATORS: &str = "
    :- op(200, xf, !). :- op(200, yf, yf). :- op(200, yfx, yfx). :- op(700, fx, fx).
    :- op(500, fy, 'F y'). :- op(999, xfy, ::). :- op(100, xfx, →).
";

/// Each reads terms from its input, and answers each with a line.
const PROGRAMS: &str = "
    each(Goal) :- read(Term), ( Term == end_of_file -> true ; call(Goal, Term), nl, each(Goal) ).

    sentences(Codes) :-
        open_string(Codes, Stream),
        repeat,
        catch(read(Stream, Term), error(syntax_error(_), _), Term = 'syntax error'),
        (   Term == end_of_file
        ->  !, close(Stream)
        ;   write_canonical(Term), write(' . '), fail
        ).

    written(Term) :-
        term_to_atom(Term, Text), write(Text), write(' . '),
        catch(term_to_atom(Copy, Text), _, Copy = 'syntax error'), write_canonical(Copy), write(' . ').
";

#[rustfmt::skip]
const TOKENS: &[&str] = &[
    "a", "b", "f(", "X", "_", "_Y", "1", "0", "2.5", "(", ")", "(", ")", "[", "]", "{", "}", ",", ",", "|",
    " ", " ", " ", "-", "-", "+", "*", "=", "^", ":-", "\\+", ";", "!", "mod", "yf", "yfx", "fx", "::",
    "dynamic", "table", "'F y'", "','", "'.'", "\"s\"", "→", ". ",
];

fn samples<T: std::fmt::Debug>(count: usize, strategy: impl Strategy<Value = T>) -> Vec<T> {
    let mut runner = TestRunner::deterministic();
    (0..count).map(|_| strategy.new_tree(&mut runner).unwrap().current()).collect()
}

fn syntax() -> Syntax {
    let (mut sources, mut syntax) = (Sources::new(), Syntax::prolog());
    let file = sources.add("operators", OPERATORS);
    assert!(read_all(&sources, file, &mut syntax).1.is_empty());
    syntax
}

fn read_in_rust(text: &str, syntax: &Syntax) -> Vec<String> {
    let mut sources = Sources::new();
    let file = sources.add("text", text);
    let mut reader = Reader::new(&sources, file);
    std::iter::from_fn(|| reader.next(syntax))
        .map(|next| next.map_or_else(|_| "'syntax error'".into(), |it| canonical(&it.term)))
        .collect()
}

/// Gives the engine an input for each text. Its answer must read as the text does, `copies` times.
fn compare(goal: &str, texts: &[String], input: fn(&str) -> String, copies: usize) {
    let folder = Folder::with(&[("main.pl", &[OPERATORS, PROGRAMS].concat())]);
    let inputs: String = texts.iter().map(|text| input(text) + "\n").collect();
    let outcome = folder.wamgen(&format!("run main.pl -g each({goal})")).feed(inputs).exits(0);
    let (answers, syntax): (Vec<_>, _) = (outcome.stdout.lines().collect(), syntax());
    assert_eq!(answers.len(), texts.len());
    for (text, answer) in texts.iter().zip(answers) {
        let expected = vec![read_in_rust(text, &syntax); copies].concat();
        assert_eq!(read_in_rust(answer, &syntax), expected, "{text:?} gave {answer:?}");
    }
}

fn compare_readers(texts: Vec<String>) {
    let codes = |text: &str| format!("{:?}.", text.chars().map(u32::from).collect::<Vec<_>>());
    compare("sentences", &texts, codes, 1);
}

#[test]
fn the_readers_agree_on_characters() {
    let text = "[-+abefoxuEX0017_  ()\\[\\]|,..''\"`\\\\\\\\\n\r\t%/*éÉ日’\u{a0}\u{301}]{0,9}";
    compare_readers(samples(20_000, text.prop_map(|text| text + " .")));
}

#[test]
fn the_readers_agree_on_operators() {
    let tokens = prop::collection::vec(prop::sample::select(TOKENS), 1..9);
    let joined = (tokens, prop::sample::select(&["", " "][..]));
    compare_readers(samples(40_000, joined.prop_map(|(tokens, gap)| tokens.join(gap) + " .")));
}

/// These blocks gain no letters, so a newer Rust has the same classes for them.
#[test]
fn the_readers_agree_on_classes() {
    let codes = (0x7f..0x530).chain(0x1e00..0x1f00).chain(0x2000..0x2070).chain(0x3000..0x3097);
    let characters = codes.chain(0x1d400..0x1d455).filter_map(char::from_u32);
    compare_readers(characters.flat_map(|c| [format!("{c}a ."), format!("+{c} .")]).collect());
}

#[test]
fn what_writeq_writes_reads_back() {
    let name = || {
        let known = "[-+*=^!;,|.→]|:-|::|\\\\\\+|mod|yfx?|fx|F y|dynamic|\\{\\}|\\[\\]|a";
        prop_oneof![8 => known, 1 => "[ -~\t\n\x00\x7féÉ’\u{a0}]{0,3}"]
            .prop_map(|name| quote_atom(&name).into_owned())
    };
    let leaf = prop_oneof![
        3 => name(),
        1 => "-?[0-9]{1,2}|-?[1-9][0-9]{20}|[XY_]",
        1 => prop::num::f64::NORMAL.prop_map(|value| format!("{value:e}")),
    ];
    let term = leaf.prop_recursive(5, 20, 2, move |inner| {
        (name(), prop::collection::vec(inner, 1..3))
            .prop_map(|(name, arguments)| format!("{name}({})", arguments.join(",")))
    });
    compare("written", &samples(20_000, term.prop_map(|term| term + " .")), str::to_owned, 2);
}
