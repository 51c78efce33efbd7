//! Compiles the functions of a module side by side, and hands them to an object or a JIT.

use std::fmt::Write;

use cranelift_codegen::Context;
use cranelift_codegen::control::ControlPlane;
use cranelift_codegen::ir::{self, AbiParam, UserExternalName};
use cranelift_codegen::isa::{CallConv, OwnedTargetIsa};
use cranelift_frontend::FunctionBuilderContext;
use cranelift_module::{self as linker, DataDescription, ModuleReloc, ModuleRelocTarget};
use rustc_hash::FxHashMap;
use wamgen_ir::{
    Convention, Error, FuncId, Linkage, Module, Signature, Signs, Symbol, Symbols, Type, parallel,
};

use crate::{failure, function};

const DATA_ALIGNMENT: usize = 16;
const FUNCTION_ALIGNMENT: usize = 32;

pub struct Unit<'a> {
    pub module: &'a Module,
    pub symbols: Symbols<'a>,
    pub isa: OwnedTargetIsa,
    /// The number that each function or data object gets when all are declared in order.
    numbers: FxHashMap<Symbol, u32>,
}

/// One compiled function.
pub struct Code {
    id: FuncId,
    bytes: Vec<u8>,
    relocations: Vec<ModuleReloc>,
    listing: Option<String>,
}

impl<'a> Unit<'a> {
    pub fn new(module: &'a Module, isa: OwnedTargetIsa) -> Self {
        let symbols = Symbols::new(module);
        let functions = symbols.functions().map(|(id, _)| Symbol::Function(id)).zip(0..);
        let numbers = functions.chain(symbols.data().map(|(id, _)| Symbol::Data(id)).zip(0..));
        Self { module, numbers: numbers.collect(), symbols, isa }
    }

    /// The name by which Cranelift's modules know a symbol.
    pub fn external_name(&self, symbol: Symbol) -> UserExternalName {
        UserExternalName::new(matches!(symbol, Symbol::Data(_)).into(), self.numbers[&symbol])
    }

    pub fn target(&self, symbol: Symbol) -> ModuleRelocTarget {
        let UserExternalName { namespace, index } = self.external_name(symbol);
        ModuleRelocTarget::user(namespace, index)
    }

    pub fn signature(&self, signature: &Signature, signs: &Signs) -> ir::Signature {
        let is_c = signature.convention == Convention::C;
        let param = |ty: &Type, signed| match AbiParam::new(function::machine_type(*ty)) {
            param if !is_c || ty.bits() >= 32 => param,
            param if signed => param.sext(),
            param => param.uext(),
        };
        let params = signature.params.iter().enumerate();
        ir::Signature {
            params: params.map(|(index, ty)| param(ty, signs.params.contains(&index))).collect(),
            returns: signature.result.iter().map(|ty| param(ty, signs.result)).collect(),
            call_conv: if is_c { self.isa.default_call_conv() } else { CallConv::Tail },
        }
    }

    fn defined(&self) -> Vec<FuncId> {
        let functions = self.symbols.functions();
        functions.filter(|(_, function)| function.body.is_some()).map(|(id, _)| id).collect()
    }

    /// The functions in Cranelift IR, after a key to the numbers that stand for symbols in it.
    pub fn text(&self) -> String {
        let mut text = String::new();
        for symbol in self.symbols.all() {
            let _ =
                writeln!(text, "; {} is {}", self.external_name(symbol), self.symbols.name(symbol));
        }
        let mut scratch = FunctionBuilderContext::new();
        for id in self.defined() {
            let mut code = ir::Function::new();
            function::translate(self, id, &mut code, &mut scratch);
            let _ = write!(text, "\n; {}\n{code}", self.symbols.name(Symbol::Function(id)));
        }
        text
    }

    /// Cranelift's listing of the machine code.
    pub fn listing(&self) -> Result<String, Error> {
        let section = |code: Code| {
            let name = self.symbols.name(Symbol::Function(code.id));
            format!("{name}:\n{}\n", code.listing.unwrap_or_default())
        };
        Ok(self.compile_all(true)?.into_iter().map(section).collect())
    }

