//! Firmware for a triple, with the C library's start-up.

use super::programs::{programs, runs_as_on_the_host};
use super::serial::Serial;
use crate::support::{Folder, Run};

#[test]
fn the_cortex_m3_gets_standard_input() {
    runs_as_on_the_host(&programs(), "input.pl -g input", "--target cortex-m3");
}

/// The processor has a floating-point unit, which the soft ABI's start-up leaves off.
#[test]
fn a_port_with_only_a_uart_needs_no_debugger() {
    let folder = Folder::with(&[("main.pl", "main :- X is 7 / 2.0, write(X), nl.")]);
    let build = "build main.pl -g main --target thumbv7em-none-eabi --cpu cortex-m4 --memory 48K";
    folder.wamgen(build).args(["--emit", "c", "-o", "sources"]).run().exits(0);
    let semihosted = String::from_utf8(folder.read("sources/board.c")).unwrap();
    let uart = "
        #define WAM_SERIAL
        #include \"platform.h\"
        intptr_t wam_write(void *context, int32_t descriptor, const uint8_t *text, intptr_t size) {
            volatile uint32_t *uart = (volatile uint32_t *)0x40004000;
            uart[4] = 16, uart[2] = 1;
            for (intptr_t i = 0; i < size; i++) uart[0] = text[i];
            return size;
        }
        bool wam_is_terminal(void *context, int32_t descriptor) { return true; }
        int64_t wam_clock(int32_t which) { return 0; }\n";
    folder.write("port.c", uart.to_owned() + &semihosted);
    folder.wamgen(build).args(["--platform", "port.c"]).run().exits(0);
    Serial::start(&folder, "qemu-system-arm -M mps2-an386 -kernel main.elf").expect("3.5\n");
}
