//! The declarations of types, constants, registers and exports.

use indexmap::map::Entry;
use rustc_hash::FxHashMap;
use wamgen_syntax::{Atom, Diagnostic, Term};

use super::{Loader, Result, atom, declared_twice, expected, one_or_many};
use crate::front::program::{Declared, Field, Name, Namespace, Register};
use crate::front::program::{TypeDefinition, ValueDefinition};
use crate::front::types::NUMBER_TYPES;

/// Each directive with its arguments, for the message about one that is misspelt or misused.
const FORMS: &[(&str, &str)] = &[
    ("const", "const(Name, Value)"),
    ("elif", "elif(Test)"),
    ("else", "else"),
    ("endif", "endif"),
    ("export", "export(Name/Arity)"),
    ("failure", "failure(Predicate)"),
    ("family", "family(Name)"),
    ("if", "if(Test)"),
    ("include", "include(File)"),
    ("ins_alias", "ins_alias(Name, Predicate(Kind, ...))"),
    ("ins_entry", "ins_entry(Instructions, Options)"),
    ("ins_mode", "ins_mode(Register)"),
    ("machine", "machine(Name)"),
    ("op", "op(Priority, Type, Name)"),
    ("operand", "operand(Kind, Encoding, Decoder)"),
    ("pred", "pred name(+In, -Out) :: Type * Type"),
    ("register", "register(Name, Type, Options)"),
    ("regtype", "regtype name/1"),
    ("struct", "struct(Name, [field: Type, ...])"),
    ("symbols", "symbols(Type, Shift, Tag)"),
    ("tuning", "tuning(Machine, Version)"),
    ("type", "type(Name, Type)"),
];

impl Loader<'_> {
    pub(super) fn declaration(&mut self, directive: &Term, variables: &[Atom]) -> Result<()> {
        let keyword = self.functor(directive, "a declaration")?.atom;
        match (&*keyword, directive.arguments()) {
            ("pred", [assertion]) => self.assertion(assertion, variables),
            ("regtype", [declaration]) => self.regtype(declaration),
            ("type", [name, ty]) => self.declare_type(name, TypeDefinition::Named(ty.clone())),
            ("struct", [name, fields]) => self.declare_type(name, struct_definition(fields)?),
            ("const", [name, value]) => {
                self.declare_value(name, ValueDefinition::Constant(value.clone()))
            }
            ("register", [name, ty]) => self.register(name, ty, &[]),
            ("register", [name, ty, options]) => self.register(name, ty, one_or_many(options)),
            ("export", [exports]) => one_or_many(exports).iter().try_for_each(|export| {
                let indicator = self.indicator(export)?;
                self.program.exports.push(indicator);
                Ok(())
            }),
            _ if self.machine_declaration(&keyword, directive)? => Ok(()),
            _ => Err(match FORMS.iter().find(|(name, _)| **name == *keyword) {
                Some((_, form)) => expected(directive, &format!("`:- {form}.`")),
                None => {
                    Diagnostic::error(directive.span, format!("unknown declaration `{keyword}`"))
                        .suggest(&keyword, FORMS.iter().map(|(name, _)| name))
                }
            }),
        }
    }

    fn regtype(&mut self, declaration: &Term) -> Result<()> {
        let (indicator, encoding) = match declaration.matching("+") {
            Some([indicator, property]) => match property.matching("low") {
                Some([encoding]) => (indicator, Some(encoding.clone())),
                None => return Err(expected(property, "`low(Type)`")),
            },
            None => (declaration, None),
        };
        match indicator.matching("/") {
            Some([name, arity]) if arity.as_integer() == Some(1) => {
                self.declare_type(name, TypeDefinition::Regtype { encoding })
            }
            _ => Err(expected(indicator, "`Name/1`")),
        }
    }

    fn register(&mut self, name: &Term, ty: &Term, options: &[Term]) -> Result<()> {
        if let Some(option) = options.iter().find(|option| option.as_atom() != Some("pinned")) {
            return Err(expected(option, "`pinned`, the only option of a register"));
        }
        self.declare_value(name, ValueDefinition::Register(self.program.registers.len()))?;
        let name = self.name(name, "a name")?;
        self.program.registers.push(Register { name, ty: ty.clone(), pinned: !options.is_empty() });
        Ok(())
    }

    fn declare_type(&mut self, term: &Term, definition: TypeDefinition) -> Result<()> {
        let name = self.name(term, "the name of a type")?;
        if NUMBER_TYPES.contains(&&*name.atom) {
            return Err(Diagnostic::error(term.span, format!("the type `{name}` is built in")));
        }
        declare(&mut self.program.types, name, Declared { definition, span: term.span })
    }

    fn declare_value(&mut self, term: &Term, definition: ValueDefinition) -> Result<()> {
        let name = self.name(term, "a name")?;
        if &*name.atom == "null" {
            return Err(Diagnostic::error(term.span, "`null` is built in"));
        }
        declare(&mut self.program.values, name, Declared { definition, span: term.span })
    }
}

fn declare<T>(names: &mut Namespace<Declared<T>>, name: Name, new: Declared<T>) -> Result<()> {
    match names.entry(name.clone(), 0) {
        Entry::Occupied(old) => Err(declared_twice(format!("`{name}`"), new.span, old.get().span)),
        Entry::Vacant(entry) => {
            entry.insert(new);
            Ok(())
        }
    }
}

fn struct_definition(list: &Term) -> Result<TypeDefinition> {
    let (mut fields, mut places) = (Vec::new(), FxHashMap::default());
    for field in list.as_list().ok_or_else(|| expected(list, "a list of fields"))? {
        let [name, ty] = field.matching(":").ok_or_else(|| expected(field, "`name: Type`"))?;
        let name = atom(name, "the name of a field")?;
        if let Some(first) = places.insert(name.clone(), field.span) {
            return Err(declared_twice(format!("the field `{name}`"), field.span, first));
        }
        fields.push(Field { name, ty: ty.clone() });
    }
    Ok(TypeDefinition::Struct(fields))
}
