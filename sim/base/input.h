/* A file or a pipe that can be read again from its start: a pipe is copied until committed. */
#ifndef SIM_BASE_INPUT_H
#define SIM_BASE_INPUT_H

#include "sim/base/error.h"

struct input {
    const char *name;
    struct error *error;
    int fd;   /* what can be read at any offset: the file, or the copy of a pipe */
    int pipe; /* or -1 */
    bool is_folder;
    bool committed;
    int64_t offset;
    int64_t size; /* of `fd` */
};

/* "-" is standard input. The path and the error must outlive the input. */
bool input_open(struct input *input, const char *path, struct error *error);

/* Takes over a temporary file that the program has written itself. */
void input_adopt(struct input *input, int fd, const char *name, struct error *error);
void input_close(struct input *input);

/* Returns 0 at the end, or on an error. */
size_t input_read(struct input *input, void *buffer, size_t size);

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
