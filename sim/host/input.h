/* Bytes to read at an offset: a file's, a stream's or memory's. Readers cannot tell which. */
#ifndef SIM_HOST_INPUT_H
#define SIM_HOST_INPUT_H

#include "sim/base/error.h"

#include <stdio.h>

struct input;

/* The last two may be NULL. */
struct input_kind {
    /* Fewer bytes than were asked for is not yet the end. */
    size_t (*read)(struct input *input, void *buffer, size_t size, int64_t offset);
    void (*close)(struct input *input);
    bool (*open_beside)(const struct input *input, const char *name, struct input *other);
    char *(*list)(const struct input *folder);
};

/* For bytes that arrive in their own time. They are kept, to be read again, until committed. */
struct arrival {
    bool committed;
    int64_t keep_limit; /* past this many, unless zero, reading is starved until committed */
    int patience;       /* a wait of so many milliseconds, unless zero, starves a read */
    bool hurried;       /* the reader has something to hand over, so it must not wait at all */
    bool starved;       /* the last read gave nothing, and may be tried again */
    bool interrupted;   /* the user has ended it */
};

struct input {
    const struct input_kind *kind; /* NULL once it is closed */
    void *state;
    char *name;
    struct error *error;
    FILE *file; /* that holds the bytes, for another program to read; or NULL */
    bool is_folder, is_stream;
    int64_t offset, size; /* a stream's size is what has been kept so far */
    struct arrival arrival;
};

/* "-" is standard input. On failure it has no kind, and must be closed all the same. */
struct input input_open(const char *path, struct error *error);

struct named_bytes {
    const char *name;
    const void *bytes;
    size_t size;
};

/* The one of that name in a list that ends with no name; or, if none is, the list as a folder. */
struct input input_open_memory(const char *name, const struct named_bytes *list,
                               struct error *error);

/* Takes over a file from temporary_open(), once it has been written. */
struct input input_adopt(FILE *temporary, const char *name, struct error *error);

/* Opens what lies in a folder, or beside a file. False, and no error, if it is not there. */
bool input_open_beside(const struct input *input, const char *name, struct input *other);

/* The names in a folder, each followed by a slash. The caller frees them. */
char *input_list(const struct input *folder);

/* Harmless on a zeroed one. */
void input_close(struct input *input);

/* Reads on from `offset`. Returns 0 at the end, on an error, or when starved. */
size_t input_read(struct input *input, void *buffer, size_t size);

/* Reads all of `size` unless the end comes first, and leaves `offset` alone. */
size_t input_read_at(struct input *input, void *buffer, size_t size, int64_t offset);

/* Waits for the end of a stream, so that its size is known. */
bool input_absorb(struct input *input);

/* Whether reading on would keep more of a stream than its limit. */
static inline bool input_is_full(const struct input *input)
{
    const struct arrival *arrival = &input->arrival;
    return input->is_stream && !arrival->committed && arrival->keep_limit > 0 &&
           input->offset >= MAX(input->size, arrival->keep_limit);
}

/* After a read of nothing: whether a word or line that it left open may be only half of one. */
static inline bool input_broke_off(const struct input *input)
{
    return input->arrival.starved || input->arrival.interrupted;
}

#endif
