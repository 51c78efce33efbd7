//! Images that users have kept must run in every later release.
//!
//! Release 0.1 made `kept/version1.img`, by `wamgen build version1.pl -g main --emit image`. Never make
//! it again: if it stops running, the machine or the library has lost something that such images need.

use crate::support::{Folder, Run};

#[test]
fn a_version_1_image_runs_with_either_loader() {
    let (folder, expected) = (Folder::new(), include_str!("kept/version1.out"));
    folder.write("old.img", include_bytes!("kept/version1.img"));
    folder.wamgen("run old.img").run().prints(expected).quietly();
    folder.wamgen("build").run().exits(0);
    folder.shell("./wam old.img").run().prints(expected).quietly();
}
