//! Decides which entries the instruction set has, and numbers them.

use std::collections::BTreeMap;

use indexmap::IndexMap;
use wamgen_bytecode::{Basic, Encoding, Entry, Identity, InstructionSet, Part};
use wamgen_ir::{Exit, LocalId, Module, Terminator};

use super::transformations::{builtins, merging, runs, tails};
use super::{Error, Transformations, machine_of};
use crate::description::{Description, EntryRequest, Instruction, Machine, PartRequest, Placement};

/// Opcodes from here on are left for the generator's own use and for native code.
const OPCODE_LIMIT: u16 = 0xC000;

/// How to make the handler of the entry in the same position.
#[derive(Clone, Copy, Debug)]
pub(super) struct Recipe {
    /// After this many parts, the handler jumps to that of this other entry.
    pub tail: Option<(usize, usize)>,
    pub placement: Placement,
}

pub(super) fn choose(
    description: &Description,
    chosen: Transformations,
) -> Result<(InstructionSet, Vec<Recipe>), Error> {
    let machine = machine_of(description)?;
    let basics: Vec<_> =
        machine.instructions.iter().map(|it| basic(&description.module, it)).collect();
    let mut requests = IndexMap::new();
    for declared in &machine.requests {
        merging::check(declared, &basics)?;
        if let Some(request) = obey(declared, machine, chosen) {
            add(&mut requests, request)?;
        }
    }
    for (basic, instruction) in machine.instructions.iter().enumerate() {
        let parts = vec![PartRequest { basic, fixed: vec![None; instruction.operands.len()] }];
        add(&mut requests, plain(parts, instruction.span))?;
    }
    // The rest of an entry may be a new entry, which then has its turn.
    let mut recipes = Vec::new();
    while let Some((_, request)) = requests.get_index(recipes.len()) {
        let rest = tails::split(request);
        let tail = rest.map(|(count, rest)| add(&mut requests, rest).map(|rest| (count, rest)));
        recipes
            .push(Recipe { tail: tail.transpose()?, placement: requests[recipes.len()].placement });
    }

    let opcodes = number(requests.values(), machine)?;
    let entries =
        requests.into_iter().zip(opcodes).map(|(((parts, repeated), request), opcode)| Entry {
            name: name(&request, machine),
            opcode,
            parts,
            repeated,
        });
    let set = InstructionSet {
        machine: Identity { name: machine.name.clone(), constants: machine.constants.clone() },
        big_endian: description.module.layout.big_endian,
        symbol_encoding: machine.symbol_encoding,
        symbols: machine.symbols.clone(),
        kinds: machine.kinds.iter().map(|kind| kind.operand.clone()).collect(),
        basics,
        entries: entries.collect(),
    };
    Ok((set, recipes))
}

/// A request for these parts that asks for nothing else.
pub(super) fn plain(parts: Vec<PartRequest>, span: wamgen_syntax::Span) -> EntryRequest {
    EntryRequest {
        parts,
        repeated: false,
        unfold: None,
        opcode: None,
        placement: Placement::Normal,
        span,
    }
}

fn basic(module: &Module, instruction: &Instruction) -> Basic {
    let (mut falls_through, mut is_returned_to) = (false, false);
    if let Some(body) = &module.functions[instruction.template].body {
        for block in body.reverse_postorder().into_iter().map(|id| &body.blocks[id]) {
            falls_through |= block.terminator == Terminator::Exit(Exit::Next);
            block.for_each_operand(|&operand| is_returned_to |= operand == LocalId(1).into());
        }
    }
    let (name, operands) = (instruction.name.clone(), instruction.operands.clone());
    Basic { name, operands, falls_through, is_returned_to }
}

