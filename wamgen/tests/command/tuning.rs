//! `disasm`, `run --trace`, `profile` and `tune`.

use crate::support::{Folder, Run};

const COUNTER: &str = include_str!("counter.ipl");

/// Runs 1,000 turns of four instructions, and then three more.
const LOOP: &str = "\
.unit main
again:
    add 3
    apply '*'
    shift 2
    repeat 0, 1000, again
    say \"done\\n\"
    add 0
    stop 0
";

const LENGTH: &str = "\
len([], N, N).
len([_|T], N0, N) :- N1 is N0 + 1, len(T, N1, N).
main :- numlist(1, 5000, L), len(L, 0, N), write(N), nl.
";

/// A folder with the machine and `loop.asm`.
pub fn counter() -> Folder {
    Folder::with(&[("counter.ipl", COUNTER), ("loop.asm", LOOP)])
}

fn merged_counter() -> Folder {
    let folder = counter();
    folder.write("merged.ipl", ":- include(counter).\n:- ins_entry(add(3) + apply(_)).\n");
    folder
}

pub fn text(folder: &Folder, name: &str) -> String {
    String::from_utf8(folder.read(name)).unwrap()
}

/// The lines of `text`, with single spaces between their words.
fn squeezed(text: &str) -> Vec<String> {
    text.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect()
}

#[track_caller]
fn assert_has_line(text: &str, line: &str) {
    assert!(squeezed(text).iter().any(|it| it == line), "expected {line:?} in:\n{text}");
}

#[test]
fn disasm_shows_code_before_and_after_rewriting() {
    let folder = merged_counter();
    let both = folder.wamgen("disasm merged.ipl loop.asm").run().exits(0).stdout;
    for line in ["repeat 0, 1000, L0", "0 0 add 3 % add(3) + apply", "+ apply '*'"] {
        assert_has_line(&both, line);
    }
    let plain =
        folder.wamgen("disasm merged.ipl loop.asm --after --opt none").run().exits(0).stdout;
    assert!(!plain.contains('+') && !plain.contains("L0"), "{plain}");
    assert_has_line(
        &folder.wamgen("disasm merged.ipl").run().exits(0).stdout,
        "0 add(3) + apply change",
    );
}

#[test]
fn a_disassembled_image_assembles_to_the_same_image() {
    let folder = counter();
    folder.wamgen("build counter.ipl loop.asm --emit image -o first.img").run().exits(0);
    let listing = folder.wamgen("disasm counter.ipl first.img --before").run().exits(0).stdout;
    folder.write("text.asm", listing);
    folder.wamgen("build counter.ipl text.asm --emit image -o second.img").run().exits(0);
    assert_eq!(folder.read("first.img"), folder.read("second.img"));
}

#[test]
fn a_disassembled_prolog_image_runs() {
    let folder = Folder::with(&[("length.pl", LENGTH)]);
    folder.wamgen("build length.pl --emit image").run().exits(0);
    folder.write("text.asm", folder.wamgen("disasm length.img --before").run().exits(0).stdout);
    folder.wamgen("run text.asm -g main").run().prints("5000\n");
    folder.wamgen("build text.asm --emit image -o again.img").run().exits(0);
    folder.wamgen("run again.img -g main").run().prints("5000\n");
    folder.write("twice.asm", folder.wamgen("disasm text.asm --before").run().exits(0).stdout);
    folder.wamgen("run twice.asm -g main").run().prints("5000\n");
}

#[test]
fn assembly_text_may_be_a_few_predicates_alone() {
    let text = ".unit answer/1 flags 0x1\n get_constant 42, 0\n proceed\n";
    let folder = Folder::with(&[("answer.asm", text)]);
    folder.wamgen("run answer.asm -g answer(X),write(X)").run().prints("42").quietly();
}

#[test]
fn disasm_finds_a_predicate_by_name() {
    let folder = Folder::with(&[("length.pl", LENGTH)]);
    let headings = |arguments: &str| {
        let listing = folder.wamgen(arguments).run().exits(0).stdout;
        let names =
            listing.lines().filter_map(|line| line.strip_prefix(".unit ")?.split(' ').next());
        names.map(str::to_owned).collect::<Vec<_>>()
    };
    assert_eq!(headings("disasm length.pl --only len"), ["len/3", "len/3"]);
    assert_eq!(headings("disasm --only append/3 --after"), ["append/3"]);
    folder.wamgen("disasm length.pl --only lenn/3").run().refuses("len/3");
}

#[test]
fn a_trace_has_a_line_for_each_dispatch() {
    let folder = merged_counter();
    let trace = folder.wamgen("run merged.ipl loop.asm --trace").run().prints("done\n").stderr;
    assert_eq!(squeezed(&trace)[..2], ["main/0@0 add 3 + apply '*'", "main/0@4 shift 2"]);
    assert_eq!(trace.lines().count(), 3 * 1000 + 3);
    folder.wamgen("run merged.ipl loop.asm --trace=mian").run().refuses("main");
    folder.wamgen("run merged.ipl loop.asm --trace --target powerpc").run().refuses("host");
}

