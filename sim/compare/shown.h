/* Compares two runs by what they show: the sequence of settled segments, settings and ports. */
#ifndef SIM_COMPARE_SHOWN_H
#define SIM_COMPARE_SHOWN_H

#include "sim/compare/waves.h"
#include "sim/run/session.h"
#include "sim/run/settled.h"

enum { MAX_SHOWN_DETAILS = 12 };

struct shown_verdict {
    int64_t states[SIDES];
    int64_t differing;
    /* The rest is about the first that differs. */
    struct state first[SIDES];
    int detail_count;
    struct line details[MAX_SHOWN_DETAILS]; /* "at 1.204 s D37 (S10, COM1) is on, expected off" */
    int details_left_out;
};

/* Runs both sessions to their ends. States before `from` are left out, but for the last. */
bool compare_shown(struct shown_verdict *verdict, struct session *sessions[SIDES], picoseconds from,
                   picoseconds settle_time);

/* A settled picture of a state, on a session's panel. The caller frees it. */
struct scene *scene_of_state(const struct session *session, const struct state *state);

#endif