/// What is left of a request under the chosen transformations.
fn obey(
    declared: &EntryRequest,
    machine: &Machine,
    chosen: Transformations,
) -> Option<EntryRequest> {
    let mut request = declared.clone();
    if !chosen.ie && runs::is_run(&request) || !chosen.im && merging::is_sequence(&request) {
        return None;
    }
    let mut changed = !chosen.im && merging::release_values(&mut request, machine);
    changed |= !chosen.ib && builtins::release_members(&mut request, machine);
    if changed
        && request.parts.len() == 1
        && !request.repeated
        && request.parts[0].fixed.iter().all(Option::is_none)
    {
        return None;
    } else if changed {
        // These were meant for an entry that is not there.
        (request.opcode, request.placement) = (None, Placement::Normal);
    }
    request.unfold = request.unfold.filter(|_| chosen.ur);
    Some(request)
}

type Requests = IndexMap<(Vec<Part>, bool), EntryRequest>;

/// Gives the position of the request. Of two that are alike, the second can only add an opcode.
fn add(requests: &mut Requests, request: EntryRequest) -> Result<usize, Error> {
    let parts =
        request.parts.iter().map(|part| Part { basic: part.basic, fixed: part.fixed.clone() });
    let slot = requests.entry((parts.collect(), request.repeated));
    let index = slot.index();
    let first = slot.or_insert_with(|| request.clone());
    if let (Some(old), Some(new)) = (first.opcode, request.opcode)
        && old != new
    {
        return Err(Error::at(request.span, format!("this entry already has the opcode {old}")));
    }
    first.opcode = first.opcode.or(request.opcode);
    Ok(index)
}

fn number<'a>(
    requests: impl Iterator<Item = &'a EntryRequest> + Clone,
    machine: &Machine,
) -> Result<Vec<u16>, Error> {
    let mut taken = BTreeMap::new();
    for request in requests.clone() {
        let Some(opcode) = request.opcode else { continue };
        if opcode >= OPCODE_LIMIT {
            return Err(Error::at(request.span, format!("an opcode must be below {OPCODE_LIMIT}")));
        }
        if let Some(owner) = taken.insert(opcode, request) {
            let owner = name(owner, machine);
            return Err(Error::at(
                request.span,
                format!("`{owner}` already has the opcode {opcode}"),
            ));
        }
    }
    let mut free = (0..OPCODE_LIMIT).filter(|opcode| !taken.contains_key(opcode));
    let too_many =
        |span| Error::at(span, format!("a machine can have only {OPCODE_LIMIT} entries"));
    requests
        .map(|request| request.opcode.or_else(|| free.next()).ok_or_else(|| too_many(request.span)))
        .collect()
}

/// Spells an entry much as its declaration does.
fn name(request: &EntryRequest, machine: &Machine) -> String {
    let part_name = |part: &PartRequest| {
        let instruction = &machine.instructions[part.basic];
        if part.fixed.iter().all(Option::is_none) {
            return instruction.name.clone();
        }
        let operands = instruction.operands.iter().zip(&part.fixed).map(|(&kind, fixed)| {
            let encoding = &machine.kinds[kind].operand.encoding;
            fixed.map_or("_".to_owned(), |stored| operand_name(stored, encoding, machine))
        });
        format!("{}({})", instruction.name, operands.collect::<Vec<_>>().join(","))
    };
    let parts = request.parts.iter().map(part_name).collect::<Vec<_>>().join(" + ");
    if request.repeated { format!("many({parts})") } else { parts }
}

fn operand_name(stored: i64, encoding: &Encoding, machine: &Machine) -> String {
    let integer = encoding.integers().and_then(|integers| integers.decode(stored));
    let symbol = machine.symbols.get(machine.symbol_encoding.number(stored as u32) as usize);
    match (encoding, integer, symbol) {
        (Encoding::Predicate { members }, ..) => members[stored as usize].name.clone(),
        (Encoding::Float, ..) => format!("{:?}", f64::from_bits(stored as u64)),
        (_, None, Some(symbol)) if symbol.arity == 0 => format!("#{}", symbol.name),
        (_, None, Some(symbol)) => format!("#{}/{}", symbol.name, symbol.arity),
        _ => integer.unwrap_or(stored).to_string(),
    }
}
