#include <stdbool.h>
#include <stdint.h>

_Static_assert((int32_t)0xffffffffu == -1 && (-8 >> 1) == -4, "two's complement is needed");

/* An address is an integer. Any type may be read from memory that another type wrote. */
#ifdef __GNUC__
#define IR_AT(type, alignment, address) \
    (((struct ir_##type##_##alignment *)(uintptr_t)(address))->value)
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
#define LOAD(type, address) IR_AT(type, aligned, address)
#define STORE(type, address, x) (IR_AT(type, aligned, address) = (x))
#define LOAD_UNALIGNED(type, address) IR_AT(type, packed, address)
#define STORE_UNALIGNED(type, address, x) (IR_AT(type, packed, address) = (x))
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
#define LOAD(type, address) \
    (*(type *)ir_copy(&(type){0}, (const void *)(uintptr_t)(address), sizeof(type)))
#define STORE(type, address, x) ir_copy((void *)(uintptr_t)(address), &(type){x}, sizeof(type))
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
