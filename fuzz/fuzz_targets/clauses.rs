//! Any Prolog clauses give diagnostics, or code that fits the WAM.

#![no_main]

use std::collections::BTreeMap;
use std::sync::LazyLock;

use wamgen_bytecode::{InstructionSet, check};
use wamgen_clause_compiler::{Options, Predicate, UnitFlags, compile};
use wamgen_compiler::generator::{Transformations, instruction_set};
use wamgen_fuzz::{WIDE, describe, show};
use wamgen_syntax::{Sources, Syntax, read_all};

static WAM: LazyLock<InstructionSet> = LazyLock::new(|| {
    instruction_set(&describe("wam-spec/machine/wam.ipl", WIDE), Transformations::NONE).unwrap()
});

libfuzzer_sys::fuzz_target!(init: { LazyLock::force(&WAM); }, |bytes: &[u8]| {
    let mut sources = Sources::new();
    let Ok(file) = sources.add_bytes("input", bytes) else { return };
    let mut definitions: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for clause in read_all(&sources, file, &mut Syntax::prolog()).0 {
        let head = clause.term.matching(":-").map_or(&clause.term, |[head, _]| head);
        if let Some((name, arity)) = head.functor() {
            definitions.entry((name.to_owned(), arity as u32)).or_default().push(clause);
        }
    }
    let predicates = definitions.into_iter().map(|((name, arity), clauses)| Predicate {
        name: name.into(),
        arity,
        clauses,
        flags: UnitFlags::of(&WAM).visible,
    });
    match compile(&predicates.collect::<Vec<_>>(), &WAM, &Options::default()) {
        Ok(program) => check(&WAM, &program).unwrap(),
        Err(errors) => show(&sources, &errors),
    }
});
