//! Compiles an emulator into this process a piece at a time.
//!
//! Much of a large machine is built-ins, which a table points to and a given run never calls. Each of
//! those gets a stub, which has it compiled at its first call. So the time from an edit to a running
//! program does not grow with them.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use rustc_hash::{FxHashMap, FxHashSet};
use wamgen_ir::{
    Address, Backend, Block, BlockId, Body, Callee, Comparison, Convention, Entity, Error, FuncId,
    Function, Hint, Jit, Linkage, Module, Operand, Options, Signature, Statement, Symbol, Symbols,
    Terminator, Type, parallel, passes,
};

/// A function up to this size is copied into each piece that calls it, where it can be inlined.
const LARGEST_COPIED: usize = 24;

pub(crate) struct OnDemand {
    backend: &'static dyn Backend,
    options: Options,
    module: Module,
    /// The addresses of the module's own imports.
    imports: Vec<(String, usize)>,
    /// For each function, its address once a stub has asked for it, or zero. Stubs read these.
    slots: Box<[AtomicUsize]>,
    compiled: Mutex<Compiled>,
}

#[derive(Default)]
struct Compiled {
    addresses: FxHashMap<FuncId, usize>,
    pieces: Vec<Jit>,
}

impl OnDemand {
    pub fn new(
        backend: &'static dyn Backend,
        options: Options,
        module: Module,
        imports: &[(&str, usize)],
    ) -> Result<Arc<OnDemand>, Error> {
        let symbols = Symbols::new(&module);
        let imports = symbols.resolve_imports(imports)?.into_iter();
        let imports = imports.map(|(name, address)| (name.to_owned(), address)).collect();
        let slots = module.functions.keys().map(|_| AtomicUsize::new(0)).collect();
        let compiled = Mutex::default();
        let this = Arc::new(OnDemand { backend, options, module, imports, slots, compiled });
        let is_export = |symbol: &Symbol| this.module.linkage(*symbol) == Linkage::Export;
        this.compile(this.module.symbols().filter(is_export).collect(), true)?;
        Ok(this)
    }

    /// The address of one of the module's exports.
    pub fn address(&self, name: &str) -> Option<usize> {
        self.compiled.lock().ok()?.pieces.first()?.address(name)
    }

    /// Compiles all that the roots lead to and that has no code yet.
    fn compile(&self, roots: Vec<Symbol>, defers: bool) -> Result<(), Error> {
        let mut compiled = self.compiled.lock().unwrap_or_else(PoisonError::into_inner);
        let is_shared = |id: FuncId| {
            let function = &self.module.functions[id];
            function.signature.convention == Convention::C
                && function.body.as_ref().is_some_and(|body| {
                    passes::size(body) > LARGEST_COPIED || roots.contains(&Symbol::Function(id))
                })
        };
        let (own, deferred) = self.reach(&roots, defers, |id| compiled.addresses.contains_key(&id));
        let mut piece =
            Module { data: self.module.data.clone(), ..Module::new(self.module.layout) };
        let mut imports = self.imports.clone();
        let mut exports = Vec::new();
        for (id, function) in self.module.functions.iter() {
            let is_own = own.contains(&Symbol::Function(id));
            let mut copy = Function {
                name: function.name.clone(),
                signature: function.signature.clone(),
                signs: function.signs.clone(),
                body: function.body.as_ref().filter(|_| is_own).cloned(),
                ..*function
            };
            if let Some(&address) = compiled.addresses.get(&id) {
                (copy.linkage, copy.name) = (Linkage::Import, shared_name(id));
                imports.push((copy.name.clone(), address));
            } else if is_own && is_shared(id) {
                if !defers || copy.linkage == Linkage::Private {
                    (copy.linkage, copy.name) = (Linkage::Export, shared_name(id));
                }
                exports.push((id, copy.name.clone()));
            } else if !is_own && deferred.contains(&id) {
                copy.body = Some(self.stub(id, &function.signature));
            } else if !defers && copy.linkage == Linkage::Export {
                copy.linkage = Linkage::Private;
            }
            piece.functions.push(copy);
        }
        passes::remove_unused_symbols(&mut piece);
        let imports: Vec<_> = imports.iter().map(|(name, address)| (&**name, *address)).collect();
        let code = self.backend.jit(&piece, &self.options, &imports)?;
        let placed = exports.into_iter().filter_map(|(id, name)| Some((id, code.address(&name)?)));
        compiled.addresses.extend(placed);
        compiled.pieces.push(code);
        Ok(())
    }

