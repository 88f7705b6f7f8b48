/* What changed during a replay, and when: the first few dozen settled states and key presses. */
#ifndef SIM_REPORT_HISTORY_H
#define SIM_REPORT_HISTORY_H

#include "sim/run/session.h"
#include "sim/run/settled.h"

enum { HISTORY_LENGTH = 40 };

struct history {
    struct session *session;
    struct settler settler;
    struct listener listener;
    struct state before;
    struct scene scene; /* of the state that is being read, if there is a panel */
    struct line text_before;
    uint32_t keys_before;
    picoseconds last_read;
    int64_t count;
    picoseconds times[HISTORY_LENGTH];
    struct line lines[HISTORY_LENGTH];
    struct state states[HISTORY_LENGTH];
};

void history_start(struct history *history, struct session *session, picoseconds settle_time);
void history_finish(struct history *history);

#endif
