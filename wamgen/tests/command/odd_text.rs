//! Users' text stays text in generated C.

use crate::support::{Folder, Run};

#[test]
fn atoms_in_c() {
    let odd = r#"'*/ ??/ "\'\x0\<script>\\'"#;
    let text = format!("{odd}(int).\nint(printf).\nmain :- {odd}(X), int(Y), writeq([{odd},X,Y]).");
    let folder = Folder::with(&[("odd.pl", &text)]);
    folder.wamgen("build odd.pl -g main --emit c --opt none --native -o odd.c").run().exits(0);
    folder
        .shell("clang -std=c11 -Wall -Werror odd.c -lm -o odd && ./odd")
        .run()
        .prints(&format!("[{odd},int,printf]"));
}
