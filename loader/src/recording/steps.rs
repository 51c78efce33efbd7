//! What a program does as it starts. Long runs of clauses for its store stay packed.

use wamgen_bytecode::{Instruction, Item, Operand, Program, Symbol, SymbolId, Unit};
use wamgen_syntax::{Sentence, Span, Term};
use xxhash_rust::xxh3::xxh3_128;

use super::images;
use crate::hidden;
use crate::packing::{Unpacker, Unreadable};
use crate::terms::{self, Indicator};

/// A program unpacks one table at a time, and so needs little room on its heap.
const TABLE_BYTES: usize = 64 << 10;

/// A shorter run is compiled like any other step, and so its image loads on any copy of the machine.
const FEWEST_PACKED_ROWS: usize = 64;

#[derive(Default)]
pub(super) struct Steps(Vec<Step>);

enum Step {
    Goal(Sentence),
    /// Calls the closure on each packed term.
    Rows {
        closure: Term,
        packed: Vec<u8>,
        count: usize,
    },
    Image(usize),
}

/// The code of a procedure whose one argument is a list of packed terms.
pub(super) struct Table {
    name: String,
    packed: Vec<u8>,
}

impl Steps {
    pub fn add_goal(&mut self, goal: Sentence) {
        self.0.push(Step::Goal(goal));
    }

    pub fn add_image(&mut self, number: usize) {
        self.0.push(Step::Image(number));
    }

    pub fn add_row(&mut self, wanted: Term, row: &[u8]) {
        match self.0.last_mut() {
            Some(Step::Rows { closure, packed, count })
                if *closure == wanted && packed.len() < TABLE_BYTES =>
            {
                packed.extend(row);
                *count += 1;
            }
            _ => self.0.push(Step::Rows { closure: wanted, packed: row.to_vec(), count: 1 }),
        }
    }

    /// The clauses of `'$step'/1`. Without `tables`, every row is one.
    pub fn into_clauses(
        self,
        step: &Indicator,
        images: &[Program],
        mut tables: Option<&mut Vec<Table>>,
    ) -> Result<Vec<Sentence>, Unreadable> {
        let (mut clauses, span) = (Vec::new(), Span::default());
        let fact = |goal| terms::fact(&step.name, goal);
        for entry in self.0 {
            match (entry, &mut tables) {
                (Step::Goal(goal), _) => clauses.push(fact(goal)),
                (Step::Image(number), _) => clauses.extend(images::forward(step, images, number)),
                (Step::Rows { closure, packed, count }, Some(tables))
                    if count >= FEWEST_PACKED_ROWS
                        || packed.len() >= TABLE_BYTES
                        || is_library_closure(&closure) =>
                {
                    // The name must differ from those in any image that is loaded beside this program.
                    let name = hidden::name(&format!("table {:032x}", xxh3_128(&packed)));
                    let arguments = vec![closure, Term::atom(name.as_str(), span)];
                    let term = Term::compound(hidden::name("apply_packed"), arguments, span);
                    clauses.push(fact(Sentence { term, variables: Vec::new() }));
                    tables.push(Table { name, packed });
                }
                (Step::Rows { closure, packed, .. }, _) => {
                    let mut rows = Unpacker::new(&packed);
                    while !rows.rest.is_empty() {
                        let Sentence { term, variables } = rows.sentence()?;
                        clauses
                            .push(fact(Sentence { term: terms::apply(&closure, term), variables }));
                    }
                }
            }
        }
        Ok(clauses)
    }
}

/// A library that has such a closure has tables too, and clauses cost far less packed than compiled.
fn is_library_closure(closure: &Term) -> bool {
    closure.functor().is_some_and(|(name, _)| hidden::is_hidden(name))
}

pub(super) fn add_tables(program: &mut Program, mut tables: Vec<Table>, flags: u32) {
    if tables.is_empty() {
        return;
    }
    tables.sort_by(|a, b| a.name.cmp(&b.name));
    tables.dedup_by(|a, b| a.name == b.name);
    let [put, unify, proceed] = ["put_terms", "get_value_x", "proceed"].map(|name| {
        let symbol = Symbol::new(name, 0);
        let known = program.symbols.iter().position(|it| *it == symbol);
        known.map_or_else(|| add_symbol(program, symbol), |index| SymbolId(index as u32))
    });
    for Table { name, packed } in tables {
        let (argument, list) = (Operand::Integer(0), Operand::Integer(1));
        let code = [
            (put, vec![Operand::Bytes(packed.into()), list.clone()]),
            (unify, vec![list, argument]),
            (proceed, Vec::new()),
        ];
        let item = |(name, operands): (_, Vec<_>)| {
            Item::Instruction(Instruction { name, operands: operands.into() })
        };
        let name = add_symbol(program, Symbol::new(name, 1));
        program.units.push(Unit { name, flags, code: code.map(item).into() });
    }
}

fn add_symbol(program: &mut Program, symbol: Symbol) -> SymbolId {
    program.symbols.push(symbol);
    SymbolId(program.symbols.len() as u32 - 1)
}
