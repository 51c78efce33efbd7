//! Firmware as it is built for flashing, under qemu with nothing but its UART.

use std::fs::File;
use std::io::Write;
use std::process::{Child, Stdio};

use crate::support::{Folder, eventually};

pub const BOARDS: [&str; 4] = ["stm32f405", "lm3s6965", "ppce500", "riscv32-virt"];

pub struct Serial<'a> {
    qemu: Child,
    folder: &'a Folder,
    seen: usize,
}

impl<'a> Serial<'a> {
    pub fn of_board(folder: &'a Folder, board: &str, firmware: &str) -> Serial<'a> {
        let machine = match board {
            "stm32f405" => "qemu-system-arm -M netduinoplus2 -kernel",
            "lm3s6965" => "qemu-system-arm -M lm3s6965evb -kernel",
            "ppce500" => "qemu-system-ppc -M ppce500 -cpu e500mc -bios",
            _ => "qemu-system-riscv32 -M virt -bios none -kernel",
        };
        Serial::start(folder, &format!("{machine} {firmware}"))
    }

    pub fn start(folder: &'a Folder, command: &str) -> Serial<'a> {
        let mut words = command.split_whitespace();
        let mut qemu = folder.command(words.next().unwrap());
        qemu.args(words).args("-display none -monitor none -nic none -serial stdio".split(' '));
        qemu.stdin(Stdio::piped()).stdout(File::create(folder.path("uart")).unwrap());
        Serial { qemu: qemu.stderr(Stdio::null()).spawn().unwrap(), folder, seen: 0 }
    }

    pub fn send(&mut self, text: &str) -> &mut Self {
        self.qemu.stdin.as_mut().unwrap().write_all(text.as_bytes()).unwrap();
        self
    }

    /// The next output is exactly this.
    #[track_caller]
    pub fn expect(&mut self, text: &str) -> &mut Self {
        let mut found = Vec::new();
        eventually(|| {
            let has_ended = self.qemu.try_wait().unwrap().is_some();
            found = self.folder.read("uart").split_off(self.seen);
            has_ended || found.len() >= text.len() || !text.as_bytes().starts_with(&found)
        });
        assert!(found.starts_with(text.as_bytes()), "{:?}", String::from_utf8_lossy(&found));
        self.seen += text.len();
        self
    }
}

impl Drop for Serial<'_> {
    fn drop(&mut self) {
        _ = self.qemu.kill();
        _ = self.qemu.wait();
    }
}
