/* Makes an emulator's processor time count work: one microsecond for each basic block that it runs.
 * Compile the generated C with -fsanitize-coverage=trace-pc, and link with --wrap for each function here. */
#include <stdint.h>

#include "platform.h"

/* What the C library copies, clears or compares in about the time of a block. */
#define BYTES_IN_A_STEP 16

static int64_t work;

void __sanitizer_cov_trace_pc(void) { work++; }

int64_t __wrap_wam_clock(int32_t which) { return which == WAM_PROCESSOR_TIME ? work : 0; }

void __real_wam_copy(void *to, const void *from, uintptr_t size);
void __wrap_wam_copy(void *to, const void *from, uintptr_t size) {
    work += size / BYTES_IN_A_STEP;
    __real_wam_copy(to, from, size);
}

void __real_wam_clear(void *start, uintptr_t size);
void __wrap_wam_clear(void *start, uintptr_t size) {
    work += size / BYTES_IN_A_STEP;
    __real_wam_clear(start, size);
}

int32_t __wrap_wam_compare(const unsigned char *a, const unsigned char *b, uintptr_t size) {
    uintptr_t same = 0;
    while (same < size && a[same] == b[same]) same++;
    work += same / BYTES_IN_A_STEP;
    return same == size ? 0 : a[same] - b[same];
}
