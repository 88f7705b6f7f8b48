/*
 * The states that a display comes to rest in, leaving out those between the blocks of one refresh.
 * A state has settled when the bus falls quiet, or when a block or INH is about to be written a
 * second time, so the sequence does not depend on the speed of the bus.
 */
#ifndef SIM_RUN_SETTLED_H
#define SIM_RUN_SETTLED_H

#include "sim/chip/chip.h"

#define USUAL_SETTLE_TIME (5 * MILLISECOND)

struct state {
    picoseconds time;
    struct drive drive;
    double clock_hz;
    bool clock_is_known;
    bool is_before_data;
    bool is_stalled; /* the external clock has stopped: see settler_watch_clock() */
    int stalled_at;  /* if so, as from chip_stalled_at() */
};

struct settler {
    struct chip *chip;
    picoseconds quiet;
    void (*on_settled)(void *context, const struct state *state);
    void *context;

    struct listener listener;
    struct state latest;
    picoseconds last_write;
    unsigned written; /* blocks, and INH, since the last settled state */
    bool follows_transfer;
};

/* Set the first four fields, and leave the rest zero. The same state may settle again and again. */
void settler_start(struct settler *settler);

/* Makes a state of the clock's stopping or starting. Call it before each input, and at the end. */
void settler_watch_clock(struct settler *settler);

/* Takes the latest state as settled. */
void settler_flush(struct settler *settler);

#endif
