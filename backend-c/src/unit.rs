//! Prints a module as one C file: prelude, helpers, declarations, data and functions.

use std::fmt::Write;

use rustc_hash::FxHashMap;
use wamgen_ir::{
    Convention, Function, Linkage, Module, Signature, Signs, Symbol, Symbols, Terminator,
};

use crate::control;
use crate::expression::{c_type, signed_type};
use crate::helper::Helpers;
use crate::names::{Scope, comment, is_reserved};

pub struct Unit<'a> {
    pub module: &'a Module,
    pub scope: Scope<'a>,
    symbols: &'a Symbols<'a>,
    /// Other identifiers for the symbols whose own are reserved.
    renamed: FxHashMap<Symbol, String>,
    /// Whether any function makes a tail call.
    has_tail_calls: bool,
}

/// `addresses` are those of imports, if the code is for this process.
/// A public symbol whose name `may_clash` gets another identifier, as one with a reserved name does.
pub fn translate(
    module: &Module,
    symbols: &Symbols,
    addresses: &[(&str, usize)],
    may_clash: fn(&str) -> bool,
) -> String {
    let unit = Unit::new(module, symbols, may_clash);
    let addresses: FxHashMap<_, _> = addresses.iter().copied().collect();
    let (mut declarations, mut definitions) = (unit.plain_names(), String::new());
    let mut helpers = Helpers::default();
    let mut functions = String::new();
    for (id, function) in symbols.functions() {
        let symbol = Symbol::Function(id);
        let (name, prefix) = (unit.name(symbol), unit.specifiers(function));
        let ty = |declarator| function_type(&function.signature, &function.signs, declarator, &[]);
        declarations += &match addresses.get(symbols.name(symbol)) {
            Some(address) => format!("#define {name} (*({}){address:#x}u)\n", ty("(*)")),
            None => format!("{prefix}{}{};\n", ty(name), unit.linker_label(symbol)),
        };
        if function.body.is_some() {
            let text = control::translate(&unit, &mut helpers, function, name);
            let storage = if function.linkage == Linkage::Private { "static " } else { "" };
            let _ = write!(functions, "\n{}\n{storage}{text}", comment(&function.name));
        }
    }
    declarations += "\n";
    for (id, data) in symbols.data() {
        let symbol = Symbol::Data(id);
        if let Some(address) = addresses.get(symbols.name(symbol)) {
            let name = unit.name(symbol);
            let _ = writeln!(declarations, "#define {name} (*(unsigned char *){address:#x}u)");
        } else {
            let (declaration, definition) = unit.data(symbol, data);
            declarations += &declaration;
            definitions += &definition;
        }
    }
    let helpers: String = helpers.definitions().flat_map(|text| [text, "\n\n"]).collect();
    [unit.prelude(), helpers, declarations, definitions, functions].concat()
}

/// Declares `declarator` as a function. Parameters past the end of `names` have none.
pub fn function_type(
    signature: &Signature,
    signs: &Signs,
    declarator: &str,
    names: &[String],
) -> String {
    let spell = |ty, signed| if signed { signed_type(ty) } else { c_type(ty) };
    let param = |(index, ty): (usize, &_)| match (
        spell(*ty, signs.params.contains(&index)),
        names.get(index),
    ) {
        (ty, Some(name)) => format!("{ty} {name}"),
        (ty, None) => ty.to_owned(),
    };
    let params: Vec<_> = signature.params.iter().enumerate().map(param).collect();
    let params = if params.is_empty() { "void".to_owned() } else { params.join(", ") };
    format!(
        "{} {declarator}({params})",
        signature.result.map_or("void", |ty| spell(ty, signs.result))
    )
}

impl<'a> Unit<'a> {
    fn new(module: &'a Module, symbols: &'a Symbols, may_clash: fn(&str) -> bool) -> Self {
        let mut scope = Scope::default();
        symbols.all().for_each(|symbol| scope.keep(symbols.name(symbol)));
        let reserved = symbols.all().filter(|&symbol| {
            let name = symbols.name(symbol);
            is_reserved(name) || (module.linkage(symbol) != Linkage::Private && may_clash(name))
        });
        let renamed = reserved.map(|symbol| (symbol, scope.fresh(symbols.name(symbol)))).collect();
        let bodies = symbols.functions().filter_map(|(_, function)| function.body.as_ref());
        let has_tail_calls = bodies
            .flat_map(|body| body.blocks.values())
            .any(|block| matches!(block.terminator, Terminator::TailCall { .. }));
        Self { module, scope, symbols, renamed, has_tail_calls }
    }

    pub fn name(&self, symbol: Symbol) -> &str {
        self.renamed.get(&symbol).map_or(self.symbols.name(symbol), String::as_str)
    }

    fn is_relabelled(&self, symbol: Symbol) -> bool {
        self.renamed.contains_key(&symbol) && self.module.linkage(symbol) != Linkage::Private
    }

    /// What gives a renamed symbol its true name for the linker, in GNU C.
    pub fn linker_label(&self, symbol: Symbol) -> String {
        match self.is_relabelled(symbol) {
            true => format!(" LINKED_AS(\"{}\")", self.symbols.name(symbol)),
            false => String::new(),
        }
    }

    /// Standard C has no such labels, so there the symbols keep their own names.
    fn plain_names(&self) -> String {
        let relabelled = self.symbols.all().filter(|symbol| self.is_relabelled(*symbol));
        let define =
            |symbol| format!("#define {} {}\n", self.name(symbol), self.symbols.name(symbol));
        match relabelled.map(define).collect::<String>() {
            none if none.is_empty() => none,
            defines => format!("#ifndef __GNUC__\n{defines}#endif\n\n"),
        }
    }

    fn specifiers(&self, function: &Function) -> String {
        let is_handler =
            self.has_tail_calls && function.signature.convention == Convention::Handler;
        let words = [
            (function.linkage == Linkage::Private, "static "),
            (function.cold, "COLD "),
            (is_handler, "HANDLER "),
        ];
        words.into_iter().filter_map(|(applies, word)| applies.then_some(word)).collect()
    }

    fn prelude(&self) -> String {
        let layout = self.module.layout;
        let (bits, order) = (layout.word.bits(), if layout.big_endian { "BIG" } else { "LITTLE" });
        let target = format!("a {bits}-bit {}-endian target", order.to_lowercase());
        format!(
            "/* Generated by wamgen for {target}. */\n\n{}\n{}\
             #if UINTPTR_MAX != UINT{bits}_MAX || __BYTE_ORDER__ != __ORDER_{order}_ENDIAN__\n\
             #error \"this file is for {target}: generate it again with --target\"\n\
             #endif\n\n",
            include_str!("prelude.h"),
            if self.has_tail_calls { concat!(include_str!("tail.h"), "\n") } else { "" },
        )
    }
}
