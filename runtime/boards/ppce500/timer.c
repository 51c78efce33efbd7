/* The time base, which counts from reset. */
#include "board.h"
#include "chip.h"

#define GET_SPR(number, value) __asm__ volatile("mfspr %0, %1" : "=r"(value) : "n"(number))

enum { TIME_BASE_LOW = 268, TIME_BASE_HIGH };

void board_start_timer(void) {}

/* If the low word carries meanwhile, both are read again. */
int64_t board_microseconds(void) {
    uint32_t high, low, again;
    do {
        GET_SPR(TIME_BASE_HIGH, high);
        GET_SPR(TIME_BASE_LOW, low);
        GET_SPR(TIME_BASE_HIGH, again);
    } while (high != again);
    return (int64_t)(((uint64_t)high << 32 | low) / TIME_BASE_MHZ);
}
