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
