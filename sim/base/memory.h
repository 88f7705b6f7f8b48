/* Allocation for the tools, where running out ends the program. The library does not use this. */
#ifndef SIM_BASE_MEMORY_H
#define SIM_BASE_MEMORY_H

#include "models/logic.h"

#ifdef __GNUC__
#define NEVER_NULL __attribute__((returns_nonnull))
#else
#define NEVER_NULL
#endif

NEVER_NULL void *or_exit(void *block);

/* Zeroed. */
NEVER_NULL void *allocate(size_t count, size_t size);
NEVER_NULL void *reallocate(void *block, size_t count, size_t size);

#define NEW(type) ((type *)allocate(1, sizeof(type)))

/* Makes room for element number `count`, zeroed, in an array that only this has ever grown. */
NEVER_NULL void *make_room(void *array, size_t count, size_t size);

/* Evaluates to a pointer to a new, zeroed, last element. */
#define APPEND(array, count)                                                                       \
    ((array) = make_room(array, (size_t)(count), sizeof *(array)), &(array)[(count)++])

NEVER_NULL char *copy_text(const char *text);
NEVER_NULL PRINTF_LIKE(1) char *new_text(const char *format, ...);

/* Lengthens such a text, or starts one from NULL. */
PRINTF_LIKE(2) void append_text(char **text, const char *format, ...);

#endif
