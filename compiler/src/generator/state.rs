//! What the generator keeps in the machine's state, after the registers.

use wamgen_ir::{Address, Conversion, Dispatch, Operand, Type};

use super::emit::Emitter;
use super::operands::integer_type;
use super::plan::Plan;

/// Opcodes, and offsets in bytes from the start of the state.
///
/// The opcodes are those of the instruction set, then the probe's and the trampoline's, and then
/// one for each slot of native code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct StateLayout {
    /// The size of the whole state.
    pub bytes: u32,
    pub(super) word_bytes: u32,
    pub(super) dispatch: Dispatch,
    /// How an opcode is stored, and whether it is sure to be aligned.
    opcode: (Type, bool),
    /// How many modes have handlers of their own.
    pub(super) modes: usize,
    pub(super) probe: u16,
    pub(super) native_slots: u16,
    /// Whether native code that is compiled apart can be added.
    pub(super) is_open: bool,
    /// A word that is zero until the tables are filled.
    pub(super) ready: u32,
    /// The addresses in the emulator that native code may need.
    pub(super) links: u32,
    /// What native code stopped with, on its way out through the trampoline.
    pub(super) status: u32,
    /// The handler of each opcode, for each mode. Switch dispatch has none.
    tables: u32,
    /// The function of each slot, for the trampoline.
    pub(super) natives: u32,
    /// The handlers once more, for the probe to go on with. Native ones too: the probe reads the
    /// opcode again, and it may have been patched since the dispatch.
    spare_tables: u32,
    /// A count, and then a ring of the addresses at which the probe ran.
    pub(super) samples: u32,
}

impl StateLayout {
    pub(super) const SAMPLES: u32 = 512;

    /// `linked` is how many entry points of native code are compiled with the emulator.
    pub(super) fn new(plan: &Plan, linked: usize) -> Self {
        let Plan { machine, set, options, word, .. } = plan;
        let probe = set.entries.iter().map(|entry| entry.opcode + 1).max().unwrap_or(0);
        let wanted = linked + usize::from(options.native_slots);
        let native_slots = wanted.min(usize::from(u16::MAX - probe - 2)) as u16;
        let modes = machine.mode.as_ref().filter(|_| options.transformations.rw);
        let modes = modes.map_or(1, |mode| mode.members.len());
        let (is_open, slots) = (options.native_slots > 0, u32::from(native_slots));
        let tables = if options.dispatch == Dispatch::Switch { 0 } else { modes as u32 };

        let table_words = tables * (u32::from(probe) + 2 + slots);

        let (word_bytes, opcode_bytes) = (word.bytes(), plan.packing.opcode_bytes);
        let mut end = machine.register_bytes.next_multiple_of(8);
        let mut words = |count: u32| {
            end += count * word_bytes;
            end - count * word_bytes
        };
        Self {
            ready: words(1),
            links: words(plan.links.len() as u32),
            status: words(1),
            tables: words(table_words),
            natives: words(if options.dispatch == Dispatch::Tail { 0 } else { slots }),
            spare_tables: words(if is_open { table_words } else { 0 }),
            samples: words(if is_open { 1 + Self::SAMPLES } else { 0 }),
            bytes: words(0),
            word_bytes,
            dispatch: options.dispatch,
            opcode: (integer_type(opcode_bytes), opcode_bytes == 1 || plan.packing.is_aligned()),
            modes,
            probe,
            native_slots,
            is_open,
        }
    }

    /// Loads the opcode of an instruction, as a word.
    pub(super) fn load_opcode(&self, code: &mut Emitter, pc: Operand) -> Operand {
        let (ty, aligned) = self.opcode;
        let stored = code.load(ty, Address { base: pc, offset: 0, aligned });
        code.resize(stored, code.word, Conversion::ZeroExtend)
    }

    pub(super) fn trampoline(&self) -> u16 {
        self.probe + 1
    }

    pub(super) fn first_native(&self) -> u16 {
        self.probe + 2
    }

    /// Whether native code consists of C functions, which one handler calls.
    pub(super) fn has_trampoline(&self) -> bool {
        self.dispatch != Dispatch::Tail && self.native_slots > 0
    }

    pub(super) fn has_probe(&self) -> bool {
        self.dispatch != Dispatch::Switch && self.is_open
    }

    /// Where the handler of an opcode is.
    pub(super) fn handler(&self, mode: usize, opcode: u16) -> u32 {
        let length = u32::from(self.first_native()) + u32::from(self.native_slots);
        self.tables + (mode as u32 * length + u32::from(opcode)) * self.word_bytes
    }

    pub(super) fn spare_handler(&self, mode: usize, opcode: u16) -> u32 {
        self.handler(mode, opcode) - self.tables + self.spare_tables
    }
}
