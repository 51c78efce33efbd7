//! Building terms, and unifying with patterns.

use rustc_hash::FxHashSet;
use smallvec::SmallVec;
use wamgen_bytecode::Label;

use super::Lowering;
use crate::code::Operand::{self, Use};
use crate::code::{Code, Temp};
use crate::term::{Number, Term, Var};

const LONG_CHAIN: usize = 16;

impl<'a> Lowering<'_, 'a> {
    /// A temporary that holds the term. The caller has made room for it.
    pub(super) fn build(&mut self, term: Term<'a>) -> Temp {
        // Last arguments are followed in a loop, so that a long list costs no stack.
        let mut spine = vec![term];
        while let Some(&last @ Term::Compound(..)) = spine[spine.len() - 1].arguments().last() {
            if self.is_long_chain(spine[spine.len() - 1]) {
                break;
            }
            spine.push(last);
        }
        let mut inner = None;
        for term in spine.into_iter().rev() {
            inner = Some(self.build_node(term, inner));
        }
        inner.expect("the spine holds the term itself")
    }

    /// Whether the term nests far to the left, as a long sum does. Its right operands must not all
    /// wait in registers for the left ones.
    fn is_long_chain(&self, term: Term<'a>) -> bool {
        let links = std::iter::successors(Some(term), |link| link.arguments().first().copied());
        let is_link = |link: &Term| {
            link.arguments().len() == 2 && link.functor() != Some(self.writer.symbols.list)
        };
        links.take_while(is_link).nth(LONG_CHAIN).is_some()
    }

    fn build_node(&mut self, term: Term<'a>, last: Option<Temp>) -> Temp {
        let (functor, arguments) = match term {
            Term::Var(var) => return self.load(var),
            Term::Constant(constant) => return self.define("put_constant", &[constant.into()]),
            Term::Number(number) => return self.put_number(number),
            Term::Text(text) => return self.define("put_string", &[Operand::Bytes(text)]),
            Term::Compound(functor, arguments) => (functor, arguments),
        };
        let built: SmallVec<[Option<Temp>; 4]> = (arguments.iter().enumerate())
            .map(|(index, &argument)| match argument {
                Term::Compound(..) if index + 1 == arguments.len() && last.is_some() => last,
                Term::Compound(..) | Term::Number(_) | Term::Text(_) => Some(self.build(argument)),
                Term::Var(_) | Term::Constant(_) => None,
            })
            .collect();
        let is_list = functor == self.writer.symbols.list;
        if !is_list {
            self.emit("set_functor", &[Operand::Symbol(functor)]);
        }
        for (&argument, built) in arguments.iter().zip(built) {
            match (argument, built) {
                (_, Some(temp)) => self.emit("set_value_x", &[Use(temp)]),
                (Term::Constant(constant), _) => self.emit("set_constant", &[constant.into()]),
                (Term::Var(var), _) => self.set_variable(var),
                _ => unreachable!("every other argument has been built"),
            }
        }
        if is_list {
            self.define("put_list", &[])
        } else {
            self.define("put_struct", &[(arguments.len() as u32).into()])
        }
    }

    fn set_variable(&mut self, var: Var) {
        if let Some(slot) = self.only_in_slot(var) {
            self.emit("set_value_y", &[slot.into()]);
        } else if self.is_seen(var) {
            let temp = self.load(var);
            self.emit("set_value_x", &[Use(temp)]);
        } else if self.clause.is_void(var) {
            self.emit("set_void", &[]);
        } else {
            let temp = self.define("set_variable_x", &[]);
            self.bind(var, temp);
        }
    }

    pub(super) fn put_number(&mut self, number: Number<'a>) -> Temp {
        match number {
            Number::Wide(value) => self.define("put_wide", &[Operand::Integer(value)]),
            Number::Float(bits) => {
                self.define("put_float", &[Operand::Float(f64::from_bits(bits))])
            }
            Number::Big(digits) => self.define("put_big", &[Operand::Bytes(digits)]),
        }
    }

    pub(super) fn as_new_variable(&self, term: Term) -> Option<Var> {
        match term {
            Term::Var(var) if !self.is_seen(var) => Some(var),
            _ => None,
        }
    }

    /// `a = b`. If that fails, the code goes to `otherwise` with nothing bound.
    pub(super) fn unify(&mut self, a: Term<'a>, b: Term<'a>, otherwise: Label) {
        self.make_room(a.cells() + b.cells());
        for (new, value) in [(a, b), (b, a)] {
            if let Some(var) = self.as_new_variable(new).filter(|&var| !value.contains(var)) {
                let temp = self.build(value);
                return self.bind(var, temp);
            }
        }
        // The pattern is the side that need not be loaded or built.
        let b_is_subject = match (a, b) {
            (Term::Var(a), Term::Var(_)) => self.only_in_slot(a).is_some(),
            (_, b) => matches!(b, Term::Var(_)),
        };
        let (subject, pattern) = if b_is_subject { (b, a) } else { (a, b) };
        let subject = self.build(subject);
        self.match_with(pattern, subject, otherwise);
    }

    /// As [`Self::get`], but failure goes to `otherwise` with nothing bound.
    pub(super) fn match_with(&mut self, pattern: Term<'a>, subject: Temp, otherwise: Label) {
        if otherwise == Code::FAIL || self.as_new_variable(pattern).is_some() {
            return self.get(pattern, subject, &[]);
        }
        self.note_binding();
        match pattern {
            Term::Constant(constant) => {
                self.emit("match_constant", &[constant.into(), Use(subject), otherwise.into()]);
            }
            Term::Compound(functor, arguments) if self.are_distinct_and_new(arguments) => {
                if functor == self.writer.symbols.list {
                    self.emit("match_list", &[Use(subject), otherwise.into()]);
                } else {
                    self.emit(
                        "match_struct",
                        &[Operand::Symbol(functor), Use(subject), otherwise.into()],
                    );
                }
                self.unify_arguments(arguments, &[], &mut Vec::new());
            }
            _ => {
                let built = self.build(pattern);
                self.emit("match_value", &[Use(built), Use(subject), otherwise.into()]);
            }
        }
    }

    fn are_distinct_and_new(&self, terms: &[Term]) -> bool {
        let mut met = FxHashSet::default();
        terms.iter().all(|&term| self.as_new_variable(term).is_some_and(|var| met.insert(var)))
    }

    /// Unifies a pattern with a number that has just been computed.
    pub(super) fn get_result(&mut self, pattern: Term<'a>, result: Temp, otherwise: Label) {
        match pattern {
            Term::Var(var) if self.is_seen(var) && otherwise == Code::FAIL => {
                self.note_binding();
                if let Some(slot) = self.only_in_slot(var) {
                    self.emit("get_result_y", &[slot.into(), Use(result)]);
                } else {
                    let temp = self.load(var);
                    self.emit("get_result_x", &[Use(temp), Use(result)]);
                }
            }
            _ => self.match_with(pattern, result, otherwise),
        }
    }

    /// Unifies a pattern with the term in `subject`. New variables among `for_frame` go straight
    /// to their slots.
    pub(super) fn get(&mut self, pattern: Term<'a>, subject: Temp, for_frame: &[Var]) {
        if self.as_new_variable(pattern).is_none() {
            self.note_binding();
        }
        let mut pending = vec![(pattern, subject)];
        while let Some((pattern, subject)) = pending.pop() {
            match pattern {
                Term::Var(var) => self.get_variable(var, subject),
                Term::Constant(constant) => {
                    self.emit("get_constant", &[constant.into(), Use(subject)])
                }
                Term::Number(_) | Term::Text(_) => {
                    let boxed = self.build(pattern);
                    self.emit("get_result_x", &[Use(subject), Use(boxed)]);
                }
                Term::Compound(functor, arguments) => {
                    self.prepare(pattern, for_frame);
                    if functor == self.writer.symbols.list {
                        self.emit("get_list", &[Use(subject)]);
                    } else {
                        self.emit("get_struct", &[Operand::Symbol(functor), Use(subject)]);
                    }
                    self.unify_arguments(arguments, for_frame, &mut pending);
                }
            }
        }
    }

    fn get_variable(&mut self, var: Var, subject: Temp) {
        if let Some(slot) = self.only_in_slot(var) {
            self.emit("get_value_y", &[slot.into(), Use(subject)]);
        } else if self.is_seen(var) {
            let temp = self.load(var);
            self.emit("get_value_x", &[Use(temp), Use(subject)]);
        } else {
            self.bind(var, subject);
        }
    }

    /// Nothing may come between a get instruction and its unify instructions, or the mode is lost.
    fn prepare(&mut self, pattern: Term<'a>, for_frame: &[Var]) {
        let mut node = pattern;
        while let Some(&last) = node.arguments().last() {
            for argument in node.arguments() {
                match *argument {
                    Term::Var(var) if for_frame.binary_search(&var).is_ok() => self.ensure_frame(),
                    Term::Var(var) if self.choices_above(var).is_some() => {
                        self.load(var);
                    }
                    _ => {}
                }
            }
            if node.arguments().iter().rev().skip(1).any(|argument| argument.is_nested()) {
                break;
            }
            node = last;
        }
    }

    /// Leaves nested terms on `pending`, the first on top unless it is a long chain. A last
    /// argument with nothing waiting before it is entered at once.
    fn unify_arguments(
        &mut self,
        mut arguments: &'a [Term<'a>],
        for_frame: &[Var],
        pending: &mut Vec<(Term<'a>, Temp)>,
    ) {
        let waiting = pending.len();
        while let Some((&argument, rest)) = arguments.split_first() {
            arguments = rest;
            match argument {
                Term::Var(var) => self.unify_variable(var, for_frame.binary_search(&var).is_ok()),
                Term::Constant(constant) => self.emit("unify_constant", &[constant.into()]),
                Term::Compound(functor, inner) if rest.is_empty() && pending.len() == waiting => {
                    if functor == self.writer.symbols.list {
                        self.emit("unify_list", &[]);
                    } else {
                        self.emit("unify_struct", &[Operand::Symbol(functor)]);
                    }
                    arguments = inner;
                }
                Term::Compound(..) | Term::Number(_) | Term::Text(_) => {
                    pending.push((argument, self.define("unify_variable_x", &[])));
                }
            }
        }
        if !pending.get(waiting).is_some_and(|&(first, _)| self.is_long_chain(first)) {
            pending[waiting..].reverse();
        }
    }

    fn unify_variable(&mut self, var: Var, for_frame: bool) {
        if let Some(slot) = self.only_in_slot(var) {
            self.emit("unify_value_y", &[slot.into()]);
        } else if let Some(temp) = self.place(var).temp {
            self.emit("unify_value_x", &[Use(temp)]);
        } else if self.clause.is_void(var) {
            self.emit("unify_void", &[]);
        } else if for_frame {
            let slot = self.filled_slot(var);
            self.emit("unify_variable_y", &[slot.into()]);
        } else {
            let temp = self.define("unify_variable_x", &[]);
            self.bind(var, temp);
        }
    }
}
