/* The choices of wires that the evidence allows, and which of them to take. */
#ifndef SIM_BUS_CHOICES_H
#define SIM_BUS_CHOICES_H

#include "sim/bus/weigh.h"

struct choice {
    int channels[WIRE_DI + 1];
    struct circumstances circumstances;
    struct weighing weighing;
    picoseconds first_start, first_end;
    uint64_t digest;
    int likeness; /* of their names to those of pins */
};

struct search_result {
    struct choice best;  /* its answer is NO_TRAFFIC if there is none */
    struct choice rival; /* likewise: other wires that have as good a claim */
    bool has_lookalike;  /* reversed bits would explain the best as well as its clock edge does */

    /* Of the channels that were tried, whatever came of it. */
    bool anything_moved, is_design;
    picoseconds end;      /* of what was searched; NEVER if that was all */
    picoseconds shortest; /* pulse */
    int mover_count;
    struct mover {
        int channel;
        int64_t moves;
    } movers[6]; /* the first to move */
};

struct choices {
    const struct traces *traces;
    struct choice *list;
    int count;
};

void choices_add(struct choices *choices, const struct choice *choice);

/* Drops what was said of a pair before, if the same traffic and more is now in view. */
void choices_forget(struct choices *choices, const struct channel_trace *ce,
                    const struct channel_trace *cl);

bool choices_have_ce(const struct choices *choices, const struct channel_trace *ce);

struct search_result choose(const struct choices *choices);

#endif
