/* A 16550 UART at 115200 baud, 8N1. chip.h gives its address and its clock. */
#include "board.h"
#include "chip.h"

#define UART ((volatile uint8_t *)UART_ADDRESS)

/* While LINE_DIVISOR is set, the first two registers hold the divisor. */
enum { DATA, INTERRUPTS, LINE = 3, STATUS = 5, DIVISOR_LOW = 0, DIVISOR_HIGH };
enum { LINE_8_BITS = 3, LINE_DIVISOR = 1 << 7, STATUS_RECEIVED = 1, STATUS_CAN_SEND = 1 << 5 };
enum { BAUD = 115200, DIVISOR = (UART_HZ + 8 * BAUD) / (16 * BAUD) };

void board_start_uart(void) {
    UART[LINE] = LINE_DIVISOR;
    UART[DIVISOR_LOW] = DIVISOR & 0xff;
    UART[DIVISOR_HIGH] = DIVISOR >> 8;
    UART[LINE] = LINE_8_BITS;
    UART[INTERRUPTS] = 0;
}

void board_put(uint8_t byte) {
    while (!(UART[STATUS] & STATUS_CAN_SEND)) {}
    UART[DATA] = byte;
}

uint8_t board_get(void) {
    while (!(UART[STATUS] & STATUS_RECEIVED)) {}
    return UART[DATA];
}
