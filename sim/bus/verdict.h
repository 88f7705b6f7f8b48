/* The one search: on which wires a capture's traffic is, for which part, and with what mistake. */
#ifndef SIM_BUS_VERDICT_H
#define SIM_BUS_VERDICT_H

#include "sim/bus/glitches.h"
#include "sim/bus/side_wires.h"

struct verdict {
    struct question question;
    struct catalogue catalogue;
    struct survey survey;
    bool has_glitches; /* and the survey has left them out */
    const char *basis; /* of the choice of part, in words */
    bool rests_on_traffic;

    /* The search stops once the start of a capture leaves no doubt, and the run checks the rest. */
    bool is_guess;
    struct side_watch *watch; /* for the run to go on with, or NULL */
    struct census ignored;    /* the run's transfers for other addresses */
    int64_t own_transfers;
    int64_t strays_searched; /* the run's stray clocks, as far as the search went */
    bool has_new_kind;       /* of its own transfers, one is unlike any in the census */
    struct glitch_watch glitch_watch;
};

/* Settles the wires, or sets the capture's error. Makes the model, unless the part is in doubt. */
struct verdict *verdict_reach(struct capture *capture, struct wiring *wiring,
                              const struct question *question, struct model *model);
void verdict_free(struct verdict *verdict);

/* Show it each transfer of the run, as the part's chip took it. */
void verdict_add_transfer(struct verdict *verdict, const struct chip *chip,
                          const struct transfer_event *event);

/* After the run, and the rest of its watch: whether a final search would answer otherwise. */
bool verdict_is_refuted(const struct verdict *verdict, struct wiring *wiring);

/* explain.c */

/* Why there is no part to run, and what to do. */
void explain_doubt(const struct verdict *verdict, const struct capture *capture,
                   struct error *doubt);
void explain_no_draft(const struct verdict *verdict, const struct capture *capture,
                      struct error *error);
void explain_rivals(const struct verdict *verdict, const struct capture *capture);

/* Reports the firmware's mistake, and whatever else casts doubt on running this model. */
void report_verdict(const struct verdict *verdict, const struct model *model,
                    struct diagnostics *diagnostics);

/* Names the drivers that the ignored transfers were for, which may include this one. */
void report_ignored(const struct verdict *verdict, struct chip *chip);

#endif
