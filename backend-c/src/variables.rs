//! Decides which locals become C variables, what they are called and where they are declared.

use wamgen_ir::{BlockId, Body, Entity, LocalId, Table};

use crate::names::Scope;
use crate::structure::Structure;

#[derive(Clone, Copy, PartialEq)]
pub enum Declaration {
    /// A parameter, or a local that is never mentioned.
    None,
    /// By the first statement that assigns it.
    WhenAssigned,
    /// Before this block. Every path from there assigns it before reading it.
    Before(BlockId),
    /// At the top of the function, as zero.
    Zeroed,
}

pub struct Variable {
    pub name: String,
    pub declaration: Declaration,
    pub reads: usize,
    /// A nameless temporary that one block assigns once and then reads once.
    pub can_fold: bool,
}

#[derive(Clone, Default)]
pub struct Mentions {
    reads: usize,
    /// The block of each assignment, in the structure's order.
    pub assigned_in: Vec<BlockId>,
    /// The blocks that read it before assigning it.
    pub exposed_in: Vec<BlockId>,
}

pub fn variables(
    body: &Body,
    params: usize,
    structure: &Structure,
    scope: &mut Scope,
) -> Table<LocalId, Variable> {
    let mut visited = vec![None; body.blocks.len()];
    let variable = |(id, mut mentions): (LocalId, Mentions)| {
        let is_param = id.index() < params;
        let name = body.locals[id].name.as_deref();
        let is_mentioned = is_param || mentions.reads + mentions.assigned_in.len() > 0;
        let is_temporary = !is_param && name.is_none() && mentions.exposed_in.is_empty();
        Variable {
            name: match name {
                _ if !is_mentioned => String::new(),
                Some(name) => scope.fresh(name),
                None => scope.fresh(&id.to_string()),
            },
            reads: mentions.reads,
            can_fold: is_temporary && mentions.reads == 1 && mentions.assigned_in.len() == 1,
            declaration: match is_param {
                true => Declaration::None,
                false => declaration(id, &mut mentions, structure, &mut visited),
            },
        }
    };
    body.locals.keys().zip(mentions(body, structure)).map(variable).collect()
}

pub fn mentions(body: &Body, structure: &Structure) -> Vec<Mentions> {
    let mut all = vec![Mentions::default(); body.locals.len()];
    for &id in &structure.order {
        let read = |all: &mut [Mentions], local: LocalId| {
            let mentions = &mut all[local.index()];
            mentions.reads += 1;
            if mentions.assigned_in.last() != Some(&id) {
                mentions.exposed_in.push(id);
            }
        };
        for statement in &body.blocks[id].statements {
            statement.for_each_use(|local| read(&mut all, local));
            statement.for_each_def(|local| all[local.index()].assigned_in.push(id));
        }
        body.blocks[id].terminator.for_each_use(|local| read(&mut all, local));
    }
    all
}

/// The narrowest scope that holds every mention, unless a value may flow into that scope.
fn declaration(
    local: LocalId,
    mentions: &mut Mentions,
    structure: &Structure,
    visited: &mut [Option<LocalId>],
) -> Declaration {
    let blocks = || mentions.assigned_in.iter().chain(&mentions.exposed_in).copied();
    let Some(home) = blocks().reduce(|a, b| structure.common_parent(a, b)) else {
        return Declaration::None;
    };
    // What a loop's first block declares is out of scope after the loop.
    let outlives_loop = structure.places[home].is_loop && blocks().any(|block| block != home);
    mentions.assigned_in.sort();
    let assigns = |block: &BlockId| mentions.assigned_in.binary_search(block).is_ok();
    if home == Body::ENTRY && assigns(&home) && !mentions.exposed_in.contains(&home) {
        return Declaration::WhenAssigned;
    }
    let mut pending = mentions.exposed_in.clone();
    while let Some(block) = pending.pop() {
        let sources = &structure.places[block].predecessors;
        if block == home || sources.is_empty() {
            return Declaration::Zeroed;
        }
        if visited[block.index()].replace(local) != Some(local) {
            pending.extend(sources.iter().filter(|source| !assigns(source)));
        }
    }
    if assigns(&home) && !outlives_loop {
        Declaration::WhenAssigned
    } else {
        Declaration::Before(home)
    }
}
