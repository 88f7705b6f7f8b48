/* The members of a ZIP capture, through libzip: small ones whole, the rest as streams. */
#ifndef SIM_CAPTURE_ARCHIVE_H
#define SIM_CAPTURE_ARCHIVE_H

#include "sim/capture/capture.h"

struct zip;

struct zip *archive_open(struct capture *capture);
void archive_close(struct zip *zip);
bool archive_has(struct zip *zip, const char *name);
const char *archive_first_name(struct zip *zip);

/* A small member with a zero after it. The caller frees it. NULL on an error. */
char *archive_text(struct capture *capture, struct zip *zip, const char *name);

/* Cuts the next "key = value" off an INI text, in place. A "[section]" is a key with no value. */
bool ini_next(char **text, const char **key, char **value);

/* Members read one after another as if they were one. */
struct stream {
    struct capture *capture;
    struct input *input; /* to be read as it is, in place of members */
    struct zip *zip;
    struct chunk *chunks;
    int chunk_count, next_chunk;
    int64_t size;            /* of them all, unpacked */
    bool whole_chunks;       /* inflate each at once: much faster, but it takes megabytes */
    const uint8_t *at, *end; /* what is unpacked and not yet used */
    struct zip_file *file;
    int64_t unread; /* of that file */
    uint8_t *buffer;
    size_t capacity;
};

/* The member called `name`, or else those called `name`, `joint` and a number, in order. */
bool stream_open(struct stream *stream, struct capture *capture, struct zip *zip, const char *name,
                 char joint);
void stream_close(struct stream *stream);
void stream_rewind(struct stream *stream);

/* Replaces `at` and `end` with the next block. False at the end, or on an error. */
bool stream_fill(struct stream *stream);

/* With NULL, skips. False if the stream ends first. */
bool stream_read(struct stream *stream, void *into, uint64_t size);

static inline uint64_t little_endian(const uint8_t *bytes, int size)
{
    uint64_t value = 0;
    while (size-- > 0)
        value = value << 8 | bytes[size];
    return value;
}

double little_endian_double(const uint8_t *bytes);

#endif
