/* A whole run, kept so that any moment of it can be shown at once. The states are on disk. */
#ifndef SIM_RUN_RECORDING_H
#define SIM_RUN_RECORDING_H

#include "sim/run/session.h"

#include <stdio.h>

struct mark {
    picoseconds time;
    int warned; /* how many marks, up to and with this one, came with a warning */
};

struct recording {
    picoseconds start, end;
    struct mark *marks; /* each transfer for the chip, and each change of INH */
    int mark_count;
    const struct diagnostics *diagnostics;

    FILE *file;
    picoseconds *times; /* of each state in the file */
    int state_count;

    const struct session *session;
    struct chip *chip; /* NULL once it no longer listens */
    struct listener listener;
    struct drive last;
    int64_t warnings;
};

/* Close the recording in any case, and before the session. */
bool recording_start(struct recording *recording, struct session *session);

/* When the session is finished. False on an error, or if a live input was too long to keep. */
bool recording_finish(struct recording *recording);
void recording_close(struct recording *recording);

/* Brings a scene to any time so far, forward or back. Returns the clock's frequency then. */
double recording_show(const struct recording *recording, struct scene *scene, picoseconds time);

/* How many are at or before a time, in a sorted array of anything that starts with its time. */
int count_until(const void *items, size_t size, int count, picoseconds time);

/* How many marks are at or before a time. */
int recording_marks_until(const struct recording *recording, picoseconds time);

/* How many of the first so many marks came with a warning. */
static inline int recording_warned_until(const struct recording *recording, int marks)
{
    return marks > 0 ? recording->marks[marks - 1].warned : 0;
}

#endif
