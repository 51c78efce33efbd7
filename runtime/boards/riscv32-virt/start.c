/* The reset, in machine mode, and the power. */
#include "board.h"
#include "chip.h"

/* Only the first hardware thread runs the program. */
__asm__(".pushsection .reset, \"ax\"\n"
        ".option push\n"
        ".option arch, +zicsr\n"
        ".global board_reset\n"
        "board_reset:\n"
        "    csrr t0, mhartid\n"
        "    bnez t0, sleep\n"
        "    la t0, trap\n"
        "    csrw mtvec, t0\n"
        "    la sp, __stack_end\n"
        "    tail wam_run_firmware\n"
        "sleep:\n"
        "    wfi\n"
        "    j sleep\n"
        ".balign 4\n"
        "trap:\n"
        "    la sp, __stack_end\n"
        "    tail wam_report_fault\n"
        ".option pop\n"
        ".popsection");

/* They are fixed. */
void board_start_clocks(void) {}

/* QEMU exits with the status. */
void board_stop(int status) {
    enum { PASS = 0x5555, FAIL = 0x3333 };
    for (;;) REGISTER(POWER_ADDRESS) = status == 0 ? PASS : (uint32_t)status << 16 | FAIL;
}
