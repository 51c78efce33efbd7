/* 50 MHz from the PLL, on the 8 MHz crystal of the evaluation board. */
#include "board.h"

#define LDOPCTL REGISTER(0x400fe034)
#define RIS REGISTER(0x400fe050)
#define MISC REGISTER(0x400fe058)
#define RCC REGISTER(0x400fe060)

enum { LDO_2_75_VOLTS = 0x1b, PLL_LOCKED = 1 << 6 };
enum {
    MAIN_OSCILLATOR_OFF = 1, SOURCE = 3 << 4, CRYSTAL = 15 << 6, CRYSTAL_8_MHZ = 14 << 6, BYPASS = 1 << 11,
    PLL_OUTPUT_OFF = 1 << 12, PLL_OFF = 1 << 13, USE_DIVISOR = 1 << 22, DIVISOR = 15 << 23, QUARTER = 3 << 23
};

/* A crystal takes some milliseconds to settle, and the chip does not say when it has. */
enum { SETTLING_TURNS = 50000 };

void board_start_clocks(void) {
    LDOPCTL = LDO_2_75_VOLTS; /* early revisions need this for the PLL */
    RCC = (RCC | BYPASS) & ~(USE_DIVISOR | MAIN_OSCILLATOR_OFF);
    for (volatile int turn = 0; turn < SETTLING_TURNS; turn++) {}
    MISC = PLL_LOCKED;
    RCC = (RCC & ~(SOURCE | CRYSTAL | PLL_OUTPUT_OFF | PLL_OFF)) | CRYSTAL_8_MHZ;
    RCC = (RCC & ~DIVISOR) | USE_DIVISOR | QUARTER; /* of 200 MHz */
    while (!(RIS & PLL_LOCKED)) {}
    RCC &= ~BYPASS;
}
