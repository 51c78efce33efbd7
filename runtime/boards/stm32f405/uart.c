/* USART1 at 115200 baud, 8N1. It sends on PA9 and receives on PA10. */
#include "board.h"
#include "chip.h"

#define RCC_AHB1ENR REGISTER(0x40023830)
#define RCC_APB2ENR REGISTER(0x40023844)
#define GPIOA_MODER REGISTER(0x40020000)
#define GPIOA_PUPDR REGISTER(0x4002000c)
#define GPIOA_AFRH REGISTER(0x40020024)
#define USART1_SR REGISTER(0x40011000)
#define USART1_DR REGISTER(0x40011004)
#define USART1_BRR REGISTER(0x40011008)
#define USART1_CR1 REGISTER(0x4001100c)

enum { BAUD = 115200, TX_PIN = 9, RX_PIN = 10 };
enum { AHB1_GPIOA = 1, APB2_USART1 = 1 << 4, MODE_ALTERNATE = 2, FUNCTION_USART1 = 7, PULL_UP = 1 };
enum { SR_RECEIVED = 1 << 5, SR_CAN_SEND = 1 << 7, CR1_RECEIVE = 1 << 2, CR1_SEND = 1 << 3, CR1_ENABLE = 1 << 13 };

static void connect(int pin) {
    GPIOA_AFRH |= FUNCTION_USART1 << 4 * (pin - 8);
    GPIOA_PUPDR |= PULL_UP << 2 * pin;
    GPIOA_MODER |= MODE_ALTERNATE << 2 * pin;
}

void board_start_uart(void) {
    RCC_AHB1ENR |= AHB1_GPIOA;
    RCC_APB2ENR |= APB2_USART1;
    (void)RCC_APB2ENR; /* a device needs two cycles of its clock before it is used */
    connect(TX_PIN);
    connect(RX_PIN);
    USART1_BRR = (APB2_HZ + BAUD / 2) / BAUD;
    USART1_CR1 = CR1_ENABLE | CR1_SEND | CR1_RECEIVE;
}

void board_put(uint8_t byte) {
    while (!(USART1_SR & SR_CAN_SEND)) {}
    USART1_DR = byte;
}

uint8_t board_get(void) {
    while (!(USART1_SR & SR_RECEIVED)) {}
    return (uint8_t)USART1_DR;
}
