/* A source played into a board: finding the wires and the part, then feeding it the edges. */
#ifndef SIM_RUN_SESSION_H
#define SIM_RUN_SESSION_H

#include "sim/board/load.h"
#include "sim/board/reading.h"
#include "sim/run/drivers.h"
#include "sim/source/source.h"

#include <math.h>

/* Start from RUN_DEFAULTS. A NULL string or a NaN leaves that to the capture or the part. */
struct run_options {
    const char *chip, *layout, *panel;
    const char *map, *invert;
    const char *presses; /* "KD25@4.15s..4.32s,KD20@6.8s" */
    const char *ignore;  /* diagnostic codes */
    picoseconds glitch;  /* or FIND_GLITCHES */
    picoseconds until;
    picoseconds span; /* as in source_options */
    double fosc, vdd, vlcd, vlcd4;
    struct parameters parameters;
    area_meter *measure_areas; /* or NULL */
    bool runs_every_driver;
    bool may_repeat; /* the caller runs it again, without this, if it ends up refuted */
    struct capture_options capture;
    struct firmware_options firmware;
};

#define RUN_DEFAULTS                                                                               \
    ((struct run_options){                                                                         \
        .glitch = FIND_GLITCHES, .until = NEVER, .vdd = NAN, .vlcd = NAN, .vlcd4 = NAN})

struct session {
    struct run_options options;
    struct error *error;
    struct source source;
    struct verdict *verdict;
    const char *part_basis;
    struct error doubt; /* why no part could be chosen */
    struct listener listener;
    struct board board;
    struct chip *chip; /* the board's; NULL if no part could be chosen */
    struct drivers drivers;
    bool is_finished;
    bool may_be_refuted;
    bool is_refuted; /* the rest of the capture has shown other wires, or another part */
};

/* A capture or firmware, whichever the input is. Takes it over; close the source in any case. */
bool source_open(struct source *source, struct input input, const struct run_options *options);

/*
 * Leaves `chip` NULL if the part is in doubt. Takes the input over; close the session in any case.
 */
bool session_open(struct session *session, struct input input, const struct run_options *options);

/* The same, but a part in doubt is an error. */
bool session_open_chip(struct session *session, struct input input,
                       const struct run_options *options);

/* For an error before the run, which may only show that the guess at the part was wrong. */
void session_blame_guess(struct session *session);

/* Runs to the end, and makes the last checks. Harmless the second time. */
bool session_finish(struct session *session);

/* A source that has failed becomes an error here, once the sinks' files have been kept. */
void session_close(struct session *session);

/* For conditions_for(). */
struct conditions conditions_asked(const struct run_options *options);

#endif
