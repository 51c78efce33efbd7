//! Reads the outline of a module: its layout, its data and the heads of its functions.

use rustc_hash::FxHashMap;

use super::ParseError;
use super::lex::{Line, Parsed};
use super::parse_body::BodyParser;
use crate::{
    Convention, Data, DataId, FuncId, Function, Layout, Linkage, Module, Relocation, Signature,
    Signs, Symbol, Type,
};

/// Reads a module, without verifying it. If the text states no layout, it has the host's.
pub fn parse(text: &str) -> Result<Module, ParseError> {
    let lines = Line::all(text);
    let mut lines = lines.as_slice();
    let mut module = Module::new(Layout::HOST);
    if let Some(mut first) = lines.first().copied()
        && first.keyword("layout")
    {
        module.layout = layout(first)?;
        lines = &lines[1..];
    }
    // Names may be used before they are defined, so every one is known before any body is read.
    let items = outline(lines)?;
    let mut symbols = SymbolsByName(FxHashMap::default());
    let (mut functions, mut data) = (0, 0);
    for item in &items {
        let count = if item.convention.is_some() { &mut functions } else { &mut data };
        let symbol = match item.convention {
            Some(_) => Symbol::Function(FuncId(*count)),
            None => Symbol::Data(DataId(*count)),
        };
        *count += 1;
        if symbols.0.insert(item.name.clone(), symbol).is_some() {
            return item.head.error(format!("`@{}` is defined twice", item.name));
        }
    }
    for item in items {
        match item.convention {
            Some(convention) => _ = module.functions.push(item.function(convention, &symbols)?),
            None => _ = module.data.push(item.data(&symbols)?),
        }
    }
    Ok(module)
}

pub(super) struct SymbolsByName(FxHashMap<String, Symbol>);

impl SymbolsByName {
    pub fn read(&self, line: &mut Line) -> Parsed<Symbol> {
        let name = line.symbol()?;
        self.0.get(&name).copied().map_or_else(|| line.error(format!("`@{name}` is unknown")), Ok)
    }
}

/// A function or a data object, read as far as its name.
struct Item<'a> {
    linkage: Linkage,
    cold: bool,
    /// `None` for data.
    convention: Option<Convention>,
    name: String,
    head: Line<'a>,
    inside: &'a [Line<'a>],
}

fn layout(mut line: Line) -> Parsed<Layout> {
    let word = ty(&mut line)?;
    let big_endian = line.keyword("big");
    if !big_endian && !line.keyword("little") {
        return line.expected("`big` or `little`");
    }
    line.end().map(|()| Layout { word, big_endian })
}

fn outline<'a>(mut lines: &'a [Line<'a>]) -> Parsed<Vec<Item<'a>>> {
    let mut items = Vec::new();
    while let Some(mut head) = lines.split_off_first().copied() {
        let linkage = head.word(Linkage::from_name).unwrap_or(Linkage::Private);
        let cold = head.keyword("cold");
        let convention = head.word(Convention::from_name);
        if convention.is_none() && !head.keyword("data") {
            return head.expected("`function`, `handler`, `template` or `data`");
        }
        let name = head.symbol()?;
        let mut inside = &lines[..0];
        if linkage != Linkage::Import {
            let Some(end) = lines.iter().position(|line| line.at("}")) else {
                return head.error(format!("`@{name}` has no closing `}}`"));
            };
            let mut last = lines[end];
            last.expect("}").and_then(|()| last.end())?;
            (inside, lines) = (&lines[..end], &lines[end + 1..]);
        }
        items.push(Item { linkage, cold, convention, name, head, inside });
    }
    Ok(items)
}

impl Item<'_> {
    fn data(mut self, symbols: &SymbolsByName) -> Parsed<Data> {
        if self.linkage != Linkage::Import {
            self.head.expect("{")?;
        }
        self.head.end()?;
        let (mut bytes, mut relocations) = (Vec::new(), Vec::new());
        for mut line in self.inside.iter().copied() {
            if line.at_number() {
                let offset = line.integer()?;
                line.expect(":")?;
                relocations.push(Relocation { offset, symbol: symbols.read(&mut line)? });
            } else {
                bytes.extend(line.bytes()?);
            }
            line.end()?;
        }
        Ok(Data { name: self.name, linkage: self.linkage, bytes, relocations })
    }

    fn function(self, convention: Convention, symbols: &SymbolsByName) -> Parsed<Function> {
        let Item { linkage, cold, name, mut head, inside, .. } = self;
        if linkage == Linkage::Import {
            let (signature, signs) = signature(&mut head, convention, ty)?;
            return head.end().map(|()| Function {
                name,
                linkage,
                signature,
                signs,
                cold,
                body: None,
            });
        }
        let mut parser = BodyParser::new(symbols);
        let (signature, signs) = signature(&mut head, convention, |line| parser.parameter(line))?;
        head.expect("{").and_then(|()| head.end())?;
        Ok(Function {
            name,
            linkage,
            signature,
            signs,
            cold,
            body: Some(parser.body(head, inside)?),
        })
    }
}

pub(super) fn signature<'a>(
    line: &mut Line<'a>,
    convention: Convention,
    mut parameter: impl FnMut(&mut Line<'a>) -> Parsed<Type>,
) -> Parsed<(Signature, Signs)> {
    let params = line.list("(", ")", |line| Ok((line.keyword("signed"), parameter(line)?)))?;
    let result = if line.eat("->") { Some((line.keyword("signed"), ty(line)?)) } else { None };
    let signs = Signs {
        params: (0..params.len()).filter(|index| params[*index].0).collect(),
        result: result.is_some_and(|(is_signed, _)| is_signed),
    };
    let params = params.into_iter().map(|(_, ty)| ty).collect();
    Ok((Signature { convention, params, result: result.map(|(_, ty)| ty) }, signs))
}

pub(super) fn ty(line: &mut Line) -> Parsed<Type> {
    line.word(Type::from_name).map_or_else(|| line.expected("a type"), Ok)
}
