/* A filter that compresses an output with zlib. */
#define ZLIB_CONST
#include "sim/text/gzip.h"

#include "sim/base/memory.h"

#include <stdlib.h>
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

static bool write_gzip(void *filter, const char *text, size_t size)
{
    return pack(filter, text, size, Z_NO_FLUSH);
}

static bool close_gzip(void *context)
{
    struct gzip_filter *filter = context;
    bool good = pack(filter, NULL, 0, Z_FINISH);
    deflateEnd(&filter->stream);
    free(filter);
    return good;
}

void output_gzip(struct output *output)
{
    struct gzip_filter *filter = NEW(struct gzip_filter);
    filter->file = output->file;
    int status = deflateInit2(&filter->stream, GZIP_LEVEL, Z_DEFLATED, GZIP_WINDOW, GZIP_MEMORY,
                              Z_DEFAULT_STRATEGY);
    output_filter(output,
                  (struct filter){or_exit(status == Z_OK ? filter : NULL), write_gzip, close_gzip});
}
