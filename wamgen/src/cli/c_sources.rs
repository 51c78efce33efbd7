//! Generated C and the platform layer as one file.
//!
//! Apart, they are linked by name. Together their declarations would disagree, since generated code holds
//! addresses in integers. So in one file the platform layer uses other names, and adapters join the two.

use std::fmt::Write;

use wamgen_backend_c::c_type;
use wamgen_ir::toolchain::Source;
use wamgen_ir::{Function, Linkage, Module};

/// Keeps a module's private names clear of those that the C library's headers declare.
pub(crate) fn prefix_private_names(module: &mut Module) {
    let functions =
        module.functions.values_mut().map(|function| (function.linkage, &mut function.name));
    let data = module.data.values_mut().map(|data| (data.linkage, &mut data.name));
    for (_, name) in functions.chain(data).filter(|(linkage, _)| *linkage == Linkage::Private) {
        name.insert_str(0, "m_");
    }
}

/// Whether the C library's headers may declare a public name, which they do with none of the platform's.
pub(crate) fn may_clash(name: &str) -> bool {
    !["wam_", "wamgen_", "machine_"].iter().any(|prefix| name.starts_with(prefix))
}

/// `generated` is the text of `module`. The headers of `platform` come before the files that use them.
pub(crate) fn join(module: &Module, generated: &str, platform: &[Source]) -> String {
    let headers = || platform.iter().filter(|file| file.name.ends_with(".h"));
    let prototypes = headers().flat_map(|header| header.text.lines()).filter_map(Prototype::parse);
    let shared: Vec<_> = prototypes
        .filter_map(|prototype| {
            let is_namesake = |function: &&Function| {
                function.linkage != Linkage::Private && function.name == prototype.name
            };
            Some((module.functions.values().find(is_namesake)?, prototype))
        })
        .collect();
    let is_feature = |line: &&str| line.starts_with("#define _");
    let is_local_include = |line: &&str| {
        headers().any(|header| line.trim_end() == format!("#include \"{}\"", header.name))
    };

    let mut features: Vec<_> =
        platform.iter().flat_map(|file| file.text.lines()).filter(is_feature).collect();
    features.sort_unstable();
    features.dedup();
    let mut text: String =
        features.iter().flat_map(|line| [line, "\n"]).chain([generated, "\n"]).collect();
    text.extend(
        shared.iter().map(|(_, Prototype { name, .. })| format!("#define {name} typed_{name}\n")),
    );
    for file in platform {
        let lines = file.text.lines().filter(|line| !is_feature(line) && !is_local_include(line));
        let _ = write!(
            text,
            "\n/* ---- {} ---- */\n\n{}\n",
            file.name,
            lines.collect::<Vec<_>>().join("\n")
        );
    }
    text += "\n/* ---- Adapters between addresses as pointers and as integers ---- */\n";
    for (function, prototype) in &shared {
        let _ = write!(text, "\n#undef {}\n{}\n", prototype.name, adapter(function, prototype));
    }
    text
}

/// A function's declaration in a header, where it has a line to itself.
struct Prototype<'a> {
    result: &'a str,
    name: &'a str,
    parameters: Vec<&'a str>,
}

impl<'a> Prototype<'a> {
    fn parse(line: &'a str) -> Option<Self> {
        let split_name =
            |declaration: &'a str| Some(declaration.split_at(declaration.rfind([' ', '*'])? + 1));
        let (head, parameters) =
            line.strip_suffix(");").filter(|line| !line.starts_with(' '))?.split_once('(')?;
        let (result, name) = split_name(head)?;
        let parameters = parameters
            .split(", ")
            .filter_map(split_name)
            .map(|(kind, _)| kind.trim_end())
            .collect();
        Some(Prototype { result: result.trim_end(), name, parameters })
    }
}

/// Defines the side of a function that is missing, by calling the other.
fn adapter(function: &Function, prototype: &Prototype) -> String {
    let (signature, signs) = (&function.signature, &function.signs);
    let spell = |kind, signed: bool| c_type(kind).trim_start_matches(|c| signed && c == 'u');
    let kinds = signature.params.iter().enumerate();
    let plain_parameters: Vec<_> =
        kinds.map(|(index, kind)| spell(*kind, signs.params.contains(&index))).collect();
    let plain_result = signature.result.map_or("void", |kind| spell(kind, signs.result));
    let plain = (prototype.name.to_owned(), plain_result, &plain_parameters);
    let typed = (format!("typed_{}", prototype.name), prototype.result, &prototype.parameters);
    let ((name, result, parameters), (callee, _, wanted)) =
        if function.linkage == Linkage::Import { (plain, typed) } else { (typed, plain) };
    let declared: Vec<_> =
        parameters.iter().enumerate().map(|(index, kind)| format!("{kind} a{index}")).collect();
    let passed: Vec<_> =
        wanted.iter().enumerate().map(|(index, kind)| format!("({kind})a{index}")).collect();
    let declared = if declared.is_empty() { "void".to_owned() } else { declared.join(", ") };
    let give = if result == "void" { String::new() } else { format!("return ({result})") };
    format!("{result} {name}({declared}) {{ {give}{callee}({}); }}", passed.join(", "))
}
