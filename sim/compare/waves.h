/* Compares signals by name and value over time. The expected side is a dump, read as needed. */
#ifndef SIM_COMPARE_WAVES_H
#define SIM_COMPARE_WAVES_H

#include "sim/base/format.h"
#include "sim/compare/side.h"
#include "sim/vcd/parser.h"
#include "sim/vcd/selection.h"
#include "sim/vcd/tracer.h"

struct wave_options {
    const char *signals;     /* patterns with commas between them, or NULL for all */
    picoseconds from, until; /* on the expected side's axis */
    picoseconds slack;       /* a disagreement this short or shorter is none */
    picoseconds offset;      /* how much later the actual side is */
    double volts;
};

#define WAVE_DEFAULTS ((struct wave_options){.from = LONG_AGO, .until = NEVER, .volts = 1e-6})

struct value {
    double number;    /* NaN unless it is a real, or a few plain bits */
    uint64_t pattern; /* otherwise a hash of its text; zero for x */
};

/* One signal of one name. */
struct track {
    char *name;
    bool present[SIDES], is_real, is_event;
    int next[SIDES]; /* another track fed by the same identifier, or -1 */
    struct value values[SIDES];
    bool is_touched; /* just now, and has yet to be judged */
    int next_touched;

    bool disagrees;
    picoseconds since;
    struct value values_since[SIDES];

    int64_t differences;
    picoseconds first;
    struct value first_values[SIDES];
};

/* When a side has values, and when they change. */
struct extent {
    picoseconds start, first_change, last_change, end;
};

enum { NO_TRACK = -1, WAVE_BATCH = 1024 };

struct wave_file {
    struct input input;
    struct vcd vcd;
    int *tracks; /* the first for each signal, or -1 */
    struct vcd_change changes[WAVE_BATCH];
    const struct vcd_change *next, *end; /* equal only when the file is over */
};

struct waves {
    struct wave_options options;
    struct error *error;
    struct wave_file files[SIDES];
    struct track *tracks;
    int track_count;
    struct named_track {
        const char *name;
        int track;
    } * by_name; /* the expected side's, sorted */
    int expected_count;
    struct extent extents[SIDES];
    picoseconds now;
    int touched;     /* the first such track */
    int disagreeing; /* tracks, just now */
    struct selection selection;
    int64_t forgiven;     /* disagreements within the slack */
    struct line left_out; /* signals that were selected, and that the expected side need not have */

    struct tracer tracer; /* if the actual side is a running chip */
    int wire_tracks[WIRE_COUNT], pin_tracks[MAX_PINS];
};

/* Close it in any case. */
bool waves_open(struct waves *waves, const char *expected, const struct wave_options *options,
                struct error *error);
void waves_close(struct waves *waves);

/* The actual side is either a file, compared at once... */
bool waves_compare_file(struct waves *waves, const char *actual);

/* ...or a chip, traced as the expected dump was, from waves_start_time() until it ends. */
picoseconds waves_start_time(const struct waves *waves);
void waves_follow(struct waves *waves, struct chip *chip);
bool waves_finish_chip(struct waves *waves, picoseconds end);

/* Fails unless the expected dump has these pins, in this form, and no longer steps of time. */
bool waves_require(struct waves *waves, const struct pinout *pinout,
                   const struct trace_options *options);

/* The span that both sides cover, within the one that was asked for. */
static inline picoseconds waves_from(const struct waves *waves)
{
    return MAX(waves->options.from,
               MAX(waves->extents[EXPECTED].start, waves->extents[ACTUAL].start));
}

static inline picoseconds waves_until(const struct waves *waves)
{
    return MIN(waves->options.until, MIN(waves->extents[EXPECTED].end, waves->extents[ACTUAL].end));
}

/* The rest is in wave_result.c. */

/* Fails if less was compared than was asked for, and no difference has been found all the same. */
bool waves_check_coverage(const struct waves *waves);

/* Whether a side has changes before the other starts, or after it ends. Says so in `line`. */
bool waves_overhang(const struct waves *waves, struct line *line);

/* The track that differs first, or NULL. */
const struct track *waves_first(const struct waves *waves);
bool waves_differ(const struct waves *waves);
bool waves_are_cut_short(const struct waves *waves);

/* "at 1.204 s S10 is 5 V, expected 3.333 V" */
struct line track_difference(const struct track *track);

#endif
