//! `wamgen new`

use crate::manual::follow;
use crate::support::{Folder, Run};

const TINY: [&str; 3] = ["README.md", "machine.ipl", "squares.asm"];

#[test]
fn a_new_machine_does_what_its_readme_says() {
    let folder = Folder::new();
    folder.wamgen("new deep/tiny").run().prints("").says("deep/tiny");
    assert_eq!(folder.list("deep"), ["tiny"]);
    assert_eq!(folder.list("deep/tiny"), TINY);
    assert!(follow(&folder.path("deep/tiny/README.md"), &folder, "deep/tiny") > 0);
    folder.executable("deep/tiny/squares", "host").run().prints("25\n16\n9\n4\n1\n");

    folder.write("empty.asm", ".unit main\n add\n stop\n");
    folder.write("full.asm", ".unit main\n push 1\n push 1\n jump_unless_zero main\n stop\n");
    let run = "run --spec deep/tiny --backend cranelift";
    folder.wamgen(run).arg("empty.asm").run().refuses("the stack is empty");
    folder.wamgen(run).arg("full.asm").run().refuses("the stack is full");
}

#[test]
fn a_copy_of_the_wam_does_what_its_readme_says() {
    let folder = Folder::new();
    folder.wamgen("new copy --from wam").run().exits(0);
    assert_eq!(folder.list("copy"), ["README.md", "library", "machine"]);
    assert!(follow(&folder.path("copy/README.md"), &folder, "copy") > 0);
}

#[test]
fn an_empty_folder_is_filled() {
    let folder = Folder::new();
    folder.wamgen("new .").run().exits(0);
    assert_eq!(folder.list("."), TINY);
}

#[test]
fn nothing_is_overwritten() {
    let folder = Folder::with(&[("old/machine.ipl", "mine"), ("file", "mine")]);
    folder.wamgen("new old").run().refuses("old already exists");
    folder.wamgen("new file").run().refuses("file already exists");
    folder.wamgen("new file/inside").run().refuses("cannot make file/inside");
    assert_eq!(folder.list("old"), ["machine.ipl"]);
    assert_eq!(folder.read("old/machine.ipl"), b"mine");
    assert_eq!(folder.read("file"), b"mine");
}

#[test]
fn a_failed_write_leaves_nothing() {
    let folder = Folder::new();
    folder.shell("ulimit -f 1; $WAMGEN new copy --from wam").run().refuses("cannot make copy");
    assert_eq!(folder.list("."), [""; 0]);
}
