//! Tests that take too long for `make test`. `make test-wide` runs them.

mod boards;
mod cases;
mod clpfd;
mod coroutining;
#[allow(dead_code, reason = "the other tests use the rest")]
#[path = "../command/support.rs"]
mod support;
mod tabling;
mod variants;