    pub fn compile(&self) -> Result<Vec<Code>, Error> {
        self.compile_all(false)
    }

    /// The result is in the module's order with cold functions last, whichever thread did what.
    fn compile_all(&self, listing: bool) -> Result<Vec<Code>, Error> {
        let mut queue = self.defined();
        let blocks = |id: &FuncId| self.module.functions[*id].body.as_ref().map(|b| b.blocks.len());
        queue.sort_by_key(|id| std::cmp::Reverse(blocks(id)));
        let results = parallel::map(
            queue,
            || (Context::new(), FunctionBuilderContext::new()),
            |(context, scratch), id| self.compile_one(id, listing, context, scratch),
        );
        let mut all = results.into_iter().collect::<Result<Vec<_>, _>>()?;
        all.sort_by_key(|code| (self.module.functions[code.id].cold, code.id));
        Ok(all)
    }

    fn compile_one(
        &self,
        id: FuncId,
        listing: bool,
        context: &mut Context,
        scratch: &mut FunctionBuilderContext,
    ) -> Result<Code, Error> {
        context.clear();
        context.set_disasm(listing);
        function::translate(self, id, &mut context.func, scratch);
        let name = &self.module.functions[id].name;
        let compiled = context.compile(&*self.isa, &mut ControlPlane::default());
        compiled.map_err(|error| failure(format!("in `{name}`: {}", error.inner)))?;
        let compiled = context.take_compiled_code().expect("the function was just compiled");
        let number = linker::FuncId::from_u32(self.numbers[&Symbol::Function(id)]);
        let relocation = |found| ModuleReloc::from_mach_reloc(found, &context.func, number);
        Ok(Code {
            id,
            bytes: compiled.code_buffer().to_vec(),
            relocations: compiled.buffer.relocs().iter().map(relocation).collect(),
            listing: compiled.vcode.clone(),
        })
    }

    /// At least the bytes that the code and the data take, with the veneers that calls may need.
    pub fn size(&self, code: &[Code]) -> usize {
        let padding = |code: &Code| FUNCTION_ALIGNMENT * (1 + code.relocations.len());
        let data = self.symbols.data().map(|(_, data)| data.bytes.len() + DATA_ALIGNMENT);
        code.iter().map(|code| code.bytes.len() + padding(code)).chain(data).sum()
    }

    pub fn define(&self, output: &mut impl linker::Module, code: &[Code]) -> Result<(), Error> {
        for (id, function) in self.symbols.functions() {
            let name = self.symbols.name(Symbol::Function(id));
            let signature = self.signature(&function.signature, &function.signs);
            output
                .declare_function(name, linkage(function.linkage), &signature)
                .map_err(failure)?;
        }
        for (id, data) in self.symbols.data() {
            let name = self.symbols.name(Symbol::Data(id));
            output.declare_data(name, linkage(data.linkage), false, false).map_err(failure)?;
        }
        for Code { id, bytes, relocations, .. } in code {
            let number = linker::FuncId::from_u32(self.numbers[&Symbol::Function(*id)]);
            let alignment = FUNCTION_ALIGNMENT as u64;
            output.define_function_bytes(number, alignment, bytes, relocations).map_err(failure)?;
        }
        for (id, data) in self.symbols.data().filter(|(_, data)| data.linkage != Linkage::Import) {
            let mut description = DataDescription::new();
            // Cranelift's JIT cannot allocate nothing.
            description.define(if data.bytes.is_empty() { &[0] } else { &data.bytes[..] }.into());
            description.set_align(DATA_ALIGNMENT as u64);
            for relocation in &data.relocations {
                let target = description.import_global_value(self.target(relocation.symbol));
                description.write_data_addr(relocation.offset, target, 0);
            }
            let number = linker::DataId::from_u32(self.numbers[&Symbol::Data(id)]);
            output.define_data(number, &description).map_err(failure)?;
        }
        Ok(())
    }
}

fn linkage(linkage: Linkage) -> linker::Linkage {
    match linkage {
        Linkage::Private => linker::Linkage::Local,
        Linkage::Export => linker::Linkage::Export,
        Linkage::Import => linker::Linkage::Import,
    }
}
