//! Native code: the templates of instructions, spliced over a linked program.
//!
//! A unit's code is treated as one long merged instruction whose operands are constants. Wherever
//! control can arrive from outside, the result becomes the handler of a new opcode, which is
//! written over the opcode that stood there. The rest of the bytecode stays, so that native and
//! emulated code agree on every address, and either can take over from the other.
//!
//! 1. [`choice`] says which units are worth compiling.
//! 2. [`fragment`] specialises each instruction to its operands.
//! 3. [`unit`] finds the entry points.
//! 4. [`region`] joins the fragments that each entry point reaches into a function.

mod choice;
mod fragment;
pub(super) mod links;
mod live;
mod region;
mod unit;

use wamgen_bytecode::{Linked, LinkedUnit};
use wamgen_ir::{Data, DataId, FuncId, Function, Linkage, Module, Symbol, passes};

use super::generated::add_addresses;
use super::plan::Plan;
use super::{Emulator, Error, Options, StateLayout, dispatch};
use crate::description::Description;
pub use choice::with_helpers;
pub use live::Live;

/// The data that native code imports: the linked program, where the emulator runs it.
pub const PROGRAM: &str = "machine_program";

/// An emulator that has native code for these units, and the program that it must be linked with as
/// [`PROGRAM`]. Units that are not worth it stay bytecode, as do the last ones if there are too many.
pub fn generate(
    description: &Description,
    options: &Options,
    linked: &Linked,
    units: &[LinkedUnit],
) -> Result<(Emulator, Linked), Error> {
    let mut plan = Plan::new(description, options)?;
    let program = import_program(&mut plan.module);
    let room = StateLayout::new(plan.machine, &plan.set, options, plan.word, usize::MAX >> 1);
    let code = region::compile(&plan, &room, program, linked, units, room.native_slots.into());
    let layout = StateLayout::new(plan.machine, &plan.set, options, plan.word, code.entries.len());
    let (offsets, functions) = code.add_to(&mut plan.module, &layout);
    let emulator = dispatch::finish(plan, &functions);

    let mut bytes = linked.bytes().to_vec();
    let encode =
        if emulator.module.layout.big_endian { u16::to_be_bytes } else { u16::to_le_bytes };
    for (offset, opcode) in offsets.into_iter().zip(layout.first_native()..) {
        bytes[offset as usize..][..2].copy_from_slice(&encode(opcode));
    }
    let patched = Linked::from_bytes(&emulator.instruction_set, bytes);
    Ok((emulator, patched))
}

fn import_program(module: &mut Module) -> DataId {
    module.data.push(imported_data(PROGRAM.to_owned()))
}

fn imported_data(name: String) -> Data {
    Data { name, linkage: Linkage::Import, bytes: Vec::new(), relocations: Vec::new() }
}

/// Compiles units for an emulator that is running already. That one must have been generated from
/// the same description with the same options, and compiled by the same back end.
pub struct Specialiser<'a> {
    plan: Plan<'a>,
    program: DataId,
    layout: StateLayout,
    links: Vec<Symbol>,
    used_slots: u16,
}

/// Native code for [`Live::install`].
#[derive(Clone, Debug)]
pub struct Batch {
    /// It imports what [`Live::imports`] gives, and exports [`Batch::ENTRIES`].
    pub module: Module,
    first_slot: u16,
    /// The place in the program of each entry point.
    offsets: Vec<u32>,
    links: usize,
}

impl Batch {
    /// The array of the functions of the entry points.
    pub const ENTRIES: &str = "native_entries";

    pub fn is_empty(&self) -> bool {
        self.offsets.is_empty()
    }

    fn link_name(index: usize) -> String {
        format!("link_{index}")
    }
}

impl<'a> Specialiser<'a> {
    pub fn new(description: &'a Description, options: &'a Options) -> Result<Self, Error> {
        if options.native_slots == 0 {
            return Err(Error::new("this emulator has no room for native code"));
        }
        let mut plan = Plan::new(description, options)?;
        let layout = StateLayout::new(plan.machine, &plan.set, options, plan.word, 0);
        let (links, program) = (links::symbols(&plan), import_program(&mut plan.module));
        Ok(Self { plan, program, layout, links, used_slots: 0 })
    }

    pub fn layout(&self) -> StateLayout {
        self.layout
    }

    /// `linked` is the program as it was before any native code was installed.
    pub fn compile(&mut self, linked: &Linked, units: &[LinkedUnit]) -> Batch {
        let room = usize::from(self.layout.native_slots - self.used_slots);
        let code = region::compile(&self.plan, &self.layout, self.program, linked, units, room);
        let mut module = self.declarations();
        let (offsets, functions) = code.add_to(&mut module, &self.layout);
        let functions = functions.into_iter().map(|id: FuncId| Some(Symbol::Function(id)));
        let entries = add_addresses(&mut module, Batch::ENTRIES.to_owned(), functions);
        module.data[entries].linkage = Linkage::Export;
        passes::remove_unused_symbols(&mut module);
        let first_slot = self.used_slots;
        self.used_slots += offsets.len() as u16;
        Batch { module, first_slot, offsets, links: self.links.len() }
    }

    /// A module that imports each symbol of the emulator under the same number.
    fn declarations(&self) -> Module {
        let own = &self.plan.module;
        let import = |function: &Function| Function {
            name: function.name.clone(),
            linkage: Linkage::Import,
            signature: function.signature.clone(),
            signs: function.signs.clone(),
            cold: function.cold,
            body: None,
        };
        let mut module = Module {
            layout: own.layout,
            functions: own.functions.values().map(import).collect(),
            data: own.data.values().map(|data| imported_data(data.name.clone())).collect(),
        };
        for (index, &symbol) in self.links.iter().enumerate() {
            match symbol {
                Symbol::Function(id) => module.functions[id].name = Batch::link_name(index),
                Symbol::Data(id) => module.data[id].name = Batch::link_name(index),
            }
        }
        module
    }
}
