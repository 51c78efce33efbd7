/* The machine timer, which counts from reset. */
#include "board.h"
#include "chip.h"

void board_start_timer(void) {}

/* If the low word carries meanwhile, both are read again. */
int64_t board_microseconds(void) {
    uint32_t high, low;
    do {
        high = REGISTER(MTIME_ADDRESS + 4);
        low = REGISTER(MTIME_ADDRESS);
    } while (high != REGISTER(MTIME_ADDRESS + 4));
    return (int64_t)(((uint64_t)high << 32 | low) / MTIME_MHZ);
}
