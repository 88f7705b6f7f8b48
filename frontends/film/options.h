/* What the command line tells `map` and `patterns`. */
#ifndef FRONTENDS_FILM_OPTIONS_H
#define FRONTENDS_FILM_OPTIONS_H

#include "models/logic.h"

/* A NULL string leaves that to ccbsim. */
struct film_options {
    const char *capture, *proof;
    picoseconds start; /* where in the capture the film begins, roughly; NEVER: unknown */

    const char *settings, *sketch;
    picoseconds hold;
};

#define FILM_DEFAULTS ((struct film_options){.start = NEVER, .hold = 500 * MILLISECOND})

#endif
