/* Dropping the short pulses from a run's samples. The changes that last keep their own times. */
#ifndef SIM_BUS_GLITCH_FILTER_H
#define SIM_BUS_GLITCH_FILTER_H

#include "models/receiver.h"

/* Set the first two, and zero the rest. */
struct glitch_filter {
    picoseconds width; /* shorter pulses are dropped */
    unsigned spared;   /* a WIRE() mask */

    bool has_started;
    uint32_t settled;     /* the wires, as of the last sample let through */
    struct sample *queue; /* those just let through, and then those held */
    size_t passed, count, room;
};

/* Replaces the samples with those that can now be let through, and returns how many. */
size_t glitch_filter_pass(struct glitch_filter *filter, const struct sample **samples, size_t count,
                          bool is_last);
void glitch_filter_close(struct glitch_filter *filter);

#endif
