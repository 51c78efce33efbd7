/* The machine has only RAM. Its first part, into which the firmware is loaded, stands for flash. */

MEMORY {
    flash (rx) : ORIGIN = 0x00100000, LENGTH = 15M
    ram (rw)   : ORIGIN = 0x01000000, LENGTH = 48M
}

__stack_bytes = 64K;

INCLUDE sections.ld
