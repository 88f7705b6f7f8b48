/* libzip, loaded for the first ZIP file: it brings in OpenSSL, which doubles start-up time. */
#ifndef SIM_CAPTURE_LIBZIP_H
#define SIM_CAPTURE_LIBZIP_H

#include "sim/base/error.h"

#include <zip.h>

// clang-format off
#define LIBZIP_FUNCTIONS(X) \
    X(zip_fdopen) X(zip_discard) X(zip_strerror) \
    X(zip_get_num_entries) X(zip_get_name) X(zip_name_locate) X(zip_stat) X(zip_stat_index) \
    X(zip_fopen_index) X(zip_fread) X(zip_fclose) X(zip_file_strerror) \
    X(zip_error_init_with_code) X(zip_error_strerror) X(zip_error_fini)
// clang-format on

#define LIBZIP_POINTER(name) __typeof__(name) *(name);

extern struct libzip {
    LIBZIP_FUNCTIONS(LIBZIP_POINTER)
} libzip;

bool libzip_load(struct error *error);

#endif
