/* What a capture's traffic is: on which wires, for which part, and with what mistake. */
#ifndef SIM_BUS_VERDICT_H
#define SIM_BUS_VERDICT_H

#include "sim/bus/search.h"
#include "sim/chip/diagnostics.h"

struct verdict {
    struct catalogue catalogue;
    struct census census; /* of the chosen wires, read as the firmware meant them */
    struct weighing weighing;
    struct search_result search;
    struct choice elsewhere; /* where the traffic is, if the wires that were given have none */
    struct census ignored;   /* for the run to fill with the transfers for other addresses */
};

struct question {
    const struct model *layout; /* the user's own, or NULL */
    bool knows_part;            /* so only the wires and any mistake are wanted */
    bool is_thorough;           /* take in every transfer, not only enough to be sure */
};

/* Settles CE, CL and DI, or sets the capture's error. Never NULL. */
struct verdict *verdict_reach(struct capture *capture, struct wiring *wiring,
                              struct question question);
void verdict_free(struct verdict *verdict);

/* The one part that a driver's traffic leaves, or else NULL. */
const struct part *driver_part(const struct catalogue *catalogue, const struct driver *driver);

/* The part to run, or NULL. `hint` is one that a file names: it stands unless it is contradicted.
 */
const struct part *verdict_part(const struct verdict *verdict, const struct part *hint);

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
