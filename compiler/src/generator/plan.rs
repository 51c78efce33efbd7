//! Everything about an emulator that is settled before any handler is written.

use indexmap::IndexSet;
use wamgen_bytecode::{InstructionSet, Packing};
use wamgen_ir::passes::{self, Frame};
use wamgen_ir::{Convention, DataId, Dispatch, Function, Module, Symbol, Type, parallel};

use super::effects::Effects;
use super::entries::{self, Recipe};
use super::transformations::modes::ModeRegister;
use super::{Error, Options, Transformations, generated, machine_of, native, operands};
use crate::description::{Description, Machine};

pub(super) struct Plan<'a> {
    pub machine: &'a Machine,
    pub options: &'a Options,
    /// The description's, improved, and with every generated predicate but `emulate` defined.
    pub module: Module,
    pub word: Type,
    pub set: InstructionSet,
    pub packing: Packing,
    pub recipes: Vec<Recipe>,
    pub effects: Effects,
    pub mode: Option<ModeRegister>,
    /// The registers that handlers keep in locals.
    pub pinned: Vec<Pinned>,
    /// For each kind of operand that names predicates, their addresses.
    pub member_tables: Vec<Option<DataId>>,
    /// What the state has the addresses of, for native code that is compiled apart.
    pub links: IndexSet<Symbol>,
}

#[derive(Clone)]
pub(super) struct Pinned {
    pub name: String,
    pub offset: u32,
    pub ty: Type,
}

impl<'a> Plan<'a> {
    pub fn new(description: &'a Description, options: &'a Options) -> Result<Self, Error> {
        let machine = machine_of(description)?;
        let (set, recipes) = entries::choose(description, options.transformations)?;
        let mut module = description.module.clone();
        let word = module.layout.word;
        let packing = machine.packing.clone().unwrap_or_else(|| Packing::standard(&set));
        generated::define(&mut module, machine, &set, &packing)?;
        improve_functions(&mut module, options.transformations);
        let effects = Effects::new(&module, machine);
        let member_tables = operands::add_member_tables(&mut module, machine);
        let (mode, pinned) = (ModeRegister::of(machine), pinned(machine, options, word));
        let links = IndexSet::new();
        let mut plan = Self {
            machine,
            options,
            module,
            word,
            set,
            packing,
            recipes,
            effects,
            mode,
            pinned,
            member_tables,
            links,
        };
        if options.native_slots > 0 {
            plan.links = native::links::symbols(&plan);
        }
        Ok(plan)
    }

    /// The mode register, if handlers are specialised to its value.
    pub fn specialised_mode(&self) -> Option<ModeRegister> {
        self.mode.filter(|_| self.options.transformations.rw)
    }
}

pub(super) fn frame_of(function: &Function, word: Type) -> Frame {
    Frame { word, params: function.signature.params.len() }
}

/// Runs the passes over every function but the templates, which get them as they are spliced.
pub(super) fn improve_functions(module: &mut Module, chosen: Transformations) {
    let word = module.layout.word;
    parallel::map(
        module.functions.values_mut(),
        || (),
        |(), function| {
            let frame = frame_of(function, word);
            if let Some(body) = &mut function.body
                && function.signature.convention != Convention::Template
            {
                let chosen = if function.cold { Transformations::NONE } else { chosen };
                passes::simplify(body, frame, chosen.threading());
                if chosen.ts {
                    passes::form_switches(body, frame);
                }
            }
        },
    );
}

fn pinned(machine: &Machine, options: &Options, word: Type) -> Vec<Pinned> {
    let is_tail = options.dispatch == Dispatch::Tail;
    let capabilities = &options.capabilities;
    let room = if is_tail { capabilities.handler_arguments } else { capabilities.pinned_registers };
    let mode = machine.mode.as_ref().filter(|_| options.transformations.rw);
    let registers = machine.registers.iter().enumerate();
    registers
        .filter(|&(index, register)| register.pinned && mode.is_none_or(|it| it.register != index))
        .filter_map(|(_, it)| {
            Some(Pinned { name: it.name.clone(), offset: it.offset, ty: it.scalar? })
        })
        .filter(|register| !is_tail || register.ty.bits() <= word.bits())
        // The state and the program counter come first.
        .take(room.saturating_sub(2))
        .collect()
}