    /// The symbols that belong to a piece, and the functions that only its tables point to.
    fn reach(
        &self,
        roots: &[Symbol],
        defers: bool,
        has_code: impl Fn(FuncId) -> bool,
    ) -> (FxHashSet<Symbol>, FxHashSet<FuncId>) {
        let (mut own, mut deferred, mut pending) =
            (FxHashSet::default(), FxHashSet::default(), roots.to_vec());
        let can_wait = |id: FuncId| {
            let function = &self.module.functions[id];
            defers && function.body.is_some() && function.signature.convention == Convention::C
        };
        while let Some(symbol) = pending.pop() {
            match symbol {
                Symbol::Function(id) if has_code(id) => {}
                _ if !own.insert(symbol) => {}
                Symbol::Function(id) => self.module.functions[id].add_mentions(&mut pending),
                Symbol::Data(id) => {
                    for relocation in &self.module.data[id].relocations {
                        match relocation.symbol {
                            Symbol::Function(id) if can_wait(id) => _ = deferred.insert(id),
                            other => pending.push(other),
                        }
                    }
                }
            }
        }
        (own, deferred)
    }

    /// Calls the function through its slot, which [`resolve`] fills first if it is zero.
    fn stub(&self, id: FuncId, signature: &Signature) -> Body {
        let word = self.module.layout.word;
        let constant = |value: usize| Operand::integer(word, value as i64);
        let mut body = Body::default();
        let args = signature.params.iter().map(|&ty| body.add_local(ty).into()).collect();
        let (code, is_missing) = (body.add_local(word), body.add_local(Type::Bool));
        let result = signature.result.map(|ty| body.add_local(ty));
        let [missing, present] = [1, 2].map(BlockId::new);

        let base = constant(self.slots[id.index()].as_ptr().expose_provenance());
        let look = vec![
            Statement::Load { to: code, address: Address { base, offset: 0, aligned: true } },
            Statement::Compare {
                to: is_missing,
                op: Comparison::Equal,
                left: code.into(),
                right: constant(0),
            },
        ];
        let (condition, hint) = (is_missing.into(), Hint::Unlikely);
        let branch = Terminator::Branch { condition, then: missing, otherwise: present, hint };
        body.blocks.push(Block::new(look, branch));

        let resolver =
            Signature { convention: Convention::C, params: vec![word; 2], result: Some(word) };
        let ask = Statement::Call {
            to: Some(code),
            callee: Callee::Indirect(constant(resolve as *const () as usize), resolver.into()),
            args: vec![
                constant(std::ptr::from_ref(self).expose_provenance()),
                constant(id.index()),
            ],
        };
        body.blocks.push(Block::new(vec![ask], Terminator::Jump(present)));

        let callee = Callee::Indirect(code.into(), signature.clone().into());
        let call = Statement::Call { to: result, callee, args };
        body.blocks.push(Block::new(vec![call], Terminator::Return(result.map(Operand::from))));
        body
    }

    fn code_of(&self, id: FuncId) -> Result<usize, Error> {
        let known = || self.compiled.lock().ok()?.addresses.get(&id).copied();
        if known().is_none() {
            self.compile(vec![Symbol::Function(id)], false)?;
        }
        known().ok_or_else(|| Error::UndefinedSymbol(self.module.functions[id].name.clone()))
    }
}

fn shared_name(id: FuncId) -> String {
    format!("wam_shared_{}", id.index())
}

/// A stub has no way to fail, so an error here ends the process.
extern "C" fn resolve(owner: &OnDemand, index: usize) -> usize {
    let compile = || owner.code_of(FuncId::new(index));
    // The engine's own stack may be small.
    let outcome =
        std::thread::scope(|scope| match parallel::worker().spawn_scoped(scope, compile) {
            Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            Err(_) => compile(),
        });
    let address = outcome.unwrap_or_else(|error| {
        eprintln!("Error: {error}");
        std::process::exit(2)
    });
    owner.slots[index].store(address, Ordering::Release);
    address
}
