//! A step for bare metal: leaving out what the program cannot reach.

use wamgen_bytecode::{Linked, Program, Symbol};
use wamgen_loader::Start;
use wamgen_pipeline::{Compiled, Failure, Package, Result};
use wamgen_shaker::{Library, Origins, Whole};
use wamgen_syntax::Diagnostic;

use super::order::Order;
use crate::session::Custom;

/// Cuts the machine down, and links what is left of the library with the program.
pub(super) fn cut_down(
    order: &Order,
    custom: &mut Custom,
    compiled: &Compiled,
    package: Option<&Package>,
) -> Result<(Linked, Origins)> {
    let sources = package.map(Package::sources).unwrap_or_default();
    let sources = sources.iter().filter(|file| file.name.ends_with(".c"));
    let texts = sources.chain(&order.foreign.sources).map(|file| file.text.as_bytes());
    let c_code: Vec<&[u8]> = texts.chain(order.foreign.objects.iter().map(Vec::as_slice)).collect();
    let is_in_c = |name: &str| c_code.iter().any(|code| has_word(code, name));
    let is_whole = package.is_some_and(|package| package.has_main);

    let (library, programs) = (custom.machine.library.as_ref(), custom.machine.programs(compiled));
    let dynamic = library.iter().flat_map(|library| &library.interface.dynamic);
    let dynamic: Vec<_> = dynamic.map(|(name, arity)| Symbol::new(name, *arity)).collect();
    let interfaces = library.iter().map(|library| &library.interface);
    let extras = interfaces.flat_map(|it| it.extras.iter().map(|&at| &it.visible[at]));
    let extras: Vec<_> = extras.map(|(name, arity, _)| Symbol::new(name, *arity)).collect();
    let shaken = wamgen_shaker::shake(&Whole {
        description: &custom.description,
        library: library.map(|library| Library {
            program: library.program(),
            dynamic: &dynamic,
            extras: &extras,
            visible_flag: library.interface.visible_flag,
            is_all_wanted: matches!(compiled.start, Some((Start::TopLevel, _))),
        }),
        programs: &programs[usize::from(library.is_some())..],
        is_called: &|name| !is_whole || is_in_c(name),
        is_missing: &|name| !order.generation.target.has_c_library() && !is_in_c(name),
    });
    let shaken = shaken.ok_or_else(|| Failure::new("the description declares no machine"))?;
    if !shaken.missing.is_empty() {
        let refusals = shaken.missing.iter().map(|name| refusal(order, name, &shaken.origins));
        return Err(Failure(refusals.collect()));
    }
    custom.description = shaken.description;
    custom.machine.set = custom.generation.instruction_set(&custom.description)?;
    let programs: Vec<&Program> = shaken.programs.iter().collect();
    let set = &custom.machine.set;
    // Native code is made from bytecode of the standard sizes.
    let linked = match &mut custom.description.machine {
        Some(machine) if shaken.can_be_packed && !order.arguments.native => {
            let (linked, packing) = wamgen_bytecode::link_packed(set, &programs)?;
            machine.packing = Some(packing);
            linked
        }
        _ => wamgen_bytecode::link(set, &programs)?,
    };
    Ok((linked, shaken.origins))
}

/// Whether C text or an object file has this identifier.
fn has_word(code: &[u8], word: &str) -> bool {
    let mut words = code.split(|byte| !byte.is_ascii_alphanumeric() && *byte != b'_');
    words.any(|found| found == word.as_bytes())
}

fn refusal(order: &Order, function: &str, origins: &Origins) -> Diagnostic {
    let board = order.board.as_ref().map_or("the target", |board| &board.name);
    let error = Diagnostic::general(format!(
        "the program can reach the function `{function}`, and {board} has no C library to provide it"
    ));
    let reasons = origins.of_code.get(function).map(|part| {
        let names = [vec![&*origins.parts[*part].name], origins.chain(*part)].concat();
        format!("it is pulled in by {}", names.join(", by "))
    });
    let error = reasons.into_iter().fold(error, Diagnostic::note);
    error.help(format!("do without it, or name a C file that defines `{function}`"))
}
