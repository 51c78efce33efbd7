//! The symbols of a linked program: the description's, and then the others in order of first use.

use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::encoding::Block;
use crate::{Fault, InstructionSet, Linked, Program, Symbol, SymbolEncoding};

/// The offset of a symbol's text, its length and the arity.
const RECORD_BYTES: u32 = 12;

pub(super) struct SymbolTable<'a> {
    encoding: SymbolEncoding,
    numbers: FxHashMap<(&'a str, u32), u32>,
    /// Where each symbol's text starts in `texts`, its length, and the arity.
    records: Vec<[u32; 3]>,
    texts: Vec<u8>,
}

impl<'a> SymbolTable<'a> {
    pub fn new(set: &'a InstructionSet, expected: usize) -> Self {
        let expected = expected + set.symbols.len();
        let mut table = SymbolTable {
            encoding: set.symbol_encoding,
            numbers: FxHashMap::with_capacity_and_hasher(expected, FxBuildHasher),
            records: Vec::with_capacity(expected),
            texts: Vec::new(),
        };
        for symbol in &set.symbols {
            table.add(&symbol.name, symbol.arity);
        }
        table
    }

    /// The table of `base`, in which only the names that `programs` use can be looked up.
    pub fn after(set: &InstructionSet, base: &'a Linked, programs: &[&'a Program]) -> Self {
        let symbols = programs.iter().flat_map(|program| &program.symbols);
        let wanted: FxHashMap<&[u8], &str> =
            symbols.map(|symbol| (symbol.name.as_bytes(), symbol.name.as_str())).collect();
        let (records, texts) = base.symbol_table();
        let found = records.iter().zip(0..).filter_map(|(&[text, length, arity], number)| {
            let name = wanted.get(texts.get(text as usize..(text + length) as usize)?)?;
            Some(((*name, arity), number))
        });
        let numbers = found.collect();
        SymbolTable { encoding: set.symbol_encoding, numbers, records, texts: texts.to_vec() }
    }

    /// The value of `symbol`, which is added if it is new.
    pub fn value(&mut self, symbol: &'a Symbol) -> Result<u32, Fault> {
        let name = symbol.name.as_str();
        let number = match self.numbers.get(&(name, symbol.arity)) {
            Some(&number) => number,
            None => {
                if symbol.arity != 0 && !self.numbers.contains_key(&(name, 0)) {
                    self.add(name, 0);
                }
                self.add(name, symbol.arity)
            }
        };
        match u64::from(number) < self.encoding.capacity() {
            true => Ok(self.encoding.value(number)),
            false => Err(Fault::TooManySymbols(self.encoding.capacity())),
        }
    }

    fn add(&mut self, name: &'a str, arity: u32) -> u32 {
        let namesake = (arity != 0).then(|| self.numbers.get(&(name, 0))).flatten();
        let text = match namesake {
            Some(&number) => self.records[number as usize][0],
            None => {
                let start = self.texts.len() as u32;
                self.texts.extend_from_slice(name.as_bytes());
                self.texts.push(0);
                start
            }
        };
        let number = self.records.len() as u32;
        self.records.push([text, name.len() as u32, arity]);
        self.numbers.insert((name, arity), number);
        number
    }

    /// How many bytes [`Self::write`] would add.
    pub fn bytes(&self) -> usize {
        self.records.len() * RECORD_BYTES as usize + self.texts.len()
    }

    /// Appends the records and then the texts, and returns the count of symbols.
    pub fn write(&self, block: &mut Block) -> u32 {
        let count = self.records.len() as u32;
        let texts = block.here() + RECORD_BYTES * count;
        for &[text, length, arity] in &self.records {
            block.push_words(&[texts + text, length, arity]);
        }
        block.bytes.extend_from_slice(&self.texts);
        count
    }
}
