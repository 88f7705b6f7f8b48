/* Compares two runs by what they show: settled segments, settings, ports and a stopped clock. */
#ifndef SIM_COMPARE_SHOWN_H
#define SIM_COMPARE_SHOWN_H

#include "sim/compare/align.h"
#include "sim/compare/shown_side.h"

enum { MAX_SHOWN_DETAILS = 12 };

struct shown {
    const struct part *part;
    picoseconds from, until; /* of the actual side */
    struct alignment alignment;
    struct line cut;        /* which side stops short, and why */
    struct line never_sent; /* the D numbers that are undefined on both sides, if all agrees */
    bool lacks_clock;       /* an external one is selected, and neither side has OSC */
    int other_driver;       /* the address of one that was not compared, or NO_ADDRESS */

    /* The rest is about the first difference. */
    struct state first[SIDES];
    int detail_count;
    struct line details[MAX_SHOWN_DETAILS]; /* "at 1.204 s D37 (S10, COM1) is on, expected off" */
    int details_left_out;
};

/* Runs both sessions to their ends. Fails if they hold too little to be compared. */
bool compare_shown(struct shown *shown, struct session *const sessions[SIDES], picoseconds from,
                   picoseconds settle_time);

static inline int64_t shown_differing(const struct shown *shown)
{
    const int64_t *counts = shown->alignment.counts;
    return counts[CHANGED] + counts[MISSING] + counts[EXTRA];
}

static inline int64_t shown_states(const struct shown *shown, enum side side)
{
    const int64_t *counts = shown->alignment.counts;
    return counts[SAME] + counts[CHANGED] + counts[side == EXPECTED ? MISSING : EXTRA];
}

static inline bool shown_differs(const struct shown *shown)
{
    return shown_differing(shown) > 0 || shown->cut.length > 0;
}

/* The rest is in shown_details.c. */

/* Fills in the details of the first difference, in the terms of a session's part and panel. */
void shown_describe(struct shown *shown, const struct session *session,
                    const struct appearance pair[SIDES]);

/* A settled picture of a state, on a session's panel. The caller frees it. */
struct scene *scene_of_state(const struct session *session, const struct state *state);

#endif
