/* UART0 at 115200 baud, 8N1. It receives on PA0 and sends on PA1. */
#include "board.h"
#include "chip.h"

#define RCGC1 REGISTER(0x400fe104)
#define RCGC2 REGISTER(0x400fe108)
#define GPIOA_AFSEL REGISTER(0x40004420)
#define GPIOA_DEN REGISTER(0x4000451c)
#define UART0_DR REGISTER(0x4000c000)
#define UART0_FR REGISTER(0x4000c018)
#define UART0_IBRD REGISTER(0x4000c024)
#define UART0_FBRD REGISTER(0x4000c028)
#define UART0_LCRH REGISTER(0x4000c02c)
#define UART0_CTL REGISTER(0x4000c030)

enum { BAUD = 115200, RCGC1_UART0 = 1, RCGC2_GPIOA = 1, PINS = 3 };
enum { FR_NOTHING_RECEIVED = 1 << 4, FR_CANNOT_SEND = 1 << 5, LCRH_8_BITS = 3 << 5 };
enum { CTL_ENABLE = 1, CTL_SEND = 1 << 8, CTL_RECEIVE = 1 << 9 };

/* A bit takes 16 ticks of the divided clock, and the divisor counts in 64ths. */
enum { DIVISOR = (PROCESSOR_MHZ * 1000000 * 4 + BAUD / 2) / BAUD };

void board_start_uart(void) {
    RCGC1 |= RCGC1_UART0;
    RCGC2 |= RCGC2_GPIOA;
    for (int cycle = 0; cycle < 3; cycle++) (void)RCGC2; /* a device needs three cycles before it is used */
    GPIOA_AFSEL |= PINS;
    GPIOA_DEN |= PINS;
    UART0_CTL = 0;
    UART0_IBRD = DIVISOR / 64;
    UART0_FBRD = DIVISOR % 64;
    UART0_LCRH = LCRH_8_BITS;
    UART0_CTL = CTL_ENABLE | CTL_SEND | CTL_RECEIVE;
}

void board_put(uint8_t byte) {
    while (UART0_FR & FR_CANNOT_SEND) {}
    UART0_DR = byte;
}

uint8_t board_get(void) {
    while (UART0_FR & FR_NOTHING_RECEIVED) {}
    return (uint8_t)UART0_DR;
}
