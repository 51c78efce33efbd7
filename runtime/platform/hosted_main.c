/* Starts a built executable. */
#define _DEFAULT_SOURCE 1
#include "machine.h"
#include "settings.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static void *engine_state;

/* Nobody is reading any more, so there is nothing to say. */
static void on_closed_pipe(int number) {
    (void)number;
    _exit(2);
}

#if WAM_INTERACTIVE
static void on_interrupt(int number) {
    (void)number;
    wam_interrupt(engine_state);
}
#endif

#if defined __powerpc__ && !defined __powerpc64__ && defined __GLIBC__
/* glibc's sin and its kin use mffscrn, which a 32-bit processor runs as mffs. QEMU 7 refuses it. */
static void on_illegal_instruction(int number, siginfo_t *info, void *context) {
    enum { program_counter = 32 };
    mcontext_t *registers = ((ucontext_t *)context)->uc_mcontext.uc_regs;
    uint32_t instruction = *(const uint32_t *)registers->gregs[program_counter];
    (void)info;
    if ((instruction & 0xfc0007ff) == 0xfc00048e) {
        memcpy(&registers->fpregs.fpregs[instruction >> 21 & 31], &registers->fpregs.fpscr, 8);
        registers->gregs[program_counter] += 4;
    } else {
        signal(number, SIG_DFL);
    }
}

static void handle_illegal_instructions(void) {
    struct sigaction action = {.sa_sigaction = on_illegal_instruction, .sa_flags = SA_SIGINFO};
    sigaction(SIGILL, &action, NULL);
}
#else
static void handle_illegal_instructions(void) {}
#endif

static void handle_signals(void) {
    handle_illegal_instructions();
    signal(SIGPIPE, on_closed_pipe);
    signal(SIGXFSZ, SIG_IGN);
#if WAM_INTERACTIVE
    /* Without SA_RESTART, so that Ctrl-C also ends a wait for input. */
    struct sigaction action = {.sa_handler = on_interrupt};
    sigaction(SIGINT, &action, NULL);
#endif
}

/* A size such as 65536, 512K, 64M or 1.5GB, or zero if the text is none. */
static uintptr_t parse_size(const char *text) {
    char *unit;
    double size = strtod(text, &unit);
    const char *prefixes = "kKmMgGtT", *prefix = *unit ? strchr(prefixes, *unit) : NULL;
    if (prefix) {
        size *= (double)(1ull << (10 * ((prefix - prefixes) / 2 + 1)));
        unit += unit[1] == 'i' ? 2 : 1;
    }
    if (*unit == 'b' || *unit == 'B') unit++;
    if (*unit || !(size >= 1)) return 0;
    return size < (double)UINTPTR_MAX ? (uintptr_t)size : UINTPTR_MAX;
}

/* Takes --memory SIZE off the arguments, as far as a lone "--". */
static bool take_memory_option(struct wam_launch *launch) {
    char **kept = launch->argv + 1, **next = kept;
    for (; *next && strcmp(*next, "--") != 0; next++) {
        if (strncmp(*next, "--memory=", 9) == 0) launch->memory_limit = parse_size(*next + 9);
        else if (strcmp(*next, "--memory") == 0) launch->memory_limit = next[1] ? parse_size(*++next) : 0;
        else *kept++ = *next;
        if (launch->memory_limit == 0) return false;
    }
    while (*next) *kept++ = *next++;
    *kept = NULL;
    launch->argc = kept - launch->argv;
    return true;
}

int main(int argc, char **argv) {
    struct wam_launch launch = {wam_program, WAM_MEMORY, argc, argv, NULL};
    if (argc > 0 && !take_memory_option(&launch)) {
        fputs("Error: --memory takes a size, such as 512K, 64M or 2G\n", stderr);
        return 2;
    }
    engine_state = calloc(1, machine_state_bytes());
    if (!engine_state) {
        fputs("Error: there is not enough memory to start\n", stderr);
        return 2;
    }
    handle_signals();
    int32_t status = 2;
    machine_main(engine_state, &launch, &status);
    return status;
}
