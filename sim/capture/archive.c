/* The members of a ZIP capture, unpacked whole or as streams. */
#include "sim/capture/archive.h"

#include "sim/base/memory.h"
#include "sim/base/strings.h"
#include "sim/base/units.h"
#include "sim/capture/format.h"
#include "sim/capture/libzip.h"
#include "sim/host/buffer.h"

#include <inttypes.h>
#include <libdeflate.h>
#include <stdlib.h>
#include <string.h>

enum { BLOCK = 1 << 16, MAX_WHOLE_CHUNK = 16 << 20, MAX_TEXT_MEMBER = 4 << 20 };

struct chunk {
    int64_t number;
    zip_uint64_t index;
};

double little_endian_double(const uint8_t *bytes)
{
    uint64_t pattern = little_endian(bytes, 8);
    double value = 0;
    memcpy(&value, &pattern, sizeof value);
    return value;
}

struct zip *archive_open(struct capture *capture)
{
    return libzip_open(&capture->input);
}

void archive_close(struct zip *zip)
{
    if (zip)
        libzip.zip_discard(zip);
}

bool archive_has(struct zip *zip, const char *name)
{
    return zip && libzip.zip_name_locate(zip, name, 0) >= 0;
}

const char *archive_first_name(struct zip *zip)
{
    const char *name = libzip.zip_get_name(zip, 0, 0);
    return name ? name : "";
}

char *archive_text(struct capture *capture, struct zip *zip, const char *name)
{
    struct stream stream;
    char *text = NULL;
    if (stream_open(&stream, capture, zip, name, '\0') && stream.size <= MAX_TEXT_MEMBER) {
        text = allocate((size_t)stream.size + 1, 1);
        if (!stream_read(&stream, text, (uint64_t)stream.size) || stream_fill(&stream) ||
            failed(capture->error)) {
            free(text);
            text = NULL;
        }
    }
    if (!text)
        error_set_at(capture->error, capture->input.name, 0,
                     "its '%s' is damaged, or past the limit of 4 MiB; save the capture again",
                     name);
    stream_close(&stream);
    return text;
}

bool ini_next(char **text, const char **key, char **value)
{
    char *line = next_item(text, "\r\n");
    if (!line)
        return false;
    char *equals = strchr(line, '=');
    if (equals)
        *equals = '\0';
    *value = equals ? trim(equals + 1) : line + strlen(line);
    *key = trim(line);
    return true;
}

static int by_number(const void *a, const void *b)
{
    int64_t first = ((const struct chunk *)a)->number;
    int64_t second = ((const struct chunk *)b)->number;
    return (first > second) - (first < second);
}

static bool add_chunk(struct stream *stream, const zip_stat_t *member, int64_t number)
{
    if (member->size > (zip_uint64_t)(MAX_UNPACKED - stream->size))
        return capture_fail(stream->capture, 0,
                            "'%s' unpacks to past the limit of 256 GiB; split the capture",
                            member->name);
    stream->size += (int64_t)member->size;
    *APPEND(stream->chunks, stream->chunk_count) = (struct chunk){number, member->index};
    return true;
}

bool stream_open(struct stream *stream, struct capture *capture, struct zip *zip, const char *name,
                 char joint)
{
    *stream = (struct stream){.capture = capture, .zip = zip};
    zip_stat_t member;
    if (libzip.zip_stat(zip, name, 0, &member) == 0)
        return add_chunk(stream, &member, 0);

    for (zip_int64_t i = 0; joint && i < libzip.zip_get_num_entries(zip, 0); i++) {
        const char *rest = NULL;
        int64_t number = 0;
        if (libzip.zip_stat_index(zip, (zip_uint64_t)i, 0, &member) == 0 &&
            (rest = after_prefix(member.name, name)) && *rest == joint && is_digit(rest[1]) &&
            parse_integer(rest + 1, &number) && !add_chunk(stream, &member, number))
            return false;
    }
    if (stream->chunk_count == 0)
        return true;
    qsort(stream->chunks, (size_t)stream->chunk_count, sizeof *stream->chunks, by_number);
    int64_t first = MIN(stream->chunks[0].number, joint == '-');
    for (int i = 0; i < stream->chunk_count; i++)
        if (stream->chunks[i].number != first + i)
            return capture_fail(
                capture, 0,
                "its member '%s%c%" PRId64
                "' is missing or repeated, so later times would be wrong; save the capture again",
                name, joint, first + i);
    return true;
}

