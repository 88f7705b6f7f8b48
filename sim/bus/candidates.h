/* The channels that are worth trying as CE, CL or DI, each judged by itself. */
#ifndef SIM_BUS_CANDIDATES_H
#define SIM_BUS_CANDIDATES_H

#include "sim/bus/traces.h"

/* No transfer that is evidence has fewer bits after its address. */
enum { SHORTEST_DATA = 16 };

struct candidate {
    const struct channel_trace *trace;
    int original; /* the channel of the first in the list that has done just what this one has */
    picoseconds briefest_data; /* of a clock: the least time in which it takes SHORTEST_DATA bits */
};

struct candidates {
    struct candidate *list; /* in the order of their channels */
    int count;
};

/* Replaces the list. The caller frees the last. */
void list_candidates(struct candidates *candidates, const struct traces *traces,
                     const struct wiring *wiring, int wire);

#endif
