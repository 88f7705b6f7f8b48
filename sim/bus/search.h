/* Trying channels as CE, CL and DI, read rightly and with each mistake, to find the best case. */
#ifndef SIM_BUS_SEARCH_H
#define SIM_BUS_SEARCH_H

#include "sim/bus/weigh.h"

struct choice {
    int channels[WIRE_DI + 1];
    struct circumstances circumstances;
    struct weighing weighing;
    picoseconds first_start, first_end;
    uint64_t digest;
};

struct search_result {
    struct choice best;  /* its answer is NO_TRAFFIC if there is none */
    struct choice rival; /* likewise: other wires that have as good a claim */
    bool has_lookalike;  /* reversed bits would explain the best as well as its clock edge does */
    bool anything_moved;
};

/* Keeps to the wires that are settled. `is_hurried`: gives up if the start shows nothing. */
struct search_result search_wires(struct capture *capture, const struct wiring *wiring,
                                  struct catalogue *catalogue, bool is_hurried);

#endif
