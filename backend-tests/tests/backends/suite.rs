//! Gathers the test programs into one module, whose function `run_all` reports each answer.
//!
//! In programs/*.ir, `; run: @f(1:i32) == 2` states what a call returns, and `; dispatch: tail`
//! keeps the file from back ends and targets that lack the form. Generated programs state no
//! answers, and get the interpreter's.

use std::fmt::Write;

use wamgen_ir::interpret::Interpreter;
use wamgen_ir::{Backend, Module, Target, Type};

pub struct Suite {
    pub module: Module,
    /// Each call, and its answer.
    calls: Vec<(String, u64)>,
}

impl Suite {
    pub fn new(backend: &dyn Backend, target: &Target) -> Suite {
        let forms = backend.capabilities(target).unwrap().dispatch;
        Self::of(target, |text| {
            directives(text, "dispatch").all(|form| forms.contains(&form.parse().unwrap()))
        })
    }

    /// Only what needs no extension of C, as a symbol called `switch` does.
    pub fn standard(target: &Target) -> Suite {
        Self::of(target, |text| !text.contains("; dispatch:") && !text.contains("@switch"))
    }

    fn of(target: &Target, wanted: impl Fn(&String) -> bool) -> Suite {
        let directory =
            std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/programs")).unwrap();
        let mut paths: Vec<_> = directory.map(|entry| entry.unwrap().path()).collect();
        paths.sort();
        let files = paths.iter().map(|path| std::fs::read_to_string(path).unwrap()).filter(wanted);
        let generated = [crate::operators::program(target.layout()), crate::flow::program()];
        let programs = &files.chain(generated).collect::<String>();
        let runs: Vec<_> = directives(programs, "run").collect();
        let call = |run: &str| run.split(" == ").next().unwrap().to_owned();
        let mut text = format!("{programs}\nimport function @report(i64)\n");
        text += "export function @run_all() {\nblock0:\n";
        for run in &runs {
            writeln!(text, "v0: i64 = call {}\ncall @report(v0)", call(run)).unwrap();
        }
        let module = crate::module(&(text + "return\n}"), target);
        let answers = interpret(&module);
        assert_eq!(answers.len(), runs.len());
        for (run, answer) in runs.iter().zip(&answers) {
            if let Some((_, stated)) = run.split_once(" == ") {
                assert!(
                    [format!("{answer}"), format!("{answer:#018x}")].contains(&stated.into()),
                    "{run}: {answer}"
                );
            }
        }
        Suite { module, calls: runs.into_iter().map(call).zip(answers).collect() }
    }

    pub fn check(&self, answers: &[u64], by: &str) {
        let wrong = self.calls.iter().zip(answers).filter(|((_, expected), got)| expected != *got);
        let wrong: Vec<_> = wrong.map(|((call, _), got)| format!("{call} gave {got:#x}")).collect();
        assert!(wrong.is_empty(), "{by}: {wrong:#?}");
        assert_eq!(answers.len(), self.calls.len(), "{by} stopped early");
    }
}

fn directives<'a>(text: &'a str, name: &'a str) -> impl Iterator<Item = &'a str> {
    text.lines()
        .filter_map(move |line| line.strip_prefix("; ")?.strip_prefix(name)?.strip_prefix(": "))
}

fn interpret(module: &Module) -> Vec<u64> {
    let mut answers = Vec::new();
    let mut interpreter = Interpreter::new(module);
    interpreter.import("report", |_, args| {
        answers.push(args[0]);
        Ok(0)
    });
    interpreter.import("ldexp", |_, args| {
        Ok((f64::from_bits(args[0]) * 2f64.powi(Type::I32.signed(args[1]) as i32)).to_bits())
    });
    interpreter.import("strlen", |memory, args| {
        Ok((args[0]..).take_while(|at| memory.load(Type::I8, *at).unwrap() != 0).count() as u64)
    });
    interpreter.call("run_all", &[]).unwrap();
    drop(interpreter);
    answers
}
