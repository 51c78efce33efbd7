//! What a name in a goal refers to: a built-in of the machine, a procedure of this program, or
//! something that only the running engine knows.

use rustc_hash::{FxHashMap, FxHashSet};
use wamgen_bytecode::{Encoding, InstructionSet, SymbolId};

use crate::goal::{GoalKind, Procedure};
use crate::term::Symbols;
use crate::{Options, Predicate};

const ACTIONS: [&str; 6] = ["action0", "action1", "action2", "action3", "action4", "action5"];
const FUNCTIONS: [&str; 5] = ["function0", "function1", "function2", "function3", "function4"];
const BRANCHING: [(&str, &str); 3] =
    [("action0", "if_action0"), ("function1", "if_function1"), ("function2", "if_function2")];

/// A predicate that is written in imProlog.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Builtin {
    pub name: SymbolId,
    /// The predicate that its errors mention.
    pub blamed: SymbolId,
    /// The instruction that calls it, which its operand kind is named after.
    pub instruction: &'static str,
    /// The instruction that calls it and jumps if it fails, if the machine has one.
    pub branching: Option<&'static str>,
    /// Its last argument is an output.
    pub is_function: bool,
}

fn members<'s>(set: &'s InstructionSet, kind: &'s str) -> impl Iterator<Item = &'s str> {
    let members = match set.kind(kind).map(|kind| &kind.encoding) {
        Some(Encoding::Predicate { members }) => &members[..],
        _ => &[],
    };
    members.iter().map(|member| member.name.as_str())
}

/// Each built-in's name, arity and instruction, and whether it is a function.
fn each_builtin(set: &InstructionSet) -> impl Iterator<Item = (&str, usize, &'static str, bool)> {
    let actions = ACTIONS.iter().enumerate().map(|(inputs, kind)| (inputs, *kind, false));
    let functions = FUNCTIONS.iter().enumerate().map(|(inputs, kind)| (inputs + 1, *kind, true));
    actions.chain(functions).flat_map(move |(arity, kind, is_function)| {
        members(set, kind).map(move |name| (name, arity, kind, is_function))
    })
}

/// The names and arities of the built-ins that the machine defines.
pub fn builtins(set: &InstructionSet) -> Vec<(String, u32)> {
    each_builtin(set).map(|(name, arity, ..)| (name.to_owned(), arity as u32)).collect()
}

pub(crate) struct Catalogue {
    pub is_library: bool,
    /// In the machine's order. The compiler's own calls reach them even if they are shadowed.
    pub builtins: indexmap::IndexMap<SymbolId, Builtin, rustc_hash::FxBuildHasher>,
    /// The functions that have instructions of their own.
    evaluables: FxHashSet<SymbolId>,
    type_tests: FxHashSet<SymbolId>,
    defined: FxHashSet<SymbolId>,
    units: FxHashMap<SymbolId, u32>,
    /// Procedures that are known to leave no choice point with a clean-up goal.
    transparent: FxHashSet<SymbolId>,
}

impl Catalogue {
    pub fn new(
        set: &InstructionSet,
        predicates: &[Predicate],
        options: &Options,
        symbols: &mut Symbols,
    ) -> Self {
        let with_clauses = predicates.iter().filter(|p| !options.library || !p.clauses.is_empty());
        let defined: FxHashSet<_> = with_clauses
            .map(|predicate| (&predicate.name, predicate.arity))
            .chain(options.shadowed.iter().map(|(name, arity)| (name, *arity)))
            .map(|(name, arity)| symbols.intern(name, arity as usize))
            .collect();
        let builtins = each_builtin(set)
            .map(|(name, arity, instruction, is_function)| {
                let functor = symbols.intern(name, arity);
                let branching = BRANCHING.into_iter().find(|&(plain, branching)| {
                    plain == instruction && set.basics.iter().any(|basic| basic.name == branching)
                });
                let (name, blamed, branching) = (functor, functor, branching.map(|(_, it)| it));
                (functor, Builtin { name, blamed, instruction, branching, is_function })
            })
            .collect();
        let unary = members(set, "evaluable1").map(|name| (name, 1));
        let binary = members(set, "evaluable2").map(|name| (name, 2));
        let evaluables = unary.chain(binary).map(|(name, n)| symbols.intern(name, n)).collect();
        Self {
            is_library: options.library,
            builtins,
            evaluables,
            type_tests: members(set, "type_test").map(|name| symbols.intern(name, 1)).collect(),
            defined,
            units: FxHashMap::default(),
            transparent: FxHashSet::default(),
        }
    }

    /// The procedures become the units of the program, in this order.
    pub fn number_units(&mut self, procedures: &[Procedure]) {
        self.units = procedures.iter().zip(0..).map(|(p, unit)| (p.name, unit)).collect();
        self.transparent = transparent(procedures, &self.units);
    }

    pub fn is_defined(&self, functor: SymbolId) -> bool {
        self.defined.contains(&functor)
    }

    /// Whether the program has its own predicate in place of the library's.
    pub fn is_shadowed(&self, functor: SymbolId) -> bool {
        !self.is_library && self.is_defined(functor)
    }

    /// Whether the machine has this test, and the program no predicate in its place.
    pub fn is_type_test(&self, functor: SymbolId) -> bool {
        self.type_tests.contains(&functor) && !self.is_shadowed(functor)
    }

    pub fn has_instruction(&self, function: SymbolId) -> bool {
        self.evaluables.contains(&function)
    }

    /// The unit that a call from `caller` can jump to without looking in the symbol table.
    pub fn direct_unit(&self, caller: SymbolId, callee: SymbolId) -> Option<u32> {
        self.units.get(&callee).copied().filter(|_| self.is_library || caller == callee)
    }

    pub fn may_leave_cleanup(&self, callee: SymbolId) -> bool {
        !self.transparent.contains(&callee)
    }
}

/// The procedures that call only one another, and no term.
fn transparent(procedures: &[Procedure], units: &FxHashMap<SymbolId, u32>) -> FxHashSet<SymbolId> {
    let mut callers: FxHashMap<SymbolId, Vec<SymbolId>> = FxHashMap::default();
    let mut opaque = Vec::new();
    for procedure in procedures {
        for goal in procedure.clauses.iter().flat_map(|clause| clause.body) {
            goal.walk(&mut |kind| match *kind {
                GoalKind::Call(callee, _) if units.contains_key(&callee) => {
                    callers.entry(callee).or_default().push(procedure.name);
                }
                GoalKind::Call(..) | GoalKind::CallTerm(_) => opaque.push(procedure.name),
                _ => {}
            });
        }
    }
    let mut transparent: FxHashSet<_> = units.keys().copied().collect();
    while let Some(name) = opaque.pop() {
        if transparent.remove(&name) {
            opaque.extend(callers.get(&name).into_iter().flatten());
        }
    }
    transparent
}
