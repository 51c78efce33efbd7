//! Makes an emulator of routines, in one of the forms of dispatch.
//!
//! The handler tables are in the state, so that one register reaches them as well as the machine's
//! registers, and so that native code can be added to them. `emulate` fills them on its first call.

mod looped;
pub(super) mod tail;
pub(super) mod trampoline;

use wamgen_ir::{
    Body, Comparison, Convention, Dispatch, FuncId, Function, Hint, Linkage, Module, Operand,
    Signature, Signs, Symbol, Terminator, Type, passes,
};

use super::emit::{Emitter, STATE, aligned};
use super::generated::{Generated, add_addresses, give_body};
use super::handler::Handlers;
use super::plan::Plan;
use super::routine::Way;
use super::{Emulator, HOOK, STATE_BYTES, StateLayout, native};

/// `natives` are the functions of the first slots of native code, which the module has already.
pub(super) fn finish(mut plan: Plan, natives: &[FuncId]) -> Emulator {
    let word = plan.word;
    let state = StateLayout::new(&plan, natives.len());
    let is_emulate = |name: &str| Generated::named(name) == Some(Generated::Emulate);
    if let Some(&(_, emulate)) = plan.machine.generated.iter().find(|(name, _)| is_emulate(name)) {
        let hook = plan.options.hook.then(|| {
            declare(&mut plan.module, HOOK, Linkage::Import, c_signature(vec![word; 2], None))
        });
        let handlers = Handlers::new(&plan, &state, hook);
        let links = plan.links.iter().copied().map(Some);
        let links = add_addresses(&mut plan.module, "links".to_owned(), links);
        let natives = match natives {
            [] => state.is_open.then(|| native::import(&mut plan.module, native::ENTRIES)),
            _ => Some(native::add_entries(&mut plan.module, natives)),
        };
        let address = |id| Operand::Symbol(Symbol::Data(id), 0);
        let setup = Setup { state, links: address(links), natives: natives.map(address) };
        let body = match state.dispatch {
            Dispatch::Tail => tail::emulate(&mut plan, handlers, &setup),
            _ => looped::emulate(&plan, handlers, &setup),
        };
        give_body(&mut plan.module, emulate, body);
    }

    let mut module = plan.module;
    let size = declare(&mut module, STATE_BYTES, Linkage::Export, c_signature(vec![], Some(word)));
    let mut code = Emitter::new(word);
    code.end(Terminator::Return(Some(code.word(state.bytes))));
    module.functions[size].body = Some(code.body);
    passes::remove_unused_symbols(&mut module);
    Emulator { module, instruction_set: plan.set, state }
}

pub(super) fn c_signature(params: Vec<Type>, result: Option<Type>) -> Signature {
    Signature { convention: Convention::C, params, result }
}

fn private_function(name: String, signature: Signature, body: Option<Body>) -> Function {
    let (linkage, signs) = (Linkage::Private, Signs::default());
    Function { name, linkage, signature, signs, cold: false, body }
}

/// Adds a function that has no body yet.
fn declare(module: &mut Module, name: &str, linkage: Linkage, signature: Signature) -> FuncId {
    module
        .functions
        .push(Function { linkage, ..private_function(name.to_owned(), signature, None) })
}

/// What `emulate` puts in a new state.
struct Setup {
    state: StateLayout,
    links: Operand,
    /// The number of entry points of native code, and then their functions.
    natives: Option<Operand>,
}

impl Setup {
    /// Writes the start of `emulate`. `fill` writes the code that stores the handlers.
    fn prepare(&self, plan: &Plan, code: &mut Emitter, fill: impl FnOnce(&mut Emitter)) {
        let (state, word) = (&self.state, code.word);
        let done = code.new_block();
        let ready = code.load(word, aligned(STATE, state.ready));
        let is_ready = code.compare(Comparison::NotEqual, ready, code.word(0));
        code.leave_if(is_ready, done, Hint::Likely);
        fill(code);
        if let Some(natives) = self.natives {
            let count = code.load(word, aligned(natives, 0));
            code.repeat(count, |code, index| self.install(code, natives, index));
        }
        if !plan.links.is_empty() {
            code.repeat(code.word(plan.links.len() as u32), |code, index| {
                let (source, place) =
                    (code.element(self.links, index, word), code.element(STATE, index, word));
                let link = code.load(word, aligned(source, 0));
                code.store(aligned(place, state.links), link);
            });
        }
        code.store(aligned(STATE, state.ready), code.word(1));
        code.continue_at(done);
        if let Some(mode) = plan.mode {
            code.push(mode.set(0));
        }
    }

    fn install(&self, code: &mut Emitter, natives: Operand, index: Operand) {
        let (state, word) = (&self.state, code.word);
        let source = code.element(natives, index, word);
        let mut handler = code.load(word, aligned(source, state.word_bytes));
        let slot = code.element(STATE, index, word);
        if state.has_trampoline() {
            code.store(aligned(slot, state.natives), handler);
        }
        if state.dispatch == Dispatch::Threaded {
            handler = code.load(word, aligned(STATE, state.handler(0, state.trampoline())));
        }
        for mode in (0..state.modes).filter(|_| state.dispatch != Dispatch::Switch) {
            code.store(aligned(slot, state.handler(mode, state.first_native())), handler);
        }
    }
}

/// Looks up the handler for the instruction at `pc`, for a way that dispatches.
fn find_handler(code: &mut Emitter, state: &StateLayout, way: Way, pc: Operand) -> Operand {
    let table = match way {
        Way::DispatchSpare(mode) => state.spare_handler(mode, 0),
        Way::Dispatch(mode) => state.handler(mode, 0),
        _ => unreachable!("{way:?} leads straight to a routine"),
    };
    let opcode = state.load_opcode(code, pc);
    let slot = code.element(STATE, opcode, code.word);
    code.load(code.word, aligned(slot, table))
}
