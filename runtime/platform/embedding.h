/* What the two halves of the C API share, and the exports of the machine's embedding/ folder. */
#ifndef WAM_EMBEDDING_H
#define WAM_EMBEDDING_H

#include "machine.h"
#include "wamgen.h"

/* A term that is good until the engine next runs. */
typedef uintptr_t wam_word;

enum { WAM_SOLVE, WAM_DEFINE, WAM_RUN_STEPS, WAM_NEXT, WAM_CLOSE, WAM_SUCCEED, WAM_FAIL, WAM_THROW };
enum { WAM_HALTED, WAM_IDLE, WAM_SOLUTION, WAM_FAILURE, WAM_EXCEPTION, WAM_ABORTED, WAM_NO_MEMORY, WAM_CALL };

struct wam_report {
    wam_word term, sentence;
    intptr_t number;
    int32_t event;
};

struct wam_view {
    int64_t integer;
    double real;
    wam_word term;
    const char *name;
    uintptr_t length;
    const wam_word *parts;
    uintptr_t count;
    int32_t kind; /* one less than the wamgen_type */
};

bool wam_start(void *state, struct wam_launch *launch);
void wam_resume(void *state, int32_t command, wam_word term, struct wam_report *report);
void wam_stop(void *state);
void wam_inspect(void *state, wam_word term, struct wam_view *view);
bool wam_unify(void *state, wam_word left, wam_word right);
bool wam_make_variable(void *state, wam_word *term);
bool wam_make_atom(void *state, const char *text, uintptr_t length, wam_word *term);
bool wam_make_integer(void *state, int64_t value, wam_word *term);
bool wam_make_float(void *state, double value, wam_word *term);
bool wam_make_compound(void *state, wam_word name, intptr_t arity, wam_word *term, wam_word **arguments);
bool wam_parse(void *state, const char *text, uintptr_t length, wam_word *term, wam_word *variables);
void wam_load_image(void *state, const void *bytes, uintptr_t length, const char **problem);
bool wam_hold(void *state, wam_word term, wamgen_term *handle);
bool wam_held(void *state, wamgen_term handle, wam_word *term);
bool wam_is_raising(void *state);

struct wam_definition {
    wamgen_function *function;
    void *data;
};

struct wamgen_engine {
    struct wam_host host; /* first, so that a pointer to it is one to the engine */
    struct wam_launch launch;
    struct wam_report report;
    void *state;
    void (*write)(void *data, int stream, const char *bytes, size_t size);
    void *write_data;
    struct wam_definition *definitions;
    size_t definition_count;
    const char *refusal;   /* why the last result was WAMGEN_REFUSED */
    wamgen_term variables; /* of the text that was parsed last */
    wamgen_term ball;      /* what the running function throws */
    bool is_throwing;
};

/* Copies as much as fits, and a zero. */
size_t wam_copy_text(const char *text, size_t length, char *buffer, size_t size);

#endif
