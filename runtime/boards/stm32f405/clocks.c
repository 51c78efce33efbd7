/* 168 MHz from the internal 16 MHz oscillator, so that no crystal is assumed. */
#include "board.h"

#define RCC_CR REGISTER(0x40023800)
#define RCC_PLLCFGR REGISTER(0x40023804)
#define RCC_CFGR REGISTER(0x40023808)
#define FLASH_ACR REGISTER(0x40023c00)

enum { CR_PLL_ON = 1 << 24, CR_PLL_READY = 1 << 25 };
enum { CFGR_SELECT_PLL = 2, CFGR_PLL_SELECTED = 2 << 2, CFGR_APB1_QUARTER = 5 << 10, CFGR_APB2_HALF = 4 << 13 };
enum { ACR_WAIT_STATES = 5, ACR_PREFETCH_AND_CACHES = 7 << 8 };

/* 16 MHz / M * N is 336 MHz. The processor gets half of that, and USB 48 MHz. */
enum { PLL_M = 8, PLL_N = 168 << 6, PLL_P_HALF = 0 << 16, PLL_Q = 7 << 24, PLL_FIELDS = 0x0f437fff };

/* The PLL locks within 0.3 ms. QEMU has no clock controller, and would be waited for without end. */
static void wait_for(volatile uint32_t *status, uint32_t bits) {
    for (int tries = 0; tries < 20000 && (*status & bits) != bits; tries++) {}
}

/* After reset the regulator is at the voltage that 168 MHz needs. */
void board_start_clocks(void) {
    RCC_PLLCFGR = (RCC_PLLCFGR & ~PLL_FIELDS) | PLL_M | PLL_N | PLL_P_HALF | PLL_Q;
    RCC_CR |= CR_PLL_ON;
    wait_for(&RCC_CR, CR_PLL_READY);
    FLASH_ACR = ACR_WAIT_STATES | ACR_PREFETCH_AND_CACHES;
    wait_for(&FLASH_ACR, ACR_WAIT_STATES);
    RCC_CFGR = CFGR_APB1_QUARTER | CFGR_APB2_HALF;
    RCC_CFGR |= CFGR_SELECT_PLL;
    wait_for(&RCC_CFGR, CFGR_PLL_SELECTED);
}
