//! Includes, conditions on the target, and the prelude.

use std::path::Path;

use wamgen_compiler::description::Description;
use wamgen_compiler::{Disk, Options, compile};
use wamgen_ir::Linkage;
use wamgen_ir::interpret::Interpreter;
use wamgen_syntax::Sources;

use crate::{NARROW, WIDE, accepted, accepted_files, refused, samples};

/// The output of the export `answer/1`.
fn answer(description: &Description) -> u64 {
    let mut interpreter = Interpreter::new(&description.module);
    let output = interpreter.memory.allocate(1);
    interpreter.call("answer", &[output]).unwrap();
    interpreter.memory.read(output, 1).unwrap()[0].into()
}

const ANSWER: &str = ":- export(answer/1).\n:- pred answer(-) :: uint8.\n";

#[test]
fn the_samples_compile_for_every_kind_of_target() {
    for (name, text) in samples("pass") {
        for (layout, hosted) in [(WIDE, true), (NARROW, false)] {
            let options = Options { hosted, ..Options::new(layout) };
            let description = accepted_files(&[(&name, &text)], &options);
            assert!(!description.module.functions.is_empty(), "{name}");
            assert_eq!(
                description.module,
                accepted_files(&[(&name, &text)], &options).module,
                "{name}"
            );
        }
    }
}

#[test]
fn a_file_is_included_once_from_beside_its_includer() {
    let root = format!(
        "{ANSWER}:- include(parts/a).\n:- include('parts/b.ipl').\n:- include(stock(c)).\nanswer := a + b + c."
    );
    let files = [
        ("main/root.ipl", &*root),
        ("main/parts/a.ipl", ":- include(b).\n:- include('../parts/b').\n:- const(a, b * 2)."),
        ("main/parts/b.ipl", ":- const(b, 10)."),
        ("<stock>/c.ipl", ":- const(c, 1)."),
    ];
    assert_eq!(answer(&accepted_files(&files, &Options::new(WIDE))), 31);
}

#[test]
fn a_missing_file_or_a_cycle_is_refused_at_the_include() {
    let files = [("a.ipl", "\n:- include(b).\n:- include(c)."), ("b.ipl", ":- include(a).")];
    let expected = [(3, "cannot read c.ipl: there is no such file"), (1, "a.ipl includes itself")];
    assert_eq!(refused(&files), expected.map(|(line, message)| (line, message.to_owned())));
}

#[test]
fn files_on_disk_may_be_saved_in_any_usual_way() {
    let folder = tempfile::tempdir().unwrap();
    let root = folder.path().join("señal one.ipl");
    let text = format!("\u{feff}{ANSWER}:- include('part two').\nanswer := part.");
    std::fs::write(&root, text.replace('\n', "\r\n")).unwrap();
    let utf16 = "\u{feff}:- const(part, 7).".encode_utf16().flat_map(u16::to_le_bytes);
    std::fs::write(folder.path().join("part two.ipl"), utf16.collect::<Vec<u8>>()).unwrap();
    let read = |path: &Path| compile(&mut Sources::new(), path, &Disk, &Options::new(WIDE));
    assert_eq!(answer(&read(&root).unwrap()), 7);
    assert!(read(folder.path()).unwrap_err()[0].message.starts_with("cannot read"));
}

#[test]
fn conditions_choose_text_by_the_target() {
    let text = format!(
        "{ANSWER}
        :- const(extra, 40).
        :- const(wide, word_bytes // 8).
        :- if(wide =:= 1).
            :- if((hosted =:= 1, extra > 0)). answer := extra. :- else. answer := 2. :- endif.
        :- elif(big_endian =:= 1).
            answer := ( hosted =:= 1 -> ~only_hosted ; 3 ).
        :- else.
            :- if(never_declared > 0). :- else. answer := 9. :- endif.
        :- endif."
    );
    for (layout, hosted, expected) in [(WIDE, true, 40), (WIDE, false, 2), (NARROW, false, 3)] {
        let options = Options { layout, hosted };
        assert_eq!(answer(&accepted_files(&[("test.ipl", &text)], &options)), expected);
    }
}

#[test]
fn a_users_names_hide_the_preludes_without_breaking_it() {
    let description = accepted(
        ":- machine(test).
        :- struct(program, [mine: int8]).
        :- type(symbol, int16).
        :- export(run/2).
        :- pred run(+, -) :: cases * code.
        run(Table, Label) :- case_label(Table, cast(uint32, sizeof(program)), Label), emulate(Label, _).
        emulate(_, 0).",
    );
    assert!(description.module.functions.values().all(|it| it.linkage != Linkage::Import));
    assert!(description.machine.unwrap().generated.is_empty());
}
