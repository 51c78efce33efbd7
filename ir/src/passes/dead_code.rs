//! Removes statements whose results nothing needs.
//!
//! A local is needed or not in the whole body, which is exact after [`super::propagate`].

use crate::{Body, Entity, LocalId, Statement};

pub fn remove_dead_code(body: &mut Body) {
    let mut pending = Vec::new();
    let mut depends: Vec<(LocalId, LocalId)> = Vec::new();
    for block in body.blocks.values() {
        for statement in &block.statements {
            if statement.has_effect() {
                statement.for_each_use(|local| pending.push(local));
            } else {
                statement.for_each_def(|to| statement.for_each_use(|on| depends.push((to, on))));
            }
        }
        block.terminator.for_each_use(|local| pending.push(local));
    }
    depends.sort_unstable();

    let mut needed = vec![false; body.locals.len()];
    while let Some(local) = pending.pop() {
        if !std::mem::replace(&mut needed[local.index()], true) {
            let rest = &depends[depends.partition_point(|&(to, _)| to < local)..];
            pending.extend(rest.iter().take_while(|&&(to, _)| to == local).map(|&(_, on)| on));
        }
    }

    for block in body.blocks.values_mut() {
        block.statements.retain_mut(|statement| {
            if let Statement::Call { to, .. } = statement {
                *to = to.filter(|to| needed[to.index()]);
            }
            let mut keep = statement.has_effect();
            statement.for_each_def(|to| keep |= needed[to.index()]);
            keep
        });
    }
}
