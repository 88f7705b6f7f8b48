/* libzip, loaded for the first ZIP file: it brings in OpenSSL, which doubles start-up time. */
#ifndef SIM_CAPTURE_LIBZIP_H
#define SIM_CAPTURE_LIBZIP_H

#include "sim/host/input.h"

#include <zip.h>

// clang-format off
#define LIBZIP_FUNCTIONS(X) \
    X(zip_source_function_create) X(zip_source_seek_compute_offset) X(zip_source_free) \
    X(zip_open_from_source) X(zip_discard) X(zip_strerror) \
    X(zip_get_num_entries) X(zip_get_name) X(zip_name_locate) X(zip_stat) X(zip_stat_index) \
    X(zip_fopen_index) X(zip_fread) X(zip_fclose) X(zip_file_strerror) \
    X(zip_error_strerror) X(zip_error_fini)
// clang-format on

#define LIBZIP_POINTER(name) __typeof__(name) *(name);

extern struct libzip {
    LIBZIP_FUNCTIONS(LIBZIP_POINTER)
} libzip;

/* The input must outlive the archive. NULL on an error. */
zip_t *libzip_open(struct input *input);

#endif
