/* A file that appears whole or not at all: it is written beside its place, and renamed into it. */
#ifndef SIM_HOST_OUTPUT_H
#define SIM_HOST_OUTPUT_H

#include "sim/base/error.h"

#include <stdio.h>

struct output {
    FILE *file;
    FILE *below;     /* the real file, while `file` is a filter that compresses into it */
    char *path;      /* for messages */
    char *place;     /* as from path_resolve(), so that the host may change its folder meanwhile */
    char *temporary; /* NULL for standard output, a pipe or a device, which are written directly */
    bool is_stdout;
    struct output *next;
};

/* "-" is standard output. */
bool output_open(struct output *output, const char *path, struct error *error);

/* The ending of a name, without its dot, if that is a well-known format's. Else NULL. */
const char *promised_format(const char *path);

/* Fails if the name promises another format than that of `ending`, such as "png". */
bool check_output_name(const char *path, const char *ending, struct error *error);

/* That check, and then output_open(). */
bool output_open_as(struct output *output, const char *path, const char *ending,
                    struct error *error);

/* What stands between `file` and the real file, as a compressor does. False is a failed write. */
struct filter {
    void *context;
    bool (*write)(void *context, const char *bytes, size_t size);
    bool (*close)(void *context);
};

void output_filter(struct output *output, struct filter filter);

/* Whether all has gone well so far. */
bool output_flush(struct output *output, struct error *error);

/* Completes the file, so that several outputs can be known to be good before any is kept. */
bool output_finish(struct output *output, struct error *error);

/* Has the file go to path_for_partial(), rather than replace an earlier one. */
void output_spare_earlier(struct output *output);

/* Keeps the file if nothing has failed, and else removes it. Harmless on a zeroed output. */
bool output_close(struct output *output, struct error *error);

/* Removes the file, whatever has happened. */
void output_drop(struct output *output);

/* Has a signal or an exit remove the unfinished files. For programs, not for libraries' hosts. */
void outputs_clean_up_on_exit(void);

/* For a process that is about to die. A signal handler may call it. */
void outputs_remove_unfinished(void);

/* Whether an output of this name is being written. */
bool output_is_open(const char *path);

#endif
