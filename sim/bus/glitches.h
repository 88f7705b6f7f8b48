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

/* Whether a transfer of the run, later than the survey, could be a glitch's work. The one before
 * it ended at `last_end`. */
bool hints_at_glitch(const struct survey *survey, const struct receiver *receiver,
                     picoseconds last_end);

/* For a survey that has looked past some. */
void report_glitches(const struct survey *survey, struct diagnostics *diagnostics);

#endif
