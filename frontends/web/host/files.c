/*
 * The calls of POSIX that name a file, on those of runtime/system.ts. sim/host runs on these
 * unchanged. Reads and writes need nothing here, since libc makes them through WASI.
 */
// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name)
#include "frontends/web/host/linkage.h"
#include "sim/base/memory.h"
#include "sim/base/strings.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum opening { TO_READ, TO_WRITE, TO_CREATE };

struct status {
    double mode, size, identity;
};

/* Each returns minus an errno if it fails. A text is the caller's to free. */
IMPORT(open) int host_open(const char *path, enum opening opening, int mode);
IMPORT(status) int host_status(const char *path, bool follows_links, struct status *status);
IMPORT(statusOf) int host_status_of(int descriptor, struct status *status);
IMPORT(checkAccess) int host_check_access(const char *path, bool to_write);
IMPORT(setMode) int host_set_mode(int descriptor, int mode);
IMPORT(makeFolder) int host_make_folder(const char *path);
IMPORT(remove) int host_remove(const char *path);
IMPORT(rename) int host_rename(const char *from, const char *to);
IMPORT(readLink) int host_read_link(const char *path, char **target);
IMPORT(resolve) int host_resolve(const char *path, char **place);
IMPORT(list) int host_list(const char *path, char **names); /* each followed by a slash */
IMPORT(isTerminal) int host_is_terminal(int descriptor);

static int with_errno(int result)
{
    if (result < 0)
        errno = -result;
    return MAX(result, -1);
}

/* open(), fopen() and mkstemp() all come to this. */
long __syscall_open(const char *path, long flags, ...); // NOLINT: the name is libc's
long __syscall_open(const char *path, long flags, ...)
{
    if ((flags & O_ACCMODE) == O_RDONLY)
        return host_open(path, TO_READ, 0);
    va_list more;
    va_start(more, flags);
    int mode = va_arg(more, int);
    va_end(more);
    return host_open(path, flags & O_EXCL ? TO_CREATE : TO_WRITE, mode);
}

static int fill(int result, const struct status *status, struct stat *into)
{
    *into = (struct stat){.st_mode = (mode_t)status->mode,
                          .st_size = (off_t)status->size,
                          .st_ino = (ino_t)status->identity};
    return with_errno(result);
}

int stat(const char *path, struct stat *into)
{
    struct status status = {0};
    return fill(host_status(path, true, &status), &status, into);
}

int lstat(const char *path, struct stat *into)
{
    struct status status = {0};
    return fill(host_status(path, false, &status), &status, into);
}

int fstat(int descriptor, struct stat *into)
{
    struct status status = {0};
    return fill(host_status_of(descriptor, &status), &status, into);
}

int access(const char *path, int mode)
{
    return with_errno(host_check_access(path, mode & W_OK));
}

int fchmod(int descriptor, mode_t mode)
{
    return with_errno(host_set_mode(descriptor, (int)mode));
}

int mkdir(const char *path, mode_t mode)
{
    (void)mode;
    return with_errno(host_make_folder(path));
}

int unlink(const char *path)
{
    return with_errno(host_remove(path));
}

int rename(const char *from, const char *to)
{
    return with_errno(host_rename(from, to));
}

ssize_t readlink(const char *path, char *buffer, size_t size)
{
    char *target = NULL;
    if (with_errno(host_read_link(path, &target)) < 0)
        return -1;
    size = MIN(size, strlen(target));
    memcpy(buffer, target, size);
    free(target);
    return (ssize_t)size;
}

/* Every caller has it allocate. */
char *realpath(const char *path, char *place) // NOLINT(readability-non-const-parameter)
{
    return with_errno(host_resolve(path, &place)) < 0 ? NULL : place;
}

struct folder {
    char *names, *next;
    struct dirent entry;
};

DIR *opendir(const char *path)
{
    char *names = NULL;
    if (with_errno(host_list(path, &names)) < 0)
        return NULL;
    struct folder *folder = NEW(struct folder);
    folder->next = folder->names = names;
    return (DIR *)folder;
}

struct dirent *readdir(DIR *handle)
{
    struct folder *folder = (struct folder *)handle;
    size_t length = strcspn(folder->next, "/");
    if (length == 0)
        return NULL;
    snprintf(folder->entry.d_name, sizeof folder->entry.d_name, "%.*s", (int)length, folder->next);
    folder->entry.d_reclen = sizeof folder->entry;
    folder->next += length + 1;
    return &folder->entry;
}

int closedir(DIR *handle)
{
    free(((struct folder *)handle)->names);
    free(handle);
    return 0;
}

int isatty(int descriptor)
{
    return host_is_terminal(descriptor) > 0;
}

/* Only standard input is ever copied, and the host never closes that. */
int dup(int descriptor)
{
    return descriptor;
}

/* There is no way to ask, so the read does the waiting. */
int poll(struct pollfd *descriptors, nfds_t count, int timeout)
{
    (void)descriptors, (void)timeout;
    return (int)count;
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name)
