/* A last word for a process that is not ours, however it ends: exit, abort, Ctrl-C or a crash. */
#ifndef FRONTENDS_HDL_ENDINGS_H
#define FRONTENDS_HDL_ENDINGS_H

#include <stdbool.h>

/*
 * `last_words` runs once, on a thread of its own, where it may do what no signal handler may. The
 * process then ends as it would have. A signal that the host handles or ignores is left to it.
 * Only the first call counts.
 */
void before_any_end(void (*last_words)(bool is_exit));

#endif
