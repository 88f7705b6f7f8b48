/*
 * Any capture, read the fast way and the portable way, which must agree, and then replayed.
 * Mutating a ZIP file only breaks its checksums, so an input of the form
 * "ZIP\0name\0data" and "\xFFmember\xFFname\0data"... is packed into one first.
 */
#include "sim/base/memory.h"
#include "sim/run/session.h"
#include "testbench/fuzz/fuzz.h"

#include <stdlib.h>
#include <string.h>
#include <zip.h>

enum { EDGE_LIMIT = 20000 };

static const char DIVIDER[] = "\xFFmember\xFF";

static const char *as_zip(const uint8_t *data, size_t size)
{
    const char *path = as_file(data, 0, ".zip");
    zip_t *zip = zip_open(path, ZIP_CREATE | ZIP_TRUNCATE, NULL);
    const uint8_t *end = data + size;
    for (const uint8_t *body = NULL;
         data < end && (body = memchr(data, 0, (size_t)(end - data)));) {
        const uint8_t *stop = ++body;
        while (stop < end && ((size_t)(end - stop) < strlen(DIVIDER) ||
                              memcmp(stop, DIVIDER, strlen(DIVIDER)) != 0))
            stop++;
        zip_source_t *source = zip_source_buffer(zip, body, (zip_uint64_t)(stop - body), 0);
        if (zip_file_add(zip, (const char *)data, source, ZIP_FL_OVERWRITE) < 0)
            zip_source_free(source);
        data = stop < end ? stop + strlen(DIVIDER) : end;
    }
    if (zip_close(zip) != 0)
        zip_discard(zip);
    return path;
}

/* A hash of every edge; zero if the capture is refused. */
static uint64_t read_all(const char *path, bool portable)
{
    struct capture capture;
    struct error error = {""};
    uint64_t hash = 1;
    picoseconds last = LONG_AGO;
    capture_open(&capture, input_open(path, &error),
                 &(struct capture_options){.portable = portable, .edge_limit = EDGE_LIMIT});
    for (size_t count = 0; !failed(&error) && (count = capture_read(&capture));) {
        for (const struct edge *edge = capture.edges; edge < capture.edges + count; edge++) {
            require(edge->time >= last && edge->channel < capture.channel_count &&
                    edge->level <= BIT_UNDEFINED);
            last = edge->time;
            hash =
                (hash + (uint64_t)edge->time) * 1000003 + (uint64_t)edge->channel * 3 + edge->level;
        }
    }
    capture_close(&capture);
    check_message(&error);
    return failed(&error) ? 0 : hash;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    bool is_zip = size > 4 && memcmp(data, "ZIP", 4) == 0;
    const char *path = is_zip ? as_zip(data + 4, size - 4) : as_file(data, size, "");
    uint64_t hash = read_all(path, false);
    require(hash == read_all(path, true));
    if (hash == 0)
        return 0;

    struct error error = {""};
    struct run_options options = RUN_DEFAULTS;
    struct session *session = NEW(struct session);
    options.capture.edge_limit = EDGE_LIMIT;
    options.glitch = size % 4 == 0 ? 100 * NANOSECOND : FIND_GLITCHES;
    if (session_open_chip(session, input_open(path, &error), &options))
        session_finish(session);
    session_close(session);
    free(session);
    check_message(&error);
    return 0;
}
