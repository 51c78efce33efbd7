//! Translates a module: declares its functions with their attributes, and defines its data.

use inkwell::attributes::{Attribute, AttributeLoc};
use inkwell::builder::BuilderError;
use inkwell::context::Context;
use inkwell::module::FlagBehavior;
use inkwell::types::{BasicMetadataTypeEnum, BasicType, BasicTypeEnum, FunctionType, IntType};
use inkwell::values::{BasicValueEnum, FunctionValue, GlobalValue};
use inkwell::{AddressSpace, module};
use rustc_hash::FxHashMap;
use wamgen_ir::{
    Convention, Data, Family, Function, Linkage, Module, Piece, Signature, Symbol, Symbols, Type,
};

use crate::function::Translator;
use crate::machine::{C_CONVENTION, Machine};

/// A function with more statements stays out of line. LLVM would inline any that has one caller,
/// and so take registers from the handler around it.
const LARGEST_INLINED: usize = 40;

/// A handler is the target of jumps, so it begins where the processor begins to fetch.
const HANDLER_ALIGNMENT: u32 = 32;

pub struct Unit<'a, 'ctx> {
    pub context: &'ctx Context,
    pub code: module::Module<'ctx>,
    pub module: &'a Module,
    pub machine: &'a Machine,
    pub globals: FxHashMap<Symbol, GlobalValue<'ctx>>,
}

