//! Many random programs that suspend goals, in every way that they can run.

#[path = "../command/coroutining/random.rs"]
mod random;

use random::{STRESSED, agree_with_swipl};

/// In program 1,550, SWI-Prolog 9.0.4 calls a frozen goal whose variable is still unbound.
const PROGRAMS: u32 = 1500;

#[test]
fn on_the_host() {
    let (compiled, consulted) = ("$WAMGEN run main.pl", "$WAMGEN build -o wam && ./wam main.pl");
    agree_with_swipl(
        PROGRAMS,
        &[&format!("{compiled} {STRESSED}"), &format!("{consulted} {STRESSED}")],
    );
}

#[test]
fn as_native_code() {
    agree_with_swipl(
        100,
        &[&format!("$WAMGEN build main.pl {STRESSED} --native -o main && ./main")],
    );
}

#[test]
fn on_powerpc() {
    agree_with_swipl(300, &[&format!("$WAMGEN run main.pl {STRESSED} --target powerpc")]);
}
