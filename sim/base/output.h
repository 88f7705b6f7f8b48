/* A file that appears whole or not at all: it is written beside its place, and renamed into it. */
#ifndef SIM_BASE_OUTPUT_H
#define SIM_BASE_OUTPUT_H

#include "sim/base/error.h"

#include <stdio.h>

struct output {
    FILE *file;
    char *path;
    char *temporary; /* NULL for standard output, a pipe or a device, which are written directly */
    struct output *next;
};

/* "-" is standard output. */
bool output_open(struct output *output, const char *path, struct error *error);

/* Writes everything out, so that several outputs can be known to be good before any is kept. */
bool output_flush(struct output *output, struct error *error);

/* Keeps the file if nothing has failed, and else removes it. Harmless on a zeroed output. */
bool output_close(struct output *output, struct error *error);

/* Has a signal or an exit remove the unfinished files. For programs, not for libraries' hosts. */
void outputs_clean_up_on_exit(void);

/* Whether an output of this name is being written. */
bool output_is_open(const char *path);

bool is_same_file(const char *a, const char *b);

#endif
