//! The platform layer as C text for other programs, and as functions of this one.

/// A file's name and text.
pub type File = (&'static str, &'static str);

macro_rules! file {
    ($name:literal) => {
        ($name, include_str!(concat!("../platform/", $name)))
    };
}

pub const HEADERS: [File; 2] = [file!("platform.h"), file!("machine.h")];
pub const PORTABLE: File = file!("portable.c");

/// What only an emulator for an operating system calls. A port does not replace it.
pub const FILE_SYSTEM: File = file!("system.c");

const PROTOCOL: File = ("protocol.h", include_str!(concat!(env!("OUT_DIR"), "/protocol.h")));

/// The public header of the C API, and the files behind it.
pub const API_HEADER: File = file!("wamgen.h");
pub const API: [File; 6] = [
    API_HEADER,
    PROTOCOL,
    file!("embedding.h"),
    file!("guest.c"),
    file!("queries.c"),
    file!("terms.c"),
];

/// The part of the layer that depends on the system.
pub fn system(hosted: bool) -> File {
    if hosted { file!("hosted.c") } else { file!("board.c") }
}

pub fn main(hosted: bool) -> File {
    if hosted { file!("hosted_main.c") } else { file!("board_main.c") }
}

/// The text of `settings.h`. In an `interactive` executable, Ctrl-C interrupts the engine.
pub fn settings(hosted: bool, memory: u64, interactive: bool) -> String {
    format!(
        "/* What was chosen when the program was built. */\n#define WAM_HOSTED {}\n#define WAM_MEMORY {memory}u\n#define WAM_INTERACTIVE {}\n",
        u8::from(hosted),
        u8::from(interactive)
    )
}

/// The name and address of each function in `platform.h`.
pub fn functions() -> Vec<(&'static str, usize)> {
    include!(concat!(env!("OUT_DIR"), "/functions.rs"))
}
