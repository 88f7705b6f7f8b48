/* A pipe as an input. It is copied to a temporary file for as long as it may be read again. */
#include "sim/host/stream.h"

#include "sim/base/memory.h"
#include "sim/host/temporary.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

/* The longest that a Ctrl-C can go unnoticed, if it comes just before a wait. In milliseconds. */
enum { LONGEST_WAIT = 200 };

struct pipe {
    int descriptor;
    FILE *copy;
    bool ends_on_interrupt;
    size_t last_bytes; /* what had arrived by the interrupt, and is still to be read */
};

static volatile sig_atomic_t interrupt;
static struct sigaction second_interrupt;

static void on_interrupt(int number)
{
    interrupt = true;
    sigaction(number, &second_interrupt, NULL);
}

void stream_end_on_interrupt(struct input *input)
{
    const struct sigaction action = {.sa_handler = on_interrupt, .sa_flags = SA_RESTART};
    struct sigaction before;
    ((struct pipe *)input->state)->ends_on_interrupt = true;
    sigaction(SIGINT, NULL, &before);
    if (before.sa_handler != on_interrupt && !interrupt)
        sigaction(SIGINT, &action, &second_interrupt);
}

bool streams_are_interrupted(void)
{
    return interrupt;
}

int64_t wall_milliseconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

static bool notice_interrupt(struct pipe *pipe, struct arrival *arrival)
{
    int waiting = 0;
    if (!arrival->interrupted && pipe->ends_on_interrupt && interrupt) {
        arrival->interrupted = true;
        pipe->last_bytes = ioctl(pipe->descriptor, FIONREAD, &waiting) == 0 ? (size_t)waiting : 0;
    }
    return arrival->interrupted;
}

/* False if patience runs out. */
static bool await(struct pipe *pipe, struct arrival *arrival)
{
    bool is_timed = arrival->hurried || arrival->patience > 0;
    int left = arrival->hurried ? 0 : arrival->patience;
    while (!notice_interrupt(pipe, arrival)) {
        int wait = is_timed ? MIN(left, LONGEST_WAIT) : LONGEST_WAIT;
        if (poll(&(struct pollfd){.fd = pipe->descriptor, .events = POLLIN}, 1, wait) > 0)
            break;
        if (is_timed && (left -= wait) == 0)
            return false;
    }
    return true;
}

static void keep(struct input *input, const void *bytes, size_t size)
{
    struct pipe *pipe = input->state;
    if (input->arrival.committed) {
        /* The last pass has left the copy behind. */
        if (pipe->copy)
            fclose(pipe->copy);
        pipe->copy = NULL;
    } else if (pipe->copy || (pipe->copy = temporary_open(input->error))) {
        input->size += (int64_t)fwrite(bytes, 1, size, pipe->copy);
        temporary_flush(pipe->copy, input->name, input->error);
    }
}

static ssize_t receive(struct input *input, void *buffer, size_t size)
{
    struct pipe *pipe = input->state;
    struct arrival *arrival = &input->arrival;
    arrival->starved = input_is_full(input) || !await(pipe, arrival);
    if (arrival->interrupted)
        size = MIN(size, pipe->last_bytes);
    ssize_t got = arrival->starved || size == 0 ? 0 : read(pipe->descriptor, buffer, size);
    if (got > 0) {
        pipe->last_bytes -= arrival->interrupted ? (size_t)got : 0;
        keep(input, buffer, (size_t)got);
    } else if (got == 0) {
        /* Ctrl-C ends the writer too, and the end of its pipe may be seen first. */
        notice_interrupt(pipe, arrival);
    }
    return got;
}

static size_t read_pipe(struct input *input, void *buffer, size_t size, int64_t offset)
{
    const struct pipe *pipe = input->state;
    ssize_t got = offset < input->size && pipe->copy
                      ? pread(fileno(pipe->copy), buffer, size, offset)
                      : receive(input, buffer, size);
    if (got < 0)
        error_set_at(input->error, input->name, 0,
                     "cannot read it: %s; check the program that feeds it", strerror(errno));
    return failed(input->error) ? 0 : (size_t)got;
}

static void close_pipe(struct input *input)
{
    struct pipe *pipe = input->state;
    if (pipe->copy)
        fclose(pipe->copy);
    close(pipe->descriptor);
    free(pipe);
}

void stream_attach(struct input *input, int descriptor)
{
    static const struct input_kind kind = {read_pipe, close_pipe};
    struct pipe *pipe = NEW(struct pipe);
    pipe->descriptor = descriptor;
    input->kind = &kind;
    input->state = pipe;
    input->is_stream = true;
}
