//! What Rust knows of the machine comes from its description.

use crate::support::{Folder, Outcome, Run};

/// Runs a program on a copy of the WAM with some of its text replaced.
fn run_changed(changes: &[(&str, &str)], program: &str) -> Outcome {
    let folder = Folder::with(&[("main.pl", program)]);
    let change = |text: String, (old, new): &(&str, &str)| text.replace(old, new);
    for (path, text) in wamgen_wam_spec::FILES {
        folder.write(&format!("copy/{path}"), changes.iter().fold(text.to_string(), change));
    }
    folder.wamgen("run main.pl -g main --spec copy --backend cranelift --opt none").run()
}

#[test]
fn flags_and_limits_can_be_changed() {
    let changes = [
        ("const(visible_flag, 1)", "const(visible_flag, 2)"),
        ("const(protected_flag, 2)", "const(protected_flag, 1)"),
        ("const(max_procedure_arity, x_count // 4)", "const(max_procedure_arity, 1100)"),
    ];
    let wide = format!("wide({})", vec!["a"; 1100].join(", "));
    let program = format!("{wide}.\nmain :- G = {wide}, catch((G, G), _, fail), write(done).");
    run_changed(&changes, &program).prints("done");
}

#[test]
fn a_missing_constant_is_named() {
    run_changed(&[("heap_slack", "spare_cells")], "main.")
        .refuses("needs the constant `heap_slack`");
}
