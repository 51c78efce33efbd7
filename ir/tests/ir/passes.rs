//! Each file of tests/passes names passes in its first line, and calls of `@f` in `; run:` lines.
//! The result must verify, match the snapshot beside the file, and behave as the input did.
//! `INSTA_UPDATE=always` refreshes the snapshots.

use std::cell::RefCell;

use wamgen_ir::interpret::{Interpreter, Trap};
use wamgen_ir::passes::{self, FieldUse, Frame, Threading};
use wamgen_ir::{Callee, FuncId, Module, parse, verify};

/// Calls read the record's first field and write its second.
struct Calls;

impl FieldUse for Calls {
    fn is_private(&self, _: i32) -> bool {
        true
    }

    fn may_read(&self, _: &Callee, offset: i32) -> bool {
        offset == 0
    }

    fn may_write(&self, _: &Callee, offset: i32) -> bool {
        offset == 8
    }

    fn is_cold(&self, _: FuncId) -> bool {
        false
    }
}

/// Applies passes to `@f`.
pub fn apply(module: &Module, names: &str) -> Module {
    let mut result = module.clone();
    let function = result.functions.values_mut().find(|function| function.name == "f").unwrap();
    let frame = Frame { word: module.layout.word, params: function.signature.params.len() };
    let body = function.body.as_mut().unwrap();
    for name in names.split_whitespace() {
        match name {
            "simplify" => passes::simplify(body, frame, Threading::NONE),
            "thread" => passes::simplify(body, frame, Threading::FAR),
            "dead_code" => passes::remove_dead_code(body),
            "tidy" => passes::tidy(body, frame),
            "inline" => {
                assert!(passes::inline_calls(body, |id| module.functions[id].body.as_ref()))
            }
            "slots" => _ = passes::promote_slots(body, frame),
            "switches" => passes::form_switches(body, frame),
            "fields" => _ = passes::forward_fields(body, frame, &Calls),
            "dead_stores" => passes::remove_dead_stores(body, frame, &Calls),
            _ => panic!("there is no pass {name}"),
        }
    }
    verify(&result).unwrap_or_else(|error| panic!("{error}\n{result}"));
    result
}

/// Calls `@f` with a record and these arguments. Gives what `@observe` saw, the result and the
/// record.
pub fn behaviour(module: &Module, args: &[u64]) -> Result<Vec<u64>, Trap> {
    let seen = &RefCell::new(Vec::new());
    let word = module.layout.word;
    let mut interpreter = Interpreter::new(module);
    interpreter.fuel = 10_000;
    let record = interpreter.memory.allocate_bytes(vec![0; 32]);
    interpreter.import("observe", move |memory, args| {
        seen.borrow_mut().extend([args[1], memory.load(word, record)?]);
        memory.store(word, record + 8, args[1] ^ 5).map(|()| 0)
    });
    let result = interpreter.call("f", &[&[record], args].concat())?;
    let fields = (0..4).map(|field| interpreter.memory.load(word, record + 8 * field).unwrap());
    Ok(seen.take().into_iter().chain([result]).chain(fields).collect())
}

#[test]
fn files_match_their_snapshots_and_behave_as_before() {
    let directory = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/passes");
    let paths = std::fs::read_dir(directory).unwrap().map(|entry| entry.unwrap().path());
    for path in paths.filter(|path| path.extension().is_some_and(|extension| extension == "ir")) {
        let (name, text) = (path.file_stem().unwrap(), std::fs::read_to_string(&path).unwrap());
        let before = parse(&text).unwrap_or_else(|error| panic!("{name:?}: {error}"));
        let after = apply(&before, text.lines().next().unwrap().strip_prefix("; passes:").unwrap());
        let runs = text.lines().find_map(|line| line.strip_prefix("; run:")).unwrap();
        for run in runs.split(',') {
            let args: Vec<u64> = run.split_whitespace().map(|it| it.parse().unwrap()).collect();
            assert_eq!(
                behaviour(&after, &args),
                Ok(behaviour(&before, &args).unwrap()),
                "{name:?}"
            );
        }
        let function = after.functions.values().find(|function| function.name == "f").unwrap();
        insta::with_settings!(
            {snapshot_path => directory, prepend_module_to_snapshot => false, omit_expression => true},
            { insta::assert_snapshot!(name.to_str(), after.display_function(function)) }
        );
    }
}

#[test]
fn a_long_chain_of_tests_becomes_one_switch() {
    const LINKS: usize = 20_000;
    let link = |n| {
        let (flag, equal, different) = (n + 2, 2 * n + 1, 2 * n + 2);
        format!(
            "v{flag}: bool = eq v1, {n}:i64\nbranch v{flag}, block{equal}, block{different}\n\
             block{equal}:\nreturn {flag}:i64\nblock{different}:\n"
        )
    };
    let links: String = (0..LINKS).map(link).collect();
    let text = format!("function @f(v0: i64, v1: i64) -> i64 {{\nblock0:\n{links}return v1\n}}");
    let after = apply(&parse(&text).unwrap(), "switches");
    assert!(!after.to_string().contains("branch"));
    assert_eq!(behaviour(&after, &[777]).unwrap()[0], 779);
}

#[test]
fn the_parts_of_a_module_import_what_they_need_of_each_other() {
    let text = "layout i64 little\ndata @table {\n\"abcdefgh\"\n}\n\
        export function @f() -> i64 {\nblock0:\nv0: i64 = call @\"g/0\"()\nreturn v0\n}\n\
        function @\"g/0\"() -> i64 {\nblock0:\nv0: i64 = load [@table]\nreturn v0\n}\n";
    let module = parse(text).unwrap();
    assert_eq!(passes::split_module(&module, 4, "part_"), std::slice::from_ref(&module));
    let parts = passes::split_module(&module, 2, "part_");
    parts.iter().for_each(|part| verify(part).unwrap());
    let [first, second] = [0, 1].map(|index| parts[index].to_string());
    assert!(
        first.contains("import function @part_g_0") && first.contains("export data @part_table")
    );
    assert!(
        second.contains("export function @part_g_0") && second.contains("import data @part_table")
    );
}
