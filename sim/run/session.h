/* A capture replayed into a board: finding the wires and the part, then feeding it the samples. */
#ifndef SIM_RUN_SESSION_H
#define SIM_RUN_SESSION_H

#include "sim/board/load.h"
#include "sim/board/reading.h"
#include "sim/bus/bus_reader.h"
#include "sim/run/circuit.h"

#include <math.h>

/* Start from RUN_DEFAULTS. A NULL string or a NaN leaves that to the capture or the part. */
struct run_options {
    const char *chip, *layout, *panel;
    const char *map, *invert;
    const char *presses; /* "KD25@4.15s..4.32s,KD20@6.8s" */
    const char *ignore;  /* diagnostic codes */
    picoseconds glitch, until;
    double fosc, vdd, vlcd, vlcd4;
    bool is_thorough; /* tell the parts from all of the traffic, not just enough of it */
    struct capture_options capture;
};

#define RUN_DEFAULTS ((struct run_options){.until = NEVER, .vdd = NAN, .vlcd = NAN, .vlcd4 = NAN})

struct session {
    struct run_options options;
    struct error *error;
    struct capture capture;
    struct wiring wiring;
    struct bus_reader reader;
    const struct sample *samples;
    size_t samples_left;
    struct circuit circuit; /* for firmware: it feeds the chip in place of the reader */

    struct verdict *verdict;
    struct listener listener;
    struct error doubt; /* why no part could be chosen */
    const char *part_basis;
    struct board board;
    struct chip *chip; /* the board's; NULL if no part could be chosen */
};

/* Leaves `chip` NULL if the part is in doubt. Close the session in any case. */
bool session_open(struct session *session, struct input input, const struct run_options *options);

/* The same, but a part in doubt is an error. */
bool session_open_chip(struct session *session, struct input input,
                       const struct run_options *options);
void session_close(struct session *session);

/* The next samples before `limit`, for a caller without a chip. Zero when there are none. */
size_t session_take(struct session *session, picoseconds limit, const struct sample **samples);

/* After nothing was taken: whether a live input may yet bring samples before `limit`. */
static inline bool session_is_waiting(const struct session *session, picoseconds limit)
{
    const struct bus_reader *reader = &session->reader;
    return session->samples_left == 0 && reader->is_waiting &&
           (session->capture.end <= limit || !reader->gave_pending);
}

/* Runs to the end, and makes the last checks. */
bool session_finish(struct session *session);

/* Whether the firmware has crashed. That is an error once the session is closed, or at this call.
 */
bool session_has_crashed(const struct session *session);
void session_fail_if_crashed(const struct session *session);

/* For conditions_for(). */
struct conditions conditions_asked(const struct run_options *options);

#endif
