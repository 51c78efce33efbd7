//! Built-ins whose outputs are new variables.
//!
//! The machine has functions for these uses, which spare the variables their heap cells and a
//! binding each.

use super::Normaliser;
use super::body::Goals;
use crate::catalogue::Builtin;
use crate::goal::GoalKind;
use crate::term::Term;

/// A built-in, and for each output its position and the function that computes it from the inputs.
const USES: [(&str, &[(usize, &str)]); 5] = [
    ("compare", &[(0, "$order")]),
    ("functor", &[(1, "$name_of"), (2, "$arity_of")]),
    ("functor", &[(0, "$most_general_term")]),
    ("=..", &[(1, "$parts_of")]),
    ("=..", &[(0, "$from_parts")]),
];

impl<'a> Normaliser<'a, '_> {
    pub(super) fn builtin(
        &mut self,
        builtin: Builtin,
        arguments: &'a [Term<'a>],
        goals: &mut Goals<'a>,
    ) {
        let name = self.symbols.name(builtin.name);
        let is_output = |position: usize| match arguments.get(position) {
            Some(&Term::Var(var)) => {
                !self.variables.is_seen(var)
                    && arguments.iter().filter(|term| term.contains(var)).count() == 1
            }
            _ => false,
        };
        let fitting = USES.iter().find(|(user, outputs)| {
            *user == name && outputs.iter().all(|output| is_output(output.0))
        });
        let calls = fitting.and_then(|(_, outputs)| {
            let is_input = |position: &usize| outputs.iter().all(|output| output.0 != *position);
            let inputs = (0..arguments.len()).filter(is_input).map(|position| arguments[position]);
            let call = |&(position, function): &(usize, &str)| {
                let operands: Vec<_> = inputs.clone().chain([arguments[position]]).collect();
                let function =
                    *self.catalogue.builtins.get(&self.symbols.intern(function, operands.len()))?;
                let function = Builtin { blamed: builtin.blamed, ..function };
                Some(GoalKind::Builtin(function, self.arena.alloc_slice_copy(&operands)))
            };
            outputs.iter().map(call).collect()
        });
        for call in calls.unwrap_or_else(|| vec![GoalKind::Builtin(builtin, arguments)]) {
            self.push(call, goals);
        }
    }
}
