/* The LM3S6965. */

MEMORY {
    flash (rx) : ORIGIN = 0x00000000, LENGTH = 256K
    ram (rw)   : ORIGIN = 0x20000000, LENGTH = 64K
}

__stack_bytes = 4K;

INCLUDE sections.ld
