/* The machine has only RAM. Its first part, into which the firmware is loaded, stands for flash. */

MEMORY {
    flash (rx) : ORIGIN = 0x80000000, LENGTH = 16M
    ram (rw)   : ORIGIN = 0x81000000, LENGTH = 48M
}

__stack_bytes = 64K;

INCLUDE sections.ld
