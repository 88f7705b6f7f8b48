/* The one search: on which wires a capture's traffic is, for which part, and with what mistake. */
#ifndef SIM_BUS_VERDICT_H
#define SIM_BUS_VERDICT_H

#include "sim/bus/search.h"
#include "sim/bus/side_wires.h"
#include "sim/chip/chip.h"

struct question {
    bool knows_part, has_layout; /* the user has given these, and the model is already made */
    const struct part *hint;     /* one that a panel names, or NULL */
    picoseconds until;           /* the end of the run that is to follow */
    bool is_final; /* that run cannot be repeated, so the answer must not be a guess */
    bool needs_every_driver;
};

struct verdict {
    struct question question;
    struct catalogue catalogue;
    struct census census; /* of the chosen wires, read as the firmware meant them */
    struct weighing weighing;
    struct search_result search;
    struct choice elsewhere; /* where the traffic is, if the wires that were given have none */
    const char *basis;       /* of the choice of part, in words */
    bool rests_on_traffic;

    /* The search stops once the start of a capture leaves no doubt, and the run checks the rest. */
    bool is_guess;
    struct side_watch *watch; /* for the run to go on with, or NULL */
    struct census ignored;    /* the run's transfers for other addresses */
    int64_t own_transfers;
    bool has_new_kind; /* of its own transfers, one is unlike any in the census */
};

/* Settles the wires, or sets the capture's error. Makes the model, unless the part is in doubt. */
struct verdict *verdict_reach(struct capture *capture, struct wiring *wiring,
                              const struct question *question, struct model *model);
void verdict_free(struct verdict *verdict);

/* Show it each transfer of the run, as the part's chip took it. */
void verdict_add_transfer(void *verdict, const struct transfer_event *event);

/* After the run, and the rest of its watch: whether a final search would answer otherwise. */
bool verdict_is_refuted(const struct verdict *verdict, struct wiring *wiring);

/* NULL if there is none. */
const struct driver *driver_at(const struct weighing *weighing, int address);

/* The one part that a driver's traffic leaves, or else NULL. */
const struct part *driver_part(const struct catalogue *catalogue, const struct driver *driver);

/* explain.c */

/* Why there is no part to run, and what to do. */
void explain_doubt(const struct verdict *verdict, const struct capture *capture,
                   struct error *doubt);
void explain_no_draft(const struct verdict *verdict, const struct capture *capture,
                      struct error *error);
void explain_rivals(const struct verdict *verdict, const struct capture *capture);

/* Reports the firmware's mistake, and whatever else casts doubt on running this model. */
void report_verdict(const struct verdict *verdict, const struct capture *capture,
                    const struct model *model, struct diagnostics *diagnostics);

/* Names the drivers that the ignored transfers were for. */
void report_other_drivers(const struct verdict *verdict, struct diagnostics *diagnostics);

#endif
