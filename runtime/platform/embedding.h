/* What the two halves of the C API share. */
#ifndef WAM_EMBEDDING_H
#define WAM_EMBEDDING_H

#include "protocol.h"
#include "wamgen.h"

/* A term that is good until the engine next runs. */
typedef uintptr_t wam_word;

struct wam_definition {
    wamgen_function *function;
    void *data;
};

struct wamgen_engine {
    struct wam_host host; /* first, so that a pointer to it is one to the engine */
    struct wam_launch launch;
    struct wam_host_report report;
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

/* As wam_write, from guest.c. */
intptr_t wam_write_as_guest(int32_t descriptor, const uint8_t *buffer, intptr_t size);

/* Copies as much as fits, and a zero. */
size_t wam_copy_text(const char *text, size_t length, char *buffer, size_t size);

#endif
