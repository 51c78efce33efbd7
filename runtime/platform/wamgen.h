/* Prolog inside a C or C++ program. Link with the library that came with this header, and with -lm.
 *
 * An engine is used by one thread at a time; only wamgen_interrupt may be called from anywhere.
 * Text is UTF-8.
 */
#ifndef WAMGEN_H
#define WAMGEN_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct wamgen_engine wamgen_engine;

/* A term lasts until wamgen_close. One that is made or reached while a solution is on offer lasts
 * only until wamgen_next, and one inside a predicate's function until that returns.
 *
 * Zero is no term. A function that cannot make a term returns it, every function accepts it, and the
 * next wamgen_query or wamgen_next reports the cause. */
typedef intptr_t wamgen_term;

typedef enum wamgen_result {
    WAMGEN_FALSE,         /* there is no further solution */
    WAMGEN_TRUE,
    WAMGEN_EXCEPTION,     /* see wamgen_exception and wamgen_message */
    WAMGEN_INTERRUPTED,
    WAMGEN_OUT_OF_MEMORY,
    WAMGEN_HALTED,        /* see wamgen_exit_status; the engine runs no more */
    WAMGEN_REFUSED        /* the call was out of turn or its argument was bad; see wamgen_message */
} wamgen_result;

/* ---- Engines ---- */

/* A predicate in C succeeds once or fails. It may not start a query. */
typedef bool wamgen_function(wamgen_engine *engine, const wamgen_term *arguments, void *data);

typedef struct wamgen_predicate {
    const char *name;
    size_t arity;
    wamgen_function *function;
    void *data;
} wamgen_predicate;

/* A field that is zero has its default. */
typedef struct wamgen_options {
    size_t memory_limit; /* in bytes; the default is what --memory said */
    /* Gets what is written to standard output (1) and standard error (2). */
    void (*write)(void *data, int stream, const char *bytes, size_t size);
    void *write_data;
    /* These are defined before the program's directives run. */
    const wamgen_predicate *predicates;
    size_t predicate_count;
} wamgen_options;

/* Starts the program that is in the library, and runs its directives. Options may be NULL. Returns NULL
 * if memory is short or a predicate cannot be defined. A board has one engine at a time. */
wamgen_engine *wamgen_create(const wamgen_options *options);
void wamgen_destroy(wamgen_engine *engine);

/* These two begin with wamgen_close. The image is copied, and its directives are run. */
wamgen_result wamgen_define(wamgen_engine *engine, const wamgen_predicate *predicate);
wamgen_result wamgen_load_image(wamgen_engine *engine, const void *image, size_t size);

/* Stops the query in progress, if there is one. Safe in another thread or a signal handler. */
void wamgen_interrupt(wamgen_engine *engine);

/* ---- Queries ---- */

/* Looks for the first solution of a goal, and then for each later one. */
wamgen_result wamgen_query(wamgen_engine *engine, wamgen_term goal);
wamgen_result wamgen_next(wamgen_engine *engine);
/* Cuts the query, runs its clean-up goals and frees all terms. WAMGEN_TRUE unless one of them threw. */
wamgen_result wamgen_close(wamgen_engine *engine);

/* The ball of the last result, if that was WAMGEN_EXCEPTION. */
wamgen_term wamgen_exception(wamgen_engine *engine);
/* A sentence about the last result, copied as by wamgen_get_name. */
size_t wamgen_message(wamgen_engine *engine, char *buffer, size_t size);
int wamgen_exit_status(wamgen_engine *engine);

/* ---- Making terms ---- */

wamgen_term wamgen_variable(wamgen_engine *engine);
wamgen_term wamgen_atom(wamgen_engine *engine, const char *name);
/* The length is in bytes, so the text may have zeros in it. */
wamgen_term wamgen_string(wamgen_engine *engine, const char *text, size_t length);
wamgen_term wamgen_integer(wamgen_engine *engine, int64_t value);
wamgen_term wamgen_float(wamgen_engine *engine, double value);
wamgen_term wamgen_compound(wamgen_engine *engine, const char *name, size_t arity, const wamgen_term *arguments);
wamgen_term wamgen_list(wamgen_engine *engine, size_t length, const wamgen_term *items);

/* Reads a term, which needs no full stop. Only a program that calls this links the reader in. */
wamgen_term wamgen_parse(wamgen_engine *engine, const char *text);
/* The variable of this name in the text that was parsed last. */
wamgen_term wamgen_named(wamgen_engine *engine, const char *name);

/* A unification that fails binds nothing. */
bool wamgen_unify(wamgen_engine *engine, wamgen_term left, wamgen_term right);
/* For a predicate's function: return wamgen_throw(engine, ball); */
bool wamgen_throw(wamgen_engine *engine, wamgen_term ball);

/* ---- Reading terms ---- */

typedef enum wamgen_type {
    WAMGEN_NO_TERM,
    WAMGEN_VARIABLE,
    WAMGEN_ATOM,        /* the empty list is the atom [] */
    WAMGEN_INTEGER,
    WAMGEN_BIG_INTEGER, /* does not fit int64_t */
    WAMGEN_FLOAT,
    WAMGEN_COMPOUND,    /* any other list is '.'(Head, Tail) */
    WAMGEN_STRING
} wamgen_type;

wamgen_type wamgen_type_of(wamgen_engine *engine, wamgen_term term);
/* Whether the term has this name and arity. That of an atom is zero. */
bool wamgen_is(wamgen_engine *engine, wamgen_term term, const char *name, size_t arity);

/* These are false for a term of another type, except that an integer can be read as a float. */
bool wamgen_get_integer(wamgen_engine *engine, wamgen_term term, int64_t *value);
bool wamgen_get_float(wamgen_engine *engine, wamgen_term term, double *value);
bool wamgen_get_list(wamgen_engine *engine, wamgen_term term, wamgen_term *head, wamgen_term *tail);

/* Copies as much as fits of the name of an atom or a compound term, or of the text of a string, and a zero.
 * Returns its whole length. */
size_t wamgen_get_name(wamgen_engine *engine, wamgen_term term, char *buffer, size_t size);
size_t wamgen_arity(wamgen_engine *engine, wamgen_term term);
/* Arguments are numbered from zero. */
wamgen_term wamgen_argument(wamgen_engine *engine, wamgen_term term, size_t index);

#ifdef __cplusplus
}
#endif

#endif
