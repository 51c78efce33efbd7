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

use wamgen_bytecode::Linked;
use wamgen_ir::{Data, DataId, Entity, FuncId, Linkage, Module, Operand, Symbol, passes};

use super::generated::add_addresses;
use super::plan::Plan;
use super::{Emulator, Error, Options, StateLayout, dispatch};
use crate::description::Description;
pub use choice::{Selection, SlowPaths, with_helpers};
pub use live::{Live, Sample};

/// The name of the linked program, among the symbols of a module.
pub const PROGRAM: &str = "machine_program";

/// The name of a word that counts entry points of native code, followed by their functions.
pub const ENTRIES: &str = "machine_native_entries";

/// One module with an emulator, native code for some units, and the patched [`PROGRAM`].
pub fn generate(
    description: &Description,
    options: &Options,
    selection: Selection,
) -> Result<Emulator, Error> {
    let options = Options { native_slots: 0, ..options.clone() };
    let mut plan = Plan::new(description, &options)?;
    let program = import(&mut plan.module, PROGRAM);
    let room = StateLayout::new(&plan, u16::MAX.into());
    let code = region::compile(&plan, &room, program, selection, room.native_slots.into());
    let layout = StateLayout::new(&plan, code.entries.len());
    let (offsets, functions) = code.add_to(&mut plan.module, &layout);
    define_program(&mut plan.module, program, selection.linked, &offsets, layout.first_native());
    Ok(dispatch::finish(plan, &functions))
}

/// Adds the [`ENTRIES`] that an emulator with native slots must be linked with, for no native code.
pub fn add_no_entries(module: &mut Module) {
    let entries = add_entries(module, &[]);
    module.data[entries].linkage = Linkage::Export;
}

pub(super) fn add_entries(module: &mut Module, functions: &[FuncId]) -> DataId {
    let symbols = functions.iter().map(|&id| Some(Symbol::Function(id)));
    let id = add_addresses(module, ENTRIES.to_owned(), [None].into_iter().chain(symbols));
    let count = &mut module.data[id].bytes[..module.layout.word.bytes() as usize];
    count.copy_from_slice(&(functions.len() as u64).to_le_bytes()[..count.len()]);
    if module.layout.big_endian {
        count.reverse();
    }
    id
}

pub(super) fn import(module: &mut Module, name: &str) -> DataId {
    let (name, linkage) = (name.to_owned(), Linkage::Import);
    module.data.push(Data { name, linkage, bytes: Vec::new(), relocations: Vec::new() })
}

/// Exports the program, with consecutive opcodes written at these offsets.
fn define_program(module: &mut Module, id: DataId, linked: &Linked, offsets: &[u32], first: u16) {
    let encode = if module.layout.big_endian { u16::to_be_bytes } else { u16::to_le_bytes };
    let program = &mut module.data[id];
    (program.linkage, program.bytes) = (Linkage::Export, linked.bytes().to_vec());
    for (&offset, opcode) in offsets.iter().zip(first..) {
        program.bytes[offset as usize..][..2].copy_from_slice(&encode(opcode));
    }
}

/// Compiles native code apart from its emulator. That must have been generated from the same
/// description with the same options, and compiled by the same back end.
pub struct Specialiser<'a> {
    plan: Plan<'a>,
    program: DataId,
    layout: StateLayout,
    used_slots: u16,
}

/// Native code for [`Live::install`].
#[derive(Clone, Debug)]
pub struct Batch {
    /// It imports nothing, and exports [`ENTRIES`].
    pub module: Module,
    first_slot: u16,
    /// The place in the program of each entry point.
    offsets: Vec<u32>,
}

impl Batch {
    pub fn is_empty(&self) -> bool {
        self.offsets.is_empty()
    }
}

impl<'a> Specialiser<'a> {
    pub fn new(description: &'a Description, options: &'a Options) -> Result<Self, Error> {
        if options.native_slots == 0 {
            return Err(Error::new("this emulator has no room for native code"));
        }
        let mut plan = Plan::new(description, options)?;
        let (layout, program) = (StateLayout::new(&plan, 0), import(&mut plan.module, PROGRAM));
        Ok(Self { plan, program, layout, used_slots: 0 })
    }

    pub fn layout(&self) -> StateLayout {
        self.layout
    }

    /// A module to link with the emulator. It exports the patched [`PROGRAM`] and its [`ENTRIES`].
    pub fn companion(mut self, selection: Selection) -> Module {
        let Batch { mut module, offsets, first_slot } = self.compile(selection);
        define_program(
            &mut module,
            self.program,
            selection.linked,
            &offsets,
            self.layout.first_native() + first_slot,
        );
        passes::remove_unused_symbols(&mut module);
        module
    }

    /// Code for a program that is running at `address`.
    pub fn batch(&mut self, selection: Selection, address: usize) -> Batch {
        let mut batch = self.compile(selection);
        let bodies =
            batch.module.functions.values_mut().filter_map(|function| function.body.as_mut());
        for block in bodies.flat_map(|body| body.blocks.values_mut()) {
            block.for_each_operand_mut(|operand| {
                if let Operand::Symbol(Symbol::Data(id), offset) = *operand
                    && id == self.program
                {
                    *operand = Operand::integer(self.plan.word, address as i64 + i64::from(offset));
                }
            });
        }
        passes::remove_unused_symbols(&mut batch.module);
        batch
    }

    fn compile(&mut self, selection: Selection) -> Batch {
        let room = usize::from(self.layout.native_slots - self.used_slots);
        let code = region::compile(&self.plan, &self.layout, self.program, selection, room);
        // Native code is added to the emulator's own symbols, which it then ceases to mention.
        let mut module = self.plan.module.clone();
        module.functions.values_mut().for_each(|function| function.linkage = Linkage::Private);
        let (offsets, functions) = code.add_to(&mut module, &self.layout);
        for index in self.plan.module.functions.len()..module.functions.len() {
            if let Some(body) = &mut module.functions[FuncId::new(index)].body {
                links::go_through_state(body, &self.plan, &self.layout);
            }
        }
        let entries = add_entries(&mut module, &functions);
        module.data[entries].linkage = Linkage::Export;
        let first_slot = self.used_slots;
        self.used_slots += offsets.len() as u16;
        Batch { module, first_slot, offsets }
    }
}
