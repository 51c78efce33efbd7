//! The constants that code puts into terms, read back as what the source spelled.

use wamgen_bytecode::{Encoding, Instruction, Operand, Program, Symbol};

use crate::index::Index;

#[derive(Clone, Copy, PartialEq)]
enum Constant<'a> {
    Symbol(&'a Symbol),
    Integer(i64),
    Text(&'a str),
}

/// The kind of operand that holds a string.
const TEXT_KIND: &str = "utf8";

/// In the order of the code, but for [`Literals::push`]. Each has whether its instruction also matches
/// it, as a head does.
pub struct Literals<'a>(Vec<(Constant<'a>, bool)>);

/// A directive of `format/2`.
pub enum Directive {
    Whole {
        letter: char,
        has_count: bool,
    },
    /// A text ends inside one, or spells a tilde, so the program may be putting directives together.
    Unfinished,
}

impl<'a> Literals<'a> {
    pub fn of(
        index: &Index,
        program: &'a Program,
        code: impl Iterator<Item = &'a Instruction>,
    ) -> Self {
        let (mut literals, mut before) = (Literals(Vec::new()), 0);
        for instruction in code {
            let follows_constant = std::mem::replace(&mut before, literals.0.len()) < before;
            let Some(basic) = index.instruction(&program.symbol(instruction.name).name) else {
                continue;
            };
            let kinds = index.machine.instructions[basic].operands.iter().zip(&index.uses[basic]);
            for (operand, (kind, role)) in instruction.operands.iter().zip(kinds) {
                let kind = &index.machine.kinds[*kind].operand;
                if let (Operand::Bytes(bytes), TEXT_KIND) = (operand, &*kind.name) {
                    literals.0.extend(str::from_utf8(bytes).map(|it| (Constant::Text(it), false)));
                }
                let constant = match (operand, &kind.encoding) {
                    (Operand::Symbol(id), _) => Constant::Symbol(program.symbol(*id)),
                    (Operand::Integer(n), Encoding::SymbolOrInteger { .. }) => {
                        Constant::Integer(*n)
                    }
                    _ => continue,
                };
                if role.stores {
                    literals.push(constant, role.compares, follows_constant);
                }
            }
        }
        literals
    }

    /// A list that is only built is built backward, except that its last head comes before its end.
    /// Here those two change places.
    fn push(&mut self, constant: Constant<'a>, matches: bool, follows_constant: bool) {
        let is_end = matches!(constant, Constant::Symbol(nil) if nil.name == "[]");
        let at = self.0.len() - usize::from(is_end && !matches && follows_constant);
        self.0.insert(at, (constant, matches));
    }

    pub fn symbols(&self) -> impl Iterator<Item = &'a Symbol> {
        self.0.iter().filter_map(|(constant, _)| match constant {
            Constant::Symbol(symbol) => Some(*symbol),
            Constant::Integer(_) | Constant::Text(_) => None,
        })
    }

    /// Whether each term that is built with this functor has an atom and an integer for arguments.
    pub fn builds_only_indicators(&self, functor: &Symbol) -> bool {
        let places = (0..self.0.len()).filter(|at| self.0[*at].0 == Constant::Symbol(functor));
        places
            .map(|at| &self.0[at + 1..])
            .all(|rest| matches!(rest, [(Constant::Symbol(_), _), (Constant::Integer(_), _), ..]))
    }

    /// Those in atoms, in strings, and in lists of codes.
    pub fn directives(&self) -> Vec<Directive> {
        let mut found = Vec::new();
        for run in self.0.chunk_by(|a, b| a.1 == b.1) {
            let mut run: Vec<_> = run.iter().collect();
            if !run[0].1 {
                run.reverse();
            }
            let mut codes = String::new();
            for (constant, _) in run {
                let code = match constant {
                    Constant::Integer(code) => u32::try_from(*code).ok().and_then(char::from_u32),
                    Constant::Symbol(symbol) => {
                        read_directives(&symbol.name, &mut found);
                        None
                    }
                    Constant::Text(text) => {
                        read_directives(text, &mut found);
                        None
                    }
                };
                match code {
                    Some(code) => codes.push(code),
                    None => read_directives(&std::mem::take(&mut codes), &mut found),
                }
            }
            read_directives(&codes, &mut found);
        }
        found
    }
}

fn read_directives(text: &str, found: &mut Vec<Directive>) {
    let mut rest = text.chars();
    while rest.any(|it| it == '~') {
        let start = rest.as_str();
        match rest.clone().next() {
            Some('`') => _ = rest.nth(1),
            Some('*') => _ = rest.next(),
            _ => rest = start.trim_start_matches(|it: char| it.is_ascii_digit()).chars(),
        }
        let has_count = rest.as_str().len() < start.len();
        found.push(match rest.next() {
            Some(letter) if letter != '~' => Directive::Whole { letter, has_count },
            _ => Directive::Unfinished,
        });
    }
}

impl Directive {
    /// Whether it may be what a description calls `#'~e'`, or `#'~Nd'` if it must have a count.
    pub fn may_be(&self, symbol: &Symbol) -> bool {
        let Some(name) = symbol.name.strip_prefix('~') else { return false };
        match *self {
            Directive::Whole { letter, has_count } => match name.strip_suffix(letter) {
                Some(count) => count.is_empty() || has_count,
                None => false,
            },
            Directive::Unfinished => true,
        }
    }
}
