/* Where a run's edges come from: a recorded capture, or firmware that makes them as it runs. */
#ifndef SIM_SOURCE_SOURCE_H
#define SIM_SOURCE_SOURCE_H

#include "sim/board/board.h"
#include "sim/bus/bus_reader.h"
#include "sim/source/controls.h"
#include "sim/source/firmware_options.h"

struct source_options {
    struct capture_options capture;
    struct firmware_options firmware;
    picoseconds until; /* NEVER if the user gave none */
    picoseconds span;  /* else, for a source with no end of its own; zero: its usual one */
};

/* What a source says of itself in a report. All empty for a capture. */
struct source_summary {
    struct words mcu;
    double clock;
    struct line heading;
    char *serial; /* all that it wrote, for the caller to free */
};

struct source {
    const struct source_kind *kind;
    void *state;
    struct capture capture; /* its channels, as the search reads them */
    struct wiring wiring;

    /* For reading those channels once more, as the samples of a run. */
    struct bus_reader reader;
    const struct sample *samples;
    size_t samples_left;
};

/* The first three must be there. */
struct source_kind {
    /* Takes over the input. */
    bool (*open)(struct source *source, struct input input, const struct source_options *options);
    /* Readies it for the run, and says what a chip needs to know of it. */
    void (*start)(struct source *source, const struct part *part, struct side_watch *watch,
                  struct chip_setup *setup);
    /* Becomes the feed of a board that has been powered on. */
    void (*connect)(struct source *source, struct board *board);
    /* At the run's end, reports what is amiss with the source. Returns whether it was all used. */
    bool (*check)(struct source *source, struct chip *chip);
    /* Gives a better reason, if it has one, why the search found no bus or no part. */
    void (*explain)(const struct source *source, struct error *reason);
    /* Whether it has broken down, and how. The results stand as far as they go. */
    bool (*has_failed)(const struct source *source, struct line *how);
    void (*summarize)(const struct source *source, struct source_summary *summary);
    void (*close)(struct source *source);
    const struct controls *controls; /* if the user can act on it as it runs */
};

extern const struct source_kind capture_source;

/* Harmless on a zeroed one. Makes an error of a failure that the run has come to. */
void source_close(struct source *source);

/* Whether the source has failed; if so, and `error` is not NULL, says how there. */
bool source_has_failed(const struct source *source, struct error *error);

/* Starts the last pass over the channels. The watch may be NULL. */
bool source_rewind(struct source *source, struct side_watch *watch);

/* The next samples of that pass, none after `limit`. Zero when there are none. */
size_t source_take(struct source *source, picoseconds limit, const struct sample **samples);

/* After nothing was taken: whether a live input may yet bring samples before `limit`. */
static inline bool source_is_waiting(const struct source *source, picoseconds limit)
{
    return source->samples_left == 0 && source->reader.is_waiting &&
           (source->capture.end <= limit || !source->reader.gave_pending);
}

#endif
