/* Compares the functions for boards with no C library against the host's. */
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

double own_floor(double), own_ldexp(double, int), own_sqrt(double), own_pow(double, double);

static uint64_t random_bits(void) {
    static uint64_t state = 1;
    state ^= state << 13, state ^= state >> 7, state ^= state << 17;
    return state;
}

static double any_float(void) {
    static const double edges[] = {0, -0.0, 1, -1, 2, -3, 0.5, -0.5, 0x1p-1074, 1e308, INFINITY, -INFINITY};
    uint64_t bits = random_bits();
    double value;
    memcpy(&value, &bits, sizeof value);
    switch (random_bits() % 3) {
    case 0: return edges[bits % (sizeof edges / sizeof *edges)];
    case 1: return (double)(bits % 8000) / 64 - 40;
    default: return value;
    }
}

static int same(double a, double b) {
    return memcmp(&a, &b, sizeof a) == 0 || (isnan(a) && isnan(b));
}

/* The host's powers are not always the nearest either, so a few may differ in their last bit. */
int main(void) {
    int near = 0;
    for (int round = 0; round < 100000; round++) {
        double x = any_float(), y = any_float(), power = own_pow(x, y);
        int twos = (int)(random_bits() % 4400) - 2200;
        near += !same(power, pow(x, y));
        if (same(own_floor(x), floor(x)) && same(own_ldexp(x, twos), ldexp(x, twos)) && same(own_sqrt(x), sqrt(x)) &&
            (same(power, pow(x, y)) || nextafter(power, pow(x, y)) == pow(x, y)) && near < 100) continue;
        printf("%a %a %d\n", x, y, twos);
        return 1;
    }
    return 0;
}
