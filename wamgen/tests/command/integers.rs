//! The engine's integers agree with num-bigint, on 64 bits and on 32 in the other byte order.

use std::fmt::Write;
use std::process::Command;

use num_bigint::{BigInt, Sign};
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use crate::support::{Folder, Run};

/// Reads expressions and writes their values. A value must also be identical to what reads back.
const CALCULATOR: &str = "
main :- repeat, read(Term), ( Term == end_of_file -> ! ; answer(Term), fail ).

answer(Expression) :-
    Value is Expression,
    number_codes(Value, Codes), number_codes(Copy, Codes),
    ( Copy == Value -> format('~s~n', [Codes]) ; write(differs), nl ).
";

/// Digits of all zeros or all ones make the long carries and the bad guesses of a quotient.
fn integers(most_digits: usize) -> impl Strategy<Value = BigInt> {
    let edges = prop::sample::select(vec![0u32, 0, 1, 1 << 28, 1 << 31, !0 - 1, !0, !0]);
    let lengths = 0..=most_digits;
    let digits = prop_oneof![
        prop::collection::vec(any::<u32>(), lengths.clone()),
        prop::collection::vec(edges, lengths),
    ];
    (prop::sample::select(vec![Sign::Plus, Sign::Minus]), digits)
        .prop_map(|(sign, digits)| BigInt::new(sign, digits))
}

fn gcd(mut a: BigInt, mut b: BigInt) -> BigInt {
    while b != BigInt::ZERO {
        (a, b) = (b.clone(), a % b);
    }
    a.magnitude().clone().into()
}

/// Expressions in `A` and `B`, with their values.
fn operations(a: &BigInt, b: &BigInt, shift: u32) -> Vec<(String, BigInt)> {
    let mut cases = vec![
        ("A + B".into(), a + b),
        ("A - B".into(), a - b),
        ("A * B".into(), a * b),
        ("A /\\ B".into(), a & b),
        ("A \\/ B".into(), a | b),
        ("xor(A, B)".into(), a ^ b),
        ("\\ A".into(), !a),
        ("min(A, B)".into(), a.min(b).clone()),
        (format!("A << {shift}"), a << shift),
        (format!("A >> {shift}"), a >> shift),
        (format!("B ^ {}", shift % 4), b.pow(shift % 4)),
    ];
    if *b != BigInt::ZERO {
        let modulus = (a % b + b) % b;
        cases.push(("A // B".into(), a / b));
        cases.push(("A rem B".into(), a % b));
        cases.push(("A div B".into(), (a - &modulus) / b));
        cases.push(("A mod B".into(), modulus));
        cases.push((
            "(A * B - sign(B)) // B".into(),
            (a * b - b / BigInt::from(b.magnitude().clone())) / b,
        ));
    }
    if a.bits() < 1000 {
        let nearest: f64 = a.to_string().parse().unwrap();
        cases.push(("truncate(float(A))".into(), format!("{nearest:.0}").parse().unwrap()));
        cases.push(("gcd(A, B)".into(), gcd(a.clone(), b.clone())));
    }
    cases
}

fn check(mut calculator: Command) {
    let mut runner = TestRunner::deterministic();
    let mut cases = Vec::new();
    // The longest are past the thresholds of every fast method.
    for (most_digits, count) in [(2, 150), (8, 150), (90, 20), (700, 12)] {
        let operands = (integers(most_digits), integers(most_digits * 2 / 3 + 1), 0..200u32);
        for _ in 0..count {
            let (a, b, shift) = operands.new_tree(&mut runner).unwrap().current();
            let (left, right) = (format!("({a})"), format!("({b})"));
            cases.extend(operations(&a, &b, shift).into_iter().map(|(expression, value)| {
                (expression.replace('A', &left).replace('B', &right), value.to_string())
            }));
        }
    }
    let mut input = String::new();
    cases.iter().for_each(|(expression, _)| writeln!(input, "{expression}.").unwrap());
    let outcome = calculator.feed(input).quietly().exits(0);
    assert_eq!(outcome.stdout.lines().count(), cases.len());
    for (found, (expression, value)) in outcome.stdout.lines().zip(&cases) {
        assert_eq!(found, value, "{expression}");
    }
}

#[test]
fn on_the_host() {
    let folder = Folder::with(&[("calculator.pl", CALCULATOR)]);
    check(folder.wamgen("run calculator.pl -g main"));
}

#[test]
#[cfg(feature = "llvm")]
fn on_powerpc() {
    let folder = Folder::with(&[("calculator.pl", CALCULATOR)]);
    let build = "build calculator.pl -g main --backend llvm --target powerpc -o calculator";
    folder.wamgen(build).run().exits(0);
    check(folder.executable("calculator", "powerpc"));
}
