//! A unit of compilation: functions and constant data for one layout.

use crate::{DataId, FuncId, Function, Layout, Linkage, Table};

/// There is no mutable data, so that several engines can share a module.
#[derive(Clone, Debug, PartialEq)]
pub struct Module {
    pub layout: Layout,
    pub functions: Table<FuncId, Function>,
    pub data: Table<DataId, Data>,
}

impl Module {
    pub fn new(layout: Layout) -> Self {
        Self { layout, functions: Table::default(), data: Table::default() }
    }
}

/// Constant bytes, aligned for any type.
#[derive(Clone, Debug, PartialEq)]
pub struct Data {
    pub name: String,
    pub linkage: Linkage,
    /// Empty when the data is imported.
    pub bytes: Vec<u8>,
    pub relocations: Vec<Relocation>,
}

/// A stretch of [`Data`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Piece<'a> {
    Bytes(&'a [u8]),
    Address(Symbol),
}

impl Data {
    /// The contents from first to last.
    pub fn pieces(&self, layout: Layout) -> Vec<Piece<'_>> {
        let mut relocations = self.relocations.clone();
        relocations.sort_by_key(|relocation| relocation.offset);
        let (mut pieces, mut done) = (Vec::new(), 0);
        for Relocation { offset, symbol } in relocations {
            pieces.push(Piece::Bytes(&self.bytes[done..offset as usize]));
            pieces.push(Piece::Address(symbol));
            done = (offset + layout.word.bytes()) as usize;
        }
        pieces.push(Piece::Bytes(&self.bytes[done..]));
        pieces.retain(|piece| *piece != Piece::Bytes(&[]));
        pieces
    }
}

/// A word of [`Data`], at a multiple of the word size, that holds an address.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Relocation {
    pub offset: u32,
    pub symbol: Symbol,
}

/// Something that has an address once the module is linked.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    Function(FuncId),
    Data(DataId),
}
