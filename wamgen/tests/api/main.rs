//! The Rust API, as a program that embeds Prolog uses it.

mod closures;
mod engines;
mod guest;
mod loading;
mod queries;
mod terms;
#[expect(dead_code, reason = "its main function")]
#[path = "../../../examples/variants/src/main.rs"]
mod variants;

use std::sync::LazyLock;

use wamgen::{Emulator, Engine, Error, Term};

static STOCK: LazyLock<Emulator> = LazyLock::new(|| Emulator::stock().unwrap());

fn engine() -> Engine {
    STOCK.engine_builder().capture_output().build().unwrap()
}

/// Every solution, as text.
#[track_caller]
fn answers(engine: &mut Engine, goal: &str) -> String {
    let solutions = engine.query(goal).all().unwrap();
    solutions.iter().map(ToString::to_string).collect::<Vec<_>>().join(" ; ")
}

/// The value of `X` in the first solution.
#[track_caller]
fn value(engine: &mut Engine, goal: &str) -> Term {
    engine.query(goal).first().unwrap().unwrap()["X"].clone()
}

#[track_caller]
fn error(engine: &mut Engine, goal: &str) -> Error {
    engine.query(goal).all().unwrap_err()
}

#[track_caller]
fn ball(error: Error) -> String {
    let Error::Exception(exception) = error else { panic!("not an exception: {error}") };
    exception.term().to_string()
}

/// `make package-test` builds the same example as a crate outside the workspace.
#[test]
fn two_variants_are_generated_and_queried() {
    let expected =
        ["plain", "tuned"].map(|name| format!("{name}: N = 25, F = 15511210043330985984000000"));
    assert_eq!(variants::answers().unwrap(), expected);
}
