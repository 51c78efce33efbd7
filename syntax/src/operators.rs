//! The operator table.

use rustc_hash::FxHashMap;

use crate::{Atom, Diagnostic, Term};

const PROLOG: &[(u16, &str, &str)] = &[
    (1200, "xfx", ":- -->"),
    (1200, "fx", ":- ?-"),
    (1150, "fx", "dynamic discontiguous initialization multifile"),
    (1100, "xfy", ";"),
    (1050, "xfy", "-> *->"),
    (1000, "xfy", ","),
    (900, "fy", "\\+"),
    (700, "xfx", "= \\= == \\== @< @> @=< @>= =.. is =:= =\\= < > =< >= =@= \\=@="),
    (600, "xfy", ":"),
    (500, "yfx", "+ - /\\ \\/ xor"),
    (400, "yfx", "* / // rem mod div << >>"),
    (200, "xfx", "**"),
    (200, "xfy", "^"),
    (200, "fy", "- + \\"),
];

const IMPROLOG: &[(u16, &str, &str)] = &[
    (1150, "fx", "pred regtype"),
    (1150, "xfx", ":="),
    (1100, "xfy", "|"),
    (978, "xfx", "::"),
    (700, "xfx", "<-"),
    (450, "fx", "#"),
    (100, "yfx", "^"),
    (100, "yf", "@"),
    (50, "fy", "~ ^"),
];

const SPECIFIERS: [&str; 7] = ["xfx", "xfy", "yfx", "fy", "fx", "xf", "yf"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fixity {
    Prefix,
    Infix,
    Postfix,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Operator {
    pub fixity: Fixity,
    pub priority: u16,
    /// The highest priority of a left operand.
    pub left: u16,
    /// The highest priority of a right operand.
    pub right: u16,
}

impl Operator {
    pub(crate) const fn new(priority: u16, specifier: &str) -> Operator {
        let letters = specifier.as_bytes();
        let (first, last) = (letters[0], letters[letters.len() - 1]);
        let fixity = match (first, last) {
            (b'f', _) => Fixity::Prefix,
            (_, b'f') => Fixity::Postfix,
            _ => Fixity::Infix,
        };
        let (left, right) = ((first != b'y') as u16, (last != b'y') as u16);
        Operator {
            fixity,
            priority,
            left: priority.saturating_sub(left),
            right: priority.saturating_sub(right),
        }
    }

    /// `xfy` and the like.
    pub fn specifier(self) -> String {
        let letter = |operand| if operand == self.priority { 'y' } else { 'x' };
        match self.fixity {
            Fixity::Prefix => format!("f{}", letter(self.right)),
            Fixity::Infix => format!("{}f{}", letter(self.left), letter(self.right)),
            Fixity::Postfix => format!("{}f", letter(self.left)),
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Operators {
    /// Indexed by [`Fixity`].
    table: FxHashMap<Atom, [Option<Operator>; 3]>,
}

impl Operators {
    pub fn prolog() -> Self {
        Operators::default().with(PROLOG)
    }

    pub fn improlog() -> Self {
        Operators::prolog().with(IMPROLOG)
    }

    fn with(mut self, rows: &[(u16, &str, &str)]) -> Self {
        for &(priority, specifier, names) in rows {
            names.split(' ').for_each(|name| self.set(name, Operator::new(priority, specifier)));
        }
        self
    }

    pub fn get(&self, name: &str, fixity: Fixity) -> Option<Operator> {
        self.table.get(name)?[fixity as usize]
    }

    pub fn is_operator(&self, name: &str) -> bool {
        self.table.get(name).is_some_and(|operators| operators.iter().any(Option::is_some))
    }

    fn set(&mut self, name: &str, operator: Operator) {
        self.table.entry(name.into()).or_default()[operator.fixity as usize] =
            (operator.priority > 0).then_some(operator);
    }

    /// Obeys `op(Priority, Specifier, Names)`. After an error the table is as it was.
    pub fn declare(&mut self, declaration: &Term) -> Result<(), Diagnostic> {
        let Some([priority, specifier, names]) = declaration.matching("op") else {
            return Err(Diagnostic::error(
                declaration.span,
                "expected op(Priority, Specifier, Name)",
            ));
        };
        let Some(level @ 0..=1200) = priority.as_integer() else {
            return Err(Diagnostic::error(
                priority.span,
                "an operator's priority is an integer from 0 to 1200",
            ));
        };
        let Some(letters) = specifier.as_atom().filter(|letters| SPECIFIERS.contains(letters))
        else {
            let message = format!("an operator's specifier is one of {}", SPECIFIERS.join(", "));
            return Err(Diagnostic::error(specifier.span, message));
        };
        let operator = Operator::new(level as u16, letters);
        let names = names.as_list().unwrap_or(std::slice::from_ref(names)).iter();
        let names = names.map(|name| {
            self.check(name, operator).map_err(|why| Diagnostic::error(name.span, why))
        });
        for name in names.collect::<Result<Vec<_>, _>>()? {
            self.set(name, operator);
        }
        Ok(())
    }

    fn check<'t>(&self, name: &'t Term, operator: Operator) -> Result<&'t str, &'static str> {
        let unqualified = name.matching(":").map_or(name, |[_, name]| name);
        let name = unqualified.as_atom().ok_or("an operator's name is an atom")?;
        let rival = match operator.fixity {
            Fixity::Prefix => None,
            Fixity::Infix => self.get(name, Fixity::Postfix),
            Fixity::Postfix => self.get(name, Fixity::Infix),
        };
        match name {
            "," => Err("the comma operator cannot be changed"),
            "[]" | "{}" => Err("`[]` and `{}` cannot be operators"),
            "|" if operator.fixity != Fixity::Infix || (1..=1000).contains(&operator.priority) => {
                Err("`|` can only be an infix operator with a priority above 1000")
            }
            _ if rival.is_some() && operator.priority > 0 => {
                Err("a name cannot be both infix and postfix")
            }
            _ => Ok(name),
        }
    }
}
