//! Meta-predicates whose goal is known when the clause is compiled.
//!
//! The simple ones become control constructs. The others get a helper procedure in place of a goal
//! that would have to be interpreted.

use wamgen_bytecode::SymbolId;

use super::body::Goals;
use super::{Helper, Normaliser};
use crate::HIDDEN_PREFIX;
use crate::calls::is_control;
use crate::goal::GoalKind;
use crate::term::{Term, Var};

/// A goal with more variables than this is left to the interpreter.
const MAX_HELPER_ARITY: usize = 48;

impl<'a> Normaliser<'a, '_> {
    /// Whether the goal was one that is compiled inline.
    pub(super) fn meta_call(
        &mut self,
        functor: SymbolId,
        arguments: &'a [Term<'a>],
        goals: &mut Goals<'a>,
    ) -> bool {
        let nothing = |_: &mut Self, _: &mut Goals<'a>| {};
        let fail = |this: &mut Self, goals: &mut Goals<'a>| this.push(GoalKind::Fail, goals);
        match (self.symbols.name(functor), arguments) {
            ("call", &[goal]) if self.is_plain_body(goal) => self.opaque(goal, goals),
            ("call", [closure, extra @ ..]) => match self.extended(*closure, extra) {
                Some(goal) => self.opaque(goal, goals),
                None => self.push(GoalKind::CallTerm(arguments), goals),
            },
            ("\\+" | "not", &[goal]) => {
                let goal = self.callable(goal);
                self.if_then_else(goal, fail, nothing, goals);
            }
            ("ignore", &[goal]) => {
                let goal = self.callable(goal);
                self.if_then_else(goal, nothing, nothing, goals);
            }
            ("once", &[goal]) => {
                let (goal, before) = (self.callable(goal), self.variables.add());
                self.push(GoalKind::Mark(before), goals);
                self.opaque(goal, goals);
                self.push(GoalKind::Cut(before), goals);
            }
            ("forall", &[condition, action]) => {
                let condition = self.term("call", &[condition]);
                let violated = self.term("\\+", &[action]);
                let counterexample = self.term(",", &[condition, violated]);
                self.if_then_else(counterexample, fail, nothing, goals);
            }
            ("findall", &[template, goal, list]) => self.findall(template, goal, list, goals),
            _ => return false,
        }
        true
    }

    /// A body that does what calling the term does.
    fn callable(&mut self, goal: Term<'a>) -> Term<'a> {
        if self.is_plain_body(goal) { goal } else { self.term("call", &[goal]) }
    }

    /// The goal that a known closure makes with more arguments.
    fn extended(&mut self, closure: Term<'a>, extra: &[Term<'a>]) -> Option<Term<'a>> {
        let (name, arguments) = self.parts(closure).filter(|_| !extra.is_empty())?;
        let name = name.to_owned();
        let goal = self.term(&name, &[arguments, extra].concat());
        self.is_plain_body(goal).then_some(goal)
    }

    fn findall(
        &mut self,
        template: Term<'a>,
        goal: Term<'a>,
        list: Term<'a>,
        goals: &mut Goals<'a>,
    ) {
        // A new variable is certain to be a partial list.
        let is_new = matches!(list, Term::Var(var) if !self.variables.is_seen(var));
        let checked = if is_new { self.term("[]", &[]) } else { list };
        let goal = self.callable(goal);
        self.own_call("$bag_open", checked, goals);
        let collect = |this: &mut Self, goals: &mut Goals<'a>| {
            this.opaque(goal, goals);
            this.own_call("$bag_add", template, goals);
            this.push(GoalKind::Fail, goals);
        };
        self.either(collect, |this, goals| this.own_call("$bag_close", list, goals), goals);
    }

    /// Calls a built-in whatever the program means by its name.
    fn own_call(&mut self, name: &str, argument: Term<'a>, goals: &mut Goals<'a>) {
        let (functor, goal) = (self.symbols.intern(name, 1), self.term(name, &[argument]));
        self.call(functor, goal, goals);
    }

    /// The arguments of a call, with helpers for the goals among them.
    pub(super) fn with_helpers(
        &mut self,
        functor: SymbolId,
        arguments: &'a [Term<'a>],
    ) -> &'a [Term<'a>] {
        let (goals, quantified): (&[usize], bool) =
            match (self.symbols.name(functor), arguments.len()) {
                ("catch", 3) => (&[0, 2], false),
                ("bagof" | "setof", 3) => (&[1], true),
                ("findall", 4) | ("aggregate_all", 3) => (&[1], false),
                ("setup_call_cleanup", 3) => (&[0, 1, 2], false),
                ("call_cleanup", 2) => (&[0, 1], false),
                ("time", 1) => (&[0], false),
                _ => return arguments,
            };
        let arguments = self.arena.alloc_slice_copy(arguments);
        for &index in goals {
            arguments[index] = self.helper_for(arguments[index], quantified);
        }
        arguments
    }

    fn helper_for(&mut self, goal: Term<'a>, quantified: bool) -> Term<'a> {
        let Some(functor) = goal.functor() else { return goal };
        let (name, arguments) = (self.symbols.name(functor), goal.arguments());
        if let ("^", &[bound, inner], true) = (name, arguments, quantified) {
            let inner = self.helper_for(inner, true);
            return self.term("^", &[bound, inner]);
        }
        let is_interpreted = is_control(name, arguments.len())
            || matches!((name, arguments.len()), ("\\+", 1) | ("forall", 2) | ("findall", 3));
        // The library must reach its own predicate, whatever the program defines.
        let is_private = self.catalogue.is_library
            && (self.catalogue.is_defined(functor)
                || self.catalogue.builtins.contains_key(&functor));
        let hides_quantifier = quantified
            && self.any_goal(goal, &|this, goal| matches!(this.parts(goal), Some(("^", [_, _]))));
        if !(is_interpreted || is_private) || hides_quantifier || !self.is_plain_body(goal) {
            return goal;
        }
        let mut variables: Vec<Var> = Vec::new();
        goal.for_each_var(&mut |var| {
            if variables.len() <= MAX_HELPER_ARITY && !variables.contains(&var) {
                variables.push(var);
            }
        });
        if variables.len() > MAX_HELPER_ARITY {
            return goal;
        }
        self.owner.1 += 1;
        let (owner, number) = self.owner;
        let prefix = if self.catalogue.is_library { HIDDEN_PREFIX } else { "$" };
        let (name, arity) = (self.symbols.name(owner), self.symbols.arity(owner));
        let name = format!("{prefix}goal {number} of {name}/{arity}");
        let head = self.term(&name, &variables.iter().copied().map(Term::Var).collect::<Vec<_>>());
        self.add_helper(head, goal, variables);
        head
    }

    fn add_helper(&mut self, mut head: Term<'a>, mut body: Term<'a>, mut variables: Vec<Var>) {
        let mut count = self.variables.count();
        // Each of a long clause's many helpers would otherwise have a table of all its variables.
        if count > 4 * MAX_HELPER_ARITY {
            variables.sort_unstable();
            let mut renumber = |term| match term {
                Term::Var(var) => Term::Var(variables.partition_point(|&it| it < var) as Var),
                _ => term,
            };
            [head, body] = [head, body].map(|term| term.map(self.arena, &mut renumber));
            count = variables.len();
        }
        self.helpers.push(Helper { head, body, variables: count, span: self.span });
    }
}
