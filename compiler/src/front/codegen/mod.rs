//! Generates the IR: one function for each specialisation that is reached, at each set of types that
//! its callers settle for it.

mod blocks;
mod calls;
mod convention;
mod function;
mod machine;
mod operators;

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};
use wamgen_ir::{
    Data, DataId, Entity, FuncId, Function, Linkage, LocalId, Module, Signature, Signs,
};
use wamgen_syntax::{Diagnostic, Span};

use super::analyse::Analysis;
use super::program::{Mode, Name, Predicate, PredicateId, Program, Scope};
use super::tree::{Role, SpecialisationId};
use super::types::Ty;
use crate::description::Description;
use crate::generator::OWN_SYMBOLS;
use convention::{Convention, Returned};

pub fn generate(
    program: &Program,
    analysis: &Analysis,
    errors: &mut Vec<Diagnostic>,
) -> Description {
    let mut generator = Generator {
        program,
        analysis,
        errors,
        functions: Vec::new(),
        data: Vec::new(),
        instances: FxHashMap::default(),
        pending: VecDeque::new(),
        imports: FxHashMap::default(),
        texts: FxHashMap::default(),
        generated: Vec::new(),
        new_symbol_locals: Vec::new(),
        symbol_locals: Vec::new(),
        names: FxHashMap::default(),
        symbols: FxHashMap::default(),
        exports: analysis.exports.iter().copied().collect(),
        checking: false,
    };
    for &export in &analysis.exports {
        generator.function(export);
    }
    let mut machine = analysis.machine.as_ref().map(|it| generator.machine(it));
    if machine.is_none() && program.has_state() {
        generator.export_state_size();
    }
    generator.define_pending();
    if let Some(machine) = &mut machine {
        machine.generated = std::mem::take(&mut generator.generated);
        if let Some(locals) = &mut machine.symbol_locals {
            locals.append(&mut generator.symbol_locals);
        }
    }

    // Some errors show only once all types are settled, so what nothing reaches is generated too.
    let (functions, data) = (generator.functions.len(), generator.data.len());
    generator.checking = true;
    for &id in &analysis.asserted {
        generator.function(id);
    }
    generator.define_pending();

    let module = Module {
        layout: analysis.types.layout,
        functions: generator.functions.into_iter().take(functions).collect(),
        data: generator.data.into_iter().take(data).collect(),
    };
    Description { module, machine }
}

/// A specialisation with all of its types settled.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Instance {
    specialisation: SpecialisationId,
    convention: Convention,
}

struct Generator<'a> {
    program: &'a Program,
    analysis: &'a Analysis,
    errors: &'a mut Vec<Diagnostic>,
    functions: Vec<Function>,
    data: Vec<Data>,
    instances: FxHashMap<Instance, FuncId>,
    /// Functions that have no body yet.
    pending: VecDeque<(FuncId, Instance)>,
    imports: FxHashMap<PredicateId, FuncId>,
    texts: FxHashMap<usize, DataId>,
    generated: Vec<(String, FuncId)>,
    /// The locals that hold a `#name` in the function being lowered, and in those before it.
    new_symbol_locals: Vec<LocalId>,
    symbol_locals: Vec<(FuncId, LocalId)>,
    /// How many private functions share each name.
    names: FxHashMap<String, usize>,
    /// The exported and imported functions, each with its assertion.
    symbols: FxHashMap<String, (FuncId, Span)>,
    exports: FxHashSet<SpecialisationId>,
    /// What is generated now will be thrown away.
    checking: bool,
}

