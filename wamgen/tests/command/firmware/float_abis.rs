//! Floats passed between generated code and C, for each of Arm's ways to pass them.

use crate::support::{Folder, Run};

const GENERATED: &str = ":- export(blend/4).
    :- pred scale(+A, +N, +B, -C) :: float64 * int32 * float64 * float64 + foreign + returns.
    :- pred blend(+N, +A, +B, -C) :: int32 * float64 * float64 * float64.
    blend(N, A, B, ~scale(A + 0.25, N, B * 2.0) / cast(float64, N)).";

const MAIN: &str = "#include <stdint.h>
    void blend(int32_t n, double a, double b, double *c);
    double scale(double a, int32_t n, double b) { return a * n - b; }
    int main(void) { double c; blend(4, 3.5, 0.5, &c); return c == 3.5 ? 42 : 1; }";

/// `machine` is qemu's, or empty for Linux.
fn passes_floats(triple: &str, cpu: &str, machine: &str) {
    let folder = Folder::with(&[("blend.ipl", GENERATED), ("main.c", MAIN)]);
    for cpu in [String::new(), format!("--cpu {cpu}")] {
        let mut build =
            folder.wamgen(&format!("build blend.ipl main.c -o out --target {triple} {cpu}"));
        if machine == "mps2-an505" {
            let map =
                "-Wl,--defsym=__flash=0x10000000,--defsym=__ram=0x38000000,--defsym=__ram_size=1M";
            build.arg(format!("--linker=arm-none-eabi-gcc {map}"));
        }
        build.run().exits(0);
        let run = match machine {
            "" => "qemu-arm out".to_owned(),
            _ => format!(
                "qemu-system-arm -M {machine} -display none -monitor none -serial none -nic none \
                 -semihosting-config enable=on -kernel out"
            ),
        };
        folder.shell(&format!("exec {run}")).run().exits(42);
    }
}

#[test]
fn soft() {
    passes_floats("thumbv6m-none-eabi", "cortex-m0", "mps2-an385");
    passes_floats("thumbv7m-none-eabi", "cortex-m3", "mps2-an385");
    passes_floats("thumbv7em-none-eabi", "cortex-m4", "mps2-an386");
    passes_floats("thumbv8m.main-none-eabi", "cortex-m33", "mps2-an505");
}

#[test]
fn hard() {
    passes_floats("thumbv7em-none-eabihf", "cortex-m4", "mps2-an386");
    passes_floats("thumbv7em-none-eabihf", "cortex-m7", "mps2-an500");
    passes_floats("thumbv8m.main-none-eabihf", "cortex-m33", "mps2-an505");
    passes_floats("arm-unknown-linux-gnueabihf", "cortex-a7", "");
    passes_floats("armv7-unknown-linux-gnueabihf", "cortex-a9", "");
}
