/* Writing for an engine that does not own its process. A closed pipe or a file that is too large is
 * then an error like any other: it neither halts the engine nor sends the host a signal. */
#define _DEFAULT_SOURCE 1
#include "platform.h"

#include <stddef.h>

#ifdef __unix__
#include <signal.h>
#include <time.h>

static intptr_t write_without_signals(int32_t descriptor, const uint8_t *buffer, intptr_t size) {
    sigset_t ours, usual, earlier;
    sigemptyset(&ours);
    sigaddset(&ours, SIGPIPE);
    sigaddset(&ours, SIGXFSZ);
    pthread_sigmask(SIG_BLOCK, &ours, &usual);
    /* One that is pending already is the host's. */
    if ((sigismember(&usual, SIGPIPE) || sigismember(&usual, SIGXFSZ)) && sigpending(&earlier) == 0) {
        if (sigismember(&earlier, SIGPIPE)) sigdelset(&ours, SIGPIPE);
        if (sigismember(&earlier, SIGXFSZ)) sigdelset(&ours, SIGXFSZ);
    }
    intptr_t count = wam_write(NULL, descriptor, buffer, size);
    if (count < 0) sigtimedwait(&ours, NULL, &(struct timespec){0, 0});
    pthread_sigmask(SIG_SETMASK, &usual, NULL);
    return count;
}
#else
static intptr_t write_without_signals(int32_t descriptor, const uint8_t *buffer, intptr_t size) {
    return wam_write(NULL, descriptor, buffer, size);
}
#endif

intptr_t wam_write_as_guest(int32_t descriptor, const uint8_t *buffer, intptr_t size) {
    intptr_t count = write_without_signals(descriptor, buffer, size);
    return count == WAM_CLOSED_PIPE ? WAM_FAILED : count;
}
