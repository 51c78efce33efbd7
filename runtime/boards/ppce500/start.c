/* The start, in supervisor mode, and the power. Whatever loads the firmware has set up the RAM, and has
 * mapped its start in the first entry of TLB1. */
#include "board.h"
#include "chip.h"

#define SET_SPR(number, value) __asm__ volatile("mtspr %0, %1" : : "n"(number), "r"(value))

enum { IVPR = 63, IVOR0 = 400, MAS0 = 624, MAS1, MAS2, MAS3, MAS7 = 944 };

/* A page has 4 to this power kilobytes. */
enum { PAGE_1_MB = 5, PAGE_64_MB = 8 };
enum { COHERENT = 0x04, UNCACHED_AND_GUARDED = 0x0a, READ_WRITE = 0x05, EXECUTE = 0x10 };

/* This turns on the floating-point unit. Until all of the RAM is mapped, the stack lies just below the
 * firmware. */
__asm__(".pushsection .reset, \"ax\"\n"
        ".global board_reset\n"
        "board_reset:\n"
        "    mfmsr 3\n"
        "    ori 3, 3, 0x2000\n"
        "    mtmsr 3\n"
        "    isync\n"
        "    lis 1, (board_reset - 16)@ha\n"
        "    addi 1, 1, (board_reset - 16)@l\n"
        "    bl board_map_memory\n"
        "    lis 1, (__stack_end - 16)@ha\n"
        "    addi 1, 1, (__stack_end - 16)@l\n"
        "    b wam_run_firmware\n"
        ".balign 16\n"
        "exception:\n"
        "    lis 1, (__stack_end - 16)@ha\n"
        "    addi 1, 1, (__stack_end - 16)@l\n"
        "    b wam_report_fault\n"
        ".popsection");

extern char exception[];

static void map(uint32_t entry, uint32_t address, uint32_t high_bits, uint32_t size, uint32_t kind, uint32_t rights) {
    const uint32_t in_tlb1 = 1 << 28, valid_and_protected = 3u << 30;
    SET_SPR(MAS0, in_tlb1 | entry << 16);
    SET_SPR(MAS1, valid_and_protected | size << 8);
    SET_SPR(MAS2, address | kind);
    SET_SPR(MAS3, address | rights);
    SET_SPR(MAS7, high_bits);
    __asm__ volatile("isync\n tlbwe\n isync" ::: "memory");
}

void board_map_memory(void) {
    map(0, 0, 0, PAGE_64_MB, COHERENT, READ_WRITE | EXECUTE);
    map(1, DEVICES, DEVICES_HIGH_BITS, PAGE_1_MB, UNCACHED_AND_GUARDED, READ_WRITE);
    SET_SPR(IVPR, (uintptr_t)exception & 0xffff0000);
    __asm__ volatile(".irp n, 0, 1, 2, 3, 4, 5, 6, 7, 8, 10, 11, 12, 13, 14, 15\n mtspr %0 + \\n, %1\n .endr"
                     : : "n"(IVOR0), "r"((uintptr_t)exception & 0xffff));
}

/* Pins at reset fix them. */
void board_start_clocks(void) {}

/* The first general-purpose pin turns the power off. */
void board_stop(int status) {
    enum { DIRECTION = 0, DATA = 8 };
    const uint32_t first_pin = 1u << 31;
    (void)status;
    REGISTER(GPIO_ADDRESS + DIRECTION) = first_pin;
    for (;;) REGISTER(GPIO_ADDRESS + DATA) = first_pin;
}
