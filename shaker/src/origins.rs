//! Why each piece of firmware is there.

use rustc_hash::FxHashMap;
use wamgen_compiler::generator::Generated;
use wamgen_ir::FuncId;

use crate::library;
use crate::reach::{Node, Reach};

/// Something that a user would know by name, together with all that only it leads to.
pub struct Part {
    pub name: String,
    /// The part that first led to it.
    pub cause: Option<usize>,
}

pub struct Origins {
    /// The first is the engine, which has what no other part leads to.
    pub parts: Vec<Part>,
    /// The part of each function and each piece of data, by its name in the description's module.
    pub of_code: FxHashMap<String, usize>,
    /// The part of each unit, in the order of linking.
    pub of_units: Vec<usize>,
    /// How many of those are the library's.
    pub library_units: usize,
}

impl Origins {
    pub(crate) fn new<'a>(reach: &Reach<'a>, units: &[Node<'a>]) -> Origins {
        let module = reach.index.module;
        let members: FxHashMap<_, _> = reach.index.members().map(|(name, id)| (id, name)).collect();
        let mut parts = vec![Part { name: "the engine".to_owned(), cause: None }];
        let (mut of_nodes, mut of_code) = (FxHashMap::default(), FxHashMap::default());
        let mut by_name = FxHashMap::default();
        for (&node, cause) in &reach.causes {
            let cause = cause.and_then(|cause| of_nodes.get(&cause).copied());
            let mut part = cause.unwrap_or(0);
            if let Some(name) = name_of(reach, &members, node) {
                part = *by_name.entry(name).or_insert_with_key(|name: &String| {
                    parts.push(Part { name: name.clone(), cause });
                    parts.len() - 1
                });
            }
            of_nodes.insert(node, part);
            match node {
                Node::Function(id) => of_code.insert(module.functions[id].name.clone(), part),
                Node::Data(id) => of_code.insert(module.data[id].name.clone(), part),
                _ => None,
            };
        }
        let of_units = units.iter().map(|unit| of_nodes[unit]).collect();
        Origins { parts, of_code, of_units, library_units: reach.items.len() }
    }

    /// The names of the parts that led to one, the nearest first.
    pub fn chain(&self, part: usize) -> Vec<&str> {
        let causes = std::iter::successors(self.parts[part].cause, |it| self.parts[*it].cause);
        causes.map(|it| &*self.parts[it].name).collect()
    }
}

fn name_of(reach: &Reach, members: &FxHashMap<FuncId, &str>, node: Node) -> Option<String> {
    let index = reach.index;
    match node {
        Node::Function(id) if index.generated(id) == Some(Generated::MakeAnyName) => {
            Some("what atoms made from text may name".to_owned())
        }
        Node::Function(id) => members.get(&id).map(|name| format!("built-in {name}")),
        Node::Data(_) => None,
        Node::Instruction(basic) => {
            Some(format!("instruction {}", index.machine.instructions[basic].name))
        }
        Node::Symbol(symbol) if library::is_internal(symbol) && symbol.arity == 0 => {
            Some(symbol.name[1..].replace('_', " "))
        }
        Node::Symbol(symbol) if symbol.arity == 0 => Some(format!("the name {}", symbol.name)),
        Node::Symbol(symbol) => Some(format!("the term {}/{}", symbol.name, symbol.arity)),
        Node::Unit(at, unit) => {
            let program = index.programs[at];
            let unit = program.units.get(unit)?;
            let name = program.symbol(unit.name);
            match index.whole.library.filter(|_| index.is_library(at)) {
                Some(library) if !library.is_visible(unit) || library::is_internal(name) => None,
                None if library::is_internal(name) => Some("the goals and directives".to_owned()),
                _ => Some(format!("{}/{}", name.name, name.arity)),
            }
        }
    }
}
