/* What a POSIX system knows of files by name, and its environment. A board has none of this. */
#define _DEFAULT_SOURCE 1
#define _FILE_OFFSET_BITS 64
#include "platform.h"

#include <dirent.h>
#include <stdlib.h>
#include <sys/stat.h>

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
