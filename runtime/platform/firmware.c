/* From a board's reset to main, and from there to its stop. */
#include "board.h"
#include "platform.h"
#include "serial.h"
#include "settings.h"

#include <stddef.h>

#if __STDC_HOSTED__
#include <picotls.h>
#endif

/* From sections.ld. */
extern char __data_start[], __data_end[], __data_source[], __bss_end[], __tls_base[];

int main(void);

static _Noreturn void stop(int status) {
    wam_send_status(status);
    board_stop(status);
}

void wam_run_firmware(void) {
    wam_copy(__data_start, __data_source, (uintptr_t)__data_end - (uintptr_t)__data_start);
    wam_clear(__data_end, (uintptr_t)__bss_end - (uintptr_t)__data_end);
#ifdef PICOLIBC_TLS
    _set_tls(__tls_base);
#endif
    board_start_clocks();
    board_start_uart();
    board_start_timer();
    stop(main());
}

void wam_report_fault(void) {
    static const uint8_t complaint[] = "Error: the processor raised an exception\n";
    wam_write(NULL, 2, complaint, sizeof complaint - 1);
    stop(2);
}

int64_t wam_clock(int32_t which) {
    (void)which;
    return board_microseconds();
}
