/* What compilers and plain arithmetic need of a C library, for a board that has none. */
#include <stddef.h>
#include <stdint.h>

/* --- Memory. The volatile pointers keep a loop from being turned into a call of itself. ------- */

void *memmove(void *to, const void *from, size_t size) {
    volatile uint8_t *target = to;
    const uint8_t *source = from;
    if ((uintptr_t)to < (uintptr_t)from) {
        for (size_t i = 0; i < size; i++) target[i] = source[i];
    } else {
        while (size-- > 0) target[size] = source[size];
    }
    return to;
}

void *memcpy(void *to, const void *from, size_t size) {
    return memmove(to, from, size);
}

void *memset(void *start, int byte, size_t size) {
    volatile uint8_t *target = start;
    while (size-- > 0) target[size] = (uint8_t)byte;
    return start;
}

int memcmp(const void *a, const void *b, size_t size) {
    const uint8_t *left = a, *right = b;
    for (size_t i = 0; i < size; i++) {
        if (left[i] != right[i]) return left[i] - right[i];
    }
    return 0;
}

size_t strlen(const char *text) {
    const volatile char *end = text;
    while (*end) end++;
    return (size_t)(end - text);
}

/* --- Rounding, scaling and square roots, which IEEE 754 makes exact -------------------------- */

union binary64 {
    double value;
    uint64_t bits;
};

enum { MANTISSA_BITS = 52, EXPONENT_BIAS = 1023 };

static double power_of_two(int exponent) {
    return (union binary64){.bits = (uint64_t)(exponent + EXPONENT_BIAS) << MANTISSA_BITS}.value;
}

static int exponent_of(double x) {
    return (int)((union binary64){x}.bits >> MANTISSA_BITS & 0x7ff) - EXPONENT_BIAS;
}

double floor(double x) {
    int exponent = exponent_of(x);
    if (exponent >= MANTISSA_BITS || x == 0) return x;
    if (exponent < 0) return x < 0 ? -1 : 0;
    uint64_t fraction = ((uint64_t)1 << (MANTISSA_BITS - exponent)) - 1;
    double whole = (union binary64){.bits = (union binary64){x}.bits & ~fraction}.value;
    return whole > x ? whole - 1 : whole;
}

double ldexp(double x, int exponent) {
    /* A step down is short, so that only the last can leave the normal numbers, and round. */
    enum { UP = 1023, DOWN = -1022, SHORT = DOWN + MANTISSA_BITS + 1 };
    for (int steps = 0; steps < 3 && (exponent > UP || exponent < DOWN); steps++) {
        int step = exponent > 0 ? UP : SHORT;
        x *= power_of_two(step);
        exponent -= step;
    }
    return x * power_of_two(exponent > UP ? UP : exponent < DOWN ? DOWN : exponent);
}

/* Also for a number that is not normal. */
static int highest_bit(double x) {
    return exponent_of(x) > -EXPONENT_BIAS ? exponent_of(x) : exponent_of(x * 0x1p64) - 64;
}

/* A bit at a time, with one more than a double has. A root is never just midway, so that one decides. */
double sqrt(double x) {
    if (x < 0) return __builtin_nan("");
    if (x == 0 || exponent_of(x) > EXPONENT_BIAS) return x;
    int half = highest_bit(x) >> 1;
    union binary64 square = {ldexp(x, -2 * half)};
    const uint64_t one = (uint64_t)1 << MANTISSA_BITS;
    uint64_t rest = ((square.bits & (one - 1)) | one) << (exponent_of(square.value) + 1), root = 0;
    for (uint64_t bit = 2 * one; bit > 0; bit >>= 1, rest <<= 1) {
        if (rest < 2 * root + bit) continue;
        rest -= 2 * root + bit;
        root += bit;
    }
    uint64_t exponent = (uint64_t)(half + EXPONENT_BIAS - 1) << MANTISSA_BITS;
    return (union binary64){.bits = exponent + ((root + 1) >> 1)}.value;
}

/* --- Powers, since `^` on integers cannot be had without `^` on floats ----------------------- */

/* A sum of two doubles, which has twice the precision. Its arithmetic needs each operation rounded. */
#if defined __GNUC__ && !defined __clang__
#pragma GCC optimize("fp-contract=off")
#endif
typedef struct {
    double high, low;
} wide;

static wide exact_sum(double a, double b) {
    double sum = a + b, from_b = sum - a;
    return (wide){sum, (a - (sum - from_b)) + (b - from_b)};
}

static wide halves(double a) {
    double spread = a * (0x1p27 + 1), high = spread - (spread - a);
    return (wide){high, a - high};
}

static wide add(wide a, wide b) {
    wide sum = exact_sum(a.high, b.high);
    return exact_sum(sum.high, sum.low + a.low + b.low);
}

static wide multiply(wide a, wide b) {
    wide x = halves(a.high), y = halves(b.high);
    double product = a.high * b.high;
    double lost = ((x.high * y.high - product) + x.high * y.low + x.low * y.high) + x.low * y.low;
    return exact_sum(product, lost + a.high * b.low + a.low * b.high);
}

static wide divide(wide a, wide b) {
    double first = a.high / b.high;
    return exact_sum(first, add(a, multiply(b, (wide){-first, 0})).high / b.high);
}

static const wide LN_2 = {0x1.62e42fefa39efp-1, 0x1.abc9e3b39803fp-56};

/* Enough for either series to reach the precision of a wide number. */
enum { TERMS = 22 };

/* Near 1, the logarithm of m is twice the inverse hyperbolic tangent of (m - 1) / (m + 1). */
static wide logarithm(double x) {
    int exponent = highest_bit(x);
    if (ldexp(x, -exponent) > 1.414) exponent++;
    double m = ldexp(x, -exponent);
    wide ratio = divide((wide){m - 1, 0}, exact_sum(m, 1)), square = multiply(ratio, ratio), sum = {0, 0};
    for (int n = TERMS; n >= 0; n--) sum = add(multiply(sum, square), divide((wide){2, 0}, (wide){2 * n + 1, 0}));
    return add(multiply(sum, ratio), multiply(LN_2, (wide){exponent, 0}));
}

static double exponential(wide x) {
    double twos = floor(x.high / LN_2.high + 0.5);
    wide rest = add(x, multiply(LN_2, (wide){-twos, 0})), sum = {1, 0};
    for (int n = TERMS; n > 0; n--) sum = add((wide){1, 0}, divide(multiply(sum, rest), (wide){n, 0}));
    return ldexp(sum.high, (int)twos);
}

double pow(double x, double y) {
    /* Beyond this logarithm, any result overflows or is zero. */
    const double out_of_range = 800, infinity = __builtin_inf();
    if (y == 0 || x == 1) return 1;
    if (x != x || y != y) return x + y;
    if (y == 2) return x * x;
    if ((union binary64){x}.bits >> 63) {
        if (floor(y) != y && x != 0 && x != -infinity) return __builtin_nan("");
        return floor(y) == y && floor(y / 2) != y / 2 ? -pow(-x, y) : pow(-x, y);
    }
    wide exponent = x == 0 ? (wide){-infinity, 0} : x == infinity ? (wide){infinity, 0} : logarithm(x);
    if (exponent.high * y > out_of_range) return infinity;
    if (exponent.high * y < -out_of_range) return 0;
    return exponential(multiply(exponent, (wide){y, 0}));
}
