//! Many random tabled programs, in every way that they can run.

#[path = "../command/tabling/random.rs"]
mod random;

use random::{STRESSED, agree_with_a_fixpoint};

#[test]
fn on_the_host() {
    agree_with_a_fixpoint(
        1500,
        &[
            "$WAMGEN run check.pl main.pl -g main",
            &format!("$WAMGEN run check.pl main.pl {STRESSED}"),
            &format!("$WAMGEN run --dialect swi check.pl main.pl {STRESSED}"),
            &format!("$WAMGEN build -o wam && ./wam check.pl main.pl {STRESSED}"),
        ],
    );
}

#[test]
fn as_native_code() {
    let script = format!("$WAMGEN build --native check.pl main.pl {STRESSED} -o out && ./out");
    agree_with_a_fixpoint(40, &[&script]);
}

#[test]
fn on_powerpc() {
    let script = format!("$WAMGEN run --target powerpc check.pl main.pl {STRESSED}");
    agree_with_a_fixpoint(300, &[&script]);
}
