//! The symbols of a module as a linker sees them: which are needed, and under what names.

use std::sync::LazyLock;

use libloading::os::unix::Library;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{
    Callee, Data, DataId, Error, FuncId, Function, Linkage, Module, Operand, Statement, Symbol,
    Terminator,
};

/// The functions and data that a module's exports reach. Each has a unique C identifier.
pub struct Symbols<'a> {
    module: &'a Module,
    names: FxHashMap<Symbol, String>,
}

impl<'a> Symbols<'a> {
    pub fn new(module: &'a Module) -> Self {
        let reached = reachable(module);
        let needed = || module.symbols().filter(|symbol| reached.contains(symbol));
        let public = needed().filter(|symbol| module.linkage(*symbol) != Linkage::Private);
        let mut taken: FxHashSet<_> = public.map(|symbol| module.name(symbol).to_owned()).collect();
        let names = needed().map(|symbol| match module.linkage(symbol) {
            Linkage::Private => (symbol, private_name(module.name(symbol), &mut taken)),
            _ => (symbol, module.name(symbol).to_owned()),
        });
        Self { module, names: names.collect() }
    }

    /// The name of a symbol that is needed.
    pub fn name(&self, symbol: Symbol) -> &str {
        &self.names[&symbol]
    }

    /// The symbols that are needed, in the module's order.
    pub fn all(&self) -> impl Iterator<Item = Symbol> {
        self.module.symbols().filter(|symbol| self.names.contains_key(symbol))
    }

    pub fn functions(&self) -> impl Iterator<Item = (FuncId, &'a Function)> {
        let functions = self.module.functions.iter();
        functions.filter(|(id, _)| self.names.contains_key(&Symbol::Function(*id)))
    }

    pub fn data(&self) -> impl Iterator<Item = (DataId, &'a Data)> {
        self.module.data.iter().filter(|(id, _)| self.names.contains_key(&Symbol::Data(*id)))
    }

    pub fn with_linkage(&self, linkage: Linkage) -> impl Iterator<Item = (Symbol, &str)> {
        let matching = self.all().filter(move |symbol| self.module.linkage(*symbol) == linkage);
        matching.map(|symbol| (symbol, self.name(symbol)))
    }

    /// The address of each import, from `given` or else from this process.
    pub fn resolve_imports(&self, given: &[(&str, usize)]) -> Result<Vec<(&str, usize)>, Error> {
        let given: FxHashMap<_, _> = given.iter().copied().collect();
        let resolve = |(_, name)| match given.get(name).copied().or_else(|| in_process(name)) {
            Some(address) => Ok((name, address)),
            None => Err(Error::UndefinedSymbol(name.to_owned())),
        };
        self.with_linkage(Linkage::Import).map(resolve).collect()
    }
}

impl Module {
    pub fn symbols(&self) -> impl Iterator<Item = Symbol> {
        self.data.keys().map(Symbol::Data).chain(self.functions.keys().map(Symbol::Function))
    }

    pub fn name(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Function(id) => &self.functions[id].name,
            Symbol::Data(id) => &self.data[id].name,
        }
    }

    pub fn linkage(&self, symbol: Symbol) -> Linkage {
        match symbol {
            Symbol::Function(id) => self.functions[id].linkage,
            Symbol::Data(id) => self.data[id].linkage,
        }
    }
}

fn reachable(module: &Module) -> FxHashSet<Symbol> {
    let is_export = |symbol: &Symbol| module.linkage(*symbol) == Linkage::Export;
    let mut pending: Vec<_> = module.symbols().filter(is_export).collect();
    let mut reached = FxHashSet::default();
    while let Some(symbol) = pending.pop() {
        match symbol {
            _ if !reached.insert(symbol) => {}
            Symbol::Data(id) => {
                pending.extend(module.data[id].relocations.iter().map(|r| r.symbol))
            }
            Symbol::Function(id) => module.functions[id].add_mentions(&mut pending),
        }
    }
    reached
}

impl Function {
    /// The symbols that its body names.
    pub fn add_mentions(&self, found: &mut Vec<Symbol>) {
        for block in self.body.iter().flat_map(|body| body.blocks.values()) {
            block.for_each_operand(|operand| {
                if let Operand::Symbol(symbol, _) = operand {
                    found.push(*symbol);
                }
            });
            for statement in &block.statements {
                if let Statement::Call { callee: Callee::Direct(id), .. } = statement {
                    found.push(Symbol::Function(*id));
                }
            }
            if let Terminator::TailCall { callee: Callee::Direct(id), .. } = block.terminator {
                found.push(Symbol::Function(id));
            }
        }
    }
}

/// Makes `unify/2` into `unify_2`, and `exit` into `exit_`. Keywords, registers and the names of the
/// C library begin with an underscore or else do not end in these ways, so nothing is captured.
fn private_name(name: &str, taken: &mut FxHashSet<String>) -> String {
    let words = name.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    let mut words: Vec<_> = words.collect();
    if words.first().is_none_or(|word| word.starts_with(|c: char| c.is_ascii_digit())) {
        words.insert(0, "private");
    }
    let stem = words.join("_");
    let numbered = words.last().is_some_and(|word| word.bytes().all(|b| b.is_ascii_digit()));
    let mut candidate = if numbered { stem.clone() } else { format!("{stem}_") };
    while !taken.insert(candidate.clone()) {
        candidate = format!("{}_{}", candidate.trim_end_matches('_'), taken.len());
    }
    candidate
}

fn in_process(name: &str) -> Option<usize> {
    /// The process, and the mathematical library in case nothing has loaded it yet.
    static LIBRARIES: LazyLock<Vec<Library>> = LazyLock::new(|| {
        // SAFETY: the C library's own libm may be loaded at any time, and it stays loaded.
        let libm = unsafe { Library::new("libm.so.6") };
        [Library::this()].into_iter().chain(libm.ok()).collect()
    });
    LIBRARIES.iter().find_map(|library| {
        // SAFETY: only the address is taken, and nothing is assumed of what stands there.
        let symbol = unsafe { library.get::<*const u8>(name.as_bytes()) };
        symbol.ok().map(|symbol| symbol.into_raw() as usize)
    })
}
