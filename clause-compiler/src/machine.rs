//! What the compiler must know of the machine. All of it is read from the instruction set.

use rustc_hash::FxHashMap;
use wamgen_bytecode::{Basic, Encoding, InstructionSet};
use wamgen_syntax::Diagnostic;

use crate::goal::TypeTest;

/// The bits of [`Predicate::flags`](crate::Predicate::flags), which the machine reads when it
/// installs a unit.
#[derive(Clone, Copy, Debug, Default)]
pub struct UnitFlags {
    /// Programs can call it by name.
    pub visible: u32,
    /// It cannot be redefined.
    pub protected: u32,
    /// It comes from the library.
    pub library: u32,
}

impl UnitFlags {
    pub fn of(set: &InstructionSet) -> Self {
        Machine::of(set).flags
    }
}

pub(crate) struct Machine<'s> {
    pub flags: UnitFlags,
    pub registers: u32,
    pub slots: u32,
    /// A procedure has at most this many arguments.
    pub max_arity: u32,
    /// How many cells may be pushed between two checks of the heap.
    pub unchecked_cells: u32,
    /// How many cells an arithmetic operation may push.
    pub result_cells: u32,
    /// The size of the integers that a constant operand holds.
    pub small_bits: u32,
    /// If not, code must fit a board's flash.
    pub is_hosted: bool,
    /// Whether binding a variable may run hooks.
    pub has_attributes: bool,
    basics: FxHashMap<&'s str, &'s Basic>,
    /// The constants that were looked for in vain.
    missing: Vec<&'static str>,
}

impl<'s> Machine<'s> {
    /// A limit that the description does not state is no limit.
    pub fn of(set: &'s InstructionSet) -> Self {
        let mut missing = Vec::new();
        let mut constant = |name| {
            let value = set.constant(name).and_then(|value| u32::try_from(value).ok());
            missing.extend(value.is_none().then_some(name));
            value
        };
        let encoding = |kind| set.kind(kind).map(|kind| &kind.encoding);
        let count = |kind| match encoding(kind) {
            Some(Encoding::Integer { limit: Some(limit), .. }) => *limit as u32,
            _ => u32::MAX,
        };
        let tag_bits = match encoding("constant") {
            Some(Encoding::SymbolOrInteger { shift, .. }) => *shift,
            _ => 0,
        };
        let basics: FxHashMap<_, _> = set.basics.iter().map(|it| (&*it.name, it)).collect();
        Self {
            flags: UnitFlags {
                visible: constant("visible_flag").unwrap_or(0),
                protected: constant("protected_flag").unwrap_or(0),
                library: constant("library_flag").unwrap_or(0),
            },
            registers: count("x_register"),
            slots: count("y_slot"),
            max_arity: constant("max_procedure_arity").unwrap_or(u32::MAX),
            // A quarter before a call and a quarter after. The rest is for error terms.
            unchecked_cells: constant("heap_slack").map_or(u32::MAX, |slack| slack / 4),
            result_cells: constant("result_cells").unwrap_or(0),
            small_bits: i32::BITS - tag_bits,
            is_hosted: constant("hosted") != Some(0),
            has_attributes: basics.contains_key("on_waking"),
            basics,
            missing,
        }
    }

    /// Refuses a description that does not say all that compiled code relies on.
    pub fn check(&self) -> Result<(), Vec<Diagnostic>> {
        let refuse = |name| {
            Diagnostic::general(format!("a machine that runs Prolog needs the constant `{name}`"))
                .help(format!("declare it as the WAM does, with `:- const({name}, ...).`"))
        };
        if self.missing.is_empty() {
            Ok(())
        } else {
            Err(self.missing.iter().map(refuse).collect())
        }
    }

    /// Whether control can reach the instruction after this one.
    /// `None` for an instruction that the machine lacks, which is for the linker to report.
    pub fn goes_on(&self, instruction: &str) -> Option<bool> {
        self.basics.get(instruction).map(|it| it.falls_through || it.is_returned_to)
    }

    pub fn is_returned_to(&self, instruction: &str) -> bool {
        self.basics.get(instruction).is_some_and(|it| it.is_returned_to)
    }

    /// The test for a variable that can be bound without running a hook.
    pub fn plain_variable(&self) -> TypeTest {
        if self.has_attributes { TypeTest::PLAIN_VAR } else { TypeTest::VAR }
    }
}
