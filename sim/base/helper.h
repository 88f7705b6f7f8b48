/* The modules and programs of ours that are installed beside the rest, and running the programs. */
#ifndef SIM_BASE_HELPER_H
#define SIM_BASE_HELPER_H

#include "sim/base/error.h"

#include <sys/types.h>

/* The path of a file in lib/ccbsim, which the caller frees. NULL if it was not built. */
char *module_path(const char *name);

/* A helper's whole standard error, when it has done its job. Else that is its reason for failing.
 */
#define HELPER_DONE "done\n"

struct helper {
    pid_t process; /* zero if none is running */
    int last_words;
};

/* Runs the program `words[0]` with these as its standard input and output. Sets errno if not. */
bool helper_start(struct helper *helper, const char *const *words, int input, int output);

/* To a socket, whose breaking raises no signal in a program that hosts us, as a pipe's would. */
bool send_fully(int socket, const char *bytes, size_t size);

/* Waits for it to end. If it failed, says why in `reason`. */
bool helper_finish(struct helper *helper, struct error *reason);

/* Ends it now. Harmless if none is running. */
void helper_stop(struct helper *helper);

#endif
