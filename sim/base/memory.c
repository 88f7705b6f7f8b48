#define _DEFAULT_SOURCE // NOLINT: madvise is not in POSIX
#include "sim/base/memory.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum { HUGE_PAGE = 2 << 20 };

static void *or_exit(void *block)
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

void *allocate_buffer(size_t size)
{
    if (size < HUGE_PAGE)
        return reallocate(NULL, size, 1);
    size_t rounded = (size + HUGE_PAGE - 1) / HUGE_PAGE * HUGE_PAGE;
    void *block = or_exit(aligned_alloc(HUGE_PAGE, rounded));
#ifdef MADV_HUGEPAGE
    madvise(block, rounded, MADV_HUGEPAGE);
#endif
    return block;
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
    return or_exit(strdup(text));
}

char *new_text(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    size_t size = (size_t)vsnprintf(NULL, 0, format, arguments) + 1;
    va_end(arguments);

    char *text = allocate(size, 1);
    va_start(arguments, format);
    vsnprintf(text, size, format, arguments);
    va_end(arguments);
    return text;
}
