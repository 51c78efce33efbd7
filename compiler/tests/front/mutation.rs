//! Damaged programs are refused, or compile to valid IR. The front end never panics.

use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};
use wamgen_compiler::Options;

use crate::running::HARNESS;
use crate::{NARROW, WIDE, compile_files, samples};

/// `WAMGEN_MUTANTS` asks for a longer run.
const MUTANTS_OF_EACH: usize = 60;

const SPARE_WORDS: [&str; 16] = [
    "_",
    "X",
    "0",
    "-1",
    "1.5",
    "null",
    "fail",
    "!",
    "true",
    "unfold",
    "cold",
    "uint8",
    "float64",
    "next_ins",
    "18446744073709551615",
    "mut(int32)",
];

/// Runs of letters and digits, and every other character alone.
fn pieces(text: &str) -> Vec<&str> {
    let is_word = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_' || !byte.is_ascii();
    let runs = text.as_bytes().chunk_by(|a, b| is_word(a) && is_word(b));
    runs.map(|run| std::str::from_utf8(run).unwrap()).collect()
}

/// Mostly swaps words for others of their kind, which keeps the syntax and so reaches later phases.
fn mutate(text: &str, random: &mut TestRng) -> String {
    let mut below = |count: usize| random.next_u32() as usize % count;
    let mut pieces = pieces(text);
    let kind = |piece: &str| {
        piece.chars().next().map(|it| (it.is_lowercase(), it.is_uppercase(), it.is_numeric()))
    };
    let words: Vec<usize> =
        (0..pieces.len()).filter(|it| kind(pieces[*it]) != Some((false, false, false))).collect();
    for _ in 0..=below(3) {
        let at = words[below(words.len())];
        let near: Vec<usize> = words
            .iter()
            .copied()
            .filter(|it| it.abs_diff(at) < 300 && kind(pieces[*it]) == kind(pieces[at]))
            .collect();
        match below(10) {
            0 => {
                let anywhere = below(pieces.len());
                pieces[anywhere] = ["", ",", ";", "@", "~", "+", "-", "^", "->"][below(9)];
            }
            1..=3 => pieces[at] = SPARE_WORDS[below(SPARE_WORDS.len())],
            _ => pieces[at] = pieces[near[below(near.len())]],
        }
    }
    pieces.concat()
}

#[test]
fn no_mutant_makes_it_panic() {
    let count = std::env::var("WAMGEN_MUTANTS").map_or(MUTANTS_OF_EACH, |it| it.parse().unwrap());
    let mut random = TestRng::from_seed(RngAlgorithm::ChaCha, &[7; 32]);
    let runnable = samples("run").into_iter().map(|(name, text)| (name, text + HARNESS));
    let (mut accepted, mut refused) = (0, 0);
    for (name, text) in runnable.chain(samples("pass")).chain(samples("fail")) {
        let code: Vec<&str> = text.lines().map(|line| line.split('%').next().unwrap()).collect();
        let code = code.join("\n");
        for index in 0..count {
            let mutant = mutate(&code, &mut random);
            let options = Options::new([WIDE, NARROW][index % 2]);
            let outcome =
                std::panic::catch_unwind(|| compile_files(&[(&name, &mutant)], &options).is_ok());
            match outcome {
                Ok(true) => accepted += 1,
                Ok(false) => refused += 1,
                Err(_) => panic!("a mutant of {name}:\n{mutant}"),
            }
        }
    }
    assert!(accepted > 0 && refused > 0, "{accepted} accepted, {refused} refused");
}
