/*
 * Filling in the files of templates/. There @key@ stands for a blank's text, and the lines between
 * "@if key", "@else" and "@end" are kept or dropped by whether it has any.
 */
#ifndef SIM_DRIVER_TEMPLATE_H
#define SIM_DRIVER_TEMPLATE_H

#include "models/logic.h"

#include <stdio.h>

extern const char TEMPLATE_DRIVER_H[], TEMPLATE_DRIVER_C[], TEMPLATE_TABLES_H[], TEMPLATE_CLASS_H[],
    TEMPLATE_CLASS_CPP[], TEMPLATE_EXAMPLE_INO[], TEMPLATE_LIBRARY_PROPERTIES[];

struct blanks {
    int count;
    struct blank {
        const char *key;
        char *text;
    } * list;
};

/* For append_text(). It holds only until the next call. */
char **blank(struct blanks *blanks, const char *key);

#define FILL(blanks, key, ...) append_text(blank(blanks, key), __VA_ARGS__)

/* "" if it was never filled. */
const char *blank_text(const struct blanks *blanks, const char *key);

/* A blank's text is copied as it is, so nothing that a user wrote is ever expanded. */
void write_template(FILE *file, const char *text, const struct blanks *blanks);

void blanks_free(struct blanks *blanks);

#endif
