//! `--emit lib`, and the C API.

use wamgen_ir::Target;
use wamgen_ir::toolchain::{Inputs, Source, Toolchain};

use crate::support::{Folder, Outcome, Run, repository};

const STRICT: [&str; 5] = ["-Wall", "-Wextra", "-Wconversion", "-pedantic", "-Werror"];

/// Links `main.c` with the library of `api.pl`, as `main`, and runs it.
fn link_and_run(folder: &Folder, target: &str, options: &str) -> Outcome {
    let build = format!("build api.pl --emit lib -o out/librules.a --target {target} {options}");
    folder.write("out/.keep", "");
    let said = folder.wamgen(&build).run().exits(0).stderr;
    assert_eq!(said, "wrote out/librules.a and out/wamgen.h\n");
    let text = |name| String::from_utf8(folder.read(name)).unwrap();
    let include = |name| format!("-I{}", folder.path(name).display());
    let inputs = Inputs {
        sources: vec![Source::new("main.c", text("main.c"))],
        compile_flags: STRICT
            .map(String::from)
            .into_iter()
            .chain(["-std=c11".into(), include("out"), include(".")])
            .collect(),
        link_flags: vec![folder.path("out/librules.a").display().to_string()],
        ..Inputs::default()
    };
    let executable = Toolchain::new(&Target::parse(target).unwrap()).executable(&inputs).unwrap();
    wamgen_ir::toolchain::write_atomically(&folder.path("main"), &executable, true).unwrap();
    folder.executable("main", target).run()
}

/// The texts between the fences of one language in the manual's page.
fn blocks(language: &str) -> Vec<String> {
    let page = std::fs::read_to_string(repository("docs/embedding.md")).unwrap();
    let fenced = page.split("```").skip(1).step_by(2);
    fenced
        .filter_map(|block| block.strip_prefix(language)?.strip_prefix('\n'))
        .map(String::from)
        .collect()
}

#[test]
fn the_commands_in_the_manual_work_on_the_host_and_on_a_board() {
    const THERMOSTAT: &str =
        "heat the kitchen by 3\ncool the cellar by 4\nno sensor in the attic\n";
    let folder = Folder::with(&[("split.c", &blocks("c")[0])]);
    std::os::unix::fs::symlink(repository("examples"), folder.path("examples")).unwrap();
    let scripts: [String; 3] = blocks("sh").try_into().unwrap();
    for (script, expected) in scripts.iter().zip(["a\nab\nabc\n", THERMOSTAT, THERMOSTAT]) {
        let script = format!("set -e; wamgen() {{ \"$WAMGEN\" \"$@\"; }}\n{script}");
        folder.shell(&script).run().prints(expected);
    }
    let firmware = folder.read("thermostat.elf");
    let has = |name: &[u8]| firmware.windows(name.len()).any(|window| window == name);
    assert!(has(b"wam_resume") && !has(b"read_sentence") && !has(b"load_image"));
}

fn whole_api(target: &str, options: &str) -> Folder {
    let folder = Folder::with(&[
        ("main.c", include_str!("library/api.c")),
        ("api.pl", include_str!("library/api.pl")),
        ("added.pl", ":- write(image). added(a, 7)."),
    ]);
    folder.wamgen("build added.pl --emit image").run().exits(0);
    let bytes = format!("{:?}", folder.read("added.img"));
    let bytes = bytes.trim_matches(['[', ']']);
    folder.write("image.h", format!("static const unsigned char image[] = {{{bytes}}};\n"));
    link_and_run(&folder, target, options).prints("passed\n");
    folder
}

#[test]
fn the_whole_api_works_from_c_and_cpp() {
    let folder = whole_api("host", "");
    let mut compile = folder.command("c++");
    compile.args(STRICT).args("-std=c++11 -Iout -x c++ main.c -Lout -lrules -o main".split(' '));
    compile.run().exits(0);
    folder.executable("main", "host").run().prints("passed\n");
}

#[test]
fn the_whole_api_works_on_a_board_through_the_c_back_end() {
    whole_api("cortex-m3", "--backend c");
}

#[test]
fn the_whole_api_works_on_powerpc() {
    whole_api("powerpc", "");
}
