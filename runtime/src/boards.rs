//! The boards that come with wamgen, and the C that any board is linked with.

use crate::platform::File;

/// Its own files, and then those that it shares with other boards.
macro_rules! board {
    ($board:literal: $($own:literal)*; $($shared:literal)*) => {
        ($board, &[
            $(($own, include_str!(concat!("../boards/", $board, "/", $own))),)*
            $(($shared, include_str!(concat!("../boards/", $shared))),)*
        ])
    };
}

/// The name and the folder of each.
pub const ALL: [(&str, &[File]); 4] = [
    board!("stm32f405": "board.toml" "memory.ld" "chip.h" "clocks.c" "uart.c"; "cortex_m.c"),
    board!("lm3s6965": "board.toml" "memory.ld" "chip.h" "clocks.c" "uart.c"; "cortex_m.c"),
    board!("ppce500": "board.toml" "memory.ld" "chip.h" "start.c" "timer.c"; "ns16550.c"),
    board!("riscv32-virt": "board.toml" "memory.ld" "chip.h" "start.c" "timer.c"; "ns16550.c"),
];

pub const LAYER: [File; 5] = [
    file!("board.h"),
    file!("serial.h"),
    file!("sections.ld"),
    file!("firmware.c"),
    file!("serial.c"),
];

/// For a target with no C library.
pub const FREESTANDING: File = file!("freestanding.c");

/// The symbols of `sections.ld` between which RAM is left over.
pub const SPARE_RAM: [&str; 2] = ["__spare_start", "__spare_end"];

/// How firmware talks to `wamgen run` through its UART. What it sends is output, except for a
/// [`MARK`](relay::MARK) and the byte after that, which is one of the others or a second mark.
pub mod relay {
    pub const MARK: u8 = 0x10;
    /// What follows is for standard output, or for standard error.
    pub const OUTPUT: u8 = b'1';
    pub const ERROR: u8 = b'2';
    /// The answer is a count, which is zero at the end of the input, and that many bytes.
    pub const INPUT: u8 = b'<';
    /// The same, from firmware that echoes and edits what is typed.
    pub const KEYS: u8 = b'k';
    /// The most that an answer may count.
    pub const BYTES: u8 = 64;
    /// The next byte is the exit status.
    pub const STATUS: u8 = b'.';
}

/// The lines that `settings.h` has for a board. Unless the arena `is_sized`, it is all the spare RAM.
pub fn settings(is_sized: bool, is_relayed: bool) -> String {
    use relay::{BYTES, ERROR, INPUT, KEYS, MARK, OUTPUT, STATUS};
    let mut text = format!("#define WAM_SERIAL 1\n#define WAM_RELAYED {}\n", u8::from(is_relayed));
    let codes = [MARK, OUTPUT, ERROR, INPUT, KEYS, BYTES, STATUS];
    let names = ["MARK", "OUTPUT", "ERROR", "INPUT", "KEYS", "BYTES", "STATUS"];
    for (name, code) in names.into_iter().zip(codes).filter(|_| is_relayed) {
        text += &format!("#define WAM_RELAY_{name} {code}\n");
    }
    if !is_sized {
        let [start, end] = SPARE_RAM;
        text += &format!(
            "extern char {start}[], {end}[];\n#define WAM_ARENA {start}\n#undef WAM_MEMORY\n\
             #define WAM_MEMORY ((uintptr_t){end} - (uintptr_t){start})\n"
        );
    }
    text
}
