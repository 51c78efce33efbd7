//! Terms with too many arguments to hold in registers.
//!
//! The elements of a list take turns in a register. So such a term becomes a variable, which `=../2`
//! relates to a list at the start of the body.

use super::Normaliser;
use crate::term::{Term, Var};

impl<'a> Normaliser<'a, '_> {
    /// An equivalent head and body. `variables` counts those of the clause.
    pub(super) fn without_wide_terms(
        &mut self,
        head: &'a [Term<'a>],
        body: Option<Term<'a>>,
        variables: &mut usize,
    ) -> (&'a [Term<'a>], Option<Term<'a>>) {
        let (arena, most) = (self.arena, self.machine.registers as usize / 2);
        let is_wide = |term: Term| {
            let arguments = term.arguments();
            arguments.len() > most && arguments.iter().filter(|it| it.is_nested()).count() > most
        };
        let mut has_wide = false;
        head.iter().chain(&body).for_each(|term| term.walk(&mut |it| has_wide |= is_wide(it)));
        if !has_wide {
            return (head, body);
        }
        let mut goals = Vec::new();
        let mut replace = |term: Term<'a>| {
            let Some((name, arguments)) = self.parts(term).filter(|_| is_wide(term)) else {
                return term;
            };
            let name = name.to_owned();
            let (name, nil) = (self.term(&name, &[]), self.term("[]", &[]));
            let items = [name].into_iter().chain(arguments.iter().copied());
            let list = items.rfold(nil, |tail, item| self.term(".", &[item, tail]));
            let variable = Term::Var(*variables as Var);
            *variables += 1;
            goals.push(self.term("=..", &[variable, list]));
            variable
        };
        let head = arena.alloc_slice_fill_iter(head.iter().map(|it| it.map(arena, &mut replace)));
        let body = body.map(|body| body.map(arena, &mut replace));
        let conjuncts = goals.into_iter().chain(body).rev();
        (head, conjuncts.reduce(|rest, goal| self.term(",", &[goal, rest])))
    }
}
