//! The protocol as Rust.

use crate::protocol::{Export, Protocol, Type};

pub fn declarations(protocol: &Protocol) -> String {
    let mut text = String::new();
    for (name, value) in &protocol.constants {
        text += &format!("pub const {}: isize = {value};\n", name.to_uppercase());
    }
    for (name, members) in &protocol.enumerations {
        let members: Vec<_> = members.iter().map(|member| camel_case(member)).collect();
        text += "#[derive(Clone, Copy, Debug, PartialEq, Eq)]\n#[repr(i32)]\n";
        text += &format!("pub enum {} {{ {} }}\n", camel_case(name), members.join(", "));
    }
    for (name, fields) in &protocol.structs {
        let fields = fields.iter().map(|(field, ty)| format!("pub {field}: {}", spell(ty)));
        let fields = fields.collect::<Vec<_>>().join(", ");
        text += &format!("#[repr(C)]\npub struct {} {{ {fields} }}\n", camel_case(name));
    }
    for Export { name, parameters, can_fail, .. } in &protocol.exports {
        let types: String = parameters.iter().map(|(_, ty)| format!(", {}", spell(ty))).collect();
        let result = if *can_fail { " -> bool" } else { "" };
        text += &format!("pub type {name} = unsafe extern \"C\" fn(*mut c_void{types}){result};\n");
    }
    text
}

fn spell(ty: &Type) -> String {
    match ty {
        Type::Integer { signed, bits } => {
            let size = bits.map_or("size".to_owned(), |bits| bits.to_string());
            format!("{}{size}", if *signed { 'i' } else { 'u' })
        }
        Type::Float => "f64".to_owned(),
        Type::Bytes => "*const u8".to_owned(),
        Type::Pointer(pointee) => format!("*mut {}", spell(pointee)),
        Type::Opaque => "c_void".to_owned(),
        Type::Struct(name) | Type::Enumeration(name) => camel_case(name),
    }
}

fn camel_case(name: &str) -> String {
    let words = name.split('_').filter_map(|word| word.split_at_checked(1));
    words.map(|(first, rest)| first.to_uppercase() + rest).collect()
}
