/* Finding out whether a capture's shortest pulses are glitches, and saying so. */
#ifndef SIM_BUS_GLITCHES_H
#define SIM_BUS_GLITCHES_H

#include "sim/bus/survey.h"
#include "sim/chip/chip.h"

/*
 * If the bus has glitches, replaces the survey with one that leaves them out, and returns true.
 * `wiring` is what that survey started from.
 */
bool look_past_glitches(struct survey *survey, const struct wiring *wiring);

/* Follows the transfers of a run, for a sign of a glitch later than the survey has read. */
struct glitch_watch {
    picoseconds last_end, usual_hold;
    bool has_hint;
};

void glitch_watch_add(struct glitch_watch *watch, const struct survey *survey,
                      const struct receiver *receiver);

/* For a survey that has looked past some. */
void report_glitches(const struct survey *survey, struct diagnostics *diagnostics);

#endif
