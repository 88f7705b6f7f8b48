/* The wires beside CE, CL and DI: by name, or else INH and DO by how they move around transfers. */
#ifndef SIM_BUS_SIDE_WIRES_H
#define SIM_BUS_SIDE_WIRES_H

#include "models/model.h"
#include "sim/bus/wiring.h"

/* The power-on sequence raises INH soon after the data is in. */
#define LONGEST_INH_DELAY (100 * MILLISECOND)

/* Takes what names can settle. Returns a watch for the rest, or NULL if none is needed.
 * `another_has_do`: a second driver is to be run, which scans keys. */
struct side_watch *side_watch_open(struct wiring *wiring, struct capture *capture,
                                   const struct model *model, bool another_has_do);
void side_watch_close(struct side_watch *watch);

/* Before a pass: wants the channels that are not yet ruled out. */
void side_watch_restart(struct side_watch *watch);

/* A pass gives it edges as they are read, and then the samples made of them, all up to `time`. */
void side_watch_add_edges(struct side_watch *watch, const struct edge *edges, size_t count);
void side_watch_add_samples(struct side_watch *watch, const struct sample *samples, size_t count,
                            picoseconds time);

/* Whether the rest of the capture could change nothing. */
bool side_watch_is_over(const struct side_watch *watch);

/* NEVER before there has been one. */
picoseconds side_watch_first_write(const struct side_watch *watch);

/* Settles INH and DO on what has been seen so far. Returns whether that changes the wiring. */
bool side_watch_settle(const struct side_watch *watch, struct wiring *wiring);

#endif
