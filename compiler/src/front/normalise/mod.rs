//! Brings predicates into their [normal form](super::normal).
//!
//! `control` turns clauses, cuts, disjunction and negation into choices, `functional` expands
//! functional notation, and `liveness` notes which variables outlive each choice.

mod control;
mod functional;
mod liveness;

use wamgen_syntax::{Atom, Diagnostic, Kind, Span, Term};

use super::limits;
use super::normal::{
    Alternative, Definition, Expression, ExpressionKind, Goal, GoalKind, Variable,
};
use super::program::{Indicator, Name, Predicate, Program, Scope};
pub use control::is_reserved;

/// `Head`, `Head :- Body`, `Head := Result` or `Head := Result :- Body`.
pub struct Clause<'t> {
    pub head: &'t Term,
    pub result: Option<&'t Term>,
    pub body: Option<&'t Term>,
}

impl<'t> Clause<'t> {
    pub fn of(term: &'t Term) -> Self {
        let split = |term: &'t Term, operator| match term.matching(operator) {
            Some([left, right]) => (left, Some(right)),
            None => (term, None),
        };
        let (head, body) = split(term, ":-");
        let (head, result) = split(head, ":=");
        Self { head, result, body }
    }
}

/// Reads `Name/Arity`.
pub fn indicator(term: &Term, scope: Scope) -> Option<Indicator> {
    let [Term { kind: Kind::Atom(atom), .. }, arity] = term.matching("/")? else { return None };
    let arity = arity.as_integer()?.try_into().ok()?;
    Some(Indicator { name: Name { atom: atom.clone(), scope }, arity, span: term.span })
}

pub fn predicate(
    program: &Program,
    predicate: &Predicate,
    errors: &mut Vec<Diagnostic>,
) -> Definition {
    let arity = predicate.arguments.len();
    let mut normaliser = Normaliser::new(program, predicate.name.scope, errors);
    normaliser.owner = Some(predicate);
    let mut variables = arity;
    let mut alternatives = Vec::new();
    for sentence in &predicate.clauses {
        normaliser.names = &sentence.variables;
        normaliser.variables = arity + sentence.variables.len();
        alternatives.push(normaliser.clause(&sentence.term));
        variables = variables.max(normaliser.variables);
    }
    let span = alternatives.first().map_or(predicate.span(), |first| first.span);
    let mut body = control::choice(alternatives, span);
    liveness::annotate(&mut body, arity);
    Definition { body, variables, varying: normaliser.varying }
}

/// A body that gives the value of a term in a declaration to its one argument.
pub fn value(
    program: &Program,
    term: &Term,
    scope: Scope,
    errors: &mut Vec<Diagnostic>,
) -> Definition {
    declaration(program, scope, errors, |normaliser| {
        vec![Goal { kind: GoalKind::Leave(vec![normaliser.expression(term)]), span: term.span }]
    })
}

/// A body that runs the test of an `:- if`.
pub fn test(
    program: &Program,
    term: &Term,
    scope: Scope,
    errors: &mut Vec<Diagnostic>,
) -> Definition {
    declaration(program, scope, errors, |normaliser| normaliser.condition(term))
}

fn declaration(
    program: &Program,
    scope: Scope,
    errors: &mut Vec<Diagnostic>,
    make_body: impl FnOnce(&mut Normaliser) -> Vec<Goal>,
) -> Definition {
    let mut normaliser = Normaliser::new(program, scope, errors);
    normaliser.variables = 1;
    let mut body = make_body(&mut normaliser);
    liveness::annotate(&mut body, 1);
    Definition { body, variables: normaliser.variables, varying: None }
}

struct Normaliser<'a> {
    program: &'a Program,
    scope: Scope,
    errors: &'a mut Vec<Diagnostic>,
    /// `None` in a declaration.
    owner: Option<&'a Predicate>,
    /// The names of the clause's variables.
    names: &'a [Atom],
    /// For each argument of the clause's head, the variable that it is, if it is one.
    head: Vec<Option<usize>>,
    variables: usize,
    varying: Option<Vec<bool>>,
    depth: usize,
}

impl<'a> Normaliser<'a> {
    fn new(program: &'a Program, scope: Scope, errors: &'a mut Vec<Diagnostic>) -> Self {
        Self {
            program,
            scope,
            errors,
            owner: None,
            names: &[],
            head: Vec::new(),
            variables: 0,
            varying: None,
            depth: 0,
        }
    }

    fn clause(&mut self, term: &Term) -> Alternative {
        let Clause { head, result, body } = Clause::of(term);
        let span = head.span;
        self.head.clear();
        let mut arguments = self.expressions(head.arguments());
        let result = result.map(|result| (self.new_variable(), result));
        arguments.extend(result.iter().map(|(variable, term)| mention(variable, term.span)));
        self.head = arguments.iter().map(variable_of).collect();

        let enter = Goal { kind: GoalKind::Enter(arguments.clone()), span };
        let mut alternative = self.alternative(vec![enter], body, span).0;
        if let Some((variable, term)) = result {
            alternative.body.push(self.give(&variable, term));
        }
        alternative.body.push(Goal { kind: GoalKind::Leave(arguments), span });
        alternative
    }

    /// A call, noting what changes if the predicate calls itself.
    fn call(&mut self, atom: &Atom, arguments: Vec<Expression>) -> GoalKind {
        let arity = arguments.len();
        if self.owner.is_some_and(|it| it.name.atom == *atom && it.arguments.len() == arity) {
            let varying = self.varying.get_or_insert_with(|| vec![false; arity]);
            for (index, argument) in arguments.iter().enumerate() {
                let own = self.head.get(index).copied().flatten();
                varying[index] |= own.is_none() || own != variable_of(argument);
            }
        }
        GoalKind::Call(self.name(atom), arguments)
    }

    /// The goal `Variable = Term`.
    fn give(&mut self, variable: &Variable, term: &Term) -> Goal {
        let kind = GoalKind::Unify(mention(variable, term.span), self.expression(term));
        Goal { kind, span: term.span }
    }

    fn name(&self, atom: &Atom) -> Name {
        Name { atom: atom.clone(), scope: self.scope }
    }

    fn new_variable(&mut self) -> Variable {
        self.variables += 1;
        Variable { index: self.variables - 1, name: None }
    }

    /// Does `work` one level deeper, unless that is too deep.
    fn nested<T>(&mut self, span: Span, work: impl FnOnce(&mut Self) -> T) -> Option<T> {
        if self.depth == limits::CLAUSE_NESTING {
            let message = format!("this nests more than {} deep", limits::CLAUSE_NESTING);
            if self.errors.last().is_none_or(|last| last.message != message) {
                let error = Diagnostic::error(span, message);
                self.errors.push(error.help("name some of the parts with variables or predicates"));
            }
            return None;
        }
        self.depth += 1;
        let result = work(self);
        self.depth -= 1;
        Some(result)
    }
}

fn mention(variable: &Variable, span: Span) -> Expression {
    Expression { kind: ExpressionKind::Variable(variable.clone()), span }
}

fn variable_of(expression: &Expression) -> Option<usize> {
    match &expression.kind {
        ExpressionKind::Variable(variable) => Some(variable.index),
        _ => None,
    }
}
