/* The platform layer: all that a generated machine asks of the world, besides libm.
 *
 * portable.c suits any C library. hosted.c is the rest for a POSIX system and board.c for bare metal;
 * a port replaces board.c.
 */
#ifndef WAM_PLATFORM_H
#define WAM_PLATFORM_H

#include <stdbool.h>
#include <stdint.h>

/* What a new engine is given. */
struct wam_launch {
    const uint8_t *program; /* linked bytecode, aligned to 8 bytes */
    uintptr_t memory_limit;
    intptr_t argc;          /* as for main: the first argument is the program's name */
    char **argv;
    void *context;          /* a struct wam_host, or NULL */
};

/* The results of file operations that fail. */
enum { WAM_NOT_FOUND = -1, WAM_NOT_PERMITTED = -2, WAM_INTERRUPTED = -3, WAM_FAILED = -4, WAM_CLOSED_PIPE = -5 };
/* A signal ended the wait to open or read. The engine asks again, unless that signal interrupted it. */
enum { WAM_SIGNALLED = -6 };

enum { WAM_FOR_READING, WAM_FOR_WRITING, WAM_FOR_APPENDING };
enum { WAM_FROM_START, WAM_FROM_HERE, WAM_FROM_END };
enum { WAM_PROCESSOR_TIME, WAM_CALENDAR_TIME };

/* A program that embeds an engine takes over its files by passing one of these as the context. To
 * leave an operation to the system, it calls the function of that name below with a NULL context. */
struct wam_host {
    int32_t (*open)(struct wam_host *host, const char *path, int32_t mode);
    int32_t (*close)(struct wam_host *host, int32_t descriptor);
    intptr_t (*read)(struct wam_host *host, int32_t descriptor, uint8_t *buffer, intptr_t size);
    intptr_t (*write)(struct wam_host *host, int32_t descriptor, const uint8_t *buffer, intptr_t size);
    int64_t (*seek)(struct wam_host *host, int32_t descriptor, int64_t offset, int32_t origin);
    bool (*is_terminal)(struct wam_host *host, int32_t descriptor);
};

/* A large area that costs nothing until it is touched, or NULL. */
void *wam_reserve(uintptr_t size);
void wam_release(void *area, uintptr_t size);
/* The contents of this part of an area are no longer needed. */
void wam_discard(void *start, uintptr_t size);
/* A block aligned for any type, or NULL. */
void *wam_allocate(uintptr_t size);
void wam_free(void *block);
/* Only on a board: an engine has ended, and the whole arena is free again. */
void wam_free_all(void);

/* Descriptors 0, 1 and 2 are the standard streams. */
int32_t wam_open(void *context, const char *path, int32_t mode);
int32_t wam_close(void *context, int32_t descriptor);
/* Gives zero at the end of the file. */
intptr_t wam_read(void *context, int32_t descriptor, uint8_t *buffer, intptr_t size);
/* Writes everything, or gives an error. */
intptr_t wam_write(void *context, int32_t descriptor, const uint8_t *buffer, intptr_t size);
int64_t wam_seek(void *context, int32_t descriptor, int64_t offset, int32_t origin);
bool wam_is_terminal(void *context, int32_t descriptor);
/* One key from the terminal, without echo. Zero if standard input is no terminal. */
int32_t wam_read_key(void *context);

/* Microseconds. Processor time is that of the calling thread. */
int64_t wam_clock(int32_t which);

/* These are in system.c, and only an emulator for an operating system calls them. */
enum { WAM_NO_FILE, WAM_FILE, WAM_FOLDER };
/* Gives one of those, and the microsecond of the last change. */
int32_t wam_file_status(const char *path, int64_t *modified);
/* An absolute path without links, or NULL. */
char *wam_real_path(const char *path);
void wam_free_path(char *path);
/* Each of these two gives NULL if there is none. */
void *wam_open_folder(const char *path);
const char *wam_next_in_folder(void *folder);
void wam_close_folder(void *folder);
const char *wam_environment(const char *name);
/* Serves a request: a name that system.c knows and then its arguments, each a text that ends in
 * a zero. Gives a number, or errno negated. An answer in words goes to text. */
enum { WAM_ANSWER_BYTES = 4096 };
int64_t wam_system(const char *request, intptr_t size, char *text);
/* After so many microseconds, another thread sets *rang to 1, and keeps *limit null while it is that.
 * Gives NULL if there can be no such thread. */
void *wam_start_alarm(int64_t microseconds, uint8_t *rang, void **limit);
void wam_stop_alarm(void *alarm);

/* These are in portable.c. */
void wam_copy(void *to, const void *from, uintptr_t size);
void wam_clear(void *start, uintptr_t size);
int32_t wam_compare(const void *a, const void *b, uintptr_t size);
/* Only older descriptions use these two. */
intptr_t wam_format_float(char *buffer, intptr_t size, double value, int32_t style, int32_t digits);
double wam_parse_float(const char *text);
/* A number that no other thread has, or has had. */
uintptr_t wam_thread(void);

#endif
