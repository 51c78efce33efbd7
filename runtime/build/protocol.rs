//! What passes between the WAM and its host, as the description declares it.
//!
//! Only declarations are read, so this works even while the generator cannot make the machine.

use std::collections::HashMap;

use wamgen_syntax::{Sources, Syntax, Term, canonical, read_all};

/// The files whose exports a host calls, and the one that declares what the machine asks of it.
const EMBEDDING: &str = "machine/embedding/";
const ENGINE: &str = "machine/engine.ipl";
const PLATFORM: &str = "machine/standard/platform.ipl";

pub enum Type {
    Integer {
        signed: bool,
        bits: Option<u32>,
    },
    Float,
    /// Text, which its reader does not change.
    Bytes,
    Pointer(Box<Type>),
    /// A struct that only the machine knows.
    Opaque,
    Struct(String),
    Enumeration(String),
}

pub type Fields = Vec<(String, Type)>;

pub struct Export {
    pub name: String,
    /// Those after the state. An output is a pointer.
    pub parameters: Fields,
    pub can_fail: bool,
    /// If not, it is one of `machine.h`.
    pub is_for_embedding: bool,
}

#[derive(Default)]
pub struct Protocol {
    pub exports: Vec<Export>,
    /// Those that the exports mention, each after the ones that it mentions.
    pub structs: Vec<(String, Fields)>,
    /// Each is an `int32`.
    pub enumerations: Vec<(String, Vec<String>)>,
    /// The platform's integer constants.
    pub constants: Vec<(String, i64)>,
}

/// Declarations by their kind and name.
type Declared<'t> = HashMap<(&'t str, &'t str), &'t Term>;

impl Protocol {
    pub fn read(files: &[(&str, &str)]) -> Result<Protocol, String> {
        let mut sources = Sources::new();
        let mut terms = Vec::new();
        for &(path, text) in files.iter().filter(|(path, _)| is_relevant(path)) {
            let file = sources.add(path, text);
            let (sentences, errors) = read_all(&sources, file, &mut Syntax::improlog());
            if !errors.is_empty() {
                return Err(sources.render_all(&errors, false));
            }
            terms.extend(sentences.into_iter().map(|sentence| (path, sentence.term)));
        }
        let declared: Declared = terms.iter().filter_map(|(_, term)| declaration(term)).collect();
        let mut protocol = Protocol::default();
        for (path, term) in &terms {
            let Some((("export" | "const" | "regtype", name), term)) = declaration(term) else {
                continue;
            };
            match (term.functor(), term.arguments()) {
                (Some(("export", _)), _) => protocol.export(name, path, &declared)?,
                (Some(("const", _)), [_, value]) if *path == PLATFORM => {
                    protocol.constants.extend(value.as_integer().map(|it| (name.to_owned(), it)));
                }
                (Some(("regtype", _)), _) if *path == PLATFORM => {
                    protocol.named_type(name, &declared)?;
                }
                _ => {}
            }
        }
        Ok(protocol)
    }

    fn export(&mut self, name: &str, path: &str, declared: &Declared) -> Result<(), String> {
        let refuse = || {
            format!(
                "{path}: the `:- pred` of {name} needs modes, types, and `+ det` or `+ semidet`"
            )
        };
        let assertion = &declared.get(&("pred", name)).ok_or_else(refuse)?.arguments()[0];
        let (head, rest) =
            assertion.matching("::").map_or((None, assertion), |[a, b]| (Some(a), b));
        let parts = rest.operands("+");
        let has = |property| parts.iter().any(|part| part.as_atom() == Some(property));
        if !has("det") && !has("semidet") {
            return Err(refuse());
        }
        let mut parameters = Vec::new();
        let modes = head.map_or(&[][..], Term::arguments);
        for (index, (mode, ty)) in modes.iter().zip(parts[0].operands("*")).enumerate() {
            let ty = self.type_of(ty, declared)?;
            let is_output = mode.matching::<1>("-").is_some();
            parameters
                .push((format!("a{index}"), if is_output { Type::Pointer(ty.into()) } else { ty }));
        }
        let (can_fail, is_for_embedding) = (has("semidet"), path.starts_with(EMBEDDING));
        self.exports.push(Export { name: name.to_owned(), parameters, can_fail, is_for_embedding });
        Ok(())
    }

    fn type_of(&mut self, term: &Term, declared: &Declared) -> Result<Type, String> {
        match (term.matching("ptr"), term.as_atom()) {
            (Some([pointee]), _) if pointee.as_atom() == Some("uint8") => Ok(Type::Bytes),
            (Some([pointee]), _) => Ok(Type::Pointer(self.type_of(pointee, declared)?.into())),
            (_, Some(name)) => self.named_type(name, declared),
            _ => Err(format!("the type {} cannot pass to a host", canonical(term))),
        }
    }

    fn named_type(&mut self, name: &str, declared: &Declared) -> Result<Type, String> {
        let definition = |kind| declared.get(&(kind, name)).and_then(|it| it.arguments().last());
        if let Some(definition) = definition("type") {
            return self.type_of(definition, declared);
        }
        if let Some(written) = definition("struct").and_then(Term::as_list) {
            let mut fields = Vec::new();
            for [field, ty] in written.iter().filter_map(|field| field.matching(":")) {
                fields.push((canonical(field), self.type_of(ty, declared)?));
            }
            add_once(&mut self.structs, name, fields);
            return Ok(Type::Struct(name.to_owned()));
        }
        if let Some((regtype, members)) = definition("regtype").zip(definition(":=")) {
            if !regtype.subterms().any(|term| term.as_atom() == Some("int32")) {
                return Err(format!("the regtype {name} needs `+ low(int32)` to pass to a host"));
            }
            let members = members.operands("|").into_iter().flat_map(|it| it.operands(";"));
            add_once(&mut self.enumerations, name, members.map(canonical).collect());
            return Ok(Type::Enumeration(name.to_owned()));
        }
        let signed = !name.starts_with('u');
        Ok(
            match name.trim_start_matches('u').strip_prefix("int").map(|size| (size, size.parse()))
            {
                Some(("ptr", _)) => Type::Integer { signed, bits: None },
                Some((_, Ok(bits))) => Type::Integer { signed, bits: Some(bits) },
                _ if name == "float64" => Type::Float,
                _ => Type::Opaque,
            },
        )
    }
}

fn is_relevant(path: &str) -> bool {
    path.starts_with(EMBEDDING) || [ENGINE, PLATFORM, "machine/core/terms.ipl"].contains(&path)
}

fn add_once<T>(list: &mut Vec<(String, T)>, name: &str, item: T) {
    if list.iter().all(|(known, _)| known != name) {
        list.push((name.to_owned(), item));
    }
}

/// The kind of a directive or of a `:=` clause and the name that it is about, and then itself.
fn declaration(term: &Term) -> Option<((&str, &str), &Term)> {
    let term = term.matching(":-").map_or(term, |[directive]| directive);
    let mut subject = term.arguments().first()?;
    while let Some(("::" | "+" | "/", 2)) = subject.functor() {
        subject = &subject.arguments()[0];
    }
    Some(((term.functor()?.0, subject.functor()?.0), term))
}
