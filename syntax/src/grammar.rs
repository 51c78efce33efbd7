//! The grammar of a sentence, over tokens whose roles are known.

use chumsky::error::Cheap;
use chumsky::prelude::*;

use crate::precedence::{Chain, Resolver, Unit};
use crate::token::{Class, Token};
use crate::{Fixity, Kind, Term};

type Extra = extra::Err<Cheap>;

/// The term, or the index of the first token that fits no sentence.
pub(crate) fn parse(tokens: &[Token], resolver: &Resolver) -> Result<Term, usize> {
    let sentence = chain(unit(resolver), b",|", resolver).then_ignore(mark(b'.'));
    sentence
        .parse(tokens)
        .into_result()
        .map_err(|errors| errors.first().map_or(0, |error| error.span().start))
}

/// An operand with its prefix and postfix operators.
fn unit<'t>(resolver: &'t Resolver) -> impl Parser<'t, &'t [Token], Unit<'t>, Extra> + Clone {
    recursive(move |unit| {
        let term = chain(unit.clone(), b",|", resolver);
        let argument = chain(unit.clone(), b"|", resolver);
        let item = chain(unit, b"", resolver);

        let simple = select_ref! {
            Token { class: Class::Value(kind), span } => Term { kind: kind.clone(), span: *span },
            Token { class: Class::Name(name), span } => Term::atom(name.clone(), *span),
        };
        let functor = select_ref! {
            Token { class: Class::Functor(name), span } => (name, None, *span),
            Token { class: Class::Callee(callee), span } => (&resolver.atoms.call, Some(callee), *span),
        };
        let compound = functor
            .then_ignore(mark(b'('))
            .then(argument.separated_by(mark(b',')).at_least(1).collect::<Vec<_>>())
            .then(mark(b')'))
            .map(|(((name, callee, span), mut arguments), close)| {
                if let Some(callee) = callee {
                    arguments.insert(0, Term { kind: Kind::clone(callee), span });
                }
                Term::compound(name.clone(), arguments, span.to(close.span))
            });
        let list = mark(b'[')
            .then(item.clone().separated_by(mark(b',')).at_least(1).collect::<Vec<_>>())
            .then(mark(b'|').ignore_then(item).or_not())
            .then(mark(b']'))
            .map(|(((open, items), tail), close)| {
                let tail =
                    tail.unwrap_or_else(|| Term::atom(resolver.atoms.nil.clone(), close.span));
                Term::list(items, tail, open.span.to(close.span))
            });
        let braces = mark(b'{').then(term.clone()).then(mark(b'}')).map(|((open, term), close)| {
            Term::compound(resolver.atoms.braces.clone(), vec![term], open.span.to(close.span))
        });
        let parentheses = mark(b'(')
            .then(term)
            .then(mark(b')'))
            .map(|((open, term), close)| Term { span: open.span.to(close.span), ..term });

        operators(Fixity::Prefix)
            .then(choice((simple, compound, list, parentheses, braces)))
            .then(operators(Fixity::Postfix))
            .map(|((prefixes, operand), postfixes)| Unit { prefixes, operand, postfixes })
    })
}

/// Units joined by infix operators, among which `marks` count.
fn chain<'t>(
    unit: impl Parser<'t, &'t [Token], Unit<'t>, Extra> + Clone,
    marks: &'static [u8],
    resolver: &'t Resolver,
) -> impl Parser<'t, &'t [Token], Term, Extra> + Clone {
    let infix = any_ref().filter(move |token: &&Token| match &token.class {
        Class::Operator(_, operator) => operator.fixity == Fixity::Infix,
        Class::Mark(mark) => marks.contains(mark),
        _ => false,
    });
    unit.clone()
        .then(infix.then(unit).repeated().collect())
        .map(|(first, rest)| resolver.resolve(Chain { first, rest }))
}

fn operators<'t>(fixity: Fixity) -> impl Parser<'t, &'t [Token], &'t [Token], Extra> + Clone {
    any_ref()
        .filter(move |token: &&Token| matches!(token.class, Class::Operator(_, operator) if operator.fixity == fixity))
        .repeated()
        .to_slice()
}

fn mark<'t>(mark: u8) -> impl Parser<'t, &'t [Token], &'t Token, Extra> + Clone {
    any_ref().filter(move |token: &&Token| token.is(mark))
}
