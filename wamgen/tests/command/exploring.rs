//! `wamgen explore`, and the variants of the WAM that it makes.

use crate::support::{Folder, Outcome, Run, repository};
use crate::tuning::{counter, text};

fn explore(folder: &Folder, arguments: &str) -> Outcome {
    folder.wamgen(&format!("explore counter.ipl --backend cranelift {arguments}")).run()
}

fn results(folder: &Folder) -> serde_json::Value {
    serde_json::from_slice(&folder.read("explore/results.json")).unwrap()
}

fn variants(folder: &Folder, field: &str) -> Vec<String> {
    let variants = results(folder)["variants"].as_array().unwrap().clone();
    variants.iter().map(|variant| variant[field].as_str().unwrap().to_owned()).collect()
}

fn script(folder: &Folder, name: &str, body: &str) -> String {
    folder.write(name, body);
    format!("sh {name}")
}

#[test]
fn options_choose_the_variants() {
    let folder = counter();
    explore(&folder, "loop.asm --check --opt ib --vary ie,im").exits(0);
    assert_eq!(variants(&folder, "options"), ["none", "ib", "im,ib", "im,ie,ib"]);
    explore(&folder, "loop.asm --check --opt none --backend c --dispatch switch,threaded")
        .exits(0)
        .says("left out");
    assert_eq!(variants(&folder, "dispatch"), ["switch", "switch", "threaded"]);
    explore(&folder, "loop.asm --dispatch threaded").refuses("no threaded dispatch");
    explore(&folder, "").refuses("name some programs");
    folder.wamgen("explore --benchmark taak").run().refuses("tak");
}

#[test]
fn the_results_are_complete_and_names_stay_text() {
    let folder = counter();
    let name = "=<script>\"a,b\"";
    folder.write(&format!("{name}.asm"), folder.read("loop.asm"));
    let summary =
        explore(&folder, &format!("loop.asm {name}.asm --vary im,rw -n 3")).exits(0).stdout;
    assert!(summary.starts_with("4 variants gave the same output on 2 programs."), "{summary}");
    assert!(summary.contains("Noise is ±") && !summary.contains("emulated"), "{summary}");

    let program = &results(&folder)["programs"][1];
    assert_eq!(
        (program["name"].as_str(), program["results"][0]["speedup"].as_f64()),
        (Some(name), Some(1.0))
    );
    assert_eq!(program["results"][3]["samples"].as_array().unwrap().len(), 3);
    let table = folder.read("explore/results.csv");
    let rows: Vec<_> =
        csv::Reader::from_reader(&table[..]).into_records().map(Result::unwrap).collect();
    assert_eq!((rows.len(), &rows[7][0], &rows[7][3]), (8, &*format!("'{name}"), "im,rw"));
    let report = text(&folder, "explore/report.html");
    assert!(!report.contains("<script") && !report.contains("src=") && !report.contains("href="));
    // Two means, two programs and the size, with a mark for each variant.
    assert_eq!((report.matches("<svg").count(), report.matches("<g><title>").count()), (5, 20));
}

#[test]
fn an_experiment_goes_on_from_where_it_stopped() {
    let folder = counter();
    let samples =
        || results(&folder)["programs"][0]["results"][1]["samples"].as_array().unwrap().clone();
    explore(&folder, "loop.asm --opt all -n 2").exits(0);
    let first = samples();
    explore(&folder, "loop.asm --opt all -n 3").exits(0).says("resuming after 4 runs");
    assert_eq!((samples().len(), &samples()[..2]), (3, &first[..]));
    let starts_anew = |arguments| !explore(&folder, arguments).exits(0).stderr.contains("resuming");
    assert!(starts_anew("loop.asm --opt all -n 1 --fresh"));
    folder.write("loop.asm", ".unit main\nstop 0");
    assert!(starts_anew("loop.asm --opt all -n 1"));
}

#[test]
fn a_variant_that_goes_wrong_is_named_and_gets_no_time() {
    let folder = counter();
    let with_runner = |body: &str| {
        let runner = script(&folder, "runner", body);
        let arguments = "explore counter.ipl loop.asm --backend cranelift --opt rw --opt ts -n 2 --fresh --timeout 5";
        folder.wamgen(arguments).args(["--runner", &runner, "--emulated"]).run()
    };
    let outcome = with_runner("$1; case $1 in *2) echo more;; esac");
    let outcome = outcome.exits(2).says("--opt rw: its output differs at line 2");
    assert!(outcome.stdout.contains("emulated"));
    let timed = &results(&folder)["programs"][0]["results"];
    assert!(timed[1]["seconds"].is_number() && timed[2]["seconds"].is_null());
    with_runner("case $1 in *1) kill -SEGV $$;; esac; $1")
        .exits(2)
        .says("--opt ts: it was ended by signal 11");
    with_runner("echo $$").refuses("does not do the same each time");
    with_runner("echo why >&2; exit 2").refuses("loop ended with an error (exit status 2): why");
}

#[test]
fn a_program_that_never_ends_is_stopped() {
    let folder = counter();
    folder.write("loop.asm", ".unit main\nagain: repeat 0, 2, again\nrepeat 0, 2, again\nstop 0");
    explore(&folder, "loop.asm --opt none --timeout 0.2").refuses("did not end within");
}

/// Each option is on in one of these and off in the other. The wide tests have all 96 sets.
#[test]
fn variants_of_the_wam_agree() {
    let programs = ["json_roundtrip", "script_exceptions", "type_inference", "pi_digits"]
        .map(|name| repository(&format!("tests/cases/programs/{name}.pl")));
    let arguments = "explore --check -g main --backend cranelift --opt im,ie,ur,cc --opt ib,ts,rw";
    let folder = Folder::new();
    folder.wamgen(arguments).args(programs).run().exits(0);
    assert_eq!(variants(&folder, "options").len(), 3);
}
