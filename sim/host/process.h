/* Running one of our helper programs and talking to it, or running a program of the user's. */
#ifndef SIM_HOST_PROCESS_H
#define SIM_HOST_PROCESS_H

#include "sim/host/input.h"

/* In the helper: a socket to its parent, and the file that it was given. */
enum { PROCESS_SOCKET = 0, PROCESS_FILE = 3 };

/* A helper's whole standard error, when it has done its job. Anything else is why it failed. */
#define PROCESS_DONE "done\n"

struct process {
    int id; /* zero if none is running */
    int socket, errors;
};

/* Runs `words[0]` from lib/ccbsim; `file` may be NULL. The reason is as for module_load(). */
bool process_start(struct process *process, const char *const *words, FILE *file,
                   struct error *reason);

/* These fail quietly if it has gone, and raise no signal in a program that hosts us. */
bool process_send(const struct process *process, const void *bytes, size_t size);
bool process_receive(const struct process *process, void *bytes, size_t size);

/* Sends nothing more, and reads what it sends as a stream, which cannot be read again. */
void process_listen(const struct process *process, struct input *input, const char *name,
                    struct error *error);

/* Hangs up, and waits for it to end. If it failed, says why. */
bool process_finish(struct process *process, struct error *reason);

/* Ends it now. Harmless if none is running. */
void process_stop(struct process *process);

enum process_end { PROCESS_SUCCEEDED, PROCESS_FAILED, PROCESS_NOT_FOUND };

/* Runs `words[0]` from PATH to its end, with no shell. The caller frees all that it printed. */
enum process_end process_run(const char *const *words, char **output);

#endif