void stream_rewind(struct stream *stream)
{
    if (stream->file)
        libzip.zip_fclose(stream->file);
    if (stream->input)
        stream->input->offset = 0;
    stream->file = NULL;
    stream->next_chunk = 0;
    stream->at = stream->end = NULL;
}

void stream_close(struct stream *stream)
{
    stream_rewind(stream);
    free(stream->chunks);
    free(stream->buffer);
}

static void reserve(struct stream *stream, size_t size)
{
    if (size <= stream->capacity)
        return;
    free(stream->buffer);
    stream->capacity = size + size / 8;
    stream->buffer = allocate_buffer(stream->capacity);
}

static bool damaged(struct stream *stream, const char *cause)
{
    const char *name =
        libzip.zip_get_name(stream->zip, stream->chunks[stream->next_chunk - 1].index, 0);
    return capture_fail(stream->capture, 0,
                        "its member '%s' cannot be unpacked (%s); copy or save the capture again",
                        name ? name : "?", cause);
}

/* False for anything amiss, which is left to libzip to judge. */
static bool inflate_whole(struct stream *stream, const zip_stat_t *member)
{
    size_t size = (size_t)member->size;
    size_t packed_size = (size_t)member->comp_size;
    reserve(stream, size + packed_size);
    uint8_t *packed = stream->buffer + size;
    zip_file_t *file = libzip.zip_fopen_index(stream->zip, member->index, ZIP_FL_COMPRESSED);
    struct libdeflate_decompressor *inflater = libdeflate_alloc_decompressor();
    bool good = file && inflater &&
                libzip.zip_fread(file, packed, packed_size) == (zip_int64_t)packed_size &&
                libdeflate_deflate_decompress(inflater, packed, packed_size, stream->buffer, size,
                                              NULL) == LIBDEFLATE_SUCCESS &&
                libdeflate_crc32(0, stream->buffer, size) == member->crc;
    libdeflate_free_decompressor(inflater);
    if (file)
        libzip.zip_fclose(file);
    stream->at = stream->buffer;
    stream->end = stream->buffer + (good ? member->size : 0);
    return good;
}

static bool can_inflate_whole(const zip_stat_t *member)
{
    return member->comp_method == ZIP_CM_DEFLATE && member->encryption_method == ZIP_EM_NONE &&
           member->size > 0 && member->size <= MAX_WHOLE_CHUNK &&
           member->comp_size <= MAX_WHOLE_CHUNK;
}

static bool open_next_chunk(struct stream *stream)
{
    zip_uint64_t index = stream->chunks[stream->next_chunk++].index;
    zip_stat_t member;
    if (libzip.zip_stat_index(stream->zip, index, 0, &member) != 0)
        return damaged(stream, libzip.zip_strerror(stream->zip));
    if (stream->whole_chunks && can_inflate_whole(&member) && inflate_whole(stream, &member))
        return true;
    stream->unread = (int64_t)member.size;
    stream->file = libzip.zip_fopen_index(stream->zip, index, 0);
    return stream->file || damaged(stream, libzip.zip_strerror(stream->zip));
}

static bool read_block(struct stream *stream)
{
    reserve(stream, BLOCK);
    zip_int64_t got = libzip.zip_fread(stream->file, stream->buffer, BLOCK);
    if (got < 0)
        return damaged(stream, libzip.zip_file_strerror(stream->file));
    /* The capture's length and the limit on its size rest on this, and libzip does not check it. */
    stream->unread -= got;
    if (stream->unread < 0 || (got == 0 && stream->unread > 0))
        return damaged(stream, "it is not of its stated size");
    stream->at = stream->buffer;
    stream->end = stream->buffer + got;
    if (got == 0) {
        libzip.zip_fclose(stream->file);
        stream->file = NULL;
    }
    return true;
}

bool stream_fill(struct stream *stream)
{
    stream->at = stream->end;
    if (stream->input) {
        reserve(stream, BLOCK);
        stream->at = stream->buffer;
        stream->end = stream->buffer + input_read(stream->input, stream->buffer, BLOCK);
    }
    while (stream->at == stream->end && (stream->file || stream->next_chunk < stream->chunk_count))
        if (!(stream->file ? read_block(stream) : open_next_chunk(stream)))
            return false;
    return stream->at != stream->end;
}

bool stream_read(struct stream *stream, void *into, uint64_t size)
{
    for (uint64_t done = 0; done < size;) {
        if (stream->at == stream->end && !stream_fill(stream))
            return false;
        size_t part = (size_t)MIN(size - done, (uint64_t)(stream->end - stream->at));
        if (into)
            memcpy((uint8_t *)into + done, stream->at, part);
        stream->at += part;
        done += part;
    }
    return true;
}
