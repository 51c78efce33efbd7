#include <stdbool.h>
#include <stdint.h>

_Static_assert((int32_t)0xffffffffu == -1 && (-8 >> 1) == -4, "two's complement is needed");

/* An address is an integer. Any type may be read from memory that another type wrote. */
#define IR_ADDRESS(base, offset) (void *)((char *)(uintptr_t)(base) + (offset))
#ifdef __GNUC__
#define IR_AT(type, alignment, base, offset) \
    (((struct ir_##type##_##alignment *)IR_ADDRESS(base, offset))->value)
#define IR_CELLS(type) \
    struct __attribute__((may_alias, packed)) ir_##type##_packed { type value; }; \
    struct __attribute__((may_alias, packed, \
                          aligned(sizeof(type) < sizeof(void *) ? sizeof(type) : sizeof(void *)))) \
        ir_##type##_aligned { type value; }
IR_CELLS(uint8_t);
IR_CELLS(uint16_t);
IR_CELLS(uint32_t);
IR_CELLS(uint64_t);
IR_CELLS(double);
#define LOAD(type, base, offset) IR_AT(type, aligned, base, offset)
#define STORE(type, base, offset, x) (IR_AT(type, aligned, base, offset) = (x))
#define LOAD_UNALIGNED(type, base, offset) IR_AT(type, packed, base, offset)
#define STORE_UNALIGNED(type, base, offset, x) (IR_AT(type, packed, base, offset) = (x))
#define LIKELY(condition) __builtin_expect(condition, 1)
#define UNLIKELY(condition) __builtin_expect(condition, 0)
#define UNREACHABLE() __builtin_unreachable()
#define FENCE() __asm__ __volatile__("" ::: "memory")
#define COLD __attribute__((cold, noinline))
#define LINKED_AS(name) __asm__(name)
#else
static inline void *ir_copy(void *to, const void *from, unsigned count) {
    while (count--) ((unsigned char *)to)[count] = ((const unsigned char *)from)[count];
    return to;
}
#define LOAD(type, base, offset) \
    (*(type *)ir_copy(&(type){0}, IR_ADDRESS(base, offset), sizeof(type)))
#define STORE(type, base, offset, x) \
    ir_copy(IR_ADDRESS(base, offset), &(type){x}, sizeof(type))
#define LOAD_UNALIGNED LOAD
#define STORE_UNALIGNED STORE
#define LIKELY(condition) (condition)
#define UNLIKELY(condition) (condition)
#define UNREACHABLE() for (;;) {}
static inline void ir_nothing(void) {}
#define FENCE() do { void (*volatile unknown)(void) = ir_nothing; unknown(); } while (0)
#define COLD
#define LINKED_AS(name)
#endif

/* Each float operation rounds by itself, and handlers keep their own jumps and registers. */
#if defined __GNUC__ && !defined __clang__
#pragma GCC optimize("fp-contract=off", "no-gcse", "no-crossjumping", "no-tree-vectorize")
#else
#pragma STDC FP_CONTRACT OFF
#endif

/* A general definition may make a comparison that one of its uses decides. */
#ifdef __GNUC__
#pragma GCC diagnostic ignored "-Wtype-limits"
#pragma GCC diagnostic ignored "-Wtautological-compare"
#endif
