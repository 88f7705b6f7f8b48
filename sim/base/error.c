/* Keeping the first failure. */
#include "sim/base/error.h"

#include "sim/base/strings.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

static void append(struct error *error, const char *format, va_list arguments)
{
    size_t used = strlen(error->text);
    vsnprintf(error->text + used, sizeof error->text - used, format, arguments);
    make_plain(error->text);
}

void error_set(struct error *error, const char *format, ...)
{
    if (failed(error))
        return;
    va_list arguments;
    va_start(arguments, format);
    append(error, format, arguments);
    va_end(arguments);
}

void error_set_at(struct error *error, const char *file, int64_t line, const char *format, ...)
{
    if (failed(error))
        return;
    if (line > 0)
        snprintf(error->text, sizeof error->text, "%.400s:%" PRId64 ": ", file, line);
    else
        snprintf(error->text, sizeof error->text, "%.400s: ", file);
    va_list arguments;
    va_start(arguments, format);
    append(error, format, arguments);
    va_end(arguments);
}

const char *error_remedy(const struct error *error)
{
    char closer = 0;
    for (const char *at = error->text; *at; at++) {
        bool starts_word = at == error->text || at[-1] == ' ';
        if (closer && *at == closer)
            closer = 0;
        else if (!closer && starts_word && strchr("'(", *at))
            closer = *at == '(' ? ')' : '\'';
        else if (!closer && after_prefix(at, "; "))
            return at + 2;
    }
    return NULL;
}
