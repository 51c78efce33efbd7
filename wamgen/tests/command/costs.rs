//! What things cost, counted in steps and not in seconds. `tests/costs` has the counter and the table.

use crate::support::{Folder, Run, repository};

/// A case of `tests/cases/scaling`, the memory that is enough for it, and the most millions of steps that
/// it may take, which is about three times what it does.
const SCALING: &[(&str, &str, u64)] = &[
    ("ball_recopied", "16M", 50),
    ("big_gcd", "8M", 1300),
    ("big_multiply", "32M", 1200),
    ("consulted_choice", "32M", 3200),
    ("dynamic_inner_key", "32M", 50),
    ("fifth_index", "32M", 150),
    ("format_group", "8M", 3),
    ("heap_walk", "32M", 200),
    ("huge_length", "1G", 3),
    ("inf_round_trip", "8M", 3),
    ("load_memory", "64M", 350),
    ("many_streams", "32M", 70),
    ("max_depth_whole", "16M", 100),
    ("name_leak", "16M", 4000),
    ("occurs_whole", "8M", 40),
    ("record_sharing", "8M", 3),
    ("static_inner_key", "64M", 90),
    ("static_third_arg", "64M", 70),
    ("sub_atom_wide", "16M", 350),
    ("variant_whole", "8M", 10),
    ("wide_key_choice", "32M", 8000),
];

/// A folder with `./counting`, an emulator whose processor time is a microsecond for each step.
fn counting_emulator() -> Folder {
    let folder = Folder::new();
    folder.wamgen("build --emit c --opt none -o sources").run().exits(0);
    folder.copy(&repository("tests/costs/counter.c"));
    let script =
        "gcc -fsanitize-coverage=trace-pc -c sources/generated.c && rm sources/generated.c &&
        gcc -O1 -Isources generated.o sources/*.c counter.c -lm -o counting \
            -Wl,--wrap=wam_clock,--wrap=wam_copy,--wrap=wam_clear,--wrap=wam_compare";
    folder.shell(script).run().exits(0);
    folder
}

/// Copies the program to `case.pl`, and gives what it must print.
fn scaling_case(folder: &Folder, name: &str) -> String {
    let program = repository("tests/cases/scaling").join(name).with_extension("pl");
    folder.write("case.pl", std::fs::read(&program).unwrap());
    std::fs::read_to_string(program.with_extension("out")).unwrap()
}

#[test]
fn every_predicate_costs_what_the_table_says() {
    let folder = counting_emulator();
    let files = ["measure.pl", "samples.pl", "table.pl"];
    let files = files.map(|name| repository("tests/costs").join(name));
    folder.wamgen("build --emit image -o costs.img").args(files).run().exits(0);
    let report = folder.executable("counting", "host").args(["costs.img", "-g", "main"]).run();
    let cases = report.stdout.strip_suffix(" cases\n").and_then(|it| it.parse::<usize>().ok());
    assert!(cases.is_some_and(|count| count > 400), "{}", report.stdout);
}

#[test]
fn scaling_cases_take_few_steps() {
    let folder = counting_emulator();
    for (name, _, most) in SCALING {
        let expected = scaling_case(&folder, name);
        folder.wamgen("build case.pl --emit image -o case.img").run().exits(0);
        let count = "statistics(cputime, Time), Steps is round(Time), write(user_error, Steps)";
        let mut command = folder.executable("counting", "host");
        let outcome = command.args(["case.img", "-g", "main", "-g", count]).run().prints(&expected);
        let millions: u64 = outcome.stderr.parse().unwrap();
        assert!(millions <= *most, "{name} takes {millions} million steps");
    }
}

#[test]
fn scaling_cases_take_little_memory() {
    let folder = Folder::new();
    for (name, memory, _) in SCALING {
        let expected = scaling_case(&folder, name);
        for way in ["case.pl", "-g consult(case)"] {
            folder.wamgen(&format!("run {way} -g main --memory {memory}")).run().prints(&expected);
        }
    }
}
