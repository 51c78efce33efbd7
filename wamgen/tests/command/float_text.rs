//! The engine's conversions between floats and text, against Rust's.

use std::fmt::Write;

use crate::support::{Folder, Run};

const PROGRAM: &str = "main :- garbage_collect, read(Term), ( Term = X/N -> format(\"~w ~*e ~*f~n\", [X, N, X, N, X]), main ; true ).";

fn numerals(random: &mut fastrand::Rng, rounds: usize) -> Vec<String> {
    let mut texts = Vec::new();
    for _ in 0..rounds {
        let value =
            f64::from_bits(random.u64(..0x7fe << 52) >> (random.u32(..8) / 7 * random.u32(12..64)));
        texts.push(format!("{value:.*e}", random.usize(1..25)));
        texts.push(format!("{:.4}", f64::from(random.u32(..100_000)) / 16.0));
        let power = f64::from_bits(random.u64(1..0x7ff) << 52);
        texts.extend([power, power.next_down()].map(|value| format!("{value:.17e}")));
        // Just midway between two floats, and above that by a digit that is very far out.
        let midway = format!("{}.5", random.u64(1 << 52..1 << 53));
        texts.extend([format!("{midway}{}1", "0".repeat(800)), midway]);
    }
    let least = f64::from_bits(1);
    texts.extend(
        ["0.0", "1.0e23", "0.5", "999.9996", "1.0e-400", "2.4703282292062328e-324"]
            .map(String::from),
    );
    texts.extend([least, f64::MAX].map(|value| format!("{value:.800e}")));
    texts
}

/// Rust's exponents have no sign and no padding.
fn with_exponent(text: &str, spell: impl Fn(i32) -> String) -> String {
    let (digits, exponent) = text.split_once('e').unwrap();
    format!("{digits}e{}", spell(exponent.parse().unwrap()))
}

fn shortest(value: f64) -> String {
    if value == 0.0 || (1e-4..1e15).contains(&value) {
        return format!("{value:?}");
    }
    let text = with_exponent(&format!("{value:e}"), |exponent| format!("{exponent:+}"));
    if text.contains('.') { text } else { text.replace('e', ".0e") }
}

fn converts_exactly(rounds: usize, options: &str) {
    let (mut random, mut input, mut expected) =
        (fastrand::Rng::with_seed(1), String::new(), String::new());
    for text in numerals(&mut random, rounds) {
        let (value, places): (f64, _) =
            (text.parse().unwrap(), [0, 1, 3, 17, 40, 1100][random.usize(..6)]);
        let scientific = with_exponent(&format!("{value:.places$e}"), |it| format!("{it:+03}"));
        writeln!(input, "{text}/{places}.").unwrap();
        writeln!(expected, "{} {scientific} {value:.places$}", shortest(value)).unwrap();
    }
    let folder = Folder::with(&[("main.pl", PROGRAM)]);
    let outcome = folder.wamgen(&format!("run main.pl -g main {options}")).feed(&input).exits(0);
    let mut lines = outcome.stdout.lines().zip(expected.lines());
    assert_eq!(lines.find(|(found, wanted)| found != wanted), None);
    assert_eq!(outcome.stdout.len(), expected.len());
}

#[test]
fn with_limbs_of_64_bits() {
    converts_exactly(1000, "");
}

#[test]
fn with_limbs_of_32_bits() {
    converts_exactly(15, "--board stm32f405");
}