impl Generator<'_> {
    /// The function for a specialisation at the types that its assertion gives.
    fn function(&mut self, id: SpecialisationId) -> FuncId {
        let convention = self.convention(id, self.analysis.specialisations[id].parameters.clone());
        self.instance(id, convention)
    }

    /// The function that a reference to the predicate points at.
    fn reference(&mut self, id: SpecialisationId) -> FuncId {
        let convention = self.convention(id, self.analysis.specialisations[id].parameters.clone());
        self.instance(id, Convention { returned: Returned::Success, ..convention })
    }

    fn convention(&self, id: SpecialisationId, parameters: Vec<(Mode, Ty)>) -> Convention {
        let specialisation = &self.analysis.specialisations[id];
        let last_output = parameters.iter().rposition(|(mode, _)| *mode == Mode::Out);
        let returned = match (specialisation.role, last_output) {
            (Role::Instruction(_) | Role::Failure, _) => Returned::Never,
            _ if specialisation.can_fail => Returned::Success,
            (_, Some(index)) if !self.exports.contains(&id) => Returned::Output(index),
            _ => Returned::Nothing,
        };
        let takes_next_address = matches!(specialisation.role, Role::Instruction(_));
        Convention {
            takes_state: self.program.has_state(),
            takes_next_address,
            parameters,
            returned,
        }
    }

    fn instance(&mut self, id: SpecialisationId, convention: Convention) -> FuncId {
        let instance = Instance { specialisation: id, convention };
        if let Some(&function) = self.instances.get(&instance) {
            return function;
        }
        let specialisation = &self.analysis.specialisations[id];
        let predicate = &self.program.predicates[specialisation.predicate];
        let signature = instance.convention.signature(&self.analysis.types);
        let is_plain =
            instance.convention == self.convention(id, specialisation.parameters.clone());
        let function = if is_plain && self.exports.contains(&id) {
            let name = &predicate.name.atom;
            let function = self.symbol(name, Linkage::Export, signature, predicate.span());
            self.functions[function.index()].signs =
                instance.convention.signs(&self.analysis.types);
            function
        } else {
            let name = match specialisation.role {
                Role::Instruction(alias) => {
                    format!("{}/ins", self.program.machine.aliases.keys()[alias])
                }
                _ => self.name_of(predicate),
            };
            let name = self.unique(name);
            self.declare(name, Linkage::Private, signature)
        };
        self.functions[function.index()].cold = predicate.properties.cold;
        self.instances.insert(instance.clone(), function);
        self.pending.push_back((function, instance));
        function
    }

    /// The generator knows some of the prelude's functions by name, so a predicate that hides one differs.
    fn name_of(&self, predicate: &Predicate) -> String {
        let (Name { atom, scope }, arity) = (&predicate.name, predicate.arguments.len());
        let in_prelude = Name { atom: atom.clone(), scope: Scope::Prelude };
        let hides =
            *scope == Scope::User && self.program.predicates.find(&in_prelude, arity).is_some();
        format!("{}{atom}/{arity}", if hides { "own " } else { "" })
    }

    fn define_pending(&mut self) {
        while let Some((id, instance)) = self.pending.pop_front() {
            self.functions[id.index()].body = Some(function::lower(self, &instance));
            self.symbol_locals.extend(self.new_symbol_locals.drain(..).map(|local| (id, local)));
        }
    }

    fn import(&mut self, id: PredicateId, convention: &Convention) -> FuncId {
        if let Some(&function) = self.imports.get(&id) {
            return function;
        }
        let predicate = &self.program.predicates[id];
        let signature = convention.signature(&self.analysis.types);
        let own_name = &predicate.name.atom;
        let name = predicate
            .properties
            .foreign
            .as_ref()
            .map_or(format!("wamgen_{own_name}"), |it| it.to_string());
        let function = self.symbol(&name, Linkage::Import, signature, predicate.span());
        self.functions[function.index()].cold |= predicate.properties.cold;
        if predicate.properties.generated {
            self.generated.push((own_name.to_string(), function));
        } else {
            self.functions[function.index()].signs = convention.signs(&self.analysis.types);
        }
        self.imports.insert(id, function);
        function
    }

    /// A function that C knows by name. Foreign predicates may share one.
    fn symbol(&mut self, name: &str, linkage: Linkage, signature: Signature, span: Span) -> FuncId {
        if !wamgen_ir::is_identifier(name) {
            let error =
                Diagnostic::error(span, format!("`{name}` cannot be the name of a C function"));
            self.errors.push(error.help("use only letters, digits and `_`"));
        } else if self.analysis.machine.is_some() && OWN_SYMBOLS.contains(&name) {
            let message = format!("the emulator itself uses the C name `{name}`");
            self.errors.push(Diagnostic::error(span, message));
        }
        if let Some(&(id, first)) = self.symbols.get(name) {
            let other = &self.functions[id.index()];
            if (linkage, other.linkage) == (Linkage::Import, Linkage::Import)
                && other.signature == signature
            {
                return id;
            }
            let error = Diagnostic::error(
                span,
                format!("two different predicates have the C name `{name}`"),
            );
            self.errors.push(error.also(first, "the other"));
        }
        let id = self.declare(name.to_owned(), linkage, signature);
        self.symbols.insert(name.to_owned(), (id, span));
        id
    }

    fn unique(&mut self, name: String) -> String {
        let count = self.names.entry(name.clone()).or_default();
        *count += 1;
        if *count == 1 { name } else { format!("{name}.{count}") }
    }

    fn declare(&mut self, name: String, linkage: Linkage, signature: Signature) -> FuncId {
        self.functions.push(Function {
            name,
            linkage,
            signature,
            signs: Signs::default(),
            cold: false,
            body: None,
        });
        FuncId::new(self.functions.len() - 1)
    }

    fn text(&mut self, index: usize) -> DataId {
        *self.texts.entry(index).or_insert_with(|| {
            let bytes = self.analysis.texts[index].bytes().chain([0]).collect();
            let name = format!("text.{}", self.data.len());
            self.data.push(Data {
                name,
                linkage: Linkage::Private,
                bytes,
                relocations: Vec::new(),
            });
            DataId::new(self.data.len() - 1)
        })
    }
}
