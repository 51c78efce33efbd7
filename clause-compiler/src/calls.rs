//! The goals that the text of a clause calls, for warnings and errors.

use wamgen_syntax::{Atom, Kind, Sentence, Span, Term};

use crate::limits::MAX_NESTING;

/// Which arguments of a predicate are goals.
fn goal_arguments(name: &str, arity: usize) -> &'static [usize] {
    match (name, arity) {
        ("," | ";" | "->" | "*->" | "forall" | "call_cleanup", 2) => &[0, 1],
        ("\\+" | "not" | "once" | "ignore" | "call" | "time", 1) => &[0],
        ("findall", 3 | 4) | ("bagof" | "setof" | "aggregate_all", 3) | ("^" | ":", 2) => &[1],
        ("catch", 3) => &[0, 2],
        ("setup_call_cleanup", 3) => &[0, 1, 2],
        _ => &[],
    }
}

pub(crate) fn is_control(name: &str, arity: usize) -> bool {
    arity == 2 && matches!(name, "," | ";" | "->" | "*->")
}

/// The head of a clause, and its body if it is a rule.
pub(crate) fn head_and_body(clause: &Term) -> (&Term, Option<&Term>) {
    match clause.matching(":-") {
        Some([head, body]) => (head, Some(body)),
        None => (clause, None),
    }
}

/// The predicates that a clause calls by name, also through the usual meta-predicates.
pub fn called(clause: &Sentence) -> Vec<(Atom, u32, Span)> {
    let mut found = Vec::new();
    let mut pending: Vec<&Term> = head_and_body(&clause.term).1.into_iter().collect();
    while let Some(goal) = pending.pop() {
        let (Kind::Atom(name) | Kind::Compound(name, _)) = &goal.kind else { continue };
        let arguments = goal.arguments();
        if !is_control(name, arguments.len()) {
            found.push((name.clone(), arguments.len() as u32, goal.span));
        }
        pending.extend(goal_arguments(name, arguments.len()).iter().rev().map(|&i| &arguments[i]));
    }
    found
}

/// The first place in a body where a number stands for a goal.
pub(crate) fn uncallable(body: &Term) -> Option<&Term> {
    let mut pending = vec![body];
    while let Some(goal) = pending.pop() {
        match &goal.kind {
            Kind::Integer(_) | Kind::BigInteger(_) | Kind::Float(_) | Kind::Text(_) => {
                return Some(goal);
            }
            Kind::Compound(name, parts) if is_control(name, parts.len()) => {
                pending.extend(parts.iter().rev());
            }
            _ => {}
        }
    }
    None
}

/// The first goal in a body that lies inside too many others. A conjunction adds no level, and a
/// chain of alternatives adds one however long it is.
pub(crate) fn too_deep(body: &Term) -> Option<&Term> {
    let mut pending = vec![(body, 0)];
    while let Some((goal, depth)) = pending.pop() {
        if depth > MAX_NESTING {
            return Some(goal);
        }
        let Some((name, arity)) = goal.functor() else { continue };
        for &index in goal_arguments(name, arity).iter().rev() {
            let inner = &goal.arguments()[index];
            let is_level = !matches!(
                (name, index, inner.functor()),
                (",", ..) | (";", _, Some(("->" | "*->", 2))) | (";", 1, Some((";", 2)))
            );
            pending.push((inner, depth + u32::from(is_level)));
        }
    }
    None
}
