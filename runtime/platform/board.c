/* The platform layer for a board with no operating system: a fixed arena, and a console by
 * semihosting. A port changes wam_read, wam_write and wam_clock. With --board, serial.c has those. */
#include "platform.h"
#include "settings.h"

#include <stddef.h>

/* The arena is counted in chunks. A block starts with one, and free blocks are chained by address. */
struct chunk {
    _Alignas(8) uintptr_t length;
    struct chunk *next;
};

#ifdef WAM_ARENA
#define arena ((struct chunk *)WAM_ARENA)
#else
static struct chunk arena[WAM_MEMORY / sizeof(struct chunk)];
#endif
static struct chunk free_list;

void *wam_allocate(uintptr_t size) {
    if (free_list.length == 0) {
        arena[0] = (struct chunk){WAM_MEMORY / sizeof(struct chunk), NULL};
        free_list = (struct chunk){1, arena};
    }
    if (size > WAM_MEMORY) return NULL;
    uintptr_t length = 1 + (size + sizeof(struct chunk) - 1) / sizeof(struct chunk);
    for (struct chunk *before = &free_list, *block; (block = before->next); before = block) {
        if (block->length < length) continue;
        block->length -= length;
        if (block->length == 0) before->next = block->next;
        block += block->length;
        block->length = length;
        return block + 1;
    }
    return NULL;
}

static void merge_with_next(struct chunk *block) {
    if (block + block->length == block->next) *block = (struct chunk){block->length + block->next->length, block->next->next};
}

void wam_free(void *start) {
    if (!start) return;
    struct chunk *block = (struct chunk *)start - 1, *before = &free_list;
    while (before->next && before->next < block) before = before->next;
    block->next = before->next;
    before->next = block;
    merge_with_next(block);
    if (before != &free_list) merge_with_next(before);
}

void wam_free_all(void) {
    free_list.length = 0;
}

void *wam_reserve(uintptr_t size) {
    return wam_allocate(size);
}

void wam_release(void *area, uintptr_t size) {
    (void)size;
    wam_free(area);
}

void wam_discard(void *start, uintptr_t size) {
    (void)start, (void)size;
}

#ifndef WAM_SERIAL
#include <semihost.h>

/* The debugger's handle for a standard stream. */
static int console(int32_t descriptor) {
    static const int modes[3] = {SH_OPEN_R, SH_OPEN_W, SH_OPEN_A};
    static int handles[3];
    if (handles[descriptor] == 0) handles[descriptor] = sys_semihost_open(":tt", modes[descriptor]);
    return handles[descriptor];
}

intptr_t wam_read(void *context, int32_t descriptor, uint8_t *buffer, intptr_t size) {
    struct wam_host *host = context;
    if (host) return host->read(host, descriptor, buffer, size);
    return size - (intptr_t)sys_semihost_read(console(descriptor), buffer, (size_t)size);
}

intptr_t wam_write(void *context, int32_t descriptor, const uint8_t *buffer, intptr_t size) {
    struct wam_host *host = context;
    if (host) return host->write(host, descriptor, buffer, size);
    return sys_semihost_write(console(descriptor), buffer, (uintptr_t)size) == 0 ? size : WAM_FAILED;
}

int32_t wam_read_key(void *context) {
    (void)context;
    return 0;
}

int64_t wam_clock(int32_t which) {
    (void)which;
    return (int64_t)sys_semihost_clock() * 10000;
}

bool wam_is_terminal(void *context, int32_t descriptor) {
    struct wam_host *host = context;
    return host && host->is_terminal(host, descriptor);
}
#endif

/* There are no files, unless the host has some. */

int32_t wam_open(void *context, const char *path, int32_t mode) {
    struct wam_host *host = context;
    return host ? host->open(host, path, mode) : mode == WAM_FOR_READING ? WAM_NOT_FOUND : WAM_NOT_PERMITTED;
}

int32_t wam_close(void *context, int32_t descriptor) {
    struct wam_host *host = context;
    return host ? host->close(host, descriptor) : 0;
}

int64_t wam_seek(void *context, int32_t descriptor, int64_t offset, int32_t origin) {
    struct wam_host *host = context;
    return host ? host->seek(host, descriptor, offset, origin) : WAM_FAILED;
}
