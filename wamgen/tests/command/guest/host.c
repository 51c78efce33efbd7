/* A host with habits of its own. The argument names the part to run. */
#define _DEFAULT_SOURCE 1
#include "wamgen.h"

#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/time.h>
#include <unistd.h>
#include <fcntl.h>

#define CHECK(test) ((test) ? (void)0 : (fprintf(stderr, "line %d: %s\n", __LINE__, #test), exit(1)))

static wamgen_engine *engine;
static volatile sig_atomic_t ticks;
static int input[2];

static wamgen_result ask(const char *goal) {
    wamgen_result result = wamgen_query(engine, wamgen_parse(engine, goal));
    wamgen_close(engine);
    return result;
}

/* Without SA_RESTART, so that each tick ends a wait. */
static void set_timer(void (*handler)(int), long microseconds) {
    struct sigaction action = {.sa_handler = handler};
    struct itimerval timer = {{0, microseconds}, {0, microseconds}};
    CHECK(sigaction(SIGALRM, &action, NULL) == 0 && setitimer(ITIMER_REAL, &timer, NULL) == 0);
}

static void feed_in_the_end(int number) {
    (void)number;
    if (++ticks == 50 && write(input[1], "late.\n", 6) != 6) _exit(1);
}

static void open_in_the_end(int number) {
    (void)number;
    if (++ticks == 50 && write(open("fifo", O_RDWR), "later.\n", 7) != 7) _exit(1);
}

static void timer(void) {
    set_timer(feed_in_the_end, 1000);
    CHECK(ask("read(X), X == late") == WAMGEN_TRUE);
    CHECK(mkfifo("fifo", 0600) == 0);
    set_timer(open_in_the_end, 1000);
    ticks = 0;
    CHECK(ask("open(fifo, read, S), read(S, X), X == later") == WAMGEN_TRUE);
    set_timer(SIG_IGN, 0);
}

static void stop_the_query(int number) {
    (void)number;
    wamgen_interrupt(engine);
}

static void interrupt(void) {
    set_timer(stop_the_query, 20000);
    CHECK(ask("read(_)") == WAMGEN_INTERRUPTED);
    set_timer(SIG_IGN, 0);
    CHECK(ask("true") == WAMGEN_TRUE);
}

static void closed_pipe(void) {
    int output[2], usual = dup(1);
    CHECK(pipe(output) == 0 && dup2(output[1], 1) == 1 && close(output[0]) == 0);
    for (int is_ignored = 0; is_ignored < 2; is_ignored++) {
        signal(SIGPIPE, is_ignored ? SIG_IGN : SIG_DFL);
        CHECK(ask("catch((write(lost), flush_output, fail), error(io_error(_, _), _), true)") == WAMGEN_TRUE);
    }
    CHECK(ask("true") == WAMGEN_TRUE && dup2(usual, 1) == 1);
}

static void large_file(void) {
    CHECK(setrlimit(RLIMIT_FSIZE, &(struct rlimit){1000, 1000}) == 0);
    CHECK(ask("open(large, write, S), catch((tab(S, 5000), close(S), fail), error(io_error(_, _), _), true)") == WAMGEN_TRUE);
}

static void *work(void *goal) {
    CHECK(ask(goal) == WAMGEN_TRUE);
    return NULL;
}

static void threads(void) {
    char *goals[] = {
        "repeat, statistics(runtime, [T, _]), T > 50, !, nb_setval(before, T)",
        "statistics(runtime, [T, Since]), nb_getval(before, B), T >= B, Since >= 0, cputime * 1000 >= B",
    };
    for (int i = 0; i < 2; i++) {
        pthread_t thread;
        CHECK(pthread_create(&thread, NULL, work, goals[i]) == 0 && pthread_join(thread, NULL) == 0);
    }
}

int main(int argc, char **argv) {
    const struct { const char *name; void (*run)(void); } parts[] = {
        {"timer", timer}, {"interrupt", interrupt}, {"pipe", closed_pipe}, {"size", large_file}, {"threads", threads},
    };
    CHECK(argc == 2 && pipe(input) == 0 && dup2(input[0], 0) == 0 && (engine = wamgen_create(NULL)));
    for (size_t i = 0; i < sizeof parts / sizeof *parts; i++) {
        if (strcmp(argv[1], parts[i].name) != 0) continue;
        parts[i].run();
        printf("%s passed\n", parts[i].name);
    }
    wamgen_destroy(engine);
    return 0;
}
