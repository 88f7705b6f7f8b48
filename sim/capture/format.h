/* What a capture format provides, and what the formats share. To add one, list it in capture.c. */
#ifndef SIM_CAPTURE_FORMAT_H
#define SIM_CAPTURE_FORMAT_H

#include "sim/capture/capture.h"
#include "sim/text/text.h"

#include <math.h>

struct zip;

enum { HEAD_SIZE = 4096 };

/* What the formats are told apart by. */
struct probe {
    bool is_folder;
    const char *head; /* the first bytes, decoded as text; zeros fill it up to HEAD_SIZE + 1 */
    bool is_text;
    struct capture *capture; /* for its options, and its input's undecoded bytes */
    struct zip *zip;         /* if it is a ZIP file */
};

struct format {
    const char *type;
    const char *description;
    bool x_is_gap;
    /* "Mine", even if it then proves to be broken: `open` says how. */
    bool (*probe)(const struct probe *probe);
    size_t reader_size;
    /* Declares the channels. The reader starts zeroed, and is closed even if this fails. */
    bool (*open)(struct capture *capture);
    bool (*restart)(struct capture *capture);
    /* Stops once it has EDGE_BATCH edges; there is room for one more on every channel. */
    size_t (*read)(struct capture *capture, struct edge *edges);
    void (*close)(struct capture *capture);
};

extern const struct format vcd_format, fst_format, csv_format, csv_folder_format, foreign_format,
    sigrok_format, saleae_sal_format, saleae_binary_format, dsview_format, script_format,
    raw_format;

/* For a format whose files are captures in another. */
bool capture_open_as(struct capture *capture, const struct format *format, struct input input,
                     const struct capture_options *options);

/* Once the channels are declared. With no `close`, the reader is the caller's own. */
bool capture_begin(struct capture *capture);

/* Refuses an option that is for another kind of file, rather than leave it without effect. */
bool capture_check_options(struct capture *capture);

#define capture_fail(capture, line, ...)                                                           \
    fail_at((capture)->error, (capture)->input.name, line, __VA_ARGS__)

/* Returns the new channel's index, or -1 past the limit. */
int capture_add_channel(struct capture *capture, const char *scope, const char *name);

/* --rate wins over the stated rate, which is zero if there is none. Fails if neither gives one. */
bool capture_set_rate(struct capture *capture, double stated);

PRINTF_LIKE(2) void capture_note_cut(struct capture *capture, const char *format, ...);

/* For what the file leaves open. The same words are kept only once. */
PRINTF_LIKE(2) void capture_note_assumption(struct capture *capture, const char *format, ...);

/* In order of time. Several channels may tell of the same gap. */
void capture_note_gap(struct capture *capture, picoseconds from, picoseconds to);

bool capture_too_long(struct capture *capture, int64_t line);
bool capture_set_clock(struct capture *capture, int64_t sample);

/*
 * The time of a sample at the capture's rate. Fails past TIME_LIMIT. Whole seconds are split off
 * first, so that a double is asked only for what it holds exactly.
 */
static inline bool capture_sample_time(struct capture *capture, int64_t sample, picoseconds *time)
{
    const struct sample_clock *clock = &capture->clock;
    double rest = (double)sample - clock->first_sample;
    if (!(rest >= 0 && rest < clock->samples)) {
        if (!capture_set_clock(capture, sample))
            return false;
        rest = (double)sample - clock->first_sample;
    }
    *time = clock->time + llrint(rest * clock->period);
    return true;
}

/* For streams, in live.c: at each restart, and after each read. */
void capture_pace_stream(struct capture *capture, bool last);
void capture_notice_life(struct capture *capture);

/* For a pipe that brings samples even while nothing moves. True if the read should return now. */
bool capture_starve_if_idle(struct capture *capture, picoseconds idle);

/*
 * For times that come with no rate: reads the first edges, and finds the slowest usual rate whose
 * samples they all fall on. Fails only if the reading does.
 */
bool capture_guess_rate(struct capture *capture);

#endif
