/* Allocation that cannot fail. */
#include "sim/base/memory.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void *or_exit(void *block)
{
    if (!block) {
        fputs("ccbsim: out of memory\n", stderr);
        exit(2);
    }
    return block;
}

void *allocate(size_t count, size_t size)
{
    return or_exit(calloc(MAX(count, 1), size));
}

void *reallocate(void *block, size_t count, size_t size)
{
    return or_exit(count <= SIZE_MAX / size ? realloc(block, MAX(count, 1) * size) : NULL);
}

/* The capacity is implied: it doubles whenever the count is a power of two. */
void *make_room(void *array, size_t count, size_t size)
{
    if (!array || (count & (count - 1)) == 0)
        array = reallocate(array, 2 * count, size);
    memset((char *)array + count * size, 0, size);
    return array;
}

char *copy_text(const char *text)
{
    return memcpy(allocate(strlen(text) + 1, 1), text, strlen(text) + 1);
}

static char *extend(char *text, const char *format, va_list arguments)
{
    va_list again;
    va_copy(again, arguments);
    size_t used = text ? strlen(text) : 0;
    size_t size = (size_t)vsnprintf(NULL, 0, format, arguments) + 1;
    text = reallocate(text, used + size, 1);
    vsnprintf(text + used, size, format, again);
    va_end(again);
    return text;
}

char *new_text(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = extend(NULL, format, arguments);
    va_end(arguments);
    return text;
}

void append_text(char **text, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    *text = extend(*text, format, arguments);
    va_end(arguments);
}
