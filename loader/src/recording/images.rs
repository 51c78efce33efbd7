//! Compiled programs among the sources. Each has steps, goals and text of its own, under new names.

use wamgen_bytecode::Program;
use wamgen_syntax::{Kind, Sentence, Span, Term};

use crate::terms::{self, Indicator};
use crate::{Interface, compile};

pub(super) fn predicates(image: &Program, library: &Interface) -> impl Iterator<Item = Indicator> {
    let units = image.units.iter().filter(|unit| unit.flags & library.visible_flag != 0);
    units.map(|unit| image.symbol(unit.name)).map(|name| Indicator::new(&name.name, name.arity))
}

pub(super) fn rename_supplied(image: &mut Program, number: usize) {
    let supplied = compile::supplied_by_programs();
    for symbol in &mut image.symbols {
        // A listing of a program that stood on images has the names that were made for those.
        let stem = symbol.name.trim_end_matches(|it: char| it == ' ' || it.is_ascii_digit());
        if supplied.iter().any(|indicator| indicator.is(stem, symbol.arity)) {
            symbol.name = name_in_image(&symbol.name, number);
        }
    }
}

/// A clause that gives the solutions of an image's own copy of a predicate. Assembly text may have none.
pub(super) fn forward(
    indicator: &Indicator,
    images: &[Program],
    number: usize,
) -> Option<Sentence> {
    let (name, program) = (name_in_image(&indicator.name, number), images.get(number)?);
    program.units.iter().find(|unit| program.symbol(unit.name).name == name)?;
    let span = Span::default();
    let arguments =
        || (0..indicator.arity).map(|index| Term { kind: Kind::Variable(index), span }).collect();
    let head = Term::compound(indicator.name.clone(), arguments(), span);
    let body = Term::compound(name, arguments(), span);
    let variables = vec!["_".into(); indicator.arity as usize];
    Some(Sentence { term: terms::rule(head, body), variables })
}

fn name_in_image(name: &str, image: usize) -> String {
    format!("{name} {image}")
}
