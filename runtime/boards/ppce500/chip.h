/* Where the devices are, and their clocks. They have 36-bit addresses, which start.c maps to DEVICES. */
#define DEVICES 0xe0000000
#define DEVICES_HIGH_BITS 0xf
#define UART_ADDRESS (DEVICES + 0x4500)
#define UART_HZ 400000000
#define GPIO_ADDRESS (DEVICES + 0xff000)
#define TIME_BASE_MHZ 400
