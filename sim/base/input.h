/* A file or a pipe that can be read again from its start: a pipe is copied until committed. */
#ifndef SIM_BASE_INPUT_H
#define SIM_BASE_INPUT_H

#include "sim/base/error.h"

#include <signal.h>

struct input {
    const char *name;
    struct error *error;
    int fd;   /* what can be read at any offset: the file, or the copy of a pipe */
    int pipe; /* or -1 */
    bool is_folder;
    bool committed;
    int64_t offset;
    int64_t size; /* of `fd` */

    /* A read of a pipe is starved when one of these three stops it. It may be tried again. */
    int patience;       /* milliseconds to wait, unless zero */
    bool hurried;       /* the reader has something to hand over, so it must not wait at all */
    int64_t copy_limit; /* bytes to copy before being committed, unless zero */
    bool starved;

    const volatile sig_atomic_t *interrupt;
    bool interrupted;
    size_t last_bytes; /* what had arrived by then, and is still to be read */
};

/* "-" is standard input. The path and the error must outlive the input. */
bool input_open(struct input *input, const char *path, struct error *error);

/* Takes over a temporary file that the program has written itself. */
void input_adopt(struct input *input, int fd, const char *name, struct error *error);
void input_close(struct input *input);

/* What has arrived, if it is a pipe. Returns 0 at the end, on an error, or when starved. */
size_t input_read(struct input *input, void *buffer, size_t size);

/* Whether a read would return without waiting. */
bool input_is_ready(const struct input *input);

/* Whether reading on would take the copy past its limit. */
static inline bool input_is_full(const struct input *input)
{
    return input->pipe >= 0 && !input->committed && input->copy_limit > 0 &&
           input->offset >= MAX(input->size, input->copy_limit);
}

/* After a read of nothing: whether a word or line that it left open may be only half of one. */
static inline bool input_broke_off(const struct input *input)
{
    return input->starved || input->interrupted;
}

/* From now on Ctrl-C ends every pipe, after what has arrived. A second one ends the program. */
void inputs_end_on_interrupt(void);

static inline void input_rewind(struct input *input)
{
    input->offset = 0;
}

/* Makes all of a pipe available through `fd`. */
bool input_absorb(struct input *input);

/* A file with no name, in $TMPDIR. -1 on failure. */
int temporary_file(struct error *error);

bool write_fully(int fd, const void *data, size_t size);

#endif
