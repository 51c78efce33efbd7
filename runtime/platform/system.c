/* What a POSIX system does with files by name, its environment and its timers. A board has none of this. */
#define _DEFAULT_SOURCE 1
#define _FILE_OFFSET_BITS 64
#include "platform.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

int32_t wam_file_status(const char *path, int64_t *modified) {
    struct stat status;
    if (stat(path, &status) != 0) return WAM_NO_FILE;
    *modified = (int64_t)status.st_mtim.tv_sec * 1000000 + status.st_mtim.tv_nsec / 1000;
    return S_ISDIR(status.st_mode) ? WAM_FOLDER : WAM_FILE;
}

char *wam_real_path(const char *path) {
    return realpath(path, NULL);
}

void wam_free_path(char *path) {
    free(path);
}

void *wam_open_folder(const char *path) {
    return opendir(path);
}

const char *wam_next_in_folder(void *folder) {
    struct dirent *entry = readdir(folder);
    return entry ? entry->d_name : NULL;
}

void wam_close_folder(void *folder) {
    closedir(folder);
}

const char *wam_environment(const char *name) {
    return getenv(name);
}

/* --- Requests by name --- */

enum { WAM_MICROSECONDS = 1000000, WAM_MOST_WORDS = 3 };

struct wam_request {
    const char *name, *first, *second;
    char *text;
};

static bool wam_asks(const struct wam_request *request, const char *name) {
    return strcmp(request->name, name) == 0;
}

static struct timespec wam_timespec(int64_t microseconds) {
    int64_t rest = (microseconds % WAM_MICROSECONDS + WAM_MICROSECONDS) % WAM_MICROSECONDS;
    return (struct timespec){(time_t)((microseconds - rest) / WAM_MICROSECONDS), (long)(rest * 1000)};
}

/* The answer is its device, inode, mode, size, and the seconds of its last access and change of status. */
static int64_t wam_describe_file(const struct wam_request *request) {
    struct stat status;
    if (stat(request->first, &status) != 0) return -1;
    return snprintf(request->text, WAM_ANSWER_BYTES, "%llu %llu %lu %lld %lld %lld", (unsigned long long)status.st_dev,
                    (unsigned long long)status.st_ino, (unsigned long)status.st_mode, (long long)status.st_size,
                    (long long)status.st_atime, (long long)status.st_ctime);
}

static int64_t wam_read_link(const struct wam_request *request) {
    ssize_t length = readlink(request->first, request->text, WAM_ANSWER_BYTES - 1);
    if (length >= 0) request->text[length] = 0;
    return length;
}

static int64_t wam_create_private_file(const char *path) {
    int descriptor = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
    return descriptor < 0 ? -1 : close(descriptor);
}

static int64_t wam_set_file_time(const char *path, int which, int64_t microseconds) {
    struct timespec times[2] = {{0, UTIME_OMIT}, {0, UTIME_OMIT}};
    times[which] = wam_timespec(microseconds);
    return utimensat(AT_FDCWD, path, times, 0);
}

/* The answer is the seconds east of Greenwich, whether it is summer time, and the zone's name. */
static int64_t wam_describe_zone(const struct wam_request *request) {
    time_t moment = (time_t)strtoll(request->first, NULL, 10);
    struct tm local;
    tzset();
    if (!localtime_r(&moment, &local)) return -1;
    return snprintf(request->text, WAM_ANSWER_BYTES, "%ld %d %s", local.tm_gmtoff, local.tm_isdst > 0, local.tm_zone);
}

