/* Users' names, made safe for the source files of a driver. */
#ifndef SIM_DRIVER_NAMES_H
#define SIM_DRIVER_NAMES_H

#include "sim/base/error.h"
#include "sim/base/format.h"

/* Whether it can name a class and its files. */
bool check_library_name(const char *name, struct error *error);

struct words in_capitals(const char *text);
struct words in_small_letters(const char *text);

/* Text that can neither end a block comment nor upset a compiler inside one. */
struct line comment_text(const char *text);

struct identifiers {
    int count;
    struct words *list;
};

/* Capitals, digits and underscores, unlike any made before. The caller frees the list. */
struct words new_identifier(struct identifiers *made, const char *name);

#endif
