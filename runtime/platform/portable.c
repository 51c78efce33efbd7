/* The part of the platform layer that is the same everywhere. */
#define _DEFAULT_SOURCE 1
#include "platform.h"

#if __STDC_HOSTED__
#include <locale.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#else
#define memmove __builtin_memmove
#define memset __builtin_memset
#define memcmp __builtin_memcmp
#endif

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

/* The standard files convert floats themselves. The rest is for descriptions that have older copies. */
#if __STDC_HOSTED__

/* A program that embeds an engine may have chosen a locale with a decimal comma. */
#ifdef __unix__
#define WAM_IN_C_LOCALE(statement) do { \
        locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0), usual = uselocale(plain); \
        statement; \
        uselocale(usual); \
        if (plain) freelocale(plain); \
    } while (0)
#else
#define WAM_IN_C_LOCALE(statement) statement
#endif

intptr_t wam_format_float(char *buffer, intptr_t size, double value, int32_t style, int32_t digits) {
    const char *format = style == 'e' ? "%.*e" : style == 'f' ? "%.*f" : "%.*g";
    int length;
    WAM_IN_C_LOCALE(length = snprintf(buffer, (size_t)size, format, (int)digits, value));
    return length;
}

double wam_parse_float(const char *text) {
    double value;
    WAM_IN_C_LOCALE(value = strtod(text, NULL));
    return value;
}

#endif

uintptr_t wam_thread(void) {
#ifdef __unix__
    static _Atomic uintptr_t count;
    static _Thread_local uintptr_t own;
    if (own == 0) own = ++count;
    return own;
#else
    return 1;
#endif
}
