/*
 * One replay with its sinks and its comparison: `replay` runs one, and `test` one for each case.
 */
#ifndef FRONTENDS_CLI_REPLAY_H
#define FRONTENDS_CLI_REPLAY_H

#include "frontends/cli/commands.h"
#include "sim/host/output.h"
#include "sim/report/page.h"

struct replay {
    const struct options *options;
    struct error *error;
    struct session session;
    struct history *history; /* if it was asked for */
    struct output gtkw, html;
    struct page *page; /* for that HTML */
    struct trace_options trace;
    bool compares_waves, compares_shown;
    struct waves waves;
    struct session golden; /* if it compares what is shown */
    struct shown shown;
};

/* Runs it to its end, and once more if that refutes the search. Never NULL: see the error. */
struct replay *replay_run(const struct options *options, bool keeps_history, struct error *error);

bool replay_differs(const struct replay *replay);
void replay_print_comparison(FILE *file, const struct replay *replay);

/* The golden dump as a capture, for the same part in the same conditions. Close it in any case. */
bool replay_open_golden(struct session *golden, const struct replay *replay, struct error *error);

/* Keeps the files that it wrote unless something has failed. */
void replay_close(struct replay *replay);

#endif
