/* The STM32F405RG. Its 64 KB of core-coupled memory are left unused. */

MEMORY {
    flash (rx) : ORIGIN = 0x08000000, LENGTH = 1M
    ram (rw)   : ORIGIN = 0x20000000, LENGTH = 128K
}

__stack_bytes = 8K;

INCLUDE sections.ld
