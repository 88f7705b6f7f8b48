/* A failure, in words that name the place, the cause and the remedy. */
#ifndef SIM_BASE_ERROR_H
#define SIM_BASE_ERROR_H

#include "models/logic.h"

#include <stdarg.h>

struct error {
    char text[1024]; /* "place: cause; remedy", or empty while nothing has failed */
};

/* Keeps the first failure only, since the rest follow from it. */
PRINTF_LIKE(2) void error_set(struct error *error, const char *format, ...);

/* The same, after "file:line: ", or "file: " if the line is zero. */
PRINTF_LIKE(4)
void error_set_at(struct error *error, const char *file, int64_t line, const char *format, ...);

/* For `return fail(...)`. Macros, so that static analysers can see the false. */
#define fail(...) (error_set(__VA_ARGS__), false)
#define fail_at(...) (error_set_at(__VA_ARGS__), false)

/* What follows the first semicolon that is not in quotes or brackets. NULL if there is none. */
const char *error_remedy(const struct error *error);

static inline bool failed(const struct error *error)
{
    return error->text[0] != '\0';
}

#endif
