/* What the folder of a board provides, and what it may call. */
#ifndef WAM_BOARD_H
#define WAM_BOARD_H

#include <stdint.h>

/* A 32-bit register of a device. */
#define REGISTER(address) (*(volatile uint32_t *)(address))

/* --- The board provides these ---------------------------------------------------------------- */

/* Where the processor starts. It sets up a stack below __stack_end, and calls wam_run_firmware. */
void board_reset(void);

/* These are called once each, in this order, when variables have their first values. */
void board_start_clocks(void);
void board_start_uart(void);
void board_start_timer(void);

/* Both wait until the UART is ready. */
void board_put(uint8_t byte);
uint8_t board_get(void);

/* Since board_start_timer. */
int64_t board_microseconds(void);

/* The program has ended. */
_Noreturn void board_stop(int status);

/* --- wamgen provides these ------------------------------------------------------------------- */

extern char __stack_end[];

/* Sets up the variables, starts the devices, runs the program and stops the board. */
_Noreturn void wam_run_firmware(void);

/* For the handler of an exception that nothing expects. It says so, and stops the board. */
_Noreturn void wam_report_fault(void);

#endif
