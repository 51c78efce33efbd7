//! Files as people save them, in wamgen's reader and in the engine's own.

use crate::support::{Folder, Run};

/// The text in each form that must mean the same.
fn forms(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{text}");
    let latin1 = |text: &str| text.chars().map(|c| c as u8).collect::<Vec<_>>();
    vec![
        marked.clone().into(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        text.trim_end().into(),
        format!("#!/usr/bin/env wamgen\n{text}").into(),
        text.replace(".\n", ".\n\x0c\t").into(),
        format!(":- encoding(utf8).\n{text}").into(),
        latin1(&format!(":- encoding(iso_latin_1).\n{text}")),
        latin1(text),
        format!("\u{feff}:- encoding(iso_latin_1).\n{text}").into(),
        [&latin1("% Müller\n/* été */"), text.as_bytes()].concat(),
    ]
}

#[test]
fn prolog_in_every_form() {
    let folder = Folder::new();
    folder.wamgen("build").run().exits(0);
    for form in forms("% A comment.\nmain :-\n    atom_length('é\\\n', N), write('é'-N), nl.\n") {
        folder.write("mes données/un été.pl", &form);
        for mut command in [folder.wamgen("run"), folder.executable("wam", "host")] {
            let outcome = command.args(["mes données/un été.pl", "-g", "main"]).run();
            assert_eq!(
                (&*outcome.stdout, &*outcome.stderr),
                ("é-1\n", ""),
                "{command:?} on {form:?}"
            );
        }
    }
}

#[test]
fn improlog_in_every_form() {
    let text =
        "% A comment.\n:- export(name/1).\n:- pred name(-Text) :: ptr(uint8).\nname(\"é\").\n";
    let folder = Folder::with(&[("clean.ipl", text)]);
    let expected = folder.wamgen("build clean.ipl --emit ir -o -").run().exits(0).stdout;
    for form in forms(text) {
        folder.write("un été.ipl", form);
        folder.wamgen("build --emit ir -o -").arg("un été.ipl").run().prints(&expected);
    }
}

#[test]
fn mistakes_are_named_by_both_readers() {
    let folder = Folder::new();
    folder.wamgen("build").run().exits(0);
    for (text, cause) in [
        ("main :- write(‘a’).", "typographic quote"),
        ("main :-\u{a0}true.", "no-break space"),
        ("main :- write('a).", "quote"),
        ("main. /* a", "comment"),
        ("main :- true", "full stop"),
    ] {
        folder.write("main.pl", format!("first.\n{text}"));
        folder.wamgen("run main.pl -g main").run().refuses(cause).says("main.pl:2:");
        folder
            .executable("wam", "host")
            .args(["main.pl", "-g", "main"])
            .run()
            .refuses(cause)
            .says("main.pl:2");
    }
}

#[test]
fn utf16_that_is_cut_short_is_named_by_both_readers() {
    let folder = Folder::new();
    folder.write("cut.pl", b"\xff\xfea\0.");
    for command in ["run cut.pl", "run -g consult(cut)"] {
        folder.wamgen(command).run().refuses("not valid UTF-16").says("cut.pl");
    }
}

#[test]
fn what_is_not_a_program() {
    let folder = Folder::with(&[("folder.pl/inside", ""), ("empty.pl", ""), ("empty.img", "")]);
    folder.write(
        "noise.pl",
        (0..50_000u32).map(|n| (n.wrapping_mul(2_654_435_761) >> 13) as u8).collect::<Vec<_>>(),
    );
    folder.wamgen("run empty.pl -g true").run().prints("").quietly();
    folder.wamgen("run folder.pl").run().refuses("cannot read folder.pl");
    folder.wamgen("run empty.img").run().refuses("cannot load empty.img");
    assert!(folder.wamgen("run noise.pl").run().refuses("noise.pl:").stderr.len() < 50_000);
}
