//! The protocol as a C header.

use crate::protocol::{Export, Protocol, Type};

/// `platform` is the text of `platform.h`, which ports are written against. What that declares is not
/// declared again.
pub fn header(protocol: &Protocol, platform: &str) -> String {
    let mut text = String::from(
        "/* The exports of the machine's embedding/ folder, generated from their declarations. */\n\
         #ifndef WAM_PROTOCOL_H\n#define WAM_PROTOCOL_H\n\n#include \"machine.h\"\n\n",
    );
    for (_, members) in &protocol.enumerations {
        let members: Vec<_> =
            members.iter().map(|it| format!("WAM_{}", it.to_uppercase())).collect();
        let members = members.join(", ");
        if !platform.contains(&members) {
            text += &format!("enum {{ {members} }};\n");
        }
    }
    for (name, fields) in &protocol.structs {
        let opening = format!("struct wam_{name} {{");
        if !platform.contains(&opening) {
            let fields = fields.iter().map(|(name, ty)| format!("    {};\n", declare(ty, name)));
            text += &format!("\n{opening}\n{}}};\n", fields.collect::<String>());
        }
    }
    text += "\n";
    for Export { name, parameters, can_fail, .. } in
        protocol.exports.iter().filter(|it| it.is_for_embedding)
    {
        let parameters = parameters.iter().map(|(name, ty)| format!(", {}", declare(ty, name)));
        let result = if *can_fail { "bool" } else { "void" };
        text += &format!("{result} {name}(void *state{});\n", parameters.collect::<String>());
    }
    text + "\n#endif\n"
}

fn declare(ty: &Type, name: &str) -> String {
    match ty {
        Type::Integer { signed, bits } => {
            let size = bits.map_or("ptr".to_owned(), |bits| bits.to_string());
            format!("{}int{size}_t {name}", if *signed { "" } else { "u" })
        }
        Type::Float => format!("double {name}"),
        Type::Bytes => format!("const char *{name}"),
        Type::Pointer(pointee) => declare(pointee, &format!("*{name}")),
        Type::Opaque => format!("void {name}"),
        Type::Struct(tag) => format!("struct wam_{tag} {name}"),
        Type::Enumeration(_) => format!("int32_t {name}"),
    }
}
