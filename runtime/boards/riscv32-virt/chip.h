/* Where the devices are, and their clocks. */
#define UART_ADDRESS 0x10000000
#define UART_HZ 3686400
#define MTIME_ADDRESS 0x0200bff8
#define MTIME_MHZ 10
#define POWER_ADDRESS 0x00100000
