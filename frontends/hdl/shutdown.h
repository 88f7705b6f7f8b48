/* Hooks for the end of a process that is not ours: exit, abort, Ctrl-C or a crash. */
#ifndef FRONTENDS_HDL_SHUTDOWN_H
#define FRONTENDS_HDL_SHUTDOWN_H

#include <stdbool.h>

enum shutdown {
    GOOD_EXIT,
    BAD_EXIT, /* with a status other than 0, or because the host took a signal */
    FATAL_SIGNAL
};

/* These run once, in turn, on a thread of their own, where they may do what no handler may. */
struct shutdown_hooks {
    bool (*save)(enum shutdown how); /* false turns an exit status of 0 into 1 */
    void (*print)(void); /* after a signal it gets only a moment: nobody may be reading the log */
};

/*
 * The process then ends as it would have, or at once on a second signal. A signal that the host
 * handles or ignores is left to it. Only the first call counts. False if it cannot be arranged.
 */
bool on_shutdown(struct shutdown_hooks given);

/*
 * After that, for a host whose handlers only ask it to stop, and which then exits as if all were
 * well. They still run, but the exit is a bad one, and a host that is stuck is not waited for.
 */
void chain_host_signals(void);

#endif
