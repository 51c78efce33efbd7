/* The platform layer for POSIX systems. */
#define _DEFAULT_SOURCE 1
#define _FILE_OFFSET_BITS 64
#include "platform.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <termios.h>
#include <time.h>
#include <unistd.h>

void *wam_reserve(uintptr_t size) {
    void *area = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    return area == MAP_FAILED ? NULL : area;
}

void wam_release(void *area, uintptr_t size) {
    munmap(area, size);
}

void wam_discard(void *start, uintptr_t size) {
    uintptr_t mask = (uintptr_t)sysconf(_SC_PAGESIZE) - 1;
    uintptr_t first = ((uintptr_t)start + mask) & ~mask, end = ((uintptr_t)start + size) & ~mask;
    if (first < end) madvise((void *)first, end - first, MADV_DONTNEED);
}

void *wam_allocate(uintptr_t size) {
    return malloc(size);
}

void wam_free(void *block) {
    free(block);
}

void wam_free_all(void) {}

static int32_t last_error(void) {
    switch (errno) {
    case ENOENT: case ENOTDIR: case ENAMETOOLONG: return WAM_NOT_FOUND;
    case EACCES: case EPERM: case EROFS: case EISDIR: return WAM_NOT_PERMITTED;
    case EINTR: return WAM_INTERRUPTED;
    case EPIPE: return WAM_CLOSED_PIPE;
    default: return WAM_FAILED;
    }
}

/* Another process may have made a shared descriptor non-blocking. */
static bool became_ready(int32_t descriptor, short event) {
    struct pollfd waited = {descriptor, event, 0};
    return errno == EAGAIN && poll(&waited, 1, -1) > 0;
}

int32_t wam_open(void *context, const char *path, int32_t mode) {
    struct wam_host *host = context;
    if (host) return host->open(host, path, mode);
    int flags = mode == WAM_FOR_READING ? O_RDONLY : O_WRONLY | O_CREAT | (mode == WAM_FOR_WRITING ? O_TRUNC : O_APPEND);
    int descriptor = open(path, flags | O_CLOEXEC, 0666);
    if (descriptor < 0) return last_error();
    struct stat status;
    if (fstat(descriptor, &status) == 0 && S_ISDIR(status.st_mode)) {
        close(descriptor);
        return WAM_NOT_PERMITTED;
    }
    return descriptor;
}

int32_t wam_close(void *context, int32_t descriptor) {
    struct wam_host *host = context;
    if (host) return host->close(host, descriptor);
    return close(descriptor) == 0 ? 0 : last_error();
}

intptr_t wam_read(void *context, int32_t descriptor, uint8_t *buffer, intptr_t size) {
    struct wam_host *host = context;
    if (host) return host->read(host, descriptor, buffer, size);
    for (;;) {
        ssize_t count = read(descriptor, buffer, (size_t)size);
        if (count >= 0) return count;
        if (!became_ready(descriptor, POLLIN)) return last_error();
    }
}

intptr_t wam_write(void *context, int32_t descriptor, const uint8_t *buffer, intptr_t size) {
    struct wam_host *host = context;
    if (host) return host->write(host, descriptor, buffer, size);
    for (intptr_t done = 0; done < size;) {
        ssize_t count = write(descriptor, buffer + done, (size_t)(size - done));
        if (count >= 0) done += count;
        else if (!became_ready(descriptor, POLLOUT) && errno != EINTR) return last_error();
    }
    return size;
}

int64_t wam_seek(void *context, int32_t descriptor, int64_t offset, int32_t origin) {
    struct wam_host *host = context;
    if (host) return host->seek(host, descriptor, offset, origin);
    off_t position = lseek(descriptor, offset, origin == WAM_FROM_START ? SEEK_SET : origin == WAM_FROM_HERE ? SEEK_CUR : SEEK_END);
    return position >= 0 ? position : last_error();
}

bool wam_is_terminal(void *context, int32_t descriptor) {
    struct wam_host *host = context;
    return host ? host->is_terminal(host, descriptor) : isatty(descriptor) == 1;
}

int32_t wam_read_key(void *context) {
    struct termios usual, raw;
    if (!wam_is_terminal(context, 0) || tcgetattr(0, &usual) != 0) return 0;
    raw = usual;
    raw.c_lflag &= ~(tcflag_t)(ICANON | ECHO | ISIG);
    raw.c_cc[VMIN] = 1;
    raw.c_cc[VTIME] = 0;
    tcsetattr(0, TCSANOW, &raw);
    uint8_t key = 0;
    ssize_t count = read(0, &key, 1);
    tcsetattr(0, TCSANOW, &usual);
    return count == 1 && key != usual.c_cc[VEOF] && key != usual.c_cc[VINTR] ? key : WAM_FAILED;
}

int64_t wam_clock(int32_t which) {
    struct timespec now = {0, 0};
    clock_gettime(which == WAM_PROCESSOR_TIME ? CLOCK_THREAD_CPUTIME_ID : CLOCK_REALTIME, &now);
    return (int64_t)now.tv_sec * 1000000 + now.tv_nsec / 1000;
}
