#include "sim/base/input.h"

#include "sim/base/memory.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

/* The longest that a Ctrl-C can go unnoticed, if it comes just before a wait. In milliseconds. */
enum { LONGEST_WAIT = 200 };

static volatile sig_atomic_t interrupt;
static struct sigaction second_interrupt;

static void on_interrupt(int number)
{
    interrupt = true;
    sigaction(number, &second_interrupt, NULL);
}

void inputs_end_on_interrupt(void)
{
    const struct sigaction action = {.sa_handler = on_interrupt, .sa_flags = SA_RESTART};
    struct sigaction before;
    sigaction(SIGINT, NULL, &before);
    if (before.sa_handler != on_interrupt)
        sigaction(SIGINT, &action, &second_interrupt);
}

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
    input->interrupt = &interrupt;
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

static bool has_arrived(const struct input *input, int milliseconds)
{
    return poll(&(struct pollfd){.fd = input->pipe, .events = POLLIN}, 1, milliseconds) > 0;
}

static bool reads_pipe(const struct input *input)
{
    return input->pipe >= 0 && input->offset >= input->size;
}

bool input_is_ready(const struct input *input)
{
    return !reads_pipe(input) || input->interrupted || has_arrived(input, 0);
}

static bool notice_interrupt(struct input *input)
{
    int waiting = 0;
    if (!input->interrupted && input->interrupt && *input->interrupt) {
        input->interrupted = true;
        input->last_bytes = ioctl(input->pipe, FIONREAD, &waiting) == 0 ? (size_t)waiting : 0;
    }
    return input->interrupted;
}

/* False if patience runs out. */
static bool await(struct input *input)
{
    bool is_timed = input->hurried || input->patience > 0;
    int left = input->hurried ? 0 : input->patience;
    while (!notice_interrupt(input)) {
        int wait = is_timed ? MIN(left, LONGEST_WAIT) : LONGEST_WAIT;
        if (has_arrived(input, wait))
            break;
        if (is_timed && (left -= wait) == 0)
            return false;
    }
    return true;
}

static size_t checked(struct input *input, ssize_t got)
{
    if (got < 0)
        error_set_at(input->error, input->name, 0, "cannot read it: %s", strerror(errno));
    return (size_t)MAX(got, 0);
}

static size_t read_pipe(struct input *input, void *buffer, size_t size)
{
    input->starved = input_is_full(input) || !await(input);
    if (input->interrupted)
        size = MIN(size, input->last_bytes);
    size_t got = input->starved || size == 0 ? 0 : checked(input, read(input->pipe, buffer, size));
    input->last_bytes -= input->interrupted ? got : 0;
    /* Ctrl-C ends the writer too, and the end of its pipe may be seen first. */
    if (got == 0)
        notice_interrupt(input);

    if (!input->committed) {
        if (!write_fully(input->fd, buffer, got))
            error_set_at(input->error, input->name, 0,
                         "cannot keep a temporary copy: %s; set TMPDIR to a folder with room",
                         strerror(errno));
        input->size += (int64_t)got;
    } else if (got > 0 && input->fd >= 0) {
        /* The last pass has left the copy behind. */
        close(input->fd);
        input->fd = -1;
    }
    return failed(input->error) ? 0 : got;
}

size_t input_read(struct input *input, void *buffer, size_t size)
{
    input->starved = false;
    size_t got = reads_pipe(input) ? read_pipe(input, buffer, size)
                                   : checked(input, pread(input->fd, buffer, size, input->offset));
    input->offset += (int64_t)got;
    return got;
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
