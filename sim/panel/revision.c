#include "sim/panel/revision.h"

#include "sim/base/memory.h"
#include "sim/base/output.h"
#include "sim/base/text.h"

#include <errno.h>
#include <iconv.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <zlib.h>

enum { MAX_TEXT = 16 << 20 };

struct bytes {
    char *data;
    size_t size;
};

/* With no encoding, the bytes are the text's own, even if they are not good UTF-8. */
static struct bytes encode(char *text, const char *encoding)
{
    size_t left = strlen(text);
    if (!encoding)
        return (struct bytes){copy_text(text), left};
    size_t room = 2 * left;
    char *data = allocate(room + 1, 1);
    char *end = data;
    iconv_t converter = iconv_open(encoding, "UTF-8");
    if ((intptr_t)converter != -1) {
        iconv(converter, &text, &left, &end, &room);
        iconv_close(converter);
    }
    return (struct bytes){data, left ? 0 : (size_t)(end - data)};
}

/* The encoding is the one that gives the file's own bytes back. */
static bool find_encoding(struct revision *revision, struct bytes file)
{
    static const char *const encodings[] = {NULL, "UTF-16LE", "UTF-16BE"};
    bool is_found = false;
    for (int i = 0; i < COUNT_OF(encodings) && !is_found; i++) {
        struct bytes again = encode(revision->text, encodings[i]);
        revision->encoding = encodings[i];
        revision->mark_size = file.size - again.size;
        is_found = again.size <= file.size && revision->mark_size <= sizeof revision->mark &&
                   memcmp(file.data + revision->mark_size, again.data, again.size) == 0;
        free(again.data);
    }
    if (is_found)
        memcpy(revision->mark, file.data, revision->mark_size);
    return is_found;
}

bool revision_open(struct revision *revision, const char *path, struct error *error)
{
    *revision = (struct revision){path, error, .text = text_load(path, MAX_TEXT, error)};
    if (!revision->text)
        return false;
    size_t room = 2 * strlen(revision->text) + sizeof revision->mark + 1;
    struct bytes file = {allocate(room, 1), 0};
    gzFile reader = gzopen(path, "rb");
    if (reader) {
        file.size = gzfread(file.data, 1, room, reader);
        revision->is_gzipped = !gzdirect(reader);
        gzclose(reader);
    }
    if (!find_encoding(revision, file))
        error_set_at(error, path, 0, "it cannot be written back as it is; save it as UTF-8 first");
    free(file.data);
    return !failed(error);
}

void revision_replace(struct revision *revision, struct passage passage, const char *with)
{
    char *text = revision->text;
    revision->text = new_text("%.*s%s%s", (int)passage.start, text, with, text + passage.end);
    free(text);
}

/* Mode T has zlib pass the bytes through as they are. */
static bool store(const struct revision *revision, int fd)
{
    gzFile writer = gzdopen(dup(fd), revision->is_gzipped ? "wb" : "wbT");
    if (!writer)
        return false;
    struct bytes body = encode(revision->text, revision->encoding);
    size_t written = gzfwrite(revision->mark, 1, revision->mark_size, writer);
    written += gzfwrite(body.data, 1, body.size, writer);
    free(body.data);
    return gzclose(writer) == Z_OK && body.size > 0 && written == revision->mark_size + body.size;
}

bool revision_close(struct revision *revision)
{
    struct output output = {0};
    if (!failed(revision->error) && output_open(&output, revision->path, revision->error) &&
        !store(revision, fileno(output.file)))
        error_set_at(revision->error, revision->path, 0, "cannot write it: %s; make room",
                     strerror(errno));
    free(revision->text);
    return output_close(&output, revision->error);
}
