#include "sim/base/input.h"

#include "sim/base/memory.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

int temporary_file(struct error *error)
{
    const char *folder = getenv("TMPDIR");
    char *path = new_text("%s/ccbsim-XXXXXX", folder && *folder ? folder : "/tmp");
    int fd = mkstemp(path);
    if (fd < 0)
        error_set_at(error, path, 0,
                     "cannot make a temporary file: %s; set TMPDIR to a writable folder",
                     strerror(errno));
    else
        unlink(path);
    free(path);
    return fd;
}

bool write_fully(int fd, const void *data, size_t size)
{
    for (const char *at = data; size > 0;) {
        ssize_t written = write(fd, at, size);
        if (written < 0 && errno != EINTR)
            return false;
        at += MAX(written, 0);
        size -= (size_t)MAX(written, 0);
    }
    return true;
}

void input_adopt(struct input *input, int fd, const char *name, struct error *error)
{
    *input = (struct input){
        .name = name, .error = error, .fd = fd, .pipe = -1, .size = lseek(fd, 0, SEEK_END)};
}

bool input_open(struct input *input, const char *path, struct error *error)
{
    bool is_stdin = strcmp(path, "-") == 0;
    *input = (struct input){
        .name = is_stdin ? "standard input" : path, .error = error, .fd = -1, .pipe = -1};
    input->fd = is_stdin ? dup(STDIN_FILENO) : open(path, O_RDONLY | O_CLOEXEC);
    struct stat status;
    if (input->fd < 0 || fstat(input->fd, &status) != 0)
        return fail_at(error, input->name, 0, "cannot open it: %s; check the path",
                       strerror(errno));

    input->is_folder = S_ISDIR(status.st_mode);
    if (S_ISREG(status.st_mode) || input->is_folder) {
        input->size = status.st_size;
        return true;
    }
    input->pipe = input->fd;
    input->fd = temporary_file(error);
    return input->fd >= 0;
}

void input_close(struct input *input)
{
    if (!input->name)
        return;
    if (input->fd >= 0)
        close(input->fd);
    if (input->pipe >= 0)
        close(input->pipe);
    *input = (struct input){0};
}

size_t input_read(struct input *input, void *buffer, size_t size)
{
    bool from_pipe = input->pipe >= 0 && input->offset >= input->size;
    ssize_t got = 0;
    do
        got = from_pipe ? read(input->pipe, buffer, size)
                        : pread(input->fd, buffer, size, input->offset);
    while (got < 0 && errno == EINTR);
    if (got < 0) {
        error_set_at(input->error, input->name, 0, "cannot read it: %s", strerror(errno));
        return 0;
    }
    if (from_pipe && !input->committed) {
        if (!write_fully(input->fd, buffer, (size_t)got)) {
            error_set_at(input->error, input->name, 0,
                         "cannot keep a temporary copy: %s; set TMPDIR to a folder with room",
                         strerror(errno));
            return 0;
        }
        input->size += got;
    }
    input->offset += got;
    return (size_t)got;
}

bool input_absorb(struct input *input)
{
    char scrap[1 << 14];
    input->offset = input->size;
    while (input->pipe >= 0 && input_read(input, scrap, sizeof scrap) > 0)
        continue;
    input_rewind(input);
    return !failed(input->error);
}
