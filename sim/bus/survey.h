/* One look at a capture, with one glitch filter: the search for its wires, and their census. */
#ifndef SIM_BUS_SURVEY_H
#define SIM_BUS_SURVEY_H

#include "sim/bus/search.h"

struct question {
    bool knows_part, has_layout; /* the user has given these, and the model is already made */
    const struct part *hint;     /* one that a panel names, or NULL */
    picoseconds until;           /* the end of the run that is to follow */
    bool is_final; /* that run cannot be repeated, so the answer must not be a guess */
    bool needs_every_driver;
};

struct survey {
    struct capture *capture;
    struct catalogue *catalogue;
    const struct question *question;
    struct wiring wiring;

    struct search_result search;
    struct choice elsewhere; /* where the traffic is, if the wires that were given have none */

    /* Of the chosen wires, read as the firmware meant them, from the start until `end`. */
    struct census census;
    struct weighing weighing;
    struct glitches glitches[WIRE_DI + 1];
    picoseconds shortest; /* pulse on CE or CL; without those, on any channel */
    picoseconds end;
    bool is_guess; /* the start left no doubt, but the rest could prove it wrong */
};

/* Settles CE, CL and DI in the survey's wiring, if there is traffic. */
void survey_find_wires(struct survey *survey, enum extent extent);

/* Goes until the answer is clear, and not past `until`. */
void survey_take_census(struct survey *survey, picoseconds until);

/* Whether the clock has so few samples that they, and no part or mistake, explain the traffic. */
bool is_rate_to_blame(const struct survey *survey);

#endif
