//! Random programs with `dif/2`, `freeze/2` and `when/2` wake goals where SWI-Prolog does.

mod random;

use random::{STRESSED, agree_with_swipl};

#[test]
fn goals_wake_in_the_right_places_under_both_compilers() {
    agree_with_swipl(
        150,
        &[
            "$WAMGEN run main.pl -g main",
            &format!("$WAMGEN run main.pl {STRESSED}"),
            &format!("$WAMGEN build -o wam && ./wam main.pl {STRESSED}"),
        ],
    );
}
