/* Handlers end in calls that must not grow the stack. */
#if !defined __GNUC__
#error "tail dispatch needs GCC or Clang"
#elif __has_attribute(musttail)
#define TAIL __attribute__((musttail))
#define HANDLER __attribute__((noinline, aligned(32)))
#elif defined __OPTIMIZE__ && !defined __clang__
/* Flags that forbid such calls, or add code after them, must not apply to handlers. */
#pragma GCC optimize("O2", "optimize-sibling-calls", "fp-contract=off", "no-crossjumping", "no-tree-vectorize")
#define TAIL
#define HANDLER __attribute__((noinline, aligned(32), no_sanitize("address", "thread"), \
                               no_instrument_function, no_profile_instrument_function))
#else
#error "this compiler makes tail calls only with -O2: add it, or choose another dispatch form"
#endif