impl<'a, 'ctx> Unit<'a, 'ctx> {
    pub fn translate(
        context: &'ctx Context,
        module: &'a Module,
        machine: &'a Machine,
    ) -> Result<module::Module<'ctx>, BuilderError> {
        let code = context.create_module("wamgen");
        code.set_triple(&machine.llvm.get_triple());
        code.set_data_layout(&machine.llvm.get_target_data().get_data_layout());
        if machine.options.position_independent {
            let any_size = context.i32_type().const_int(2, false);
            code.add_basic_value_flag("PIC Level", FlagBehavior::Error, any_size);
        }
        let globals = FxHashMap::default();
        let mut unit = Unit { context, code, module, machine, globals };
        let symbols = Symbols::new(module);
        let mut values = Vec::new();
        for (id, function) in symbols.functions() {
            let value = unit.declare_function(symbols.name(Symbol::Function(id)), function);
            unit.globals.insert(Symbol::Function(id), value.as_global_value());
            values.push(value);
        }
        for (id, data) in symbols.data() {
            let global = unit.declare_data(symbols.name(Symbol::Data(id)), data);
            unit.globals.insert(Symbol::Data(id), global);
        }
        for (id, data) in symbols.data().filter(|(_, data)| data.linkage != Linkage::Import) {
            let pieces =
                unit.pieces(data, |symbol| unit.globals[&symbol].as_pointer_value().into());
            unit.globals[&Symbol::Data(id)].set_initializer(&context.const_struct(&pieces, true));
        }
        for ((_, function), value) in symbols.functions().zip(values) {
            if let Some(body) = &function.body {
                Translator::translate(&unit, value, &function.signature, body)?;
            }
        }
        Ok(unit.code)
    }

    pub fn integer(&self, ty: Type) -> IntType<'ctx> {
        match ty {
            Type::Bool => self.context.bool_type(),
            Type::I8 => self.context.i8_type(),
            Type::I16 => self.context.i16_type(),
            Type::I32 => self.context.i32_type(),
            Type::I64 | Type::F64 => self.context.i64_type(),
        }
    }

    pub fn word(&self) -> IntType<'ctx> {
        self.integer(self.module.layout.word)
    }

    pub fn ty(&self, ty: Type) -> BasicTypeEnum<'ctx> {
        if ty == Type::F64 { self.context.f64_type().into() } else { self.integer(ty).into() }
    }

    /// The types in which LLVM passes the arguments, and any padding after them.
    pub fn passed_types(&self, signature: &Signature) -> Vec<Type> {
        let words = self.machine.architecture.handler_words;
        match signature.convention {
            Convention::Handler if words > 0 => vec![Type::I64; signature.params.len().max(words)],
            _ => signature.params.clone(),
        }
    }

    pub fn function_type(&self, signature: &Signature) -> FunctionType<'ctx> {
        let params: Vec<BasicMetadataTypeEnum> =
            self.passed_types(signature).into_iter().map(|ty| self.ty(ty).into()).collect();
        match signature.result {
            Some(result) => self.ty(result).fn_type(&params, false),
            None => self.context.void_type().fn_type(&params, false),
        }
    }

    pub fn convention(&self, signature: &Signature) -> u32 {
        match signature.convention {
            Convention::Handler => self.machine.architecture.handler_convention,
            _ => C_CONVENTION,
        }
    }

    pub fn attribute(&self, name: &str) -> Attribute {
        self.context.create_enum_attribute(Attribute::get_named_enum_kind_id(name), 0)
    }

    /// How a value that is handed to C code fills the rest of its register. Nothing is assumed of
    /// a value that comes the other way.
    pub fn extension(&self, signature: &Signature, ty: Type, signed: bool) -> Option<Attribute> {
        let family = self.machine.options.target.family();
        let widens_int = self.module.layout.word == Type::I64
            && !matches!(family, Family::X86_64 | Family::Aarch64);
        match ty {
            _ if signature.convention != Convention::C => None,
            Type::I64 | Type::F64 => None,
            Type::I32 if !widens_int => None,
            Type::I32 if family == Family::RiscV => Some(self.attribute("signext")),
            _ => Some(self.attribute(if signed { "signext" } else { "zeroext" })),
        }
    }

    fn declare_function(&self, name: &str, function: &Function) -> FunctionValue<'ctx> {
        let signature = &function.signature;
        let linkage = Some(linkage(function.linkage));
        let value = self.code.add_function(name, self.function_type(signature), linkage);
        value.set_call_conventions(self.convention(signature));
        let add = |name| value.add_attribute(AttributeLoc::Function, self.attribute(name));
        add("nounwind");
        if function.cold {
            add("cold");
        }
        let Some(body) = &function.body else { return value };
        if let Some(extension) =
            signature.result.and_then(|ty| self.extension(signature, ty, function.signs.result))
        {
            value.add_attribute(AttributeLoc::Return, extension);
        }
        let is_handler = signature.convention == Convention::Handler;
        let is_hosted = self.machine.options.target.is_hosted();
        let size: usize = body.blocks.values().map(|block| block.statements.len() + 1).sum();
        if function.cold || is_handler || size > LARGEST_INLINED {
            add("noinline");
        }
        if function.cold || !is_hosted {
            add("optsize");
        }
        if !is_hosted {
            add("minsize");
        } else if is_handler && !function.cold {
            value.as_global_value().set_alignment(HANDLER_ALIGNMENT);
        }
        // A call to `pow` stays one, so that every back end gets the same answer from it.
        let mut settings = vec![("no-builtins", "")];
        if self.machine.options.target.family() == Family::X86_64 {
            settings.extend(
                self.machine.options.target.cpu().is_none().then_some(("tune-cpu", "generic")),
            );
        }
        for (key, text) in settings {
            value.add_attribute(
                AttributeLoc::Function,
                self.context.create_string_attribute(key, text),
            );
        }
        // With a section each, the linker can drop what is unused and set cold code apart.
        let temperature = if function.cold { ".unlikely" } else { "" };
        value.set_section(Some(&format!(".text{temperature}.{name}")));
        value
    }

    fn declare_data(&self, name: &str, data: &Data) -> GlobalValue<'ctx> {
        let null = self.context.ptr_type(AddressSpace::default()).const_null();
        let types: Vec<_> =
            self.pieces(data, |_| null.into()).iter().map(|p| p.get_type()).collect();
        let global = self.code.add_global(self.context.struct_type(&types, true), None, name);
        global.set_linkage(linkage(data.linkage));
        if data.linkage != Linkage::Private && !self.machine.options.position_independent {
            // Otherwise its address would be loaded from a table, and not be a constant.
            global.set_visibility(inkwell::GlobalVisibility::Protected);
        }
        if data.linkage == Linkage::Import {
            return global;
        }
        global.set_constant(true);
        global.set_alignment(2 * self.module.layout.word.bytes());
        let relocated = self.machine.options.position_independent && !data.relocations.is_empty();
        let section = if relocated { ".data.rel.ro" } else { ".rodata" };
        global.set_section(Some(&format!("{section}.{name}")));
        global
    }

    /// The runs of bytes and the addresses that make up the data, in order.
    fn pieces(
        &self,
        data: &Data,
        address: impl Fn(Symbol) -> BasicValueEnum<'ctx>,
    ) -> Vec<BasicValueEnum<'ctx>> {
        let piece = |piece| match piece {
            Piece::Bytes(bytes) => self.context.const_string(bytes, false).into(),
            Piece::Address(symbol) => address(symbol),
        };
        data.pieces(self.module.layout).into_iter().map(piece).collect()
    }
}

fn linkage(linkage: Linkage) -> module::Linkage {
    match linkage {
        Linkage::Private => module::Linkage::Internal,
        Linkage::Export | Linkage::Import => module::Linkage::External,
    }
}
