/* Loading libzip, and giving it an input to read. */
#include "sim/capture/libzip.h"

#include "sim/base/memory.h"
#include "sim/host/module.h"

#include <stdlib.h>

struct libzip libzip;

struct source {
    struct input *input;
    int64_t offset;
};

static zip_int64_t serve(void *context, void *data, zip_uint64_t size, zip_source_cmd_t command)
{
    struct source *source = context;
    zip_uint64_t whole = (zip_uint64_t)source->input->size;
    switch (command) {
    case ZIP_SOURCE_SUPPORTS:
        return ZIP_SOURCE_SUPPORTS_SEEKABLE;
    case ZIP_SOURCE_STAT:
        *(zip_stat_t *)data = (zip_stat_t){.valid = ZIP_STAT_SIZE, .size = whole};
        return sizeof(zip_stat_t);
    case ZIP_SOURCE_READ:
        size = input_read_at(source->input, data, (size_t)size, source->offset);
        source->offset += (int64_t)size;
        return (zip_int64_t)size;
    case ZIP_SOURCE_SEEK:
        source->offset = libzip.zip_source_seek_compute_offset(
            (zip_uint64_t)MAX(source->offset, 0), whole, data, size, &(zip_error_t){0});
        return source->offset < 0 ? -1 : 0;
    case ZIP_SOURCE_TELL:
        return source->offset;
    case ZIP_SOURCE_ERROR:
        ((int *)data)[0] = ZIP_ER_INCONS;
        ((int *)data)[1] = 0;
        return 2 * sizeof(int);
    case ZIP_SOURCE_FREE:
        free(source);
        return 0;
    default:
        return 0;
    }
}

#define NAME_OF(function) #function " "

zip_t *libzip_open(struct input *input)
{
    struct error reason = {""};
    if (!module_load(CCBSIM_LIBZIP, LIBZIP_FUNCTIONS(NAME_OF), &libzip, &reason))
        error_set(input->error,
                  "this capture is a ZIP file, and libzip cannot be loaded (%s); install it",
                  reason.text);
    if (failed(input->error) || !input_absorb(input))
        return NULL;
    struct source *state = NEW(struct source);
    state->input = input;
    zip_error_t cause = {0};
    zip_source_t *source = or_exit(libzip.zip_source_function_create(serve, state, &cause));
    zip_t *zip = libzip.zip_open_from_source(source, ZIP_RDONLY, &cause);
    if (!zip) {
        error_set_at(
            input->error, input->name, 0,
            "it starts as a ZIP file, but is cut short or damaged (%s); copy or save it again",
            libzip.zip_error_strerror(&cause));
        libzip.zip_source_free(source);
    }
    libzip.zip_error_fini(&cause);
    return zip;
}
