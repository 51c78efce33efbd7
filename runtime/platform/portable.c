/* The part of the platform layer that is the same everywhere. */
#include "platform.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* An empty block may have no address, which the C library does not allow. */

void wam_copy(void *to, const void *from, uintptr_t size) {
    if (size > 0) memmove(to, from, size);
}

void wam_clear(void *start, uintptr_t size) {
    if (size > 0) memset(start, 0, size);
}

int32_t wam_compare(const void *a, const void *b, uintptr_t size) {
    return size > 0 ? memcmp(a, b, size) : 0;
}

intptr_t wam_format_float(char *buffer, intptr_t size, double value, int32_t style, int32_t digits) {
    switch (style) {
    case 'e': return snprintf(buffer, (size_t)size, "%.*e", (int)digits, value);
    case 'f': return snprintf(buffer, (size_t)size, "%.*f", (int)digits, value);
    default: return snprintf(buffer, (size_t)size, "%.*g", (int)digits, value);
    }
}

double wam_parse_float(const char *text) {
    return strtod(text, NULL);
}
