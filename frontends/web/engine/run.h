/* The run that the page has open. */
#ifndef FRONTENDS_WEB_ENGINE_RUN_H
#define FRONTENDS_WEB_ENGINE_RUN_H

#include "frontends/cli/options.h"
#include "frontends/web/engine/requests.h"
#include "frontends/web/engine/transfer_list.h"
#include "sim/report/history.h"
#include "sim/run/bus_log.h"
#include "sim/run/recording.h"

struct run {
    struct error error;
    struct session session;
    struct transfer_list transfers;
    struct diagnostics raw_diagnostics; /* if there is no part */

    /* The rest only if there is one. */
    struct listing *listing;
    struct recording recording;
    struct bus_log *bus_log;
    struct history history;
    struct scene *scene; /* of the moment on show, where the board's follows the chip */
    bool is_running;     /* firmware, until it is stopped */
};

extern struct run *the_run;

void finish_run(struct run *run);

/* Brings the scene to a time, and describes it. */
void show_moment(struct run *run, picoseconds time, const cJSON *request, cJSON *answer);

#endif
