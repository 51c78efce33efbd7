/* What all Cortex-M processors share: the vectors, the reset and the SysTick timer. */
#include "board.h"
#include "chip.h"

#define SYST_CSR REGISTER(0xe000e010)
#define SYST_RVR REGISTER(0xe000e014)
#define SYST_CVR REGISTER(0xe000e018)
#define SCB_ICSR REGISTER(0xe000ed04)
#define SCB_CPACR REGISTER(0xe000ed88)

enum { SYST_ENABLE = 1, SYST_INTERRUPT = 2, SYST_PROCESSOR_CLOCK = 4, ICSR_SYSTICK_PENDING = 1 << 26 };

/* The counter has 24 bits, which is enough for this at up to 335 MHz. */
enum { PERIOD_MICROSECONDS = 50000, PERIOD_CYCLES = PERIOD_MICROSECONDS * PROCESSOR_MHZ };

static volatile uint32_t periods;

static void count_period(void) {
    periods++;
}

/* No device has its interrupt enabled, so the table ends with the processor's own exceptions. */
__attribute__((section(".reset"), used)) static const struct {
    void *stack;
    void (*reset)(void), (*faults[13])(void), (*systick)(void);
} vectors = {__stack_end, board_reset, {[0 ... 12] = wam_report_fault}, count_period};

void board_reset(void) {
#ifdef __ARM_FP
    SCB_CPACR |= 0xf << 20; /* full access to the floating-point unit */
    __asm__ volatile("dsb\n isb" ::: "memory");
#endif
    wam_run_firmware();
}

void board_start_timer(void) {
    SYST_RVR = PERIOD_CYCLES - 1;
    SYST_CVR = 0;
    SYST_CSR = SYST_ENABLE | SYST_INTERRUPT | SYST_PROCESSOR_CLOCK;
}

/* A period ends when the counter comes down to zero. If one ends meanwhile, both are read again. */
int64_t board_microseconds(void) {
    uint32_t whole, left;
    do {
        whole = periods;
        left = SYST_CVR;
    } while (SCB_ICSR & ICSR_SYSTICK_PENDING || whole != periods);
    return (int64_t)whole * PERIOD_MICROSECONDS + (left ? PERIOD_CYCLES - left : 0) / PROCESSOR_MHZ;
}

void board_stop(int status) {
    (void)status;
    SYST_CSR = 0;
    for (;;) __asm__ volatile("wfi");
}
