/* A dump's file, with the filter that its name asks for. */
#include "sim/vcd/dump.h"

#include "sim/base/memory.h"
#include "sim/base/strings.h"
#include "sim/text/gzip.h"
#include "sim/vcd/fst.h"

#include <stdlib.h>
#include <string.h>

struct fst_filter {
    struct process converter;
    const char *path;
    struct error *error;
};

static bool finish_converting(struct fst_filter *filter)
{
    struct error reason = {""};
    return !filter->converter.id || process_finish(&filter->converter, &reason) ||
           fail_at(filter->error, filter->path, 0,
                   "cannot write it as FST: %s; make room there and in TMPDIR, or write a .vcd",
                   reason.text);
}

static bool write_fst(void *context, const char *text, size_t size)
{
    struct fst_filter *filter = context;
    if (filter->converter.id && process_send(&filter->converter, text, size))
        return true;
    finish_converting(filter);
    return false;
}

static bool close_fst(void *context)
{
    struct fst_filter *filter = context;
    if (failed(filter->error))
        process_stop(&filter->converter);
    bool good = finish_converting(filter);
    free(filter);
    return good;
}

static bool output_fst(struct output *output, struct error *error)
{
    struct process converter;
    if (!fst_start_converter(&converter, "write", output->file, output->path, error))
        return false;
    struct fst_filter *filter = NEW(struct fst_filter);
    *filter = (struct fst_filter){converter, output->path, error};
    output_filter(output, (struct filter){filter, write_fst, close_fst});
    return true;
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

    if (is_gzip)
        output_gzip(output);
    else if (has_suffix(path, ".fst") && !output_fst(output, error))
        return false;
    /* The VCD writer has a buffer of its own. */
    setvbuf(output->file, NULL, _IONBF, 0);
    return true;
}
