/* A capture in any format, as named channels and a stream of timestamped levels. */
#ifndef SIM_CAPTURE_CAPTURE_H
#define SIM_CAPTURE_CAPTURE_H

#include "sim/base/format.h"
#include "sim/host/input.h"
#include "sim/panel/remarks.h"

enum { MAX_CHANNELS = 2000000, EDGE_BATCH = 1024 };

/* A channel's first is its starting level, and a later one may repeat the level before it. */
struct edge {
    picoseconds time;
    int32_t channel;
    bit level;
};

struct channel {
    char *name;       /* with any scopes: "top.lcd.CE" */
    const char *leaf; /* without them */
    int same_as;      /* the channel that carries its edges: itself, unless it is an alias */
    bool wanted;      /* readers may leave out the others */
    bool is_input;    /* of an MCU, so it cannot be a wire that the MCU drives */
    bool analog;
    double low, high; /* if analog: it turns to 0 below the one and to 1 above the other */
    bool has_levels;  /* it is analog, and rests at two voltages */
    double low_volts, high_volts; /* those: the median of each, to within 16 mV */
};

/* Zero leaves each to the file. */
struct capture_options {
    double rate;
    bool has_threshold, has_hysteresis;
    double threshold, hysteresis;
    bool portable;                        /* no word-wide scanning: the tests compare the two */
    const char *chip, *layout, *panel;    /* for a script, which is encoded as it is opened */
    int64_t edge_limit;                   /* for a script too; zero: the usual one */
    int raw_channels;                     /* in each of sigrok's raw samples; zero: 8 */
    bool may_be_live;                     /* the caller can take a read that is only waiting */
    void (*on_progress)(double fraction); /* negative when the reading is over */
};

/* Spells in which the analyzer recorded nothing of a wanted channel, which is then undefined. */
struct gaps {
    bool begun; /* one has, though it may prove to be only the capture's ragged end */
    int64_t count;
    picoseconds from, to; /* the first */
    picoseconds latest_end;
};

/* The whole second in which the last sample fell, as the next is likely to. */
struct sample_clock {
    double first_sample, samples, period;
    picoseconds time;
};

struct capture {
    const struct format *format;
    void *reader;
    struct input input;
    struct capture_options options;
    struct error *error;

    struct channel *channels;
    int channel_count;
    bool x_is_gap;             /* an analyzer sees no X or Z: all wires undefined means no data */
    bool is_simulated;         /* it is a dump that states no sample rate */
    bool is_live;              /* it is a pipe that has proved not to be a finished capture */
    bool is_costly;            /* its edges have to be worked out, so a search should take few */
    bool is_endless;           /* the run goes on past what a search is given */
    bool starts_late;          /* it is a dump that leaves out the start of its run */
    bool is_of_failed_run;     /* it is a dump that says so */
    bool rate_is_guess;        /* drawn from the times alone, so it may be too low */
    double rate;               /* samples in a second; zero if unknown */
    picoseconds sample_period; /* by how much a measured time may be off */
    struct sample_clock clock;
    picoseconds end;         /* so far */
    picoseconds length;      /* the end, where a header gives it */
    char cut_short[160];     /* where and how, if the file stops early */
    struct gaps gaps;        /* so far */
    struct line assumed;     /* what was taken for granted in order to read it */
    const struct part *part; /* the one that the file names, or NULL */
    char *panel, *layout;    /* the same for these files */
    struct remarks warnings; /* a script's */

    int64_t live_from; /* when a pipe will count as live, in milliseconds of the wall clock */

    struct edge *edges;
};

/* Takes over the input, even one that failed to open. Close the capture in any case. */
bool capture_open(struct capture *capture, struct input input,
                  const struct capture_options *options);
void capture_close(struct capture *capture);

/* Puts the next edges, in order of time, in `edges`. Returns 0 at the end, or on an error. */
size_t capture_read(struct capture *capture);

/* After a read of nothing: whether a pipe may yet bring more. */
static inline bool capture_is_waiting(const struct capture *capture)
{
    return capture->input.arrival.starved && !input_is_full(&capture->input);
}

/* Once it has all been read: whether it ends because something went wrong or was stopped. */
static inline bool capture_was_broken_off(const struct capture *capture)
{
    return capture->input.arrival.interrupted || capture->is_of_failed_run;
}

/* Starts again, with the channels that are now wanted. `last`: there will be no further pass. */
bool capture_restart(struct capture *capture, bool last);

struct diagnostics;

/* Reports the capture's own flaws, as far as `until`, which is NEVER once it has all been read. */
void capture_report(const struct capture *capture, picoseconds until,
                    struct diagnostics *diagnostics);

void capture_want_all(struct capture *capture, bool wanted);

const char *capture_type(const struct capture *capture);
const char *capture_description(const struct capture *capture);

#endif