#[test]
fn a_profile_counts_instructions_sequences_and_units() {
    let folder = merged_counter();
    let report = folder.wamgen("profile merged.ipl loop.asm -o loop.profile").run().exits(0).stdout;
    let lines = [
        "loop: 4,003 instructions",
        "1,001 25.0% add",
        "1,000 74.9% add + apply + shift + repeat",
        "4,003 100.0% 1,000 main/0",
    ];
    lines.iter().for_each(|line| assert_has_line(&report, line));
    folder.wamgen("profile --spec counter.ipl loop.profile").run().prints(&report);
    folder.wamgen("profile loop.profile").run().refuses("another machine");
    folder.wamgen("profile counter.ipl loop.asm -o loop.asm").run().refuses("would overwrite");
    folder.write("cut.profile", &folder.read("loop.profile")[..90]);
    folder.wamgen("tune counter.ipl cut.profile").run().refuses("truncated");
    folder.write("bad.asm", ".unit main\nstop 1");
    folder.wamgen("profile counter.ipl bad.asm").run().refuses("bad failed");
}

#[test]
fn tuning_merges_a_loop_and_measures_the_gain() {
    let folder = counter();
    folder.write("out/other.asm", LOOP.replace("shift 2", "add 1"));
    let arguments = "tune counter.ipl loop.asm --validate out/other.asm -o out/fast.ipl -n 2 --backend cranelift";
    let report = folder.wamgen(arguments).run().exits(0).stdout;
    assert_has_line(&report, "loop 1.000 0.250");
    assert!(report.contains("speed-up") && report.matches("\nother ").count() == 2, "{report}");
    let tuning = text(&folder, "out/fast.ipl");
    for wanted in [
        ":- tuning(counter, 1).",
        "apply(*) + shift(2) + repeat",
        "apply(halve)",
        "ins_entry(show, cold)",
    ] {
        assert!(tuning.contains(wanted), "expected {wanted:?} in:\n{tuning}");
    }
    let trace =
        folder.wamgen("run --spec out/fast.ipl loop.asm --trace").run().prints("done\n").stderr;
    assert!(trace.lines().count() <= 1003);
    folder.wamgen(&format!("{arguments} --no-timing")).run().exits(0);
    assert_eq!(text(&folder, "out/fast.ipl"), tuning);
}

#[test]
fn a_small_budget_goes_to_what_programs_have_in_common() {
    let folder = counter();
    for (name, own) in [("a", "shift 1\nshift 1"), ("b", "show\nshow"), ("c", "say \"\"\nsay \"\"")]
    {
        let text = format!(
            ".unit main\nown: {own}\nrepeat 0, 15, own\nshared: add 1\nadd 2\nrepeat 0, 10, shared\nstop 0"
        );
        folder.write(&format!("{name}.asm"), text);
    }
    let tune = |budget: &str| {
        folder
            .wamgen("tune counter.ipl a.asm b.asm c.asm -o -")
            .args(["--budget", budget])
            .run()
            .exits(0)
            .stdout
    };
    let merges = |text: String| {
        text.lines().filter(|line| line.contains(" + ")).map(str::to_owned).collect::<Vec<_>>()
    };
    let few = merges(tune("120"));
    assert!(few.len() == 1 && few[0].contains("add(1) + add(2)"), "{few:?}");
    assert_eq!(merges(tune("1")), [""; 0]);
    let own = |lines: Vec<String>| lines.iter().any(|line| line.contains("show + show"));
    let general = folder.wamgen("tune counter.ipl a.asm b.asm c.asm -o - --general").run();
    assert!(own(merges(tune("64K"))) && !own(merges(general.exits(0).stdout)));
}

#[test]
fn replace_rewrites_only_a_tuning_file_of_the_description() {
    let folder = counter();
    folder.write("machine.ipl", ":- include(counter).\n:- include(tuning).\n");
    folder.write("tuning.ipl", ":- ins_entry(show + show).\n");
    let tune =
        |rest: &str| folder.wamgen(&format!("tune machine.ipl loop.asm --no-timing {rest}")).run();
    tune("-o tuning.ipl").refuses("would overwrite");
    tune("-o counter.ipl --replace").refuses("more than");
    tune("-o other.ipl --replace").refuses("not part of");
    tune("-o tuning.ipl --replace").exits(0);
    let tuning = text(&folder, "tuning.ipl");
    assert!(!tuning.contains("show + show") && !tuning.contains("include"), "{tuning}");
    tune("-o tuning.ipl --replace").exits(0);
    assert_eq!(text(&folder, "tuning.ipl"), tuning);
}

#[test]
fn a_tuning_goes_on_top_of_the_stock_wam() {
    let folder = Folder::with(&[("length.pl", LENGTH)]);
    let report = folder.wamgen("profile length.pl -o length.profile").run().exits(0).stdout;
    assert!(squeezed(&report).iter().any(|line| line.ends_with(" len/3")), "{report}");
    folder.wamgen("tune length.profile --budget 8K").run().exits(0);
    let dispatches = |spec: &str| {
        let run = folder.wamgen(&format!("run length.pl -g main --trace=len/3 {spec}")).run();
        run.prints("5000\n").stderr.lines().count()
    };
    assert!(dispatches("--spec tuned.ipl") < 5010);
}

/// As release 0.1 wrote it. It stands for the tunings that users have kept, so it is never refreshed.
#[test]
fn a_version_1_tuning_still_opens() {
    let folder = Folder::with(&[("kept.ipl", include_str!("tuning-version-1.ipl"))]);
    folder.wamgen("check kept.ipl").run().exits(0).quietly();
}

#[test]
fn a_tuning_keeps_the_library_of_what_it_includes() {
    let folder = Folder::with(&[
        ("mine/machine/wam.ipl", ":- include(stock(wam))."),
        ("mine/library/own.pl", "unfinished("),
        ("library/unrelated.pl", ""),
        ("tuned.ipl", ":- tuning(wam, 1).\n:- include('mine/machine/wam')."),
    ]);
    folder.wamgen("check tuned.ipl").run().refuses("own.pl");
}
