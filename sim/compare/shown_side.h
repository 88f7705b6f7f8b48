/* One side of a comparison of what is shown: a run, as the sequence of its appearances. */
#ifndef SIM_COMPARE_SHOWN_SIDE_H
#define SIM_COMPARE_SHOWN_SIDE_H

#include "sim/run/session.h"
#include "sim/run/settled.h"

/* A state, and what can be seen of it. All zero is a display that is off. */
struct appearance {
    struct state state;
    struct visible {
        double ports[MAX_PORTS + 1]; /* the share of the time that each is high; -1 if undefined */
        struct settings settings;
        bit segments[MAX_DISPLAY_BITS];
        bit enabled;
        enum { CLOCK_RUNS, CLOCK_IS_STOPPED, CLOCK_IS_ABSENT } clock;
    } visible;
};

struct shown_side {
    struct session *session;
    picoseconds from;
    struct settler settler;
    struct listener listener;
    struct appearance newest;
    struct appearance *queue; /* that have settled, and are yet to be taken */
    int queued, taken;
    bool has_ended;
};

/* Appearances before `from` are left out, but for the last. The side must not move in memory. */
void shown_side_open(struct shown_side *side, struct session *session, picoseconds from,
                     picoseconds settle_time);
void shown_side_close(struct shown_side *side);

/* Runs on until the next is known. It stays valid until the side is popped. NULL at the end. */
const struct appearance *shown_side_peek(struct shown_side *side);
void shown_side_pop(struct shown_side *side);

bool look_alike(const struct appearance *a, const struct appearance *b);
uint64_t appearance_key(const struct appearance *appearance);

#endif