/* Gives the status as a shell would. */
static int64_t wam_run_command(const char *command) {
    int status = system(command);
    return status < 0 ? -1 : WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

/* Gives -1 and sets errno if it fails. */
static int64_t wam_serve(const struct wam_request *request) {
    const char *path = request->first;
    int64_t number = strtoll(request->second, NULL, 10);
    if (wam_asks(request, "describe_file")) return wam_describe_file(request);
    if (wam_asks(request, "may_read")) return access(path, R_OK);
    if (wam_asks(request, "may_write")) return access(path, W_OK);
    if (wam_asks(request, "may_execute")) return access(path, X_OK);
    if (wam_asks(request, "read_link")) return wam_read_link(request);
    if (wam_asks(request, "create_file")) return wam_create_private_file(path);
    if (wam_asks(request, "remove_file")) return unlink(path);
    if (wam_asks(request, "make_folder")) return mkdir(path, 0777);
    if (wam_asks(request, "remove_folder")) return rmdir(path);
    if (wam_asks(request, "enter_folder")) return chdir(path);
    if (wam_asks(request, "rename")) return rename(path, request->second);
    if (wam_asks(request, "hard_link")) return link(path, request->second);
    if (wam_asks(request, "symbolic_link")) return symlink(path, request->second);
    if (wam_asks(request, "set_mode")) return chmod(path, (mode_t)number);
    if (wam_asks(request, "set_access_time")) return wam_set_file_time(path, 0, number);
    if (wam_asks(request, "set_modified_time")) return wam_set_file_time(path, 1, number);
    if (wam_asks(request, "run_command")) return wam_run_command(request->first);
    if (wam_asks(request, "process_number")) return getpid();
    if (wam_asks(request, "describe_zone")) return wam_describe_zone(request);
    if (wam_asks(request, "sleep")) {
        struct timespec pause = wam_timespec(strtoll(request->first, NULL, 10));
        return nanosleep(&pause, NULL);
    }
    errno = ENOSYS;
    return -1;
}

int64_t wam_system(const char *request, intptr_t size, char *text) {
    const char *words[WAM_MOST_WORDS] = {"", "", ""}, *end = request + size;
    for (int count = 0; count < WAM_MOST_WORDS && request < end; request += strlen(request) + 1) words[count++] = request;
    text[0] = 0;
    int64_t result = wam_serve(&(struct wam_request){words[0], words[1], words[2], text});
    if (result >= 0) return result;
    int error = errno;
    snprintf(text, WAM_ANSWER_BYTES, "%s", strerror(error));
    return -error;
}

/* --- Alarms. A thread does what a signal would, and leaves the signals to whoever owns the process. --- */

/* The engine may be storing a new limit at the very moment, so the alarm goes on ringing at this interval. */
enum { WAM_RINGING_MICROSECONDS = 10000 };

struct wam_alarm {
    pthread_t thread;
    pthread_mutex_t lock;
    pthread_cond_t stopping;
    bool is_stopped;
    int64_t microseconds;
    volatile uint8_t *rang;
    void *volatile *limit;
};

/* False if the alarm is stopped first. */
static bool wam_alarm_waits(struct wam_alarm *alarm, int64_t microseconds) {
    struct timespec end;
    clock_gettime(CLOCK_MONOTONIC, &end);
    end = wam_timespec((int64_t)end.tv_sec * WAM_MICROSECONDS + end.tv_nsec / 1000 + microseconds);
    while (!alarm->is_stopped && pthread_cond_timedwait(&alarm->stopping, &alarm->lock, &end) == 0) {}
    return !alarm->is_stopped;
}

static void *wam_run_alarm(void *argument) {
    struct wam_alarm *alarm = argument;
    pthread_mutex_lock(&alarm->lock);
    if (wam_alarm_waits(alarm, alarm->microseconds)) {
        *alarm->rang = 1;
        do *alarm->limit = NULL;
        while (wam_alarm_waits(alarm, WAM_RINGING_MICROSECONDS) && *alarm->rang);
    }
    pthread_mutex_unlock(&alarm->lock);
    return NULL;
}

static void wam_free_alarm(struct wam_alarm *alarm) {
    pthread_cond_destroy(&alarm->stopping);
    pthread_mutex_destroy(&alarm->lock);
    free(alarm);
}

void *wam_start_alarm(int64_t microseconds, uint8_t *rang, void **limit) {
    struct wam_alarm *alarm = calloc(1, sizeof *alarm);
    if (!alarm) return NULL;
    alarm->microseconds = microseconds;
    alarm->rang = rang;
    alarm->limit = limit;
    pthread_condattr_t steady;
    pthread_condattr_init(&steady);
    pthread_condattr_setclock(&steady, CLOCK_MONOTONIC);
    pthread_cond_init(&alarm->stopping, &steady);
    pthread_condattr_destroy(&steady);
    pthread_mutex_init(&alarm->lock, NULL);
    /* The thread inherits the mask, and must take no signal that is meant for another. */
    sigset_t all, usual;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &usual);
    int error = pthread_create(&alarm->thread, NULL, wam_run_alarm, alarm);
    pthread_sigmask(SIG_SETMASK, &usual, NULL);
    if (error == 0) return alarm;
    wam_free_alarm(alarm);
    return NULL;
}

void wam_stop_alarm(void *started) {
    struct wam_alarm *alarm = started;
    pthread_mutex_lock(&alarm->lock);
    alarm->is_stopped = true;
    pthread_cond_signal(&alarm->stopping);
    pthread_mutex_unlock(&alarm->lock);
    pthread_join(alarm->thread, NULL);
    wam_free_alarm(alarm);
}
