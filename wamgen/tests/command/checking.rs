//! `wamgen check` of a machine together with a program.

use crate::support::{Folder, HELLO, Run};

#[test]
fn a_program_is_checked_against_the_machine_beside_it() {
    let folder = Folder::with(&[("wrong.asm", ".unit main\n    proceed\n"), ("hello.pl", HELLO)]);
    folder.wamgen("new tiny").run().exits(0);
    for machine in ["tiny/machine.ipl", "tiny"] {
        folder.wamgen(&format!("check {machine} tiny/squares.asm")).run().exits(0).quietly();
        folder.wamgen(&format!("check {machine} wrong.asm")).run().refuses("proceed");
    }
    folder.wamgen("check tiny/machine.ipl hello.pl").run().exits(0).quietly();
}
