/* Templates for helper.rs, one to a paragraph. */

static inline $U ir_umulh$N($U a, $U b) {
#if $N < 64
    return ($U)((uint64_t)a * b >> $N);
#elif defined __SIZEOF_INT128__
    return ($U)((__uint128_t)a * b >> 64);
#else
    $U cross = (a >> 32) * (uint32_t)b + ((a & UINT32_MAX) * (uint32_t)b >> 32);
    $U other = (uint32_t)a * (b >> 32) + (uint32_t)cross;
    return (a >> 32) * (b >> 32) + (cross >> 32) + (other >> 32);
#endif
}

static inline $U ir_sdiv$N($U a, $U b) {
    return b == 0 || b == UINT$N_MAX ? ($U)(1u * a * b) : ($U)(($S)a / ($S)b);
}

static inline $U ir_srem$N($U a, $U b) {
    return b == 0 ? a : b == UINT$N_MAX ? 0 : ($U)(($S)a % ($S)b);
}

static inline $U ir_udiv$N($U a, $U b) {
    return b == 0 ? 0 : a / b;
}

static inline $U ir_urem$N($U a, $U b) {
    return b == 0 ? a : a % b;
}

static inline $U ir_clz$N($U a) {
#ifdef __GNUC__
    return a == 0 ? $N : __builtin_clzll(a) - (64 - $N);
#else
    $U count = $N;
    for (; a != 0; a >>= 1) count--;
    return count;
#endif
}

static inline $U ir_ctz$N($U a) {
#ifdef __GNUC__
    return a == 0 ? $N : __builtin_ctzll(a);
#else
    $U count = $N;
    for (; a != 0; a <<= 1) count--;
    return count;
#endif
}

static inline $U ir_popcount$N($U a) {
#ifdef __GNUC__
    return __builtin_popcountll(a);
#else
    $U count = 0;
    for (; a != 0; a &= a - 1) count++;
    return count;
#endif
}

static inline bool ir_checked_sadd$N($U a, $U b, $U *result) {
#ifdef __GNUC__
    return __builtin_add_overflow(($S)a, ($S)b, ($S *)result);
#else
    *result = ($U)(1u * a + b);
    return ($S)b < 0 ? ($S)a < INT$N_MIN - ($S)b : ($S)a > INT$N_MAX - ($S)b;
#endif
}

static inline bool ir_checked_ssub$N($U a, $U b, $U *result) {
#ifdef __GNUC__
    return __builtin_sub_overflow(($S)a, ($S)b, ($S *)result);
#else
    *result = ($U)(1u * a - b);
    return ($S)b < 0 ? ($S)a > INT$N_MAX + ($S)b : ($S)a < INT$N_MIN + ($S)b;
#endif
}

static inline bool ir_checked_smul$N($U a, $U b, $U *result) {
#ifdef __GNUC__
    return __builtin_mul_overflow(($S)a, ($S)b, ($S *)result);
#else
    *result = ($U)(1u * a * b);
    if (b == UINT$N_MAX) return ($S)a == INT$N_MIN;
    return b != 0 && ($S)(1u * a * b) / ($S)b != ($S)a;
#endif
}

static inline bool ir_checked_uadd$N($U a, $U b, $U *result) {
#ifdef __GNUC__
    return __builtin_add_overflow(a, b, result);
#else
    *result = ($U)(1u * a + b);
    return a > UINT$N_MAX - b;
#endif
}

static inline bool ir_checked_usub$N($U a, $U b, $U *result) {
#ifdef __GNUC__
    return __builtin_sub_overflow(a, b, result);
#else
    *result = ($U)(1u * a - b);
    return a < b;
#endif
}

static inline bool ir_checked_umul$N($U a, $U b, $U *result) {
#ifdef __GNUC__
    return __builtin_mul_overflow(a, b, result);
#else
    *result = ($U)(1u * a * b);
    return b != 0 && a > UINT$N_MAX / b;
#endif
}

static inline $U ir_ftos$N(double a) {
    if (a != a) return 0;
    return ($U)(a <= INT$N_MIN ? INT$N_MIN : a >= 0x1p$N / 2 ? INT$N_MAX : ($S)a);
}

static inline $U ir_ftou$N(double a) {
    return a >= 0x1p$N ? UINT$N_MAX : a > 0 ? ($U)a : 0;
}

static inline double ir_float_from_bits$N($U a) {
    return (union { $U bits; double value; }){.bits = a}.value;
}

static inline $U ir_float_to_bits$N(double a) {
    return (union { $U bits; double value; }){.value = a}.bits;
}
