#define _GNU_SOURCE // NOLINT: fopencookie is not in POSIX
#define ZLIB_CONST
#include "sim/vcd/dump.h"

#include "sim/base/memory.h"
#include "sim/base/strings.h"
#include "sim/vcd/fst.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>
#include <zlib.h>

/* Above this level, zlib takes several times as long to save a fifth. */
enum { GZIP_LEVEL = 3, GZIP_WINDOW = 16 + MAX_WBITS, GZIP_MEMORY = 8 };

struct gzip_filter {
    z_stream stream;
    FILE *file;
};

static bool pack(struct gzip_filter *filter, const char *text, size_t size, int flush)
{
    z_stream *stream = &filter->stream;
    unsigned char packed[1 << 15];
    stream->next_in = (const unsigned char *)text;
    stream->avail_in = (uInt)size;
    do {
        stream->next_out = packed;
        stream->avail_out = sizeof packed;
        deflate(stream, flush);
        fwrite(packed, 1, sizeof packed - stream->avail_out, filter->file);
    } while (stream->avail_out == 0);
    return !ferror(filter->file);
}

static ssize_t write_gzip(void *filter, const char *text, size_t size)
{
    return pack(filter, text, size, Z_NO_FLUSH) ? (ssize_t)size : 0;
}

static int close_gzip(void *cookie)
{
    struct gzip_filter *filter = cookie;
    bool good = pack(filter, NULL, 0, Z_FINISH);
    deflateEnd(&filter->stream);
    free(filter);
    return good ? 0 : EOF;
}

static FILE *open_gzip(FILE *file)
{
    struct gzip_filter *filter = NEW(struct gzip_filter);
    filter->file = file;
    if (deflateInit2(&filter->stream, GZIP_LEVEL, Z_DEFLATED, GZIP_WINDOW, GZIP_MEMORY,
                     Z_DEFAULT_STRATEGY) == Z_OK)
        return fopencookie(filter, "w",
                           (cookie_io_functions_t){.write = write_gzip, .close = close_gzip});
    free(filter);
    return NULL;
}

struct fst_filter {
    struct helper converter;
    int socket;
    const char *path;
    struct error *error;
};

static bool finish_converting(struct fst_filter *filter)
{
    struct error reason = {""};
    shutdown(filter->socket, SHUT_WR);
    return !filter->converter.process || helper_finish(&filter->converter, &reason) ||
           fail_at(filter->error, filter->path, 0,
                   "cannot write it as FST: %s; make room there and in TMPDIR, or write a .vcd",
                   reason.text);
}

static ssize_t write_fst(void *cookie, const char *text, size_t size)
{
    struct fst_filter *filter = cookie;
    if (send_fully(filter->socket, text, size))
        return (ssize_t)size;
    finish_converting(filter);
    return 0;
}

static int close_fst(void *cookie)
{
    struct fst_filter *filter = cookie;
    if (failed(filter->error))
        helper_stop(&filter->converter);
    bool good = finish_converting(filter);
    close(filter->socket);
    free(filter);
    return good ? 0 : EOF;
}

static FILE *open_fst(const struct output *output, struct error *error)
{
    char *program = fst_converter(output->path, error);
    struct helper converter = {0};
    int ends[2] = {-1, -1};
    if (program && socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) == 0) {
        if (!helper_start(&converter, (const char *[]){program, "write", NULL}, ends[1],
                          fileno(output->file)))
            close(ends[0]);
        close(ends[1]);
    }
    free(program);
    if (!converter.process)
        return NULL;
    struct fst_filter *filter = NEW(struct fst_filter);
    *filter = (struct fst_filter){converter, ends[0], output->path, error};
    return fopencookie(filter, "w",
                       (cookie_io_functions_t){.write = write_fst, .close = close_fst});
}

bool dump_open(struct output *output, const char *path, struct error *error)
{
    *output = (struct output){0};
    bool is_gzip = has_suffix(path, ".gz");
    char *inner = new_text("%.*s", (int)strlen(path) - (is_gzip ? 3 : 0), path);
    const char *promise = promised_format(inner);
    if (promise && !is_one_of(promise, is_gzip ? "vcd" : "vcd fst"))
        error_set_at(error, path, 0,
                     "a dump cannot be written as .%s%s; end its name in .vcd, .vcd.gz or .fst",
                     promise, is_gzip ? ".gz" : "");
    free(inner);
    if (failed(error) || !output_open(output, path, error))
        return false;

    if (is_gzip || has_suffix(path, ".fst")) {
        FILE *filter = is_gzip ? open_gzip(output->file) : open_fst(output, error);
        if (!filter)
            return fail_at(error, path, 0, "cannot start to compress it: %s; write a .vcd",
                           strerror(errno));
        output->below = output->file;
        output->file = filter;
    }
    /* The VCD writer has a buffer of its own. */
    setvbuf(output->file, NULL, _IONBF, 0);
    return true;
}
